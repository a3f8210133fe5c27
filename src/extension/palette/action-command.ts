import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import {
  actionsRequest,
  checkOptionRequest,
  planRequest,
  type ActionInfo,
  type ActionTask,
  type OptionValues,
} from "../../protocol";
import { perform } from "../editing/editing";
import { pickTarget } from "./pick-target";
import { askOptions } from "./prompts";

/** What a key binding may pass as `args`. With `options`, even empty ones, nothing is asked. */
export interface ActionArguments {
  readonly options?: Readonly<Record<string, string | boolean>>;
  readonly position?: vscode.Position;
}

async function ask(client: LanguageClient, action: ActionInfo, task: ActionTask): Promise<OptionValues | undefined> {
  // Planning with the defaults while the user types gives the default name, and loads the project meanwhile.
  const trial = new vscode.CancellationTokenSource();
  const defaultName = client.sendRequest(planRequest, { task }, trial.token).then(
    (result) => (result.status === "planned" ? result.newName?.name : undefined),
    () => undefined,
  );
  const options = await askOptions(
    {
      action,
      defaultName,
      check: ({ name }, value) =>
        client.sendRequest(checkOptionRequest, { action: action.id, uri: task.uri, option: name, value }),
    },
    task.options,
  );
  if (JSON.stringify(options) !== JSON.stringify(task.options)) trial.cancel();
  return options;
}

/** Runs an action as a command: finds its target, asks for its options, and applies it. */
export async function runAction(client: LanguageClient, id: string, args?: ActionArguments): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.uri.scheme !== "file") {
    return void vscode.window.showInformationMessage("Open a saved TypeScript file first.");
  }
  const action = (await client.sendRequest(actionsRequest)).find((candidate) => candidate.id === id);
  if (!action) throw new Error(`The server has no action ${id}.`);
  const { version } = editor.document;
  const target = await pickTarget(client, action, editor, args?.position ?? editor.selection.start);
  if (!target) return;
  const uri = client.code2ProtocolConverter.asUri(editor.document.uri);
  const task: ActionTask = {
    type: "action",
    action: id,
    uri,
    version,
    position: target.range.start,
    options: target.options,
  };
  const given = Object.entries(args?.options ?? {}).map(([name, value]) => [name, String(value)]);
  const isSettled = args?.options !== undefined || action.options.length === 0;
  const options = isSettled ? { ...task.options, ...Object.fromEntries(given) } : await ask(client, action, task);
  if (options) await perform(client, { ...task, options }, action.title);
}
