import { InputError, loadRefactoring, normalize, type ActionInfo, type Outcome, type Snapshot } from "../engine";
import { codeFrame } from "./code-frame";
import { exit, type Command } from "./command";
import { cursorAt } from "./cursor";
import { deliver, editFlags } from "./edits";
import { section } from "./help-section";
import { paint, paintMessage, printJson, progress, shownPath, shownPlace, tell } from "./terminal";

function optionsFrom(settings: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    settings.map((setting) => {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
      if (key === undefined || value === undefined) throw new InputError(`--set ${setting} needs the form key=value.`);
      return [key, value];
    }),
  );
}

function actionHelp({ id, summary, options }: ActionInfo): string {
  const rows = options.map((option): [string, string] => {
    const values = {
      identifier: "NAME",
      names: "NAME,…",
      path: "PATH",
      boolean: "true|false",
      choice: option.choices?.join("|"),
    }[option.type];
    return [`${option.name}=${values}`, option.description + (option.default ? ` (default: ${option.default})` : "")];
  });
  return [
    `${paint("bold", `${id}:`)} ${summary}`,
    rows.length > 0 ? section("Options, for --set", rows) : "It has no options.",
  ].join("\n\n");
}

function jsonOf(outcome: Outcome, isWritten: boolean): unknown {
  const planned = outcome.status === "planned" ? outcome : undefined;
  const refused = outcome.status === "refused" ? outcome : undefined;
  return {
    status: planned && isWritten ? "written" : outcome.status,
    code: refused?.code ?? null,
    reason: outcome.status === "planned" ? null : outcome.reason,
    place: refused ? shownPlace(refused.place) : null,
    files: planned?.changes.map(({ file }) => shownPath(file)) ?? [],
    notes: planned?.notes ?? [],
    checkedBy: planned?.checkedBy ?? null,
  };
}

function explain(snapshot: Snapshot, outcome: Outcome, position: string): void {
  if (outcome.status === "unavailable")
    tell(`${position}: ${paintMessage("yellow", "unavailable:")} ${outcome.reason}`);
  if (outcome.status !== "refused") return;
  tell(`${shownPlace(outcome.place)}: ${paintMessage("red", "refused:")} ${outcome.reason}`);
  tell(codeFrame(snapshot.read(outcome.place.file) ?? "", outcome.place, paintMessage));
}

export const command: Command = {
  operands: ["ACTION", "PLACE"],
  flags: { set: { description: "Set one of the action's options", value: "key=value", many: "repeat" }, ...editFlags },

  async details([id]) {
    const { actions, actionNamed } = await loadRefactoring();
    if (id !== undefined) return actionHelp(actionNamed(id));
    const list = section(
      "Actions",
      actions.map((action) => [action.id, action.summary]),
    );
    return `${list}\n\nA PLACE is FILE:LINE:COL, or FILE#NAME as in src/auth.ts#AuthService.login.users\nFor an action's options: seamwright apply ACTION --help`;
  },

  async run(args) {
    const [action = "", position = ""] = args.operands;
    const options = optionsFrom(args.values("set"));
    const { snapshot, file, offset } = await cursorAt(position);
    const { plan } = await loadRefactoring();
    const outcome = plan(snapshot, { action, file, offset, options, cwd: normalize(process.cwd()) }, progress);
    if (outcome.status === "planned") deliver(snapshot, outcome.changes, outcome.notes, args);
    if (args.has("json")) printJson(jsonOf(outcome, args.has("write")));
    else explain(snapshot, outcome, position);
    return outcome.status === "planned" ? exit.ok : exit.findings;
  },
};
