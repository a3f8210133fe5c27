import { cached } from "../workspace/cached";
import { childOf, folderOf, foldersUpFrom, isInside } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Cycle, Edge, Grouping, Inclusion } from "./cycle";
import type { Described } from "./describe-cycles";
import { cyclicGroups } from "./groups";
import { isIgnoredFile } from "./ignoring";
import { describe, loadingCycles, type StartHelper } from "./loading-cycles";
import { coveredFrom, isLeftOut } from "./reach";
import { sketchOf } from "./sketch/sketch";

export interface CycleOptions {
  readonly by?: Grouping;
  readonly include?: readonly Inclusion[];
  /** Only the cycles that touch this folder, or a project that its configs refer to. */
  readonly folder?: string;
  /** Told of each file that is too large or too deeply nested to be taken into account. */
  readonly onWarning?: (message: string) => void;
  /** Told of each file that is too deeply nested, which only the search for cycles finds out. */
  readonly onTooDeep?: (file: string) => void;
  /** Called where there is enough to decide for a second thread to pay. */
  readonly startHelper?: StartHelper;
}

function packageNameOf(snapshot: Snapshot, file: string): string {
  const packages = foldersUpFrom(folderOf(file)).map((folder) => snapshot.packageOf(childOf(folder, "package.json")));
  return (
    packages.find((found) => found?.name && !isInside(found.folder, folderOf(snapshot.root)))?.name ?? snapshot.root
  );
}

/** Cycles under `by` or `include`, which the sketch's suspect groups do not contain. */
async function widerCycles(snapshot: Snapshot, by: Grouping, include: readonly Inclusion[]): Promise<Described[]> {
  const names = new Map<string, string>();
  const packageOf = (file: string): string => cached(names, folderOf(file), () => packageNameOf(snapshot, file));
  const memberOf = { file: undefined, folder: folderOf, package: packageOf }[by];
  const steps = new Map<string, { file: string; to: string }[]>();
  for (const [file, { imports, loads }] of sketchOf(snapshot).files) {
    const from = memberOf?.(file) ?? file;
    for (const target of isIgnoredFile(snapshot, file) ? [] : include.length > 0 ? imports : loads) {
      const to = memberOf?.(target) ?? target;
      if (!memberOf || to !== from) cached(steps, from, () => []).push({ file, to });
    }
  }
  const kinds: Edge["kind"][] = ["static", ...include.map((kind) => (kind === "types" ? "type" : kind))];
  const found: Described[] = [];
  for (const group of cyclicGroups(steps.keys(), (member) => steps.get(member)?.map(({ to }) => to) ?? [])) {
    const members = new Set(group);
    const inside = group.flatMap((member) => steps.get(member) ?? []).filter(({ to }) => members.has(to));
    found.push(
      await describe(snapshot, { files: [...new Set(inside.map(({ file }) => file))].sort(), kinds, memberOf }),
    );
  }
  return found;
}

/** One finding for each cyclic group, less the imports that `// seamwright-ignore` or the config's `ignore` accept. */
export async function findCycles(snapshot: Snapshot, options: CycleOptions = {}): Promise<Cycle[]> {
  const { by = "file", include = [], folder = snapshot.root, onWarning, onTooDeep, startHelper } = options;
  // A broken config is reported even where there is no cycle for it to bear on.
  snapshot.settingsIn(folder);
  const isCovered = coveredFrom(snapshot, folder);
  const isPlain = by === "file" && include.length === 0;
  const found = await (isPlain ? loadingCycles(snapshot, isCovered, startHelper) : widerCycles(snapshot, by, include));
  if (onWarning) {
    sketchOf(snapshot)
      .warningsAbout((file) => isCovered(file) && !isIgnoredFile(snapshot, file))
      .forEach((warning) => onWarning(warning));
    for (const { warnings } of found) warnings.forEach((warning) => onWarning(warning));
  }
  for (const file of found.flatMap(({ tooDeep }) => tooDeep)) onTooDeep?.(file);
  const cycles = found
    .flatMap(({ cycles }) => cycles)
    .filter(({ edges }) => edges.some(({ from }) => isCovered(from) && !isLeftOut(snapshot, from, folder)))
    .sort(({ members: [a = ""] }, { members: [b = ""] }) => (a < b ? -1 : 1));
  if (cycles.every(({ crashes }) => crashes.length === 0)) return cycles;
  const { withReachedCrashes } = await import("./load/reached");
  return cycles.map((cycle) => withReachedCrashes(snapshot, cycle));
}
