import { InputError } from "../workspace/input-error";
import { isInside } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { replaceFile } from "../workspace/writing/replace-file";
import {
  baselineText,
  knownCrashOf,
  looksLikeBaseline,
  readBaseline,
  unaccepted,
  type Baseline,
  type KnownCrash,
} from "./baseline";
import type { Cycle, Grouping, Inclusion } from "./cycle";
import { findCycles } from "./cycles";

/** The cycles that a search of one folder found. */
export interface FolderCycles {
  readonly folder: string;
  readonly by: Grouping;
  readonly include: readonly Inclusion[];
  readonly cycles: readonly Cycle[];
}

type Entries = Pick<Baseline, "groups"> & { readonly crashes: readonly KnownCrash[] };

/** Version 1 accepts the crashes of its cycles without naming them, so they have to be found. */
async function crashesAcceptedBy(snapshot: Snapshot, baseline: Baseline): Promise<readonly KnownCrash[]> {
  if (baseline.crashes || baseline.by !== "file") return baseline.crashes ?? [];
  const accepted = (await findCycles(snapshot)).filter((cycle) => !unaccepted([baseline], cycle));
  return accepted.flatMap(({ crashes }) => crashes.map(knownCrashOf));
}

/** The entries that a search did not look at, since they lie outside its folder. */
async function entriesElsewhere(
  snapshot: Snapshot,
  file: string,
  { folder, by, cycles }: FolderCycles,
): Promise<Entries> {
  const isWhole = folder === snapshot.root || by === "package" || !snapshot.read(file)?.trim();
  const old = isWhole ? undefined : readBaseline(snapshot, file);
  if (old?.by !== by) return { groups: [], crashes: [] };
  const seen = new Set(cycles.flatMap(({ members }) => members));
  const groups = old.groups.filter((group) =>
    [...group].every((member) => !isInside(folder, member) && !seen.has(member)),
  );
  const crashes = groups.length > 0 ? await crashesAcceptedBy(snapshot, old) : [];
  return { groups, crashes: crashes.filter(({ entry }) => groups.some((group) => group.has(entry))) };
}

/** Has a baseline accept what was found in a folder, and keeps its entries for other folders. Returns all of them. */
export async function writeBaseline(snapshot: Snapshot, file: string, found: FolderCycles): Promise<Entries> {
  const old = snapshot.read(file) ?? "";
  if (old.trim() && !looksLikeBaseline(old))
    throw new InputError(`${snapshot.shown(file)} is not a Seamwright baseline, so it was not overwritten.`);
  const kept = await entriesElsewhere(snapshot, file, found);
  const entries = {
    groups: [...kept.groups, ...found.cycles.map(({ members }) => new Set(members))],
    crashes: [...kept.crashes, ...found.cycles.flatMap(({ crashes }) => crashes.map(knownCrashOf))],
  };
  try {
    replaceFile(file, Buffer.from(baselineText(file, { ...found, ...entries })));
  } catch (error) {
    throw new InputError(
      `Cannot write the baseline ${snapshot.shown(file)}: ${(error as NodeJS.ErrnoException).code}.`,
    );
  }
  return entries;
}
