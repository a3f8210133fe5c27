import { isInside } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

/** Tells the files that a report on `folder` covers: those below it, and those of its configs and their references. */
export function coveredFrom(snapshot: Snapshot, folder: string = snapshot.root): (file: string) => boolean {
  if (isInside(folder, snapshot.root)) return () => true;
  const configs = new Set(snapshot.configs.filter((config) => config.file && isInside(folder, config.folder)));
  for (const { references } of configs) {
    for (const config of snapshot.configs) if (config.file && references.includes(config.file)) configs.add(config);
  }
  return (file) => isInside(folder, file) || configs.has(snapshot.configOf(file));
}
