// How an editor with no Seamwright extension gets its edits: by resolving a code action, or through a command.
import {
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type Connection,
  type ExecuteCommandParams,
} from "vscode-languageserver";
import { fixAllKind, type PlannedEdit, type Task } from "../../protocol";
import { pathOf } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import type { Planner } from "./planner";

const applyCommand = "seamwright.applyTask";
const untangleCommand = "seamwright.untangleFolder";
export const serverCommands: string[] = [applyCommand, untangleCommand];

/** A check of what a client sent, only as far as to tell a task from something else. */
function isTask(value: unknown): value is Task {
  return typeof value === "object" && value !== null && "type" in value && "uri" in value;
}

export class StandardEdits {
  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly planner: Planner,
    private readonly capabilities: ClientCapabilities,
  ) {}

  /** Leaves out what the client cannot show, and gives a command to one that cannot resolve. */
  adapt(actions: readonly CodeAction[]): CodeAction[] {
    const support = this.capabilities.textDocument?.codeAction;
    const canResolve = support?.resolveSupport?.properties.includes("edit") ?? false;
    return actions
      .filter(({ disabled }) => !disabled || support?.disabledSupport)
      .map((action) => {
        if (canResolve || !action.data) return action;
        return { ...action, command: { title: action.title, command: applyCommand, arguments: [action.data] } };
      });
  }

  async resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    if (!isTask(action.data)) return action;
    const planned = await this.editOf(action.data, token, action.kind === fixAllKind);
    const { command: _applying, ...resolved } = action;
    return { ...resolved, edit: planned?.edit ?? {} };
  }

  async execute(
    { command, arguments: [first, second] = [] }: ExecuteCommandParams,
    token: CancellationToken,
  ): Promise<void> {
    const task: unknown =
      command === untangleCommand
        ? { type: "untangle", uri: first ?? this.workspace.folderUris[0], with: second ?? [] }
        : first;
    if (!serverCommands.includes(command) || !isTask(task) || typeof task.uri !== "string") {
      throw new ResponseError(LSPErrorCodes.RequestFailed, `Cannot run ${command} with these arguments.`);
    }
    const planned = await this.editOf(task, token, task.type === "fix-all");
    if (planned) await this.connection.workspace.applyEdit({ label: "Seamwright", edit: planned.edit });
  }

  /** A refusal fails the request, unless it is quiet: fixes that run on saving say nothing when they have no work. */
  private async editOf(task: Task, token: CancellationToken, isQuiet: boolean): Promise<PlannedEdit | undefined> {
    const result = await this.planner.plan(task, { token });
    if (result.status === "planned") {
      for (const message of result.notes) {
        void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
      }
      return result;
    }
    if (isQuiet) return undefined;
    const message =
      result.status === "refused"
        ? `${pathOf(result.location.uri)}:${result.location.range.start.line + 1}: ${result.reason}`
        : [result.reason, ...(result.notes ?? [])].join("\n");
    throw new ResponseError(LSPErrorCodes.RequestFailed, message);
  }
}
