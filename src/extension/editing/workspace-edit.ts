import * as vscode from "vscode";
import { TextDocumentEdit, TextEdit, type LanguageClient, type WorkspaceEdit } from "vscode-languageclient/node";

export interface TextChange {
  readonly uri: vscode.Uri;
  readonly edits: readonly vscode.TextEdit[];
  readonly before: string;
  readonly after: string;
}

/** An edit from the server, laid over the editor's documents. */
export interface FileChanges {
  readonly created: readonly { readonly uri: vscode.Uri; readonly text: string }[];
  readonly edited: readonly TextChange[];
  readonly deleted: readonly vscode.Uri[];
}

export function filesOf({ documentChanges = [] }: WorkspaceEdit): Set<string> {
  return new Set(
    documentChanges.map((change) =>
      TextDocumentEdit.is(change) ? change.textDocument.uri : change.kind === "rename" ? change.newUri : change.uri,
    ),
  );
}

function textChangeOf(document: vscode.TextDocument, given: readonly vscode.TextEdit[]): TextChange {
  // A document has one kind of line end, whatever its file holds.
  const lineEnd = document.eol === vscode.EndOfLine.CRLF ? "\r\n" : "\n";
  const edits = given.map(({ range, newText }) => new vscode.TextEdit(range, newText.replace(/\r?\n/g, lineEnd)));
  const before = document.getText();
  const after = edits.reduceRight(
    (text, { range, newText }) =>
      text.slice(0, document.offsetAt(range.start)) + newText + text.slice(document.offsetAt(range.end)),
    before,
  );
  return { uri: document.uri, edits, before, after };
}

/**
 * Opens the files that an edit changes, since the editor guards only the versions of open ones. Undefined if one has
 * been typed in since the server last heard of it.
 */
export async function openChanges(
  client: LanguageClient,
  { documentChanges = [] }: WorkspaceEdit,
): Promise<FileChanges | undefined> {
  const { asUri, asRange } = client.protocol2CodeConverter;
  const urisOf = (kind: string): string[] =>
    documentChanges.flatMap((change) => ("uri" in change && change.kind === kind ? [change.uri] : []));
  const newFiles = urisOf("create");
  const texts = documentChanges.filter(TextDocumentEdit.is).map(({ textDocument, edits }) => ({
    ...textDocument,
    edits: edits.filter(TextEdit.is).map(({ range, newText }) => new vscode.TextEdit(asRange(range), newText)),
  }));
  const opened = await Promise.all(
    texts
      .filter(({ uri }) => !newFiles.includes(uri))
      .map(async (text) => ({ ...text, document: await vscode.workspace.openTextDocument(asUri(text.uri)) })),
  );
  if (opened.some(({ document, version }) => (version === null ? document.isDirty : document.version !== version)))
    return undefined;
  return {
    created: texts
      .filter(({ uri }) => newFiles.includes(uri))
      .map(({ uri, edits }) => ({ uri: asUri(uri), text: edits.map(({ newText }) => newText).join("") })),
    edited: opened.map(({ document, edits }) => textChangeOf(document, edits)),
    deleted: urisOf("delete").map((uri) => asUri(uri)),
  };
}

export function toCodeEdit({ created, edited, deleted }: FileChanges, label: string): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  const metadata = { label, needsConfirmation: false };
  // With its text, a new file is one entry to tick, and one step to undo along with the others.
  for (const { uri, text } of created) edit.createFile(uri, { contents: Buffer.from(text) }, metadata);
  // The editor rewrites text edits that have no label, and forgets their version when it does.
  for (const { uri, edits } of edited)
    for (const { range, newText } of edits) edit.replace(uri, range, newText, metadata);
  for (const uri of deleted) edit.deleteFile(uri, undefined, metadata);
  return edit;
}

/**
 * Has Refactor Preview open before the edit is applied. Only an entry that needs confirmation does that, and such
 * entries start unticked. So this adds one that does nothing, and which the preview therefore does not list.
 */
export function requirePreview(edit: vscode.WorkspaceEdit, existing: vscode.Uri): void {
  edit.createFile(existing, { ignoreIfExists: true }, { label: "Seamwright", needsConfirmation: true });
}
