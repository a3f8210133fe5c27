// Edits that are planned one on the result of the other, and compiled only once they are all there.
import type { Action, Options, PlanContext } from "../../actions/action";
import { keepAnswers } from "../../analysis/lasting";
import { parseFile } from "../../program/parse";
import { drawnInReason } from "../../verify/drawn-in";
import { checkEdit } from "../../verify/new-errors";
import { cached } from "../../workspace/cached";
import { Cancelled, type Monitor, type NotApplicable, type Refused } from "../../workspace/outcome";
import type { Snapshot } from "../../workspace/snapshot";
import type { ComposeRequest } from "../composed-action";
import type { Drafted } from "../plan";
import { forgetProjects } from "../projects";
import { testedNamed } from "./subject";

export type StepPlan = (context: PlanContext) => void;
export type StepResult = Drafted | Refused | NotApplicable;

/** What was planned on each snapshot. A second go, without a step that the compiler rejected, starts from it. */
export type StepMemory = Map<Snapshot, Map<string, StepResult>>;

/** Why the compiler turned a step down. */
export type Rejection = Pick<Refused, "code" | "reason">;

const lacksNodeTypes = 2591;

export class Steps {
  readonly taken: (Drafted & { readonly key: string })[] = [];

  constructor(
    private readonly request: ComposeRequest,
    private readonly subject: string,
    private readonly memory: StepMemory,
  ) {}

  get snapshot(): Snapshot {
    return this.taken.at(-1)?.after ?? this.request.snapshot;
  }

  /** Plans a step at the subject's name, without taking it. `key` tells it from all others. */
  try(key: string, plan: StepPlan, options: Options = {}, isQuick = false): StepResult {
    const { snapshot } = this;
    const { action, file, monitor, draftAction } = this.request;
    if (monitor.isCancelled?.()) throw new Cancelled();
    const offset = testedNamed(parseFile(snapshot, file), this.subject).name.getStart();
    const step: Action = { ...action, plan };
    const known = cached(this.memory, snapshot, () => new Map());
    return cached(known, key, () => draftAction(snapshot, step, file, offset, options, { isQuick, isAskedFor: true }));
  }

  take(key: string, drafted: Drafted): void {
    if (this.taken.length > 0) forgetProjects(this.snapshot);
    keepAnswers(this.snapshot, drafted.after);
    this.taken.push({ ...drafted, key });
  }

  /** The step after which the code no longer compiles, with the error. */
  rejection(monitor: Monitor): { key: string; error: Rejection } | undefined {
    const errorAfter = (count: number): Rejection | undefined => {
      const steps = this.taken.slice(0, count);
      const changed = [...new Set(steps.flatMap(({ changes }) => changes.map(({ file }) => file)))];
      const before = this.request.snapshot;
      const { errors } = checkEdit({ before, after: steps.at(-1)?.after ?? before, changed }, monitor);
      const drawnIn = drawnInReason(before, errors);
      if (drawnIn) return { code: "other-config", reason: drawnIn };
      const [error] = errors;
      if (!error) return undefined;
      if (error.code === lacksNodeTypes) {
        const reason = "It needs Node's types, which this config lacks. Install a test runner or @types/node.";
        return { code: "not-installed", reason };
      }
      const reason =
        `The compiler rejected that edit with TS${error.code} in ${before.shown(error.file)}: ` +
        `${error.message.slice(0, 300)} This is a bug in Seamwright; please report it.`;
      return { code: "unverified", reason };
    };
    let [good, bad] = [0, this.taken.length];
    let error = errorAfter(bad);
    while (error && bad - good > 1) {
      // The last step writes the test, and is the likeliest.
      const middle = bad === this.taken.length && good === 0 ? bad - 1 : Math.ceil((good + bad) / 2);
      const found = errorAfter(middle);
      if (found) [bad, error] = [middle, found];
      else good = middle;
    }
    const step = this.taken[bad - 1];
    return error && step ? { key: step.key, error } : undefined;
  }
}
