import fs from "node:fs";
import path from "node:path";
import type { Cycle, Grouping, Inclusion, Snapshot } from "../engine";
import { baselineText, findCycles, InputError, isAccepted, isInside, looksLikeBaseline, readBaseline } from "../engine";
import { exit, type Arguments, type Command } from "./command";
import { openFolder } from "./open-folder";
import { cyclesJson } from "./reports/json";
import { cyclesMermaid } from "./reports/mermaid";
import { cyclesText } from "./reports/text";
import { counted, print, printJson, shownPath, tell, warn } from "./terminal";

const groupings: readonly Grouping[] = ["file", "folder", "package"];
const inclusions: readonly Inclusion[] = ["types", "dynamic"];

interface Run {
  readonly snapshot: Snapshot;
  readonly folder: string;
  readonly by: Grouping;
  readonly cycles: readonly Cycle[];
}

/** The entries that this run did not look at, since they lie outside its folder. */
function entriesElsewhere({ snapshot, folder, by, cycles }: Run, file: string): ReadonlySet<string>[] {
  if (folder === snapshot.root || by === "package" || !snapshot.read(file)?.trim()) return [];
  const seen = new Set(cycles.flatMap(({ members }) => members));
  const old = readBaseline(snapshot, file);
  const isElsewhere = (member: string): boolean => !isInside(folder, member) && !seen.has(member);
  return old.by === by ? old.groups.filter((group) => [...group].every(isElsewhere)) : [];
}

function updateBaseline(run: Run, file: string): void {
  const old = run.snapshot.read(file) ?? "";
  if (old.trim() && !looksLikeBaseline(old))
    throw new InputError(`${file} is not a Seamwright baseline, so it was not overwritten.`);
  const groups = [...entriesElsewhere(run, file), ...run.cycles.map(({ members }) => new Set(members))];
  const draft = `${file}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, baselineText(file, { by: run.by, groups }));
    fs.renameSync(draft, file);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new InputError(`Cannot write the baseline ${file}: ${(error as NodeJS.ErrnoException).code}.`);
  }
  tell(`Wrote ${counted(groups.length, "cycle")} to ${shownPath(file)}.`);
}

/** The config's baseline gives way to a run with another `--by`. One that the flag names must fit. */
function newCycles({ snapshot, by, cycles }: Run, file: string, isFromFlag: boolean): readonly Cycle[] {
  const baseline = readBaseline(snapshot, file);
  if (baseline.by === by) return cycles.filter((cycle) => !isAccepted(baseline, cycle));
  if (isFromFlag) throw new InputError(`${file} was written with --by ${baseline.by}, and this run has --by ${by}.`);
  return cycles;
}

async function report(args: Arguments, run: Run, shown: readonly Cycle[]): Promise<void> {
  const accepted = run.cycles.length - shown.length;
  const format = args.value("format");
  if (format === "json") printJson(cyclesJson(shown, accepted));
  else if (format === "sarif") printJson((await import("./reports/sarif")).cyclesSarif(run.snapshot, shown));
  else if (format === "mermaid") print(cyclesMermaid(shown));
  else print(cyclesText(run.snapshot, shown, run.by, accepted));
}

export const command: Command = {
  operands: ["[DIR]"],
  flags: {
    format: {
      description: "How to print the findings. The default is text.",
      choices: ["text", "json", "sarif", "mermaid"],
    },
    by: { description: "What the members of a cycle are. The default is file.", choices: groupings },
    include: {
      description: "Also count imports that the compiler drops, or `import()` and `require` inside a function.",
      choices: inclusions,
      many: "commas",
    },
    baseline: {
      description: "Fail only for cycles that are new or have grown since this file was written.",
      value: "FILE",
    },
    "update-baseline": { description: "Write the present cycles to the baseline." },
  },
  async run(args) {
    const { snapshot, folder } = openFolder(args.operands[0]);
    const named = args.value("baseline");
    const baseline = named ? snapshot.realPath(path.resolve(named)) : snapshot.settingsIn(folder)?.baseline;
    if (args.has("update-baseline") && !baseline) throw new InputError("--update-baseline needs --baseline FILE.");
    if (!snapshot.sourceFiles.some((file) => isInside(folder, file))) warn(`${folder} holds no source files.`);
    const by = groupings.find((grouping) => grouping === args.value("by")) ?? "file";
    const include = inclusions.filter((inclusion) => args.values("include").includes(inclusion));
    const run = { snapshot, folder, by, cycles: await findCycles(snapshot, { by, include, folder, onWarning: warn }) };
    let shown: readonly Cycle[] = run.cycles;
    if (baseline && args.has("update-baseline")) {
      updateBaseline(run, baseline);
      shown = [];
    } else if (baseline) shown = newCycles(run, baseline, named !== undefined);
    await report(args, run, shown);
    return shown.length > 0 ? exit.findings : exit.ok;
  },
};
