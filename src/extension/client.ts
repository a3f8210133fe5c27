import type * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, TransportKind } from "vscode-languageclient/node";
import { codeActionMiddleware } from "./editing/code-actions";

const languages = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

export function createClient(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): LanguageClient {
  const server = { module: context.asAbsolutePath("dist/server.cjs"), transport: TransportKind.ipc };
  const client: LanguageClient = new LanguageClient("seamwright", "Seamwright", server, {
    documentSelector: languages.map((language) => ({ language, scheme: "file" })),
    diagnosticCollectionName: "seamwright",
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    initializationOptions: { showsStatus: true },
    middleware: codeActionMiddleware(() => client),
  });
  return client;
}
