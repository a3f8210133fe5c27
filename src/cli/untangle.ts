import { coverageOf, loadRefactoring, normalize, type RemainingCycle, type Untangled } from "../engine";
import { exit, type Command } from "./command";
import { deliver, editFlags } from "./edits";
import { openFolder } from "./open-folder";
import { coverageText, hasGaps } from "./reports/coverage";
import { counted, paintMessage, printJson, progress, shownPath, shownPlace, tell } from "./terminal";

const membersShown = 12;

function jsonOf({ changes, notes, steps, remaining }: Untangled, isWritten: boolean): unknown {
  return {
    status: changes.length === 0 ? "unchanged" : isWritten ? "written" : "planned",
    files: changes.map(({ file }) => shownPath(file)),
    notes,
    steps,
    remaining: remaining.map(({ members, declarations, reason, fixes }) => ({
      members: members.map(shownPath),
      declarations: declarations.map(({ name, place }) => ({ name, place: shownPlace(place) })),
      reason,
      fixes: fixes.map(({ action, place }) => ({ action, place: shownPlace(place) })),
    })),
  };
}

function describe({ members, reason, advice }: RemainingCycle): string {
  const files = members.slice(0, membersShown).map(shownPath).join(", ");
  const more = members.length > membersShown ? ` and ${members.length - membersShown} more` : "";
  return `\n${paintMessage("yellow", "left:")} ${files}${more}\n  ${reason}\n  ${advice}`;
}

function report({ steps, remaining, tangledFiles, changes }: Untangled, isWritten: boolean): void {
  if (tangledFiles === 0) return tell("No import cycles.");
  for (const { fix, summary } of steps) tell(`${paintMessage("green", `${fix}:`)} ${summary}`);
  for (const cycle of remaining) tell(describe(cycle));
  const left = remaining.flatMap(({ members }) => members).length;
  const freed = `${tangledFiles - left} of ${counted(tangledFiles, "file")} freed by ${counted(steps.length, "fix", "fixes")}`;
  const hint = isWritten || changes.length === 0 ? "" : " Add --write to apply this.";
  tell(`\n${freed}; ${remaining.length === 0 ? "no cycle" : counted(remaining.length, "cycle")} left.${hint}`);
}

export const command: Command = {
  operands: ["[DIR]"],
  flags: {
    with: {
      description: "Also use these fixes: invert-dependency, register-at-startup, merge-modules",
      value: "FIX,…",
      many: "commas",
    },
    ...editFlags,
  },

  async run(args) {
    const { snapshot, folder } = openFolder(args.operands[0], "edit");
    const { untangle } = await loadRefactoring();
    const result = untangle(snapshot, { with: args.values("with"), folder, cwd: normalize(process.cwd()) }, progress);
    deliver(snapshot, result.changes, result.notes, args);
    if (args.has("json")) printJson(jsonOf(result, args.has("write")));
    else report(result, args.has("write"));
    const coverage = coverageOf(snapshot, { folder });
    if (hasGaps(coverage)) tell(coverageText(coverage));
    return result.remaining.length > 0 ? exit.findings : exit.ok;
  },
};
