import { childOf, isInside } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { sketchOf } from "./sketch/sketch";

/** Tells the files that a report on `folder` covers: those below it, and those of its configs and their references. */
export function coveredFrom(snapshot: Snapshot, folder: string = snapshot.root): (file: string) => boolean {
  if (isInside(folder, snapshot.root)) return () => true;
  const configs = new Set(snapshot.configs.filter((config) => config.file && isInside(folder, config.folder)));
  for (const { references } of configs) {
    for (const config of snapshot.configs) if (config.file && references.includes(config.file)) configs.add(config);
  }
  return (file) => isInside(folder, file) || configs.has(snapshot.configOf(file));
}

/** Whether the compiler never sees this file: it is excluded, and so is all that leads to it. Naming its folder overrules that. */
export function isLeftOut(snapshot: Snapshot, file: string, folder: string): boolean {
  const leading = new Set([file]);
  for (const next of leading) {
    if (!snapshot.isExcluded(next)) return false;
    for (const importer of sketchOf(snapshot).possibleImportersOf(next)) leading.add(importer);
  }
  return folder === snapshot.root || !snapshot.isExcluded(childOf(folder, "index.ts"));
}
