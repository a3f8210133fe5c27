import { Snapshot, type Tolerance } from "../../engine";

/** Follows the disk and the editor, and keeps giving the same snapshot while neither changes. */
export class LiveSnapshot {
  private snapshot: Snapshot;
  private readonly stale = new Set<string>();

  constructor(root: string, tolerance: Tolerance = {}) {
    this.snapshot = Snapshot.open(root, root, tolerance);
  }

  get root(): string {
    return this.snapshot.root;
  }

  /** These files or folders have changed on disk. */
  invalidate(paths: Iterable<string>): void {
    for (const path of paths) this.stale.add(path);
  }

  /** What has changed on disk since it was read, reported or not. */
  changedOnDisk(): string[] {
    return this.snapshot.changedOnDisk();
  }

  /** `openTexts` holds every open document, so one that it lacks has been closed. */
  with(openTexts: ReadonlyMap<string, string>): Snapshot {
    this.invalidate([...this.snapshot.overlay.keys()].filter((file) => !openTexts.has(file)));
    if (this.stale.size > 0) this.snapshot = this.snapshot.reloaded([...this.stale]);
    this.stale.clear();
    const typed = [...openTexts].filter(([file, text]) => this.snapshot.overlay.get(file) !== text);
    if (typed.length > 0) this.snapshot = this.snapshot.with(new Map(typed));
    return this.snapshot;
  }
}
