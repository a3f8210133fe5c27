import path from "node:path";
import {
  type Coverage,
  type Cycle,
  type FolderCycles,
  type Grouping,
  type Inclusion,
  type Snapshot,
  coverageOf,
  findCycles,
  InputError,
  isInside,
  outdatedNote,
  readBaseline,
  unaccepted,
  writeBaseline,
} from "../engine";
import { exit, type Arguments, type Command } from "./command";
import { helperThread } from "./cycles-thread";
import { openFolder } from "./open-folder";
import { coverageText } from "./reports/coverage";
import { cyclesJson } from "./reports/json";
import { cyclesMermaid } from "./reports/mermaid";
import { cyclesText } from "./reports/text";
import { counted, note, print, printJson, shownFault, shownPath, tell, warn } from "./terminal";

const groupings: readonly Grouping[] = ["file", "folder", "package"];
const inclusions: readonly Inclusion[] = ["types", "dynamic"];

interface Run extends FolderCycles {
  readonly snapshot: Snapshot;
  readonly coverage: Coverage;
}

async function updateBaseline(run: Run, file: string): Promise<void> {
  const { groups, crashes } = await writeBaseline(run.snapshot, file, run);
  const crashing =
    crashes.length > 0
      ? `, with ${counted(crashes.length, "file that throws", "files that throw")} when loaded first,`
      : "";
  tell(`Wrote ${counted(groups.length, "cycle")}${crashing} to ${shownPath(file)}.`);
}

/** The config's baseline gives way to a run with another `--by`. One that the flag names must fit. */
function newCycles({ snapshot, by, cycles }: Run, file: string, isFromFlag: boolean): readonly Cycle[] {
  const baseline = readBaseline(snapshot, file);
  if (baseline.by !== by) {
    if (!isFromFlag) return cycles;
    throw new InputError(`${shownPath(file)} was written with --by ${baseline.by}, and this run has --by ${by}.`);
  }
  const outdated = outdatedNote(file, baseline);
  if (outdated) note(shownFault(outdated));
  return cycles.flatMap((cycle) => unaccepted([baseline], cycle) ?? []);
}

async function report(args: Arguments, run: Run, shown: readonly Cycle[]): Promise<void> {
  const accepted = run.cycles.length - shown.length;
  const { coverage } = run;
  const format = args.value("format");
  if (format === "json") printJson(cyclesJson(shown, accepted, coverage));
  else if (format === "sarif") printJson((await import("./reports/sarif")).cyclesSarif(run.snapshot, shown, coverage));
  else if (format === "mermaid") print(cyclesMermaid(shown, accepted, coverage));
  else print(`${cyclesText(run.snapshot, shown, run, accepted)}\n${coverageText(coverage)}`);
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
      description:
        "Fail only for cycles that are new or have grown since this file was written, and for new load crashes.",
      value: "FILE",
    },
    "update-baseline": { description: "Write the present cycles and load crashes to the baseline." },
  },
  async run(args) {
    const { snapshot, folder } = openFolder(args.operands[0], "report");
    const named = args.value("baseline");
    const given = named ? path.resolve(named) : snapshot.settingsIn(folder)?.baseline;
    const baseline = given && snapshot.realPath(given);
    if (args.has("update-baseline") && !baseline) throw new InputError("--update-baseline needs --baseline FILE.");
    if (!snapshot.sourceFiles.some((file) => isInside(folder, file))) warn(`${folder} holds no source files.`);
    const by = groupings.find((grouping) => grouping === args.value("by")) ?? "file";
    const include = inclusions.filter((inclusion) => args.values("include").includes(inclusion));
    const tooDeep = new Set<string>();
    const onTooDeep = (file: string): void => void tooDeep.add(file);
    const startHelper = helperThread(snapshot.root, folder);
    const cycles = await findCycles(snapshot, { by, include, folder, onWarning: warn, onTooDeep, startHelper });
    const coverage = coverageOf(snapshot, { folder, include, tooDeep });
    const run = { snapshot, folder, by, include, cycles, coverage };
    let shown: readonly Cycle[] = run.cycles;
    if (baseline && args.has("update-baseline")) {
      await updateBaseline(run, baseline);
      shown = [];
    } else if (baseline) shown = newCycles(run, baseline, named !== undefined);
    await report(args, run, shown);
    return shown.length > 0 ? exit.findings : exit.ok;
  },
};
