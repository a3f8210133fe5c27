// Finds the steps that untangle one group. Whether a step keeps the order of loading shows only when it is tried.
import type { Action } from "../../actions/action";
import { cached } from "../../workspace/cached";
import type { NotApplicable, Refused } from "../../workspace/outcome";
import type { Snapshot } from "../../workspace/snapshot";
import { checkedOptions } from "../options";
import { draftAction, type Drafted } from "../plan";
import { forgetProjects } from "../projects";
import type { Course } from "./course";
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
  /** It frees a file or splits a cycle. Other steps are worth taking only on the way to such a one. */
  readonly isGain: boolean;
}

export interface SearchOptions {
  readonly fixes: readonly Action[];
  readonly course: Course;
  /** The goals of steps that the compiler has rejected. */
  readonly rejected: ReadonlyMap<string, Failure>;
}

export const isOfOrder = (failure: Failure): boolean => failure.status === "refused" && failure.code === "load-order";

export class Search {
  /** Why steps were given up, by their goal. */
  readonly failed: Map<string, Failure>;
  private readonly members: ReadonlySet<string>;
  private readonly tangles = new WeakMap<Snapshot, Tangle[]>();
  private readonly attempts = new WeakMap<Snapshot, Map<string, Drafted | Failure>>();

  constructor(
    private readonly start: Snapshot,
    members: readonly string[],
    private readonly options: SearchOptions,
  ) {
    this.members = new Set(members);
    this.failed = new Map(options.rejected);
  }

  /** Steps that shrink the group. A failure can make the steps since the last gain pointless, so it goes back there. */
  run(extent: "first-gain" | "all"): TakenStep[] {
    const taken: TakenStep[] = [];
    for (;;) {
      const known = this.failed.size;
      const steps = this.toNextGain(taken.at(-1)?.drafted.after ?? this.start);
      taken.push(...steps);
      if (steps.length === 0 ? this.failed.size === known : extent === "first-gain") return taken;
    }
  }

  private groupsIn(snapshot: Snapshot): string[][] {
    return reportedGroups(snapshot).filter((group) => group.some((file) => this.members.has(file)));
  }

  /** It falls when a file leaves a cycle, and when a cycle splits. */
  private measure(snapshot: Snapshot): number {
    return this.groupsIn(snapshot).reduce((sum, { length }) => sum + length ** 2, 0);
  }

  private toNextGain(start: Snapshot): TakenStep[] {
    const { course } = this.options;
    const taken: TakenStep[] = [];
    const postponed = new Set<string>();
    const measure = this.measure(start);
    let snapshot = start;
    while (!course.isOver()) {
      const step = this.next(snapshot, postponed);
      if (!step) break;
      const drafted = this.attempt(snapshot, step);
      if (drafted.status !== "drafted") {
        if (step.isOfMany) {
          this.failed.set(step.goal, isOfOrder(drafted) ? drafted : { status: "unavailable", reason: drafted.reason });
          continue;
        }
        // The other steps may clear its way, so it gets one more try after them.
        if (postponed.has(step.goal)) return this.giveUp(step, drafted);
        postponed.add(step.goal);
        continue;
      }
      const summary = step.describe(
        course.cwd,
        drafted.changes.flatMap(({ file, before }) => (before === undefined ? file : [])),
      );
      if (taken.filter((earlier) => earlier.summary === summary).length > 1)
        return this.giveUp(step, { status: "unavailable", reason: "Other fixes bring this import back." });
      forgetProjects(snapshot);
      snapshot = drafted.after;
      const isGain = this.measure(snapshot) < measure;
      taken.push({ goal: step.goal, fix: step.action.id, summary, drafted, isGain });
      if (isGain) return taken;
    }
    return [];
  }

  private giveUp({ goal }: Step, failure: Failure): TakenStep[] {
    this.failed.set(goal, failure);
    return [];
  }

  private next(snapshot: Snapshot, postponed: ReadonlySet<string>): Step | undefined {
    const choices = {
      fixes: this.options.fixes,
      failed: this.failed,
      mindsOrder: [...this.failed.values()].some(isOfOrder),
    };
    const tangles = cached(this.tangles, snapshot, () =>
      this.groupsIn(snapshot).map((group) => new Tangle(snapshot, group)),
    );
    for (const stepsIn of [stepsToCut, stepsToJoin]) {
      let retry: Step | undefined;
      for (const tangle of tangles) {
        for (const step of stepsIn(tangle, choices)) {
          if (!postponed.has(step.goal)) return step;
          retry ??= step;
        }
      }
      if (retry) return retry;
    }
    return undefined;
  }

  private attempt(snapshot: Snapshot, { goal, action, file, offset }: Step): Drafted | Failure {
    const known = cached(this.attempts, snapshot, () => new Map());
    return cached(known, goal, () => {
      this.options.course.tellOfWork(snapshot, file);
      return draftAction(snapshot, action, file, offset, checkedOptions(snapshot, action, {}));
    });
  }
}
