import type { CreateFile, DeleteFile, TextDocumentEdit, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { FileChange } from "../../engine";
import type { Workspace } from "../workspace/workspace";
import { replacementsBetween } from "./text-edits";

type DocumentChange = TextDocumentEdit | CreateFile | DeleteFile;

function documentChangesOf(workspace: Workspace, { file, before, after, hasBom }: FileChange): DocumentChange[] {
  const uri = workspace.uriOf(file);
  if (after === undefined) return [{ kind: "delete", uri }];
  if (before === undefined) {
    const start = { line: 0, character: 0 };
    const edits = [{ range: { start, end: start }, newText: hasBom ? `\ufeff${after}` : after }];
    return [
      { kind: "create", uri },
      { textDocument: { uri, version: null }, edits },
    ];
  }
  const positions = workspace.positionsIn(file, before);
  const edits = replacementsBetween(before, after).map((replacement): TextEdit => ({
    range: positions.rangeOf(replacement),
    newText: replacement.text,
  }));
  return [{ textDocument: { uri, version: workspace.documents.find(file)?.content.version ?? null }, edits }];
}

/**
 * New files come first and deletions last, so that an edit which fails half-way has lost nothing. Changes of one kind
 * stand together, since editors undo each run of them as one step.
 */
export function workspaceEditOf(workspace: Workspace, changes: readonly FileChange[]): WorkspaceEdit {
  const isNew = ({ before }: FileChange): number => Number(before === undefined);
  const rank = (change: DocumentChange): number => (!("kind" in change) ? 1 : change.kind === "create" ? 0 : 2);
  const all = changes.toSorted((a, b) => isNew(b) - isNew(a)).flatMap((change) => documentChangesOf(workspace, change));
  return { documentChanges: all.sort((a, b) => rank(a) - rank(b)) };
}
