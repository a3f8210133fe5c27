import {
  InputError,
  packageRuleFor,
  relativePath,
  Snapshot,
  type ActionPart,
  type FileChange,
  type Place,
  type PlanRequest,
} from "../../engine";
import type { Location } from "vscode-languageserver";
import { outdated, type ActionTask, type PackageRuleOffer, type Task, type TaskResult } from "../../protocol";
import type { Project } from "../workspace/project";
import { fileOf } from "../workspace/uris";
import type { Watching } from "../workspace/watching";
import type { ProjectFile, Workspace } from "../workspace/workspace";
import type { Job, JobAnswer, JobName } from "./jobs";
import type { RunOptions, WorkerThread } from "./worker-thread";
import { workspaceEditOf } from "./workspace-edit";

/** A user who types without a pause is told so, and not kept waiting. */
const mostAttempts = 3;

/** Turns tasks into edits, through the worker. It keeps nothing from one task to the next. */
export class Planner {
  constructor(
    private readonly workspace: Workspace,
    private readonly watching: Watching,
    private readonly worker: WorkerThread,
    private readonly log: (line: string) => void,
  ) {}

  get isBusy(): boolean {
    return this.worker.isBusy;
  }

  run<Name extends JobName>(project: Project, job: Job<Name>, options: RunOptions): Promise<JobAnswer<Name>> {
    return this.worker.run(job, () => project.takeState(), options);
  }

  /** Rejects with `Cancelled`, or with a bug. */
  plan(task: Task, options: RunOptions): Promise<TaskResult> {
    return this.answer(task, (located) => this.planAt(located, task, options));
  }

  firmObstacle(task: ActionTask, options: RunOptions): Promise<TaskResult | null> {
    return this.answer(task, async (located) => {
      const input = this.requestOf(located, task);
      const obstacle = await this.run(located.project, { name: "firmObstacle", input }, options);
      return obstacle ? this.resultOf(obstacle) : null;
    });
  }

  /** None where the task cannot be planned. Its plan then tells why. */
  async parts(task: ActionTask, options: RunOptions): Promise<readonly ActionPart[]> {
    const answer = await this.answer(task, (located) =>
      this.run(located.project, { name: "parts", input: this.requestOf(located, task) }, options),
    );
    return "status" in answer ? [] : answer;
  }

  /** Whether a file that has just changed on disk bears on a plan. */
  isSource(uri: string): boolean {
    const file = fileOf(uri);
    const project = file === undefined ? undefined : this.workspace.ownerOf(file);
    if (!file || !project) return false;
    project.invalidate([file]);
    return project.snapshot.hasSource(file);
  }

  packageRule({ project, file }: ProjectFile): PackageRuleOffer | null {
    this.watching.catchUp(project);
    const rule = packageRuleFor(project.snapshot, file);
    if (!rule) return null;
    return { packages: rule.packages, others: rule.others, edit: workspaceEditOf(this.workspace, [rule.change]) };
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

  private async answer<Result>(
    task: Task,
    work: (located: ProjectFile) => Promise<Result>,
  ): Promise<Result | TaskResult> {
    try {
      const located = this.workspace.locate(task.uri);
      if (!located) throw new InputError("Seamwright works on files. Save this document first.");
      this.watching.catchUp(located.project);
      return this.isAboutOldText(located.file, task) ? outdated : await work(located);
    } catch (error) {
      if (error instanceof InputError) return { status: "unavailable", reason: error.message };
      throw error;
    }
  }

  /** Whether the text that the task's position points into has changed. */
  private isAboutOldText(file: string, task: Task): boolean {
    const version = this.workspace.documents.find(file)?.content.version;
    return task.type !== "untangle" && task.version !== null && task.version !== version;
  }

  /** Plans again while other files change under the plan. A refusal is told in any case. */
  private async planAt(located: ProjectFile, task: Task, options: RunOptions): Promise<TaskResult> {
    const { project, file } = located;
    const job = this.jobOf(located, task);
    const asked = project.snapshot;
    for (let attempt = 0; attempt < mostAttempts; attempt++) {
      const before = project.snapshot;
      const outcome = await this.run(project, job, options);
      if (outcome.status !== "planned") return this.resultOf(outcome);
      if (outcome.checkedBy) this.log(`The ${outcome.checkedBy} compiler accepted the edit.`);
      const isStale = this.isOutdated(project, outcome.changes);
      // A watcher can be late or miss a change, and may then have missed others.
      if (isStale && !this.wasTypedIn(project, before)) project.invalidate([project.root]);
      if (task.type !== "untangle" && project.snapshot.read(file) !== asked.read(file)) return outdated;
      if (isStale || this.wasTypedIn(project, before)) continue;
      for (const change of outcome.changes) this.checkEncoding(before, change);
      return this.resultOf(outcome);
    }
    return outdated;
  }

  private jobOf(located: ProjectFile, task: Task): Job<"plan" | "fixAll" | "untangle"> {
    if (task.type === "action") return { name: "plan", input: this.requestOf(located, task) };
    if (task.type === "fix-all") return { name: "fixAll", input: { file: located.file, targets: task.targets } };
    return { name: "untangle", input: { folder: located.file, with: task.with } };
  }

  /** An editor that takes such a file for UTF-8 loses its other characters when it saves the edit. */
  private checkEncoding(snapshot: Snapshot, { file, before }: FileChange): void {
    const isDecoded = this.workspace.documents.find(file) !== undefined && !before?.includes("\ufffd");
    if (!snapshot.storedAs(file)?.lossyBytes || isDecoded) return;
    const name = relativePath(snapshot.root, file);
    throw new InputError(`${name} is not UTF-8. Open it in its own encoding, and ask for the edit again.`);
  }

  /** Any source file can bear on whether an edit compiles, not only those that it changes. */
  private wasTypedIn(project: Project, before: Snapshot): boolean {
    const now = project.snapshot;
    const open = [...before.overlay.keys(), ...now.overlay.keys()];
    return open.some((file) => project.holds(file) && now.read(file) !== before.read(file));
  }

  /** Whether a file no longer holds the text that was planned for, in the editor or on the disk as it is now. */
  private isOutdated(project: Project, changes: readonly FileChange[]): boolean {
    const now = Snapshot.open(project.root, project.root, { absentBases: true }).with(this.workspace.documents.texts());
    return changes.some(({ file, before }) => now.read(file) !== before);
  }

  private resultOf(outcome: JobAnswer<"plan">): TaskResult {
    if (outcome.status === "unavailable") return outcome;
    if (outcome.status === "refused") {
      return { status: "refused", reason: outcome.reason, location: this.locationOf(outcome.place) };
    }
    const { changes, notes, newName } = outcome;
    const edit = workspaceEditOf(this.workspace, changes);
    const text = changes.find(({ file }) => file === newName?.file)?.after;
    if (!newName || text === undefined) return { status: "planned", edit, notes };
    const { file, name, isInterface } = newName;
    const positions = this.workspace.positionsIn(file, text);
    const location = { uri: this.workspace.uriOf(file), range: positions.rangeOf(newName) };
    const mentions = outcome.mentions?.map((span) => positions.rangeOf(span)) ?? [];
    return { status: "planned", edit, notes, newName: { name, location, mentions, isInterface } };
  }
}
