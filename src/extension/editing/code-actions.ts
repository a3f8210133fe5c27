import * as vscode from "vscode";
import type { LanguageClient, Middleware } from "vscode-languageclient/node";
import type { Task } from "../../protocol";
import { showFailure } from "../messages";
import { resolve } from "./editing";
import { withLateProgress } from "./progress";

const { QuickFix, Refactor } = vscode.CodeActionKind;

function graphActions(document: vscode.TextDocument, context: vscode.CodeActionContext): vscode.CodeAction[] {
  const diagnostics = context.diagnostics.filter(
    ({ source, code }) => source === "seamwright" && (code === "cycle" || code === "load-crash"),
  );
  if (diagnostics.length === 0 || context.only?.contains(QuickFix) === false) return [];
  const action = new vscode.CodeAction("Show this cycle's graph", QuickFix);
  action.command = { title: action.title, command: "seamwright.showCycleGraph", arguments: [document.uri] };
  action.diagnostics = diagnostics;
  return [action];
}

/** The menu shows only the title of a disabled action. The first sentence of its reason is the cause. */
function showCauseInTitle(action: vscode.CodeAction | vscode.Command): void {
  if (!(action instanceof vscode.CodeAction) || !action.disabled) return;
  action.title += ` (${action.disabled.reason.split(/\.(?: |$)/)[0]})`;
}

/** Gives code actions what LSP has no words for: progress, the preview, and what follows an edit. */
export function codeActionMiddleware(client: () => LanguageClient): Middleware {
  return {
    async provideCodeActions(document, range, context, token, next) {
      const ask = async (
        asking: vscode.CancellationToken,
        triggerKind = context.triggerKind,
      ): Promise<(vscode.CodeAction | vscode.Command)[]> =>
        (await next(document, range, { ...context, triggerKind }, asking)) ?? [];
      const isRefactorMenu =
        context.triggerKind === vscode.CodeActionTriggerKind.Invoke && context.only && Refactor.contains(context.only);
      const checked = isRefactorMenu
        ? await withLateProgress("Checking which refactorings apply", (asking) => ask(asking), token)
        : await ask(token);
      // Cancelling skips the check, not the menu.
      const actions = checked ?? (await ask(token, vscode.CodeActionTriggerKind.Automatic));
      actions.forEach(showCauseInTitle);
      return [...actions, ...graphActions(document, context)];
    },
    async resolveCodeAction(action: vscode.CodeAction & { data?: Task }, token) {
      if (action.data) await resolve(client(), action, action.data, token).catch((error) => void showFailure(error));
      return action;
    },
  };
}
