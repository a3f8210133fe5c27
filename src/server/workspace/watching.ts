import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type ClientCapabilities,
  type Connection,
  type Disposable,
  type FileEvent,
  type FileSystemWatcher,
} from "vscode-languageserver";
import { childOf, folderOf, holdsCode, mayBeTemplate, nameOf } from "../../engine";
import type { Project } from "./project";
import { pathOf, realPathOf, uriOf } from "./uris";
import type { Workspace } from "./workspace";

const isInTools = (path: string): boolean => /\/(?:\.git|\.hg|node_modules\/\.(?:cache|vite))\//.test(path);
const isFormatConfig = (path: string): boolean => /^\.(?:prettier|editorconfig$)/.test(nameOf(path));
const isRead = (path: string): boolean =>
  isFormatConfig(path) || holdsCode(path) || mayBeTemplate(path) || /\.(?:jsonc?|ya?ml)$/.test(path);

/** The real paths that events concern. Anything that comes or goes may be a folder, or a link. */
export function changedPaths(events: readonly FileEvent[]): string[] {
  const paths = events.flatMap(({ uri, type }) => {
    const path = pathOf(uri);
    if (!path || isInTools(path) || (type === FileChangeType.Changed && !isRead(path))) return [];
    return [childOf(realPathOf(folderOf(path)), nameOf(path)), realPathOf(path)];
  });
  return [...new Set(paths)];
}

/** Has the client watch every project, as far as it can, and finds what it has missed. */
export class Watching {
  private registration: Promise<Disposable | undefined> | undefined;
  private registered: string | undefined;
  private canWatch: boolean;
  private readonly canWatchOutside: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    capabilities: ClientCapabilities,
    private readonly onMissed: (paths: readonly string[]) => void,
  ) {
    const watching = capabilities.workspace?.didChangeWatchedFiles;
    this.canWatch = watching?.dynamicRegistration ?? false;
    this.canWatchOutside = watching?.relativePatternSupport ?? false;
  }

  /** To be called when the projects may have changed. */
  update(): void {
    if (!this.canWatch) return;
    const outside = this.workspace.projects.filter(({ root }) => this.canWatchOutside && !this.workspace.shows(root));
    const watchers: FileSystemWatcher[] = [
      { globPattern: "**/*" },
      ...outside.map(({ root }) => ({ globPattern: { baseUri: uriOf(root), pattern: "**/*" } })),
    ];
    if (JSON.stringify(watchers) === this.registered) return;
    this.registered = JSON.stringify(watchers);
    const earlier = this.registration;
    this.registration = this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).then(
      async (registration) => {
        (await earlier)?.dispose();
        return registration;
      },
      () => void (this.canWatch = false),
    );
  }

  /** Looks at the disk itself, since a client that says it watches may report only its own writes, as Helix does. */
  catchUp(project: Project): void {
    const paths = project.changedOnDisk();
    if (paths.length > 0) this.onMissed(paths);
  }
}
