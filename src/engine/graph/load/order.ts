import type { Snapshot } from "../../workspace/snapshot";
import { filesReaching, isEntryPoint } from "./entry-points";
import { isCode, LoadModel } from "./model";
import { walk } from "./timeline";

/** The files that loading `entry` loads, itself first, in the order in which they start. */
export function filesLoadedBy(snapshot: Snapshot, entry: string): string[] {
  if (!isCode(entry) || !snapshot.exists(entry)) return [entry];
  const files = [entry];
  walk(
    LoadModel.of(snapshot),
    entry,
    ({ file }) => files.push(file) > 0,
    () => false,
  );
  return files;
}

/** The entry points that load a file, sorted. */
export function entryPointsLoading(snapshot: Snapshot, file: string): string[] {
  return [...filesReaching(snapshot, [file])]
    .filter((entry) => isCode(entry) && isEntryPoint(snapshot, entry) && filesLoadedBy(snapshot, entry).includes(file))
    .sort();
}
