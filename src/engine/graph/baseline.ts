// The baseline as a file: the cycles and load crashes that a project lives with for now.
import { ConfigFault } from "../workspace/config-fault";
import { InputError } from "../workspace/input-error";
import { isJsonObject, isStringList, parseJsonObject } from "../workspace/json";
import { folderOf, isAbsolute, relativePath, resolvePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Cycle, Grouping } from "./cycle";
import type { Crash } from "./load/crash";

/** A crash by what stays the same as lines move: loading `entry` first throws where `file` reads `name`. */
export interface KnownCrash {
  readonly entry: string;
  readonly file: string;
  readonly name: string;
}

export interface Baseline {
  readonly by: Grouping;
  /** The `--include` that it was written with. */
  readonly include: readonly string[];
  /** The members of each, as a `Cycle` has them. */
  readonly groups: readonly ReadonlySet<string>[];
  /** Undefined in version 1, which records none and so accepts all. */
  readonly crashes: readonly KnownCrash[] | undefined;
}

const format = "seamwright-baseline";
const version = 2;
export const howToWriteBaseline: string = "`seamwright cycles --baseline FILE --update-baseline`";

/** Whether this text is, or was before a merge went wrong, a baseline. */
export const looksLikeBaseline = (text: string): boolean => text.includes(format);

function isKnownCrash(value: unknown): value is KnownCrash {
  return isJsonObject(value) && isStringList([value.entry, value.file, value.name]);
}

/** Throws an `InputError` for a missing one, and a `ConfigFault` for a broken one. */
export function readBaseline(snapshot: Snapshot, file: string): Baseline {
  const text = snapshot.read(file);
  const advice = `Write it with ${howToWriteBaseline}.`;
  if (text === undefined) throw new InputError(`There is no baseline ${snapshot.shown(file)}. ${advice}`);
  const { by, cycles, include = [], crashes = [], ...json } = parseJsonObject(file, text);
  const fault = (key: string, problem: string): ConfigFault => new ConfigFault(file, problem, [key]);
  if (json.format !== format) throw fault("format", `This is not a Seamwright baseline. ${advice}`);
  if (json.version !== 1 && json.version !== version) {
    const written = JSON.stringify(json.version);
    throw fault("version", `This has format version ${written}, and this Seamwright reads versions 1 and ${version}.`);
  }
  if (by !== "file" && by !== "folder" && by !== "package")
    throw fault("by", `"by" must be "file", "folder" or "package".`);
  if (!isStringList(include)) throw fault("include", `"include" must be a list of strings.`);
  if (!Array.isArray(cycles) || !cycles.every(isStringList))
    throw fault("cycles", `"cycles" must be a list of lists of members.`);
  if (!Array.isArray(crashes) || !crashes.every(isKnownCrash))
    throw fault("crashes", `"crashes" must be a list of objects with "entry", "file" and "name".`);
  const folder = folderOf(snapshot.realPath(file));
  const memberOf = (written: string): string =>
    by === "package" && !written.startsWith(".") ? written : resolvePath(folder, written);
  return {
    by,
    include,
    groups: cycles.map((members) => new Set(members.map(memberOf))),
    crashes: json.version === 1 ? undefined : crashes.map((crash) => withPaths(crash, memberOf)),
  };
}

function withPaths({ entry, file, name }: KnownCrash, convert: (path: string) => string): KnownCrash {
  return { entry: convert(entry), file: convert(file), name };
}

/** A baseline's text. Its paths start at its own folder, so it means the same from anywhere. */
export function baselineText(file: string, { by, include, groups, crashes = [] }: Baseline): string {
  const written = (member: string): string =>
    isAbsolute(member) ? relativePath(folderOf(file), member) || "." : member;
  const json = {
    format,
    version,
    by,
    ...(include.length > 0 && { include }),
    cycles: groups.map((members) => [...members].map(written).sort()).sort(),
    crashes: crashes.map((crash) => withPaths(crash, written)).sort((a, b) => (a.entry < b.entry ? -1 : 1)),
  };
  return `${JSON.stringify(json, undefined, 2)}\n`;
}

export const knownCrashOf = ({ entry, read, name }: Crash): KnownCrash => ({ entry, file: read.file, name });

function isKnown({ crashes }: Baseline, { entry, read, name }: Crash): boolean {
  return crashes?.some((known) => known.entry === entry && known.file === read.file && known.name === name) ?? true;
}

/**
 * What these baselines leave to report of a cycle. One that has shrunk or split stays accepted, and one that has gained
 * a member or joined another does not. Of an accepted cycle, its new crashes are left.
 */
export function unaccepted(baselines: readonly Baseline[], cycle: Cycle): Cycle | undefined {
  const accepting = baselines.filter(({ groups }) =>
    groups.some((group) => cycle.members.every((member) => group.has(member))),
  );
  if (accepting.length === 0) return cycle;
  const crashes = cycle.crashes.filter((crash) => !accepting.some((baseline) => isKnown(baseline, crash)));
  if (crashes.length === 0) return undefined;
  return { ...cycle, isAccepted: true, crashes, crashesFrom: crashes.map(({ entry }) => entry).sort() };
}

/** The note for a baseline of version 1, unless it is of folders or packages, which have no crashes. */
export function outdatedNote(file: string, { by, crashes }: Baseline): ConfigFault | undefined {
  if (crashes || by !== "file") return undefined;
  const problem = `A baseline of version 1 records no load crashes, so it accepts new ones too. Write it again with ${howToWriteBaseline}.`;
  return new ConfigFault(file, problem, ["version"]);
}
