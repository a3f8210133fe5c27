import * as vscode from "vscode";
import { TextDocumentEdit, TextEdit, type LanguageClient, type WorkspaceEdit } from "vscode-languageclient/node";

export function filesOf({ documentChanges = [] }: WorkspaceEdit): Set<string> {
  return new Set(
    documentChanges.map((change) =>
      TextDocumentEdit.is(change) ? change.textDocument.uri : change.kind === "rename" ? change.newUri : change.uri,
    ),
  );
}

/** Whether the user has typed in one of the edit's files since the server last heard of it. */
export function isOutdated(client: LanguageClient, { documentChanges = [] }: WorkspaceEdit): boolean {
  return documentChanges.filter(TextDocumentEdit.is).some(({ textDocument: { uri, version } }) => {
    const wanted = client.protocol2CodeConverter.asUri(uri).toString();
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === wanted);
    return document !== undefined && (version === null ? document.isDirty : document.version !== version);
  });
}

/** With a `previewLabel`, applying the edit opens Refactor Preview. */
export function toCodeEdit(client: LanguageClient, edit: WorkspaceEdit, previewLabel?: string): vscode.WorkspaceEdit {
  const { asUri, asRange } = client.protocol2CodeConverter;
  const result = new vscode.WorkspaceEdit();
  const ticked = previewLabel === undefined ? undefined : { label: previewLabel, needsConfirmation: false };
  const created = new Set<string>();
  let anchor: vscode.Location | undefined;
  for (const change of edit.documentChanges ?? []) {
    if (TextDocumentEdit.is(change)) {
      const uri = asUri(change.textDocument.uri);
      const edits = change.edits
        .filter(TextEdit.is)
        .map(({ range, newText }) => new vscode.TextEdit(asRange(range), newText));
      const [first] = edits;
      if (!first) continue;
      if (created.has(change.textDocument.uri)) {
        // The editor would otherwise give a new file the line ends of its own settings.
        first.newEol = first.newText.includes("\r\n") ? vscode.EndOfLine.CRLF : vscode.EndOfLine.LF;
      }
      result.set(
        uri,
        edits.map((textEdit): [vscode.TextEdit, typeof ticked] => [textEdit, ticked]),
      );
      anchor = new vscode.Location(uri, first.range.start);
    } else if (change.kind === "create") {
      created.add(change.uri);
      result.createFile(asUri(change.uri), undefined, ticked);
    } else if (change.kind === "delete") result.deleteFile(asUri(change.uri), undefined, ticked);
  }
  // Only an edit that needs confirmation opens the preview, and such edits start unticked. So this one is empty.
  if (ticked && anchor) result.insert(anchor.uri, anchor.range.start, "", { ...ticked, needsConfirmation: true });
  return result;
}
