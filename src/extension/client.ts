import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, TransportKind, type Middleware } from "vscode-languageclient/node";
import type { Task } from "../protocol";
import { resolve } from "./editing/editing";
import { withLateProgress } from "./editing/progress";
import { showFailure } from "./messages";

const languages = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

function graphAction(document: vscode.TextDocument, context: vscode.CodeActionContext): vscode.CodeAction[] {
  const diagnostics = context.diagnostics.filter(
    ({ source, code }) => source === "seamwright" && (code === "cycle" || code === "load-crash"),
  );
  if (diagnostics.length === 0) return [];
  const action = new vscode.CodeAction("Show this cycle's graph", vscode.CodeActionKind.QuickFix);
  action.command = { title: action.title, command: "seamwright.showCycleGraph", arguments: [document.uri] };
  action.diagnostics = diagnostics;
  return [action];
}

function middlewareOf(client: () => LanguageClient): Middleware {
  return {
    async provideCodeActions(document, range, context, token, next) {
      const ask = async (asking: vscode.CancellationToken): Promise<Awaited<ReturnType<typeof next>>> =>
        next(document, range, context, asking);
      const isRefactorMenu =
        context.triggerKind === vscode.CodeActionTriggerKind.Invoke &&
        context.only !== undefined &&
        vscode.CodeActionKind.Refactor.contains(context.only);
      if (!isRefactorMenu)
        return [
          ...((await ask(token)) ?? []),
          ...(context.only?.intersects(vscode.CodeActionKind.QuickFix) === false ? [] : graphAction(document, context)),
        ];
      const checked = await withLateProgress("Checking which refactorings apply", ask, token);
      if (checked || token.isCancellationRequested) return checked;
      // Cancelling skips the check, not the menu.
      return next(document, range, { ...context, triggerKind: vscode.CodeActionTriggerKind.Automatic }, token);
    },
    async resolveCodeAction(action: vscode.CodeAction & { data?: Task }, token) {
      if (action.data) await resolve(client(), action, action.data, token).catch((error) => void showFailure(error));
      return action;
    },
  };
}

export function createClient(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): LanguageClient {
  const server = { module: context.asAbsolutePath("dist/server.cjs"), transport: TransportKind.ipc };
  const client: LanguageClient = new LanguageClient("seamwright", "Seamwright", server, {
    documentSelector: languages.map((language) => ({ language, scheme: "file" })),
    diagnosticCollectionName: "seamwright",
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    initializationOptions: { showsStatus: true },
    middleware: middlewareOf(() => client),
  });
  return client;
}
