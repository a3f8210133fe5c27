import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { ProgressType, type LanguageClient } from "vscode-languageclient/node";
import { outdated, planRequest, type Task, type TaskResult } from "../../protocol";
import { showAftermath } from "./aftermath";
import { withLateProgress } from "./progress";
import { filesOf, isOutdated, toCodeEdit } from "./workspace-edit";

export const aftermathCommand = "seamwright.showAftermath";

async function plan(
  client: LanguageClient,
  task: Task,
  title: string,
  outer?: vscode.CancellationToken,
): Promise<TaskResult | undefined> {
  const result = await withLateProgress(
    title,
    async (token, report) => {
      const progressToken = randomUUID();
      const listener = client.onProgress(new ProgressType<string>(), progressToken, report);
      return client.sendRequest(planRequest, { task, progressToken }, token).finally(() => listener.dispose());
    },
    outer,
  );
  return result?.status === "planned" && isOutdated(client, result.edit) ? outdated : result;
}

function editOf(
  client: LanguageClient,
  task: Task,
  title: string,
  result: TaskResult,
): vscode.WorkspaceEdit | undefined {
  if (result.status !== "planned") return undefined;
  const setting = vscode.workspace.getConfiguration("seamwright", vscode.Uri.parse(task.uri)).get("preview");
  const isLarge = task.type === "untangle" || filesOf(result.edit).size > 1;
  const isPreviewed = task.type !== "fix-all" && (setting === "always" || (setting !== "never" && isLarge));
  return toCodeEdit(client, result.edit, isPreviewed ? title : undefined);
}

/** Plans a task and applies it, for a command. */
export async function perform(client: LanguageClient, task: Task, title: string): Promise<void> {
  const result = await plan(client, task, title);
  if (!result) return;
  const edit = editOf(client, task, title, result);
  if (edit && !(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) return;
  await showAftermath(client, task, result);
}

/** Plans the task of a code action. The editor applies the edit, and runs the command unless the user discards it. */
export async function resolve(
  client: LanguageClient,
  action: vscode.CodeAction,
  task: Task,
  token: vscode.CancellationToken,
): Promise<void> {
  const result = await plan(client, task, action.title, token);
  if (!result) return;
  action.edit = editOf(client, task, action.title, result);
  // Fixing all runs on every save, mostly with nothing to do.
  if (task.type !== "fix-all") action.command = { title: "", command: aftermathCommand, arguments: [task, result] };
}
