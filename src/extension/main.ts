import * as vscode from "vscode";
import { State, type LanguageClient } from "vscode-languageclient/node";
import { statusNotification } from "../protocol";
import { createClient, reportFileOperations } from "./client";
import { followUndo } from "./editing/saving";
import { GraphPanel } from "./graph/graph-panel";
import { showFailure } from "./messages";
import { runAction, type ActionArguments } from "./palette/action-command";
import { untangle, writeBaseline } from "./palette/folder-commands";
import { onceThereIsCode } from "./projects";
import { StatusItem } from "./status-item";

let running: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Seamwright", { log: true });
  const client = (running = createClient(context, log));
  const status = new StatusItem();
  const graph = new GraphPanel(client, context.extensionUri);
  const register = <Args extends unknown[]>(id: string, run: (...args: Args) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(id, async (...args: Args) => {
      try {
        await run(...args);
      } catch (error) {
        void showFailure(error);
      }
    });

  const commands: Record<string, (...args: never[]) => unknown> = {
    "seamwright.untangle": () => untangle(client),
    "seamwright.writeBaseline": () => writeBaseline(client),
    "seamwright.showCycleGraph": (uri?: vscode.Uri) => graph.show(uri ?? vscode.window.activeTextEditor?.document.uri),
    "seamwright.showLog": () => log.show(),
    "seamwright.restart": () => (client.isRunning() ? client.restart() : client.start()),
  };
  // Every other command of the manifest is named after an action.
  const contributed: { command: string }[] = context.extension.packageJSON.contributes.commands;
  for (const { command } of contributed) {
    commands[command] ??= (args?: ActionArguments) => runAction(client, command.replace("seamwright.", ""), args);
  }

  context.subscriptions.push(
    log,
    status,
    graph,
    followUndo(),
    reportFileOperations(client),
    ...Object.entries(commands).map(([id, run]) => register(id, run)),
    client.onNotification(statusNotification, (latest) => {
      status.show(latest);
      graph.update(latest);
    }),
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) status.showLoading();
      else if (newState !== State.Running) status.showStopped();
    }),
    onceThereIsCode(() => client.start().catch(showFailure)),
  );
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}
