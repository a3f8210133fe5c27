// The editor saves an edit to several files, but not its undo, which does create and delete files at once. That
// would leave a mix of both states on disk.
import * as vscode from "vscode";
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
  const isSaved = vscode.workspace.getConfiguration("files").get("refactoring.autoSave", true);
  edits.push(changes.map((change) => ({ ...change, isSaved })));
  if (edits.length > mostEditsKept) edits.shift();
}

const stepsIn = ({ uri }: vscode.TextDocument): Step[] =>
  edits.flat().filter((step) => step.uri.toString() === uri.toString());

/**
 * A document that is undone while it is being saved counts as saved, though the disk gets the other text. Only saving
 * its tab writes it all the same.
 */
async function saveAnyway(document: vscode.TextDocument): Promise<void> {
  if (await vscode.workspace.save(document.uri)) return;
  if (document.isDirty) return void (await document.save());
  await vscode.commands.executeCommand("vscode.open", document.uri, {
    background: true,
    preserveFocus: true,
    preview: false,
  });
  await vscode.workspace.save(document.uri);
}

async function saveIfCrossed({ document, reason }: vscode.TextDocumentChangeEvent): Promise<void> {
  if (reason === undefined) return;
  const side = reason === vscode.TextDocumentChangeReason.Undo ? "before" : "after";
  if (!stepsIn(document).some((step) => step.isSaved && step[side] === document.getText())) return;
  const endHold = holdFixesOnSave();
  try {
    await saveAnyway(document);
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
