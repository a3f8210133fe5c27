import path from "node:path";
import type { ConfigFault } from "./config-fault";
import { Disk, type Listing } from "./disk";
import type { DecodedText } from "./encoding";
import { FileTree, type Overlay } from "./file-tree";
import { InputError } from "./input-error";
import { Layout, type Tolerance } from "./layout";
import type { Package } from "./packages";
import { folderOf, holdsCode, isInNodeModules, isInside, mayBeTemplate, mayBeToolConfig, relativePath } from "./paths";
import type { Settings } from "./settings";
import type { ProjectConfig } from "./tsconfig";

export type { Package, ProjectConfig, Tolerance };

/** A workspace at one moment. It never changes: it reads the disk lazily, and keeps what it has read. */
export class Snapshot {
  private constructor(
    readonly root: string,
    private readonly tree: FileTree,
    /** Shared by snapshots that differ only in the text of source files, so it can key a `WeakMap`. */
    readonly layout: Layout,
    /** Shared by all snapshots that derive from one `open`, so it can key a `WeakMap`. */
    readonly lineage: object,
    private readonly viewpoint: string,
  ) {}

  /** Messages give paths as seen from the folder `viewpoint`. */
  static open(root: string, viewpoint: string = root, tolerance: Tolerance = {}): Snapshot {
    const tree = new FileTree(new Disk());
    const real = tree.disk.realPath(path.resolve(root));
    if (tree.isFolder(real))
      return new Snapshot(
        real,
        tree,
        new Layout(tree, real, tolerance),
        {},
        tree.disk.realPath(path.resolve(viewpoint)),
      );
    throw new InputError(tree.isFile(real) ? `${root} is a file, not a folder.` : `There is no folder ${root}.`);
  }

  /** A path as a message gives it. */
  shown(file: string): string {
    return relativePath(this.viewpoint, file);
  }

  /** Without the byte order mark. Throws an `InputError` for a file that is too large or may not be read. */
  read(file: string): string | undefined {
    return this.tree.read(file);
  }

  /** Undefined also for a file that is too large or may not be read. */
  readIfAble(file: string): string | undefined {
    try {
      return this.read(file);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** The file on disk, even where the overlay holds other text. */
  storedAs(file: string): DecodedText | undefined {
    return this.tree.disk.read(this.realPath(file));
  }

  hasBom(file: string): boolean {
    return this.storedAs(file)?.hasBom ?? false;
  }

  /** Whether there is such a file. A folder is none. */
  exists(file: string): boolean {
    return this.tree.isFile(file);
  }

  isDirectory(folder: string): boolean {
    return this.tree.isFolder(folder);
  }

  list(folder: string): Listing {
    return this.tree.list(folder);
  }

  /** Normalized, with links followed as far as the path exists. */
  realPath(file: string): string {
    return this.tree.disk.realPath(file);
  }

  /** The unsaved or planned texts, which `with` can lay over another snapshot. */
  get overlay(): Overlay {
    return this.tree.overlay;
  }

  /** The TypeScript, JavaScript and components of the workspace, sorted, with declaration files and without built output. */
  get sourceFiles(): readonly string[] {
    return this.layout.sourceFiles;
  }

  /** The `.vue`, `.svelte` and `.astro` files among `sourceFiles`. */
  get components(): readonly string[] {
    return this.layout.components;
  }

  /** Whether `sourceFiles` holds this real path. */
  hasSource(file: string): boolean {
    return this.layout.hasSource(file);
  }

  /** Ends with default configs where files have none. Throws an `InputError` for a broken config. */
  get configs(): readonly ProjectConfig[] {
    return this.layout.configs;
  }

  /** The config that owns a file, or would own it. A loose file gets a default one with the nearest config's options. */
  configOf(file: string): ProjectConfig {
    return this.layout.configOf(file);
  }

  /** The config that owns a file or would own it, and then all others that name it. */
  configsHolding(file: string): readonly ProjectConfig[] {
    return this.layout.configsHolding(file);
  }

  /** Whether a config's `exclude` lists this file, and no other config names it. */
  isExcluded(file: string): boolean {
    return this.layout.isExcluded(file);
  }

  /** A config's root files, by `files`, `include` and `exclude`. Several configs can share a file. */
  filesOf(config: ProjectConfig): readonly string[] {
    return this.layout.filesOf(config);
  }

  /** The nearest package.json. */
  packageOf(file: string): Package | undefined {
    return this.layout.packageIn(folderOf(file));
  }

  get packages(): readonly Package[] {
    return this.layout.packages;
  }

  /** The faults in the project's configs that a snapshot for a report has read around. */
  get toleratedFaults(): readonly ConfigFault[] {
    return this.layout.toleratedFaults;
  }

  /** The fault of a config around this file whose base is not there yet, so that the file's options are not known. */
  absentBaseOf(file: string): ConfigFault | undefined {
    return this.layout.absentBaseOf(file);
  }

  /** The folders that record edits which are being written, or were when their command was stopped. */
  get journals(): readonly string[] {
    return this.layout.journals;
  }

  /** The nearest seamwright.config.json in this folder or above it. Throws for a faulty one, unless that is tolerated. */
  settingsIn(folder: string): Settings | undefined {
    return this.layout.settingsIn(folder);
  }

  /** The source of a `.js` or `.d.ts` file that the workspace builds, whether it has been built or not. */
  sourceOfOutput(file: string): string | undefined {
    return this.layout.sourceOfOutput(this.realPath(file));
  }

  isEditable(file: string): boolean {
    const real = this.realPath(file);
    return isInside(this.root, real) && !isInNodeModules(relativePath(this.root, real));
  }

  /** This snapshot with unsaved text or a plan laid over it. Undefined deletes a file. */
  with(texts: ReadonlyMap<string, string | undefined>): Snapshot {
    const overlay = new Map(this.tree.overlay);
    const files = [...texts].map(([file, text]) => {
      const real = this.realPath(file);
      overlay.set(real, text?.startsWith("\ufeff") ? text.slice(1) : text);
      return real;
    });
    return this.#over(new FileTree(this.tree.disk, overlay), files);
  }

  /** Forgets the overlay, and what was read from disk, of these files and of all that is in these folders. */
  reloaded(paths: readonly string[]): Snapshot {
    const changed = [...new Set(paths.flatMap((changedPath) => [this.realPath(changedPath), changedPath]))];
    const kept = [...this.tree.overlay].filter(([file]) => !changed.some((folder) => isInside(folder, file)));
    return this.#over(new FileTree(this.tree.disk.forgetting(changed), new Map(kept)), changed);
  }

  /** The files and folders that are no longer on disk what they were when they were read. It looks at each one. */
  changedOnDisk(): string[] {
    // Much comes and goes in a home folder or /tmp, of which only configs and packages bear on the workspace.
    const isBeside = (entry: string): boolean => folderOf(entry) !== this.root && isInside(folderOf(entry), this.root);
    return this.tree.disk
      .changedPaths()
      .filter((entry) => !isBeside(entry) || /(?:\.json|\/node_modules)$/.test(entry));
  }

  /** The files whose text can differ from that in another snapshot. Undefined where a reload leaves that open. */
  editedSince(other: Snapshot): string[] | undefined {
    if (other.tree.disk !== this.tree.disk) return undefined;
    return [...new Set([...this.overlay.keys(), ...other.overlay.keys()])];
  }

  #over(tree: FileTree, changed: readonly string[]): Snapshot {
    const isOnlyEdited = (file: string): boolean =>
      (holdsCode(file) || mayBeTemplate(file)) && !mayBeToolConfig(file) && this.exists(file) && tree.isFile(file);
    const layout = changed.every(isOnlyEdited) ? this.layout : this.layout.over(tree);
    return new Snapshot(this.root, tree, layout, this.lineage, this.viewpoint);
  }
}
