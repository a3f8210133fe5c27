import * as vscode from "vscode";
import type { CodeWatch } from "./code-watch";
import { saveWhenUndone, holdFixesOnSave } from "./saving";
import { requirePreview, toCodeEdit, type FileChanges, type TextChange } from "./workspace-edit";

export type Applied = "whole" | "part" | "discarded" | "outdated" | "rejected";

export interface Manner {
  readonly label: string;
  /** A file or folder that exists, where the edit is to be previewed. */
  readonly previewAt?: vscode.Uri;
}

function editsMadeBy(
  { document, contentChanges }: vscode.TextDocumentChangeEvent,
  { edits, after }: TextChange,
): number {
  if (document.getText() === after) return edits.length;
  const isMade = ({ range, newText }: vscode.TextEdit): boolean =>
    contentChanges.some((change) => change.range.isEqual(range) && change.text === newText);
  return edits.filter(isMade).length;
}

/** Applies an edit, unless the code changes first. The preview does not say what was ticked, so this counts what lands. */
export async function applyChanges(
  changes: FileChanges,
  watch: CodeWatch,
  { label, previewAt }: Manner,
): Promise<Applied> {
  const { created, edited, deleted } = changes;
  const edit = toCodeEdit(changes, label);
  const waiting = new Map(edited.map((change) => [change.uri.toString(), change]));
  const operations = new Set([...created.map(({ uri }) => uri), ...deleted].map(String));
  const total = operations.size + edited.reduce((sum, { edits }) => sum + edits.length, 0);
  const isSeveral = operations.size + edited.length > 1;
  let landed = 0;
  let endHold: (() => void) | undefined;
  const land = (count: number): void => {
    if (landed === 0 && count > 0 && isSeveral) {
      endHold = holdFixesOnSave();
      saveWhenUndone(edited);
    }
    landed += count;
  };
  const operated = ({ files }: vscode.FileCreateEvent): void =>
    land(files.filter((uri) => operations.delete(String(uri))).length);

  watch.isOwn = (event) => {
    const change = waiting.get(event.document.uri.toString());
    const count = change ? editsMadeBy(event, change) : 0;
    if (count > 0) waiting.delete(event.document.uri.toString());
    land(count);
    return landed > 0;
  };
  if (previewAt) {
    requirePreview(edit, previewAt);
    watch.onChange = () => void (landed === 0 && vscode.commands.executeCommand("refactorPreview.discard"));
  }
  const listeners = vscode.Disposable.from(
    vscode.workspace.onDidCreateFiles(operated),
    vscode.workspace.onDidDeleteFiles(operated),
    // A document that is opened again starts at version 1, and the editor would turn the edit down without a word.
    vscode.workspace.onDidCloseTextDocument(({ uri, version }) => {
      if (version > 1 && waiting.has(uri.toString())) watch.changed();
    }),
  );
  try {
    const isApplied = await vscode.workspace.applyEdit(edit, { isRefactoring: true });
    if (landed === 0) return watch.hasChanged ? "outdated" : previewAt ? "discarded" : "rejected";
    return isApplied && landed === total ? "whole" : "part";
  } finally {
    listeners.dispose();
    watch.dispose();
    endHold?.();
  }
}
