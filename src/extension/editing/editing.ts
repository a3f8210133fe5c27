import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { ProgressType, type LanguageClient } from "vscode-languageclient/node";
import { outdated, planRequest, type FixAllTask, type PlannedEdit, type Task, type TaskResult } from "../../protocol";
import { plain, showFailure } from "../messages";
import { showAftermath, showNotes, showObstacle } from "./aftermath";
import { applyChanges, type Applied, type Manner } from "./applying";
import { Attention, waitForReturn } from "./attention";
import { CodeWatch, openDocumentAt } from "./code-watch";
import { withLateProgress } from "./progress";
import { filesOf, openChanges } from "./workspace-edit";

const briefMs = 8000;

function plan(client: LanguageClient, task: Task, title: string): Promise<TaskResult | undefined> {
  return withLateProgress(title, async (token, report) => {
    const progressToken = randomUUID();
    const listener = client.onProgress(new ProgressType<string>(), progressToken, report);
    return client.sendRequest(planRequest, { task, progressToken }, token).finally(() => listener.dispose());
  });
}

async function apply(
  client: LanguageClient,
  { edit }: PlannedEdit,
  watch: CodeWatch,
  manner: Manner,
): Promise<Applied> {
  const changes = await openChanges(client, edit);
  return !changes || watch.hasChanged ? "outdated" : applyChanges(changes, watch, manner);
}

/** One request of the user's, from its plan to what they are shown after it. */
class Performance {
  private readonly origin: vscode.Uri;
  private readonly askedText: string | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly task: Task,
    private readonly title: string,
  ) {
    this.origin = client.protocol2CodeConverter.asUri(task.uri);
    this.askedText = openDocumentAt(this.origin)?.getText();
  }

  async run(attention: Attention): Promise<void> {
    const since = Date.now();
    const result = await plan(this.client, this.task, this.title);
    if (!result) return;
    if (result.status === "unavailable" && result.reason === outdated.reason) return this.dropped();
    if (result.status !== "planned") return showObstacle(this.client, result);
    const watch = new CodeWatch(this.client, since);
    try {
      await this.carryOut(result, watch, await attention.isHeld());
    } finally {
      watch.dispose();
    }
  }

  private async carryOut(result: PlannedEdit, watch: CodeWatch, isAttended: boolean): Promise<void> {
    const { client, task, title } = this;
    const setting = vscode.workspace.getConfiguration("seamwright", this.origin).get("preview");
    const isLarge = task.type === "untangle" || filesOf(result.edit).size > 1;
    const isPreviewed = setting === "always" || (setting !== "never" && isLarge);
    if (isPreviewed && !isAttended) {
      if (!(await waitForReturn(`"${title}" is ready.`, "Show Preview"))) return;
      if (watch.hasChanged) return this.again();
    }
    // The notes are part of what there is to decide on.
    if (isPreviewed) showNotes(client, result.notes);
    const applied = await apply(client, result, watch, {
      label: title,
      previewAt: isPreviewed ? this.origin : undefined,
    });
    if (applied === "outdated") return this.dropped();
    if (applied === "rejected") return this.warn(`The editor did not apply "${title}". Is one of its files read-only?`);
    if (applied === "part")
      return this.warn(
        `Only part of "${title}" was applied. The compiler checked it as a whole, so the code may be broken now. Undo takes it back.`,
      );
    if (applied === "discarded") return;
    if (!isPreviewed) showNotes(client, result.notes);
    await showAftermath(client, task, result, { title, isAttended: isAttended || isPreviewed });
  }

  /** The task for the code as it is now. Undefined once its position may point at something else. */
  private async renewed(): Promise<Task | undefined> {
    if (this.task.type === "untangle") return this.task;
    const document = await vscode.workspace.openTextDocument(this.origin).then(undefined, () => undefined);
    return document && document.getText() === this.askedText ? { ...this.task, version: document.version } : undefined;
  }

  private async again(): Promise<void> {
    const task = await this.renewed();
    return task ? perform(this.client, task, this.title, false) : this.dropped();
  }

  private async dropped(): Promise<void> {
    const message = `The code changed after "${this.title}" was asked for, so nothing was edited.`;
    if (!(await this.renewed())) return this.warn(`${message} Ask for it again.`);
    vscode.window
      .showWarningMessage(plain(message), "Try Again")
      .then((picked) => picked && this.again().catch(showFailure));
  }

  private warn(message: string): void {
    void vscode.window.showWarningMessage(plain(message));
  }
}

/** Plans a task and applies it. `isFromEditor` is false where the user asked in a panel or a message. */
export function perform(client: LanguageClient, task: Task, title: string, isFromEditor = true): Promise<void> {
  return new Performance(client, task, title).run(new Attention(isFromEditor));
}

/** This runs on every save, mostly with nothing to do, so it has no preview and opens no message. */
export async function fixAll(client: LanguageClient, task: FixAllTask, title: string): Promise<void> {
  const since = Date.now();
  const result = await plan(client, task, title);
  let isDropped = result?.status === "unavailable" && result.reason === outdated.reason;
  if (result?.status === "planned") {
    const watch = new CodeWatch(client, since);
    isDropped = (await apply(client, result, watch, { label: title }).finally(() => watch.dispose())) === "outdated";
  }
  if (isDropped)
    vscode.window.setStatusBarMessage("Seamwright fixed no cycles, since the code changed meanwhile.", briefMs);
}
