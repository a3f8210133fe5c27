import { cached } from "../workspace/cached";
import { InputError } from "../workspace/input-error";
import { isStringList, parseJsonObject } from "../workspace/json";
import { childOf, folderOf, isAbsolute, relativePath, resolvePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Cycle, Grouping } from "./cycle";

/** The cycles that a project lives with for now. */
export interface Baseline {
  readonly by: Grouping;
  /** The members of each, as a `Cycle` has them. */
  readonly groups: readonly ReadonlySet<string>[];
}

const format = "seamwright-baseline";
const version = 1;
const defaultName = "seamwright.baseline.json";

/** Whether this text is, or was before a merge went wrong, a baseline. */
export const looksLikeBaseline = (text: string): boolean => text.includes(format);

/** Throws an `InputError` for a missing or broken one. */
export function readBaseline(snapshot: Snapshot, file: string): Baseline {
  const text = snapshot.read(file);
  const advice = "Write it with `seamwright cycles --baseline FILE --update-baseline`.";
  if (text === undefined) throw new InputError(`There is no baseline ${file}. ${advice}`);
  const { by, cycles, ...json } = parseJsonObject(file, text);
  if (json.format !== format) throw new InputError(`${file} is not a Seamwright baseline. ${advice}`);
  if (json.version !== version) {
    throw new InputError(
      `${file} has format version ${JSON.stringify(json.version)}, and this Seamwright reads version ${version}.`,
    );
  }
  if (by !== "file" && by !== "folder" && by !== "package")
    throw new InputError(`${file}: "by" must be "file", "folder" or "package".`);
  if (!Array.isArray(cycles) || !cycles.every(isStringList))
    throw new InputError(`${file}: "cycles" must be a list of lists of members.`);
  const folder = folderOf(snapshot.realPath(file));
  const memberOf = (written: string): string =>
    by === "package" && !written.startsWith(".") ? written : resolvePath(folder, written);
  return { by, groups: cycles.map((members) => new Set(members.map(memberOf))) };
}

/** A baseline's text. Its paths start at its own folder, so it means the same from anywhere. */
export function baselineText(file: string, { by, groups }: Baseline): string {
  const written = (member: string): string =>
    isAbsolute(member) ? relativePath(folderOf(file), member) || "." : member;
  const cycles = groups.map((members) => [...members].map(written).sort()).sort();
  return `${JSON.stringify({ format, version, by, cycles }, undefined, 2)}\n`;
}

/** A cycle that has shrunk or split stays accepted. One that has gained a member, or joined another, does not. */
export function isAccepted(baseline: Baseline, cycle: Cycle): boolean {
  return baseline.groups.some((group) => cycle.members.every((member) => group.has(member)));
}

/** The cycles that the editor shows: those that neither the config's `baseline` nor seamwright.baseline.json accepts. */
export function withoutAccepted(snapshot: Snapshot, cycles: readonly Cycle[]): Cycle[] {
  const baselines = new Map<string, Baseline | undefined>();
  return cycles.filter((cycle) => {
    const [member = snapshot.root] = cycle.members;
    const settings = snapshot.settingsIn(folderOf(member));
    const homes = [settings && folderOf(settings.file), snapshot.packageOf(member)?.folder, snapshot.root];
    const files = settings?.baseline
      ? [settings.baseline]
      : homes.flatMap((home) => (home ? childOf(home, defaultName) : []));
    return !files.some((file) => {
      const baseline = cached(baselines, file, () =>
        snapshot.exists(file) ? readBaseline(snapshot, file) : undefined,
      );
      return baseline && isAccepted(baseline, cycle);
    });
  });
}
