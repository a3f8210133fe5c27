import * as vscode from "vscode";
import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
} from "vscode-languageclient/node";
import { codeActionMiddleware } from "./editing/code-actions";
import { codeFiles } from "./projects";

export function createClient(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): LanguageClient {
  const server = { module: context.asAbsolutePath("dist/server.cjs"), transport: TransportKind.ipc };
  const client: LanguageClient = new LanguageClient("seamwright", "Seamwright", server, {
    // An Angular template counts with its unsaved text.
    documentSelector: [...codeFiles, { pattern: "**/*.html", scheme: "file" }],
    diagnosticCollectionName: "seamwright",
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    initializationOptions: { showsStatus: true },
    middleware: codeActionMiddleware(() => client),
  });
  return client;
}

/** Tells the server at once of files that an edit or its undo creates and deletes. The watcher takes a while. */
export function reportFileOperations(client: LanguageClient): vscode.Disposable {
  const report = (files: readonly vscode.Uri[], type: FileChangeType): void => {
    const changes = files.map((file) => ({ uri: client.code2ProtocolConverter.asUri(file), type }));
    if (client.isRunning()) void client.sendNotification(DidChangeWatchedFilesNotification.type, { changes });
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidCreateFiles(({ files }) => report(files, FileChangeType.Created)),
    vscode.workspace.onDidDeleteFiles(({ files }) => report(files, FileChangeType.Deleted)),
  );
}
