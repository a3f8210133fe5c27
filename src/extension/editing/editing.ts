import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { ProgressType, type LanguageClient } from "vscode-languageclient/node";
import { outdated, planRequest, type Task, type TaskResult } from "../../protocol";
import { showFailure } from "../messages";
import { showAftermath } from "./aftermath";
import { withLateProgress } from "./progress";
import { filesOf, isOutdated, requirePreview, toCodeEdit } from "./workspace-edit";

const mostFollowUps = 50;
const followUps: vscode.Disposable[] = [];

/**
 * A command of its own for each edit. The editor forgets a command's arguments along with the list of code actions,
 * which can be long before the user leaves the preview.
 */
function followUp(run: () => Promise<void>): vscode.Command {
  const command = `_seamwright.followUp.${randomUUID()}`;
  followUps.push(vscode.commands.registerCommand(command, () => run().catch(showFailure)));
  if (followUps.length > mostFollowUps) followUps.shift()?.dispose();
  return { title: "", command };
}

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

function editOf(client: LanguageClient, task: Task, result: TaskResult): vscode.WorkspaceEdit | undefined {
  if (result.status !== "planned") return undefined;
  const origin = client.protocol2CodeConverter.asUri(task.uri);
  const setting = vscode.workspace.getConfiguration("seamwright", origin).get("preview");
  const isLarge = task.type === "untangle" || filesOf(result.edit).size > 1;
  const isPreviewed = task.type !== "fix-all" && (setting === "always" || (setting !== "never" && isLarge));
  const edit = toCodeEdit(client, result.edit);
  if (isPreviewed) requirePreview(edit, origin);
  return edit;
}

/** Plans a task and applies it, for a command. */
export async function perform(client: LanguageClient, task: Task, title: string): Promise<void> {
  const result = await plan(client, task, title);
  if (!result) return;
  const edit = editOf(client, task, result);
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
  action.edit = editOf(client, task, result);
  // Fixing all runs on every save, mostly with nothing to do.
  if (task.type !== "fix-all") action.command = followUp(() => showAftermath(client, task, result));
}
