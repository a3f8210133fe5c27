import {
  DidChangeConfigurationNotification,
  MessageType,
  ShowMessageNotification,
  type Connection,
  type FileEvent,
  type InitializeParams,
  type WorkspaceFoldersChangeEvent,
} from "vscode-languageserver";
import { crashesByRead, nameOf } from "../engine";
import type { WrittenBaseline } from "../protocol";
import { acceptCycles } from "./problems/baselines";
import { Hints } from "./problems/hints";
import { Problems } from "./problems/problems";
import { Publisher } from "./problems/publisher";
import { CodeActions } from "./refactoring/code-actions";
import { Planner } from "./refactoring/planner";
import { StandardEdits } from "./refactoring/standard-edits";
import type { WorkerThread } from "./refactoring/worker-thread";
import { readSettings, type Settings } from "./settings";
import { fileOf, pathOf, uriOf } from "./workspace/uris";
import { changedPaths, Watching } from "./workspace/watching";
import { Workspace, type ProjectFile } from "./workspace/workspace";

/** The parts that serve one client, and how each hears of a change. */
export class Session {
  isStopped = false;
  readonly workspace = new Workspace();
  readonly problems: Problems;
  readonly planner: Planner;
  readonly codeActions: CodeActions;
  readonly standardEdits: StandardEdits;
  private readonly hints: Hints;
  private readonly watching: Watching;
  private settings: Settings;

  constructor(
    private readonly connection: Connection,
    private readonly client: InitializeParams,
    worker: WorkerThread,
  ) {
    const { workspace } = this;
    const publisher = new Publisher(connection);
    const settings = (): Settings => this.settings;
    this.settings = this.readSettings(client.initializationOptions?.settings);
    this.watching = new Watching(connection, workspace, client.capabilities, (paths) => this.diskChanged(paths));
    this.planner = new Planner(workspace, this.watching, worker, (line) => connection.console.info(line));
    this.problems = new Problems(connection, workspace, publisher, settings, (failure) => this.showFailure(failure));
    this.hints = new Hints(connection, workspace, this.planner, publisher, settings);
    this.codeActions = new CodeActions(workspace, this.planner, this.problems);
    this.standardEdits = new StandardEdits(connection, workspace, this.planner, client.capabilities);
    const root = client.rootUri ?? (client.rootPath && uriOf(client.rootPath));
    workspace.setFolders(client.workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []));
  }

  start(): void {
    const support = this.client.capabilities.workspace;
    if (support?.workspaceFolders) {
      this.connection.workspace.onDidChangeWorkspaceFolders((event) => this.foldersChanged(event));
    }
    if (support?.didChangeConfiguration?.dynamicRegistration) {
      this.connection.client
        .register(DidChangeConfigurationNotification.type, { section: "seamwright" })
        .catch(() => this.connection.console.warn("The editor will not report changes of settings."));
    }
    this.watching.update();
    this.changed();
    void this.settingsChanged(undefined);
  }

  /** After `shutdown`, nothing more is worked out or published. */
  stop(): void {
    this.isStopped = true;
    this.problems.stop();
    this.hints.stop();
  }

  changed(): void {
    if (this.isStopped) return;
    this.problems.schedule();
    this.hints.schedule();
  }

  filesChanged(events: readonly FileEvent[]): void {
    const paths = changedPaths(events);
    if (paths.length > 0) this.diskChanged(paths);
  }

  private diskChanged(paths: readonly string[]): void {
    this.workspace.noteDiskChanges(paths);
    const mayMoveRoot = paths.some((path) => /^(?:package|tsconfig)\.json$/.test(nameOf(path)));
    if (mayMoveRoot || this.workspace.failures.length > 0) this.setFolders(this.workspace.folderUris);
    this.changed();
  }

  saved(uri: string): void {
    const file = fileOf(uri);
    if (!file) return;
    this.workspace.noteDiskChanges([file]);
    for (const project of this.workspace.projects) this.watching.catchUp(project);
    this.changed();
  }

  async writeBaseline({ project, file: folder }: ProjectFile): Promise<WrittenBaseline> {
    this.watching.catchUp(project);
    const { files, cycles } = await acceptCycles(project.snapshot, folder);
    this.workspace.noteDiskChanges(files);
    this.changed();
    await this.problems.refresh();
    const crashes = cycles.flatMap(crashesByRead).length;
    return { uri: this.workspace.uriOf(files[0]), cycles: cycles.length, crashes };
  }

  /** `pushed` is the section as the client sent it. A client that sends none is asked. */
  async settingsChanged(pushed: unknown): Promise<void> {
    const canAsk = !pushed && this.client.capabilities.workspace?.configuration;
    const section = canAsk ? await this.connection.workspace.getConfiguration("seamwright").catch(() => null) : pushed;
    if (!section) return;
    this.settings = this.readSettings(section);
    this.changed();
  }

  private readSettings(section: unknown): Settings {
    return readSettings(section, (message) => this.connection.console.warn(message));
  }

  private foldersChanged({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const gone = new Set(removed.map(({ uri }) => pathOf(uri)));
    const kept = this.workspace.folderUris.filter((uri) => !gone.has(pathOf(uri)));
    this.setFolders([...kept, ...added.map(({ uri }) => uri)]);
    this.changed();
  }

  private setFolders(uris: readonly string[]): void {
    this.workspace.setFolders(uris);
    this.watching.update();
  }

  private showFailure(message: string): void {
    this.connection.console.warn(message);
    if (this.client.initializationOptions?.showsStatus) return;
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}
