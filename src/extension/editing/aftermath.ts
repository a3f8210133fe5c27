// What the user is shown once a task has ended: its refusal, or its notes and its new name.
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { targetsRequest, type NewName, type Task, type TaskResult } from "../../protocol";
import { counted, plain, showFailure, shownLocation } from "../messages";
import type { ActionArguments } from "../palette/action-command";
import { filesOf } from "./workspace-edit";

const fakeAction = "generate-fake";

async function showRefusal(reason: string, location: vscode.Location): Promise<void> {
  const picked = await vscode.window.showWarningMessage(plain(`${shownLocation(location)}: ${reason}`), "Go to Cause");
  if (picked) await vscode.window.showTextDocument(location.uri, { selection: location.range });
}

async function showNotes(client: LanguageClient, notes: readonly string[]): Promise<void> {
  for (const note of notes) client.info(note, undefined, false);
  const [first] = notes;
  if (first === undefined) return;
  const more = notes.length > 1 ? [`Show ${counted(notes.length - 1, "More Note")}`] : [];
  if (await vscode.window.showInformationMessage(plain(first), ...more)) client.outputChannel.show(true);
}

async function offerFake(client: LanguageClient, { name, location }: NewName): Promise<void> {
  const settings = vscode.workspace.getConfiguration("seamwright");
  if (!settings.get("offerFake")) return;
  const never = "Don't Ask Again";
  const picked = await vscode.window.showInformationMessage(
    "Generate a fake of the new interface, for tests?",
    "Generate Fake",
    never,
  );
  if (picked === never) return settings.update("offerFake", false, vscode.ConfigurationTarget.Global);
  if (!picked) return;
  const { document } = await vscode.window.showTextDocument(client.protocol2CodeConverter.asUri(location.uri));
  const { targets } = await client.sendRequest(targetsRequest, { action: fakeAction, uri: location.uri });
  const ranges = targets.map(({ range }) => client.protocol2CodeConverter.asRange(range));
  // The user may have renamed it since, or moved it.
  const target =
    ranges.find((range) => document.getText(range) === name) ??
    ranges.find(({ start }) => start.line === location.range.start.line);
  const args: ActionArguments = { options: {}, position: target?.start };
  await vscode.commands.executeCommand(`seamwright.${fakeAction}`, args);
}

/** Selects the name and, unless it is settled, opens Rename on it, which also changes its mentions. */
async function showNewName(client: LanguageClient, newName: NewName, isSettled: boolean): Promise<void> {
  const { uri, range } = client.protocol2CodeConverter.asLocation(newName.location);
  const document = await vscode.workspace.openTextDocument(uri);
  // Parts of the edit may have been unticked in the preview.
  if (document.getText(range) !== newName.name) return;
  await vscode.window.showTextDocument(document, { selection: range, preview: false });
  if (!isSettled) vscode.commands.executeCommand("editor.action.rename").then(undefined, () => undefined);
}

/** Returns without waiting for the user to answer any message. */
export async function showAftermath(client: LanguageClient, task: Task, result: TaskResult): Promise<void> {
  if (result.status === "unavailable") return void showNotes(client, [result.reason, ...(result.notes ?? [])]);
  if (result.status === "refused") {
    return void showRefusal(result.reason, client.protocol2CodeConverter.asLocation(result.location)).catch(
      showFailure,
    );
  }
  void showNotes(client, result.notes);
  const { newName } = result;
  if (!newName || task.type !== "action") return;
  await showNewName(client, newName, filesOf(result.edit).size > 1 || task.options.name !== undefined);
  if (newName.isInterface && task.action !== fakeAction) void offerFake(client, newName).catch(showFailure);
}
