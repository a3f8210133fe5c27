// Plans edits in memory, one on top of another.
import type { ActionInfo, PlanRequest, Snapshot } from "../../src/engine";
import { withChanges } from "../../src/engine/verify/settle";
import type { Attempt, Attempter } from "./attempt";
import { sitesOf } from "./sites";

const triesPerEdit = 3;
const isSubject = (file: string): boolean => !/\/(tests?|__tests__|locales)\/|\.(test|test-d|d)\.tsx?$/.test(file);

export class Stacker {
  private readonly tried = new Set<string>();

  constructor(
    private readonly original: Snapshot,
    private readonly actions: readonly ActionInfo[],
    private readonly seed: string,
    private readonly attempt: Attempter,
  ) {}

  /** Every attempt, until so many are done or no site is left. The actions take turns, and no site is tried twice. */
  stack(height: number): Attempt[] {
    const attempts: Attempt[] = [];
    const willing = new Set(this.actions);
    let [snapshot, done] = [this.original, 0];
    while (done < height && willing.size > 0) {
      for (const action of willing) {
        const made = this.tryAction(snapshot, action);
        attempts.push(...made);
        const last = made.at(-1);
        if (last?.verdict !== "done") willing.delete(action);
        else snapshot = withChanges(snapshot, last.changes);
        if (last?.verdict === "done" && ++done === height) break;
      }
    }
    return attempts;
  }

  private tryAction(snapshot: Snapshot, action: ActionInfo): Attempt[] {
    const attempts: Attempt[] = [];
    const files = this.original.sourceFiles.filter((file) => isSubject(file) && snapshot.exists(file));
    for (const request of sitesOf(snapshot, files, action, `${this.seed} ${this.tried.size}`)) {
      if (!this.isNew(snapshot, request)) continue;
      const made = this.attempt(snapshot, request);
      if (attempts.push(made) === triesPerEdit || made.verdict === "done") break;
    }
    return attempts;
  }

  /** A site is known by its text, since edits move it. */
  private isNew(snapshot: Snapshot, { action, file, offset }: PlanRequest): boolean {
    const key = `${action} ${file} ${snapshot.read(file)?.slice(offset, offset + 60)}`;
    return !this.tried.has(key) && Boolean(this.tried.add(key));
  }
}
