// What the user is shown once a task has ended: its refusal, or its notes and its new name.
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { targetsRequest, type NewName, type PlannedEdit, type Task, type TaskResult } from "../../protocol";
import { counted, plain, showFailure, shownLocation } from "../messages";
import type { ActionArguments } from "../palette/action-command";
import { waitForReturn } from "./attention";
import { offerPackageRule } from "./package-rule";
import { filesOf } from "./workspace-edit";

const fakeAction = "generate-fake";

async function showRefusal(reason: string, location: vscode.Location): Promise<void> {
  const picked = await vscode.window.showWarningMessage(plain(`${shownLocation(location)}: ${reason}`), "Go to Cause");
  if (picked) await vscode.window.showTextDocument(location.uri, { selection: location.range });
}

export function showNotes(client: LanguageClient, notes: readonly string[]): void {
  for (const note of notes) client.info(note, undefined, false);
  const [first] = notes;
  if (first === undefined) return;
  const more = notes.length > 1 ? [`Show ${counted(notes.length - 1, "More Note")}`] : [];
  vscode.window
    .showInformationMessage(plain(first), ...more)
    .then((picked) => picked && client.outputChannel.show(true));
}

export function showObstacle(client: LanguageClient, result: Exclude<TaskResult, PlannedEdit>): void {
  if (result.status === "unavailable") showNotes(client, [result.reason, ...(result.notes ?? [])]);
  else showRefusal(result.reason, client.protocol2CodeConverter.asLocation(result.location)).catch(showFailure);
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

async function showPlace(client: LanguageClient, { location }: NewName): Promise<void> {
  const { uri, range } = client.protocol2CodeConverter.asLocation(location);
  await vscode.window.showTextDocument(uri, { selection: new vscode.Range(range.start, range.start), preview: false });
}

/** Selects the name along with its mentions, so that what is typed before Rename opens, or without it, changes all. */
async function selectName(client: LanguageClient, newName: NewName, opensRename: boolean): Promise<void> {
  const { asUri, asRange } = client.protocol2CodeConverter;
  const document = await vscode.workspace.openTextDocument(asUri(newName.location.uri));
  const selection = asRange(newName.location.range);
  const ranges = [selection, ...newName.mentions.map((range) => asRange(range))];
  if (ranges.some((range) => document.getText(range) !== newName.name)) return showPlace(client, newName);
  const active = vscode.window.activeTextEditor;
  const editor =
    active?.document === document ? active : await vscode.window.showTextDocument(document, { preview: false });
  editor.selections = ranges.map(({ start, end }) => new vscode.Selection(start, end));
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  if (opensRename) vscode.commands.executeCommand("editor.action.rename").then(undefined, () => undefined);
}

/** For an edit that was applied whole. Returns without waiting for the user to answer any message. */
export async function showAftermath(
  client: LanguageClient,
  task: Task,
  { edit, newName }: PlannedEdit,
  { title, isAttended }: { title: string; isAttended: boolean },
): Promise<void> {
  if (!newName || task.type !== "action") {
    if (!isAttended) void vscode.window.showInformationMessage(plain(`"${title}" is done.`));
    return;
  }
  const isAlone = filesOf(edit).size === 1;
  const opensRename = isAlone && task.options.name === undefined;
  const show = (): Promise<void> => (isAlone ? selectName(client, newName, opensRename) : showPlace(client, newName));
  if (isAttended) await show();
  else {
    const file = vscode.workspace.asRelativePath(client.protocol2CodeConverter.asUri(newName.location.uri));
    waitForReturn(`Added ${newName.name} to ${file}.`, opensRename ? "Rename" : "Show")
      .then((isBack) => (isBack ? show() : undefined))
      .catch(showFailure);
  }
  if (task.action === "introduce-wrapper") void offerPackageRule(client, newName.location.uri).catch(showFailure);
  if (newName.isInterface && task.action !== fakeAction) void offerFake(client, newName).catch(showFailure);
}
