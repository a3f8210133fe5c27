import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import {
  actionsRequest,
  checkOptionRequest,
  firmObstacleRequest,
  partsRequest,
  planRequest,
  type ActionInfo,
  type ActionPart,
  type ActionTask,
  type OptionValues,
} from "../../protocol";
import { showObstacle } from "../editing/aftermath";
import { Attention, waitForReturn } from "../editing/attention";
import { perform } from "../editing/editing";
import { withLateProgress } from "../editing/progress";
import { holdsCode } from "../projects";
import { pickTarget } from "./pick-target";
import { askOptions } from "./prompts";

/** What a key binding may pass as `args`. With `options`, even empty ones, nothing is asked. */
export interface ActionArguments {
  readonly options?: Readonly<Record<string, string | boolean>>;
  readonly position?: vscode.Position;
}

/** What the user can tick, if anything. Undefined where there is no point in asking, or no user at hand to answer. */
async function prepareToAsk(
  client: LanguageClient,
  { title, options }: ActionInfo,
  task: ActionTask,
): Promise<readonly ActionPart[] | undefined> {
  const attention = new Attention(true);
  const answer = await withLateProgress(title, async (token) =>
    options.some(({ type }) => type === "names")
      ? client.sendRequest(partsRequest, { task }, token)
      : ((await client.sendRequest(firmObstacleRequest, { task }, token)) ?? []),
  );
  if (answer && "status" in answer && answer.status !== "planned") showObstacle(client, answer);
  if (!answer || "status" in answer) return undefined;
  const isAtHand =
    (await attention.isHeld()) || (await waitForReturn(`"${title}" is ready for its options.`, "Continue"));
  return isAtHand ? answer : undefined;
}

async function ask(client: LanguageClient, action: ActionInfo, task: ActionTask): Promise<OptionValues | undefined> {
  const parts = await prepareToAsk(client, action, task);
  if (!parts) return undefined;
  // Planning with the defaults while the user types gives the default name, and mostly the edit that they take.
  const trial = new vscode.CancellationTokenSource();
  const defaultName = client.sendRequest(planRequest, { task }, trial.token).then(
    (result) => (result.status === "planned" ? result.newName?.name : undefined),
    () => undefined,
  );
  const options = await askOptions(
    {
      action,
      defaultName,
      parts,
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
  if (!editor || !holdsCode(editor.document)) {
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
