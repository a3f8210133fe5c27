import { coverageOf, InputError, normalize, type RemainingCycle, type Untangled } from "../engine";
import { exit, type Command } from "./command";
import { deliver, editFlags } from "./edits";
import { openFolder } from "./open-folder";
import { coverageText, hasGaps } from "./reports/coverage";
import { counted, longProgress, paintMessage, printJson, shownPath, shownPlace, tell } from "./terminal";
import { untangleInThread } from "./untangle-thread";

const membersShown = 12;

function jsonOf({ changes, notes, steps, remaining, stopped }: Untangled, isWritten: boolean): unknown {
  return {
    status: changes.length === 0 ? "unchanged" : isWritten ? "written" : "planned",
    files: changes.map(({ file }) => shownPath(file)),
    notes,
    steps,
    stopped,
    remaining: remaining.map(({ members, declarations, reasons, fixes }) => ({
      members: members.map(shownPath),
      declarations: declarations.map(({ name, place }) => ({ name, place: shownPlace(place) })),
      reason: reasons.join(" "),
      fixes: fixes.map(({ action, place }) => ({ action, place: shownPlace(place) })),
    })),
  };
}

function describe({ members, reasons, fixes, advice }: RemainingCycle): string {
  const files = members.slice(0, membersShown).map(shownPath).join(", ");
  const more = members.length > membersShown ? ` and ${members.length - membersShown} more` : "";
  const tries = fixes.map(({ action, place }) => `${action} at ${shownPlace(place)}`);
  const lines = [...reasons, advice ?? `You could apply ${tries.join(", or ")}.`];
  return [`\n${paintMessage("yellow", "left:")} ${files}${more}`, ...lines].join("\n  ");
}

function report({ steps, remaining, tangledFiles, changes, stopped }: Untangled, isWritten: boolean): void {
  if (tangledFiles === 0) return tell("No import cycles.");
  for (const { fix, summary } of steps) tell(`${paintMessage("green", `${fix}:`)} ${summary}`);
  for (const cycle of remaining) tell(describe(cycle));
  const left = remaining.flatMap(({ members }) => members).length;
  const freed = `${tangledFiles - left} of ${counted(tangledFiles, "file")} freed by ${counted(steps.length, "fix", "fixes")}`;
  const hint = isWritten || changes.length === 0 ? "" : " Add --write to apply this.";
  tell(`\n${freed}; ${remaining.length === 0 ? "no cycle" : counted(remaining.length, "cycle")} left.${hint}`);
  if (stopped === "time" && left > 0)
    tell("The time ran out. Another run on the result, or more --seconds, may free more.");
  if (stopped === "interrupt" && left > 0) tell("It was interrupted. Another run on the result may free more.");
}

function secondsOf(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  if (Number(given) >= 0) return Number(given);
  throw new InputError(`--seconds needs a number that is not negative, but was given "${given}".`);
}

export const command: Command = {
  operands: ["[DIR]"],
  flags: {
    with: {
      description: "Also use these fixes: invert-dependency, register-at-startup, merge-modules",
      value: "FIX,…",
      many: "commas",
    },
    only: {
      description: "Use just these fixes: use-type-import, import-directly, move-declaration, or those of --with",
      value: "FIX,…",
      many: "commas",
    },
    seconds: { description: "Search this long (120), then check and give what has been found", value: "N" },
    ...editFlags,
  },

  async run(args) {
    const seconds = secondsOf(args.value("seconds"));
    const { snapshot, folder } = openFolder(args.operands[0], "edit");
    const options = {
      with: args.values("with"),
      only: args.values("only"),
      seconds,
      folder,
      cwd: normalize(process.cwd()),
    };
    const result = await untangleInThread(snapshot.root, options, longProgress());
    deliver(snapshot, result.changes, result.notes, args);
    if (args.has("json")) printJson(jsonOf(result, args.has("write")));
    else report(result, args.has("write"));
    const coverage = coverageOf(snapshot, { folder });
    if (hasGaps(coverage)) tell(coverageText(coverage));
    return result.remaining.length > 0 ? exit.findings : exit.ok;
  },
};
