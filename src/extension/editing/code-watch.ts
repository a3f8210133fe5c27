import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { isSourceRequest } from "../../protocol";

const code = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$|\/(?:package|[jt]sconfig[^/]*)\.json$/;

export const openDocumentAt = (uri: vscode.Uri): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());

/** Notices changes to any of the code, since a plan rests on more files than it edits. */
export class CodeWatch implements vscode.Disposable {
  hasChanged = false;
  /** Tells the changes of the edit itself from the user's. */
  isOwn: (event: vscode.TextDocumentChangeEvent) => boolean = () => false;
  onChange: (() => void) | undefined;
  private readonly listeners: vscode.Disposable;

  /** A watcher can report a file long after it was written. One from before `since` is in the plan already. */
  constructor(client: LanguageClient, since: number) {
    const watcher = vscode.workspace.createFileSystemWatcher(
      "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro}",
      false,
      false,
      true,
    );
    const written = async (uri: vscode.Uri): Promise<void> => {
      if (this.hasChanged || openDocumentAt(uri) || (await vscode.workspace.fs.stat(uri)).mtime < since) return;
      if (await client.sendRequest(isSourceRequest, { uri: client.code2ProtocolConverter.asUri(uri) })) this.changed();
    };
    // A file that is gone again has changed nothing.
    const onWrite = (uri: vscode.Uri): Promise<void> => written(uri).catch(() => undefined);
    this.listeners = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(onWrite),
      watcher.onDidChange(onWrite),
      vscode.workspace.onDidChangeTextDocument((event) => {
        const { uri } = event.document;
        if (uri.scheme !== "file" || !code.test(uri.path) || event.contentChanges.length === 0) return;
        if (!this.isOwn(event)) this.changed();
      }),
    );
  }

  changed(): void {
    this.hasChanged = true;
    this.onChange?.();
  }

  dispose(): void {
    this.onChange = undefined;
    this.listeners.dispose();
  }
}
