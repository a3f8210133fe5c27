// Finds the steps that untangle one group. Whether a step keeps the order of loading shows only when it is tried.
import type { Action } from "../../actions/action";
import { cached } from "../../workspace/cached";
import { Cancelled, type Monitor, type NotApplicable, type Refused } from "../../workspace/outcome";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { checkedOptions } from "../options";
import { draftAction, type Drafted } from "../plan";
import { forgetProjects } from "../projects";
import { stepsToCut } from "./cuts";
import { stepsToJoin } from "./joins";
import type { Step } from "./step";
import { reportedGroups, Tangle } from "./tangle";

export type Failure = Refused | NotApplicable;

export interface TakenStep {
  readonly goal: string;
  readonly fix: string;
  readonly summary: string;
  readonly drafted: Drafted;
}

export interface SearchOptions {
  readonly admitted: readonly Action[];
  /** The folder that paths in summaries start from. */
  readonly cwd: string;
  readonly monitor: Monitor;
  /** The goals of steps that the compiler has rejected. */
  readonly rejected: ReadonlyMap<string, Failure>;
}

export class Search {
  /** Why steps were given up, by their goal. */
  readonly failed: Map<string, Failure>;
  private readonly tangles = new WeakMap<Snapshot, Tangle[]>();
  private readonly attempts = new WeakMap<Snapshot, Map<string, Drafted | Failure>>();

  constructor(
    private readonly start: Snapshot,
    private readonly members: readonly string[],
    private readonly options: SearchOptions,
  ) {
    this.failed = new Map(options.rejected);
  }

  /** Steps that shrink the group. A failure can make earlier steps pointless, so then the search starts over. */
  run(): TakenStep[] {
    for (;;) {
      const known = this.failed.size;
      const taken = this.round();
      if (this.failed.size === known) return taken;
    }
  }

  private groupsIn(snapshot: Snapshot): string[][] {
    return reportedGroups(snapshot).filter((group) => group.some((file) => this.members.includes(file)));
  }

  /** It falls when a file leaves a cycle, and when a cycle splits. */
  private measure(snapshot: Snapshot): number {
    return this.groupsIn(snapshot).reduce((sum, { length }) => sum + length ** 2, 0);
  }

  private round(): TakenStep[] {
    const taken: TakenStep[] = [];
    const postponed = new Set<string>();
    let snapshot = this.start;
    let best = { measure: this.measure(snapshot), count: 0 };
    for (let step = this.next(snapshot, postponed); step; step = this.next(snapshot, postponed)) {
      const drafted = this.attempt(snapshot, step);
      if (drafted.status !== "drafted") {
        // The other steps may clear its way, so it gets one more try after them.
        if (postponed.has(step.goal)) return this.giveUp(step, drafted);
        postponed.add(step.goal);
        continue;
      }
      const summary = step.describe(
        this.options.cwd,
        drafted.changes.flatMap(({ file, before }) => (before === undefined ? file : [])),
      );
      if (taken.filter((earlier) => earlier.summary === summary).length > 1)
        return this.giveUp(step, { status: "unavailable", reason: "Other fixes bring this import back." });
      taken.push({ goal: step.goal, fix: step.action.id, summary, drafted });
      forgetProjects(snapshot);
      snapshot = drafted.after;
      const measure = this.measure(snapshot);
      if (measure < best.measure) best = { measure, count: taken.length };
    }
    return taken.slice(0, best.count);
  }

  private giveUp({ goal }: Step, failure: Failure): TakenStep[] {
    this.failed.set(goal, failure);
    return [];
  }

  private next(snapshot: Snapshot, postponed: ReadonlySet<string>): Step | undefined {
    const choices = { admitted: this.options.admitted, failed: this.failed };
    const tangles = cached(this.tangles, snapshot, () =>
      this.groupsIn(snapshot).map((group) => new Tangle(snapshot, group)),
    );
    for (const stepsIn of [stepsToCut, stepsToJoin]) {
      let retry: Step | undefined;
      for (const step of tangles.flatMap((tangle) => stepsIn(tangle, choices))) {
        if (!postponed.has(step.goal)) return step;
        retry ??= step;
      }
      if (retry) return retry;
    }
    return undefined;
  }

  private attempt(snapshot: Snapshot, { goal, action, file, offset }: Step): Drafted | Failure {
    const { monitor, cwd } = this.options;
    monitor.onProgress?.(`Trying ${action.id} in ${relativePath(cwd, file)}`);
    if (monitor.isCancelled?.()) throw new Cancelled();
    const known = cached(this.attempts, snapshot, () => new Map());
    return cached(known, goal, () => draftAction(snapshot, action, file, offset, checkedOptions(snapshot, action, {})));
  }
}
