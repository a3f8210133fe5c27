import type { Snapshot } from "../workspace/snapshot";
import { groupsWithin } from "./groups";
import { loadedAmong, loadedImports } from "./loaded-imports";
import { targetsAfterErasing } from "./sketch/erased";
import { likelyGroupsIn } from "./sketch/likely-groups";
import { perGroup, sketchOf } from "./sketch/sketch";

/** Whether only a parse can tell when its `require` or `import()` runs. */
export function loadsByCall(snapshot: Snapshot, file: string): boolean {
  const mentions = sketchOf(snapshot).files.get(file)?.mentions ?? [];
  return mentions.some(({ syntax, mayBeAwaited }) => syntax === "require" || mayBeAwaited);
}

/** What is left of a likely group once its calls are decided. One late `require` can hold many files that then need no parse. */
export function withCallsDecided(snapshot: Snapshot, likely: readonly string[]): string[][] {
  const files = new Set(likely);
  return groupsWithin(likely, (file) =>
    loadsByCall(snapshot, file) ? loadedAmong(snapshot, file, files) : targetsAfterErasing(snapshot, file),
  );
}

function exactGroupsAmong(snapshot: Snapshot, group: readonly string[]): string[][] {
  const files = new Set(group);
  return groupsWithin(group, (file) => loadedAmong(snapshot, file, files));
}

export const exactGroupsIn = perGroup((snapshot, suspect): readonly (readonly string[])[] =>
  likelyGroupsIn(snapshot, suspect)
    .flatMap((likely) => withCallsDecided(snapshot, likely))
    .flatMap((group) => exactGroupsAmong(snapshot, group))
    .map((members) => members.sort()),
);

/** Every group of files that load each other, each sorted. Comments and the config ignore nothing here. */
export function cycleGroups(snapshot: Snapshot): readonly (readonly string[])[] {
  return sketchOf(snapshot)
    .suspects.flatMap((suspect) => exactGroupsIn(snapshot, suspect))
    .sort(([a = ""], [b = ""]) => (a < b ? -1 : 1));
}

/** The group that a file is in. Undefined for a file in no cycle. */
export function cycleGroupOf(snapshot: Snapshot, file: string): readonly string[] | undefined {
  return cycleGroups(snapshot).find((members) => members.includes(file));
}

/** Whether `importer` loads `target`, and that edge lies in a cycle. */
export function staysInCycle(snapshot: Snapshot, importer: string, target: string): boolean {
  const holdsBoth = (members: readonly string[]): boolean => members.includes(importer) && members.includes(target);
  const suspect = sketchOf(snapshot).suspects.find(({ members }) => holdsBoth(members));
  if (!suspect || !loadedImports(snapshot, importer).some((loaded) => loaded.target === target)) return false;
  return exactGroupsIn(snapshot, suspect).some(holdsBoth);
}
