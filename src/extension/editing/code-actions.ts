import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient, Middleware } from "vscode-languageclient/node";
import type { Task } from "../../protocol";
import { showFailure } from "../messages";
import { fixAll, perform } from "./editing";
import { withLateProgress } from "./progress";
import { areFixesOnSaveHeld } from "./saving";

type Entry = (vscode.CodeAction & { data?: Task }) | vscode.Command;

const { QuickFix } = vscode.CodeActionKind;
const { Automatic, Invoke } = vscode.CodeActionTriggerKind;
const mostCommands = 300;
const commands: vscode.Disposable[] = [];

/**
 * A command of its own for each entry. Whenever the editor asks for new actions, even under an open menu, it forgets
 * how to resolve the old ones and the arguments of their commands. A command's name is all that it keeps.
 */
function commandFor(title: string, run: () => unknown): vscode.Command {
  const command = `_seamwright.codeAction.${randomUUID()}`;
  commands.push(vscode.commands.registerCommand(command, run));
  if (commands.length > mostCommands) commands.shift()?.dispose();
  return { title, command };
}

function graphActions(document: vscode.TextDocument, context: vscode.CodeActionContext): vscode.CodeAction[] {
  const diagnostics = context.diagnostics.filter(
    ({ source, code }) => source === "seamwright" && (code === "cycle" || code === "load-crash"),
  );
  if (diagnostics.length === 0 || context.only?.contains(QuickFix) === false) return [];
  const action = new vscode.CodeAction("Show this cycle's graph", QuickFix);
  action.command = commandFor(action.title, () =>
    vscode.commands.executeCommand("seamwright.showCycleGraph", document.uri),
  );
  action.diagnostics = diagnostics;
  return [action];
}

/**
 * The editor cancels the Problems panel's question whenever an extension starts to offer code actions, as TypeScript's
 * does once a first file is open. The panel keeps that as "no fixes" until the file's problems are set again.
 */
function renewProblems({ diagnostics }: LanguageClient, uri: vscode.Uri): void {
  diagnostics?.set(uri, diagnostics.get(uri));
}

function equip(client: LanguageClient, action: Entry, isFromEditor: boolean): void {
  if (!(action instanceof vscode.CodeAction)) return;
  const { title, data: task, disabled } = action;
  // The menu shows only the title of a disabled action. The first sentence of its reason is the cause.
  if (disabled) action.title += ` (${disabled.reason.split(/\.(?: |$)/)[0]})`;
  if (!task) return;
  const fail = (error: unknown): void => void showFailure(error);
  // A save waits for its fixes. Other work shows its own progress.
  action.command = commandFor(title, () =>
    task.type === "fix-all"
      ? fixAll(client, task, title).catch(fail)
      : void perform(client, task, title, isFromEditor).catch(fail),
  );
}

/**
 * Gives code actions what LSP has no words for: progress, the preview, and what follows an edit. Each is carried out
 * by a command, since the editor applies a resolved edit without a look at the versions of its files.
 */
export function codeActionMiddleware(client: () => LanguageClient): Middleware {
  let checking: vscode.CancellationTokenSource | undefined;
  let hasPanelAsked = false;
  return {
    async provideCodeActions(document, range, context, token, next) {
      const ask = async (
        asking: vscode.CancellationToken,
        triggerKind: vscode.CodeActionTriggerKind,
      ): Promise<Entry[]> => (await next(document, range, { ...context, triggerKind }, asking)) ?? [];
      // The Problems panel asks for quick fixes alone, and keeps the keyboard.
      const isFromEditor = context.only?.value !== QuickFix.value;
      const unchecked = ask(token, Automatic);
      let checked: Entry[] | undefined;
      if (context.triggerKind === Automatic) {
        // Half a second after it asks by itself, the editor gives up on a menu that the user asked for before.
        checking?.cancel();
      } else if (isFromEditor) {
        const own = (checking = new vscode.CancellationTokenSource());
        token.onCancellationRequested(() => own.cancel());
        checked = await withLateProgress("Checking which actions apply", (asking) => ask(asking, Invoke), own.token);
      } else {
        token.onCancellationRequested(() => renewProblems(client(), document.uri));
        const answer = ask(token, Invoke);
        // The first check has to load the type checker, and the panel shows nothing while it waits.
        // The client reports a failed request itself.
        if (hasPanelAsked) checked = await answer;
        else answer.catch(() => undefined);
        hasPanelAsked = true;
      }
      // Cancelling skips the check, not the menu.
      const actions = (checked ?? (await unchecked)).filter(
        (action) => !("data" in action && action.data?.type === "fix-all" && areFixesOnSaveHeld()),
      );
      for (const action of actions) equip(client(), action, isFromEditor);
      return [...actions, ...graphActions(document, context)];
    },
    resolveCodeAction: (action) => action,
  };
}
