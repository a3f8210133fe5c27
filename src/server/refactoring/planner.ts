import {
  InputError,
  relativePath,
  Snapshot,
  type FileChange,
  type Outcome,
  type Place,
  type PlanRequest,
} from "../../engine";
import type { Location } from "vscode-languageserver";
import { outdated, type ActionTask, type Task, type TaskResult } from "../../protocol";
import type { Project } from "../workspace/project";
import type { Watching } from "../workspace/watching";
import type { ProjectFile, Workspace } from "../workspace/workspace";
import type { Job, JobAnswer, JobName } from "./jobs";
import type { RunOptions, WorkerThread } from "./worker-thread";
import { workspaceEditOf } from "./workspace-edit";

/** Turns tasks into edits, through the worker. It keeps nothing from one task to the next. */
export class Planner {
  constructor(
    private readonly workspace: Workspace,
    private readonly watching: Watching,
    private readonly worker: WorkerThread,
  ) {}

  get isBusy(): boolean {
    return this.worker.isBusy;
  }

  run<Name extends JobName>(project: Project, job: Job<Name>, options: RunOptions): Promise<JobAnswer<Name>> {
    return this.worker.run(job, () => project.takeState(), options);
  }

  /** Rejects with `Cancelled`, or with a bug. */
  async plan(task: Task, options: RunOptions): Promise<TaskResult> {
    try {
      const located = this.workspace.locate(task.uri);
      if (!located) throw new InputError("Seamwright works on files. Save this document first.");
      this.watching.catchUp(located.project);
      return await this.planAt(located, task, options);
    } catch (error) {
      if (error instanceof InputError) return { status: "unavailable", reason: error.message };
      throw error;
    }
  }

  requestOf({ project, file }: ProjectFile, task: ActionTask): PlanRequest {
    const text = project.snapshot.read(file);
    if (text === undefined) throw new InputError(`There is no file ${file}.`);
    const offset = this.workspace.positionsIn(file, text).offsetAt(task.position);
    return { action: task.action, file, offset, options: task.options };
  }

  locationOf({ file, line, column }: Place): Location {
    const start = { line: line - 1, character: column - 1 };
    return { uri: this.workspace.uriOf(file), range: { start, end: start } };
  }

  private async planAt(located: ProjectFile, task: Task, options: RunOptions): Promise<TaskResult> {
    const { project, file } = located;
    const { documents } = this.workspace;
    const version = documents.find(file)?.content.version;
    if (task.type !== "untangle" && task.version !== null && task.version !== version) return outdated;
    const before = project.snapshot;
    const job = this.jobOf(located, task);
    let outcome = await this.run(project, job, options);
    const unreported = outcome.status === "planned" ? this.outdatedFiles(project, outcome.changes) : [];
    if (this.wasTypedIn(project, before)) return outdated;
    if (unreported.length > 0) {
      // A watcher can be late or miss a change, and may then have missed others.
      project.invalidate([project.root]);
      if (unreported.includes(file)) return outdated;
      outcome = await this.run(project, job, options);
      const isStillOutdated = outcome.status === "planned" && this.outdatedFiles(project, outcome.changes).length > 0;
      if (isStillOutdated || this.wasTypedIn(project, before)) return outdated;
    }
    if (outcome.status === "planned") for (const change of outcome.changes) this.checkEncoding(before, change);
    return this.resultOf(outcome);
  }

  private jobOf(located: ProjectFile, task: Task): Job<"plan" | "fixAll" | "untangle"> {
    if (task.type === "action") return { name: "plan", input: this.requestOf(located, task) };
    if (task.type === "fix-all") return { name: "fixAll", input: { file: located.file, targets: task.targets } };
    return { name: "untangle", input: { folder: located.file, with: task.with } };
  }

  /** An editor that takes such a file for UTF-8 loses its other characters when it saves the edit. */
  private checkEncoding(snapshot: Snapshot, { file, before }: FileChange): void {
    const isDecoded = this.workspace.documents.find(file) !== undefined && !before?.includes("\ufffd");
    if (snapshot.encodingOf(file) !== "latin1" || isDecoded) return;
    const name = relativePath(snapshot.root, file);
    throw new InputError(`${name} is not UTF-8. Open it in its own encoding, and ask for the edit again.`);
  }

  /** Any source file can bear on whether an edit compiles, not only those that it changes. */
  private wasTypedIn(project: Project, before: Snapshot): boolean {
    return [...before.overlay].some(([file, text]) => project.holds(file) && project.snapshot.read(file) !== text);
  }

  /** The files that no longer hold the text that was planned for, in the editor or on the disk as it is now. */
  private outdatedFiles(project: Project, changes: readonly FileChange[]): string[] {
    const now = Snapshot.open(project.root).with(this.workspace.documents.texts());
    return changes.filter(({ file, before }) => now.read(file) !== before).map(({ file }) => file);
  }

  private resultOf(outcome: Outcome): TaskResult {
    if (outcome.status === "unavailable") return outcome;
    if (outcome.status === "refused") {
      return { status: "refused", reason: outcome.reason, location: this.locationOf(outcome.place) };
    }
    const { changes, notes, newName } = outcome;
    const edit = workspaceEditOf(this.workspace, changes);
    const text = changes.find(({ file }) => file === newName?.file)?.after;
    if (!newName || text === undefined) return { status: "planned", edit, notes };
    const { file, name, isInterface } = newName;
    const range = this.workspace.positionsIn(file, text).rangeOf(newName);
    const location = { uri: this.workspace.uriOf(file), range };
    return { status: "planned", edit, notes, newName: { name, location, isInterface } };
  }
}
