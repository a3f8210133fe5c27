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

export function toCodeEdit(client: LanguageClient, edit: WorkspaceEdit): vscode.WorkspaceEdit {
  const { asUri, asRange } = client.protocol2CodeConverter;
  const result = new vscode.WorkspaceEdit();
  const created = new Set<string>();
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
      result.set(uri, edits);
    } else if (change.kind === "create") {
      created.add(change.uri);
      result.createFile(asUri(change.uri));
    } else if (change.kind === "delete") result.deleteFile(asUri(change.uri));
  }
  return result;
}

/**
 * Has Refactor Preview open before the edit is applied. Only an entry that needs confirmation does that, and such
 * entries start unticked. So this adds one that does nothing, and which the preview therefore does not list.
 */
export function requirePreview(edit: vscode.WorkspaceEdit, existing: vscode.Uri): void {
  edit.createFile(existing, { ignoreIfExists: true }, { label: "Seamwright", needsConfirmation: true });
}
