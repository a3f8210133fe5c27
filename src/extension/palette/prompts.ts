import * as vscode from "vscode";
import type { ActionInfo, ActionPart, OptionSpec, OptionValues } from "../../protocol";
import { plain } from "../messages";

export interface PromptContext {
  readonly action: ActionInfo;
  /** What is wrong with a value, if anything. */
  check(option: OptionSpec, value: string): Promise<string | null>;
  /** The name that the action derives by itself, which takes the type checker a while to find. */
  readonly defaultName: Promise<string | undefined>;
  /** What the action works on, where its option `except` can leave some out. */
  readonly parts: readonly ActionPart[];
}

/** The value of `except`: the parts that the user unticks. Undefined if the user backs out. */
async function askParts({ action, parts }: PromptContext): Promise<string | undefined> {
  const items = parts.map(({ name, description }) => ({
    name,
    label: plain(name),
    description: plain(description),
    picked: true,
  }));
  const placeHolder = "Untick what is to stay as it is";
  const ticked = await vscode.window.showQuickPick(items, { title: action.title, placeHolder, canPickMany: true });
  return ticked && items.flatMap((item) => (ticked.includes(item) ? [] : item.name)).join(",");
}

/** Undefined if the user backs out, and empty for the default. */
function askText(context: PromptContext, option: OptionSpec, value = ""): Promise<string | undefined> {
  const box = vscode.window.createInputBox();
  box.title = `${context.action.title}: ${option.name}`;
  box.prompt = option.description;
  box.placeholder = "Leave empty for the default";
  box.value = value;
  if (option.name === "name") void context.defaultName.then((name) => name && (box.placeholder = name));
  const check = async (typed: string): Promise<boolean> => {
    const problem = typed.trim() ? await context.check(option, typed.trim()) : null;
    if (typed !== box.value) return false;
    box.validationMessage = problem === null ? undefined : plain(problem);
    return problem === null;
  };
  return new Promise<string | undefined>((resolve, reject) => {
    box.onDidChangeValue((typed) => check(typed).catch(reject));
    box.onDidAccept(() => check(box.value).then((isValid) => isValid && resolve(box.value.trim()), reject));
    box.onDidHide(() => resolve(undefined));
    box.show();
  }).finally(() => box.dispose());
}

async function askValue(context: PromptContext, option: OptionSpec, current?: string): Promise<string | undefined> {
  if (option.type === "boolean") return String(current !== "true");
  if (option.type !== "choice") return askText(context, option, current);
  const title = `${context.action.title}: ${option.name}`;
  return vscode.window.showQuickPick(option.choices ?? [], { title, placeHolder: option.description });
}

/** Asks for the name or the parts, then lists the other options to change at will. Undefined if the user backs out. */
export async function askOptions(context: PromptContext, given: OptionValues): Promise<OptionValues | undefined> {
  const { options, title } = context.action;
  const values = new Map(Object.entries(given));
  const set = (name: string, value: string): unknown => (value ? values.set(name, value) : values.delete(name));
  const first = options.find(({ name }) => name === "name") ?? (options.length === 1 ? options[0] : undefined);
  const askedFirst = first?.type === "boolean" ? undefined : first;
  if (askedFirst) {
    const value = await askValue(context, askedFirst, values.get(askedFirst.name));
    if (value === undefined) return undefined;
    set(askedFirst.name, value);
  }
  if (context.parts.length > 0) {
    const unticked = await askParts(context);
    if (unticked === undefined) return undefined;
    set("except", unticked);
  }
  const others = options.filter((option) => option !== askedFirst && option.type !== "names");
  while (others.length > 0) {
    const items = others.map((option) => ({
      label: option.name,
      description: plain(values.get(option.name) ?? option.default ?? "default"),
      detail: option.description,
      option,
    }));
    const picked = await vscode.window.showQuickPick<vscode.QuickPickItem & { option?: OptionSpec }>(
      [{ label: "$(check) Apply" }, { label: "options", kind: vscode.QuickPickItemKind.Separator }, ...items],
      { title, placeHolder: "Apply, or pick an option to change it" },
    );
    if (!picked) return undefined;
    const { option } = picked;
    if (!option) break;
    const value = await askValue(context, option, values.get(option.name) ?? option.default);
    if (value !== undefined) set(option.name, value);
  }
  return Object.fromEntries(values);
}
