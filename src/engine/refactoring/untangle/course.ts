import { Cancelled, type Monitor } from "../../workspace/outcome";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";

export type Stop = "time" | "interrupt";

interface Terms {
  /** The folder that paths in sentences start from. */
  readonly cwd: string;
  readonly monitor: Monitor;
  readonly seconds: number;
  readonly isInterrupted: (() => boolean) | undefined;
  readonly start: Snapshot;
  /** How many files are in cycles. */
  tangledIn(snapshot: Snapshot): number;
}

/** One run of `untangle` as its user sees it: how far it has got, and when it has to stop. */
export class Course {
  readonly cwd: string;
  readonly monitor: Monitor;
  /** Set once `isOver` has said so. */
  stopped: Stop | undefined;
  private readonly deadline: number;

  constructor(private readonly terms: Terms) {
    this.cwd = terms.cwd;
    this.monitor = terms.monitor;
    this.deadline = performance.now() + terms.seconds * 1000;
  }

  /** Whether to start nothing more. Throws `Cancelled` where no result is wanted. */
  isOver(): boolean {
    if (this.monitor.isCancelled?.()) throw new Cancelled();
    if (this.terms.isInterrupted?.()) this.stopped ??= "interrupt";
    if (performance.now() >= this.deadline) this.stopped ??= "time";
    return this.stopped !== undefined;
  }

  tell(message: string): void {
    this.monitor.onProgress?.(message);
  }

  tellOfWork(snapshot: Snapshot, file: string): void {
    const { start, tangledIn } = this.terms;
    const all = tangledIn(start);
    this.tell(`Freed ${all - tangledIn(snapshot)} of ${all} files; working on ${relativePath(this.cwd, file)}`);
  }
}
