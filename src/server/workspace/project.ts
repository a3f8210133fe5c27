import { isInside, type Snapshot } from "../../engine";
import type { WorkspaceState } from "../refactoring/jobs";
import type { Documents } from "./documents";
import { LiveSnapshot } from "./live-snapshot";

/** Past this many changes on disk, the worker reads the whole project again instead of being told of each. */
const mostChangesKept = 5000;

/** One root of the engine, as the main thread and the worker each see it. */
export class Project {
  private readonly live: LiveSnapshot;
  private unsent = new Set<string>();

  constructor(
    root: string,
    private readonly documents: Documents,
  ) {
    // A slip in the config must not empty the Problems panel. The worker, which plans edits, stops at it.
    this.live = new LiveSnapshot(root, { reportsOn: root, faultySettings: true });
    // The worker may remember an earlier project at this root.
    this.unsent.add(this.root);
  }

  get root(): string {
    return this.live.root;
  }

  get snapshot(): Snapshot {
    return this.live.with(this.documents.texts());
  }

  invalidate(paths: readonly string[]): void {
    this.live.invalidate(paths);
    for (const path of paths) this.unsent.add(path);
    if (this.unsent.size > mostChangesKept) this.unsent = new Set([this.root]);
  }

  changedOnDisk(): string[] {
    return this.live.changedOnDisk();
  }

  holds(file: string): boolean {
    return isInside(this.root, file);
  }

  /** What the worker needs to catch up. Each change on disk is handed over once. */
  takeState(): WorkspaceState {
    const changedPaths = [...this.unsent];
    this.unsent.clear();
    return { root: this.root, openTexts: this.documents.texts(), changedPaths };
  }
}
