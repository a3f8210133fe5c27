import type { Location } from "vscode-languageserver";
import { childOf, InputError, isInside, relativePath, workspaceRootOf, type Snapshot, type Span } from "../../engine";
import { Documents } from "./documents";
import { Positions } from "./positions";
import { Project } from "./project";
import { fileOf, pathOf, realPathOf, uriOf } from "./uris";

interface Folder {
  /** As the editor spells it, which may be through a link. */
  readonly path: string;
  readonly real: string;
}

export interface ProjectFile {
  readonly project: Project;
  readonly file: string;
}

/** The editor's folders and documents, and the projects that they lie in. */
export class Workspace {
  readonly documents = new Documents();
  /** Why folders have no project. */
  failures: readonly string[] = [];
  private folders: Folder[] = [];
  private inFolders: Project[] = [];
  /** The project of the last file that was asked about outside every folder. */
  private outside: Project | undefined;

  /** One for each folder, or for each monorepo that folders lie in. The innermost comes first. */
  get projects(): readonly Project[] {
    return this.inFolders;
  }

  get folderUris(): string[] {
    return this.folders.map(({ path }) => uriOf(path));
  }

  /** All that decides how the editor names files and counts in them. */
  get naming(): string {
    const unusual = this.documents.all.filter(
      ({ file, content, prefix }) => prefix || content.uri !== this.closedUriOf(file),
    );
    return [...this.folderUris, ...unusual.map(({ content, prefix }) => content.uri + prefix).sort()].join(" ");
  }

  /** Also to be called when a manifest changes, since that can move a root. */
  setFolders(uris: readonly string[]): void {
    this.folders = uris.flatMap((uri) => pathOf(uri) ?? []).map((path) => ({ path, real: realPathOf(path) }));
    const projects = new Map<string, Project>();
    const failures: string[] = [];
    for (const { real } of this.folders) {
      try {
        const found = workspaceRootOf(real, real);
        const root = isInside(found, real) ? found : real;
        const known = projects.get(root) ?? this.inFolders.find((project) => project.root === root);
        projects.set(root, known ?? new Project(root, this.documents));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failures.push(error.message);
      }
    }
    this.inFolders = [...projects.values()].sort((a, b) => b.root.length - a.root.length);
    this.failures = failures;
  }

  /** Whether the user has a folder open that holds this path. */
  shows(path: string): boolean {
    return this.folders.some(({ real }) => isInside(real, path));
  }

  ownerOf(file: string): Project | undefined {
    return this.inFolders.find((project) => project.holds(file));
  }

  /** Undefined for a URI that names no file. */
  locate(uri: string): ProjectFile | undefined {
    const file = fileOf(uri);
    if (!file) return undefined;
    const owner = this.ownerOf(file) ?? this.inFolders.find((project) => project.snapshot.hasSource(file));
    if (owner) return { project: owner, file };
    const root = workspaceRootOf(file);
    if (this.outside?.root !== root) this.outside = new Project(root, this.documents);
    return { project: this.outside, file };
  }

  noteDiskChanges(paths: readonly string[]): void {
    this.documents.noteDiskChanges(paths);
    for (const project of [...this.inFolders, this.outside]) project?.invalidate(paths);
  }

  /** The URI by which the editor knows a file. */
  uriOf(file: string): string {
    return this.documents.find(file)?.content.uri ?? this.closedUriOf(file);
  }

  private closedUriOf(file: string): string {
    const folder = this.folders.find(({ real }) => isInside(real, file));
    return uriOf(folder ? childOf(folder.path, relativePath(folder.real, file)) : file);
  }

  positionsIn(file: string, text: string): Positions {
    return new Positions(text, this.documents.find(file)?.prefix);
  }

  /** Turns spans in a snapshot's files into locations. It finds each file's lines once. */
  locator(snapshot: Snapshot): Locate {
    const known = new Map<string, { uri: string; positions: Positions }>();
    return (file, span) => {
      const entry = known.get(file) ?? {
        uri: this.uriOf(file),
        positions: this.positionsIn(file, snapshot.read(file) ?? ""),
      };
      known.set(file, entry);
      return { uri: entry.uri, range: entry.positions.rangeOf(span) };
    };
  }
}

export type Locate = (file: string, span: Span) => Location;
