// The baselines that the editor reads and writes. No flag names one here, so they are found by the config or by name.
import {
  childOf,
  ConfigFault,
  findCycles,
  folderOf,
  howToWriteBaseline,
  InputError,
  outdatedNote,
  readBaseline,
  settingsInUse,
  unaccepted,
  writeBaseline,
  type Baseline,
  type Cycle,
  type Snapshot,
} from "../../engine";

const defaultName = "seamwright.baseline.json";

/** The one that a folder's config names, or else the default beside the config, the package and the root. */
function baselinesOf(snapshot: Snapshot, folder: string): [string, ...string[]] {
  const settings = snapshot.settingsIn(folder);
  if (settings?.baseline) return [snapshot.realPath(settings.baseline)];
  const fileIn = (home: string | undefined): string => snapshot.realPath(childOf(home ?? snapshot.root, defaultName));
  const packageFolder = snapshot.packageOf(childOf(folder, defaultName))?.folder;
  return [fileIn(settings ? folderOf(settings.file) : packageFolder), fileIn(packageFolder), fileIn(snapshot.root)];
}

const baselinesOfCycle = (snapshot: Snapshot, { members: [member] }: Cycle): [string, ...string[]] =>
  baselinesOf(snapshot, member ? folderOf(member) : snapshot.root);

/** Undefined where there is none. */
function baselineOrFault(snapshot: Snapshot, file: string): Baseline | InputError | undefined {
  try {
    return snapshot.exists(file) ? readBaseline(snapshot, file) : undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function missingBaselines(snapshot: Snapshot): ConfigFault[] {
  return settingsInUse(snapshot).flatMap(({ file, baseline }) => {
    if (!baseline || snapshot.exists(baseline)) return [];
    const problem = `There is no baseline ${snapshot.shown(baseline)}. Write it with ${howToWriteBaseline}.`;
    return new ConfigFault(file, problem, ["baseline"]);
  });
}

export interface Sifted {
  /** What is left to show. A baseline that is missing or broken accepts nothing. */
  readonly cycles: readonly Cycle[];
  readonly faults: readonly InputError[];
  readonly notes: readonly ConfigFault[];
}

export function siftByBaselines(snapshot: Snapshot, found: readonly Cycle[]): Sifted {
  const homes = [snapshot.root, ...settingsInUse(snapshot).map(({ file }) => folderOf(file))];
  const files = [
    ...[...homes, ...snapshot.packages.map(({ folder }) => folder)].flatMap((folder) => baselinesOf(snapshot, folder)),
    ...found.flatMap((cycle) => baselinesOfCycle(snapshot, cycle)),
  ];
  const faults: InputError[] = missingBaselines(snapshot);
  const baselines = new Map<string, Baseline>();
  for (const file of new Set(files)) {
    const read = baselineOrFault(snapshot, file);
    if (read instanceof InputError) faults.push(read);
    else if (read) baselines.set(file, read);
  }
  const cycles = found.flatMap((cycle) => {
    const own = baselinesOfCycle(snapshot, cycle).flatMap((file) => baselines.get(file) ?? []);
    return unaccepted(own, cycle) ?? [];
  });
  const hidesCrash = (baseline: Baseline): boolean =>
    found.some((cycle) => cycle.crashes.length > 0 && !unaccepted([baseline], cycle));
  const notes = [...baselines].flatMap(
    ([file, baseline]) => (hidesCrash(baseline) && outdatedNote(file, baseline)) || [],
  );
  return { cycles, faults, notes };
}

/** Such a baseline holds more than the editor looks for, and a check that uses it would fail if that were dropped. */
function requirePlain(snapshot: Snapshot, file: string): void {
  const old = baselineOrFault(snapshot, file);
  if (!old || old instanceof InputError || (old.by === "file" && old.include.length === 0)) return;
  const flag = old.by === "file" ? `--include ${old.include.join(",")}` : `--by ${old.by}`;
  throw new InputError(
    `${snapshot.shown(file)} was written with ${flag}. Update it with that flag and ${howToWriteBaseline}.`,
  );
}

interface AcceptedCycles {
  /** The folder's own baseline first. */
  readonly files: readonly [string, ...string[]];
  readonly cycles: readonly Cycle[];
}

/** Accepts the cycles of a folder. One in a package that has a baseline of its own goes there. */
export async function acceptCycles(snapshot: Snapshot, folder: string): Promise<AcceptedCycles> {
  const [fault] = settingsInUse(snapshot).flatMap(({ faults }) => faults);
  if (fault) throw fault;
  const candidates = baselinesOf(snapshot, folder);
  const main = candidates.find((file) => snapshot.exists(file)) ?? candidates[0];
  const homeOf = (cycle: Cycle): string => {
    const files = baselinesOfCycle(snapshot, cycle);
    return files.find((file) => file === main || snapshot.exists(file)) ?? files[0];
  };
  const cycles = await findCycles(snapshot, { folder });
  const files = [main, ...new Set(cycles.map(homeOf).filter((file) => file !== main))] as const;
  for (const file of files) requirePlain(snapshot, file);
  for (const file of files) {
    const own = cycles.filter((cycle) => homeOf(cycle) === file);
    await writeBaseline(snapshot, file, { folder, by: "file", include: [], cycles: own });
  }
  return { files, cycles };
}
