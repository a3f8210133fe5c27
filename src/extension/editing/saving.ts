// The editor saves an edit to several files, but not its undo, which does create and delete files at once. That
// would leave a mix of both states on disk.
import * as vscode from "vscode";
import { openDocumentAt } from "./code-watch";
import type { TextChange } from "./workspace-edit";

type Step = TextChange & { isSaved: boolean };

const mostEditsKept = 20;
const edits: Step[][] = [];
let holds = 0;

/** Whether the files that are being saved hold an edit of ours, or its undo. A fix on top would split that step. */
export const areFixesOnSaveHeld = (): boolean => holds > 0;

/** Returns the function that ends the hold. */
export function holdFixesOnSave(): () => void {
  holds++;
  return () => void holds--;
}

export function saveWhenUndone(changes: readonly TextChange[]): void {
  edits.push(changes.map((change) => ({ ...change, isSaved: !openDocumentAt(change.uri)?.isDirty })));
  if (edits.length > mostEditsKept) edits.shift();
}

const stepsIn = ({ uri }: vscode.TextDocument): Step[] =>
  edits.flat().filter((step) => step.uri.toString() === uri.toString());

async function saveIfCrossed({ document, reason }: vscode.TextDocumentChangeEvent): Promise<void> {
  if (reason === undefined) return;
  const side = reason === vscode.TextDocumentChangeReason.Undo ? "before" : "after";
  if (!stepsIn(document).some((step) => step.isSaved && step[side] === document.getText())) return;
  const endHold = holdFixesOnSave();
  try {
    await document.save();
  } finally {
    endHold();
  }
}

/** Saves the undo and the redo of an edit that was saved. */
export function followUndo(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(saveIfCrossed),
    vscode.workspace.onDidSaveTextDocument((document) => {
      for (const step of stepsIn(document)) step.isSaved = true;
    }),
  );
}
