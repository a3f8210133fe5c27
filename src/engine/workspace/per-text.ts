import { cached } from "./cached";
import type { ProjectConfig, Snapshot } from "./snapshot";

interface Version<T> {
  readonly text: string;
  readonly config: ProjectConfig;
  readonly value: T;
}

/** Enough for a file as it is, and as a plan would leave it. */
const versionsKept = 3;

/** Caches what follows from one file's text and options, across all snapshots in which these are the same. */
export function perText<T>(
  compute: (snapshot: Snapshot, file: string, text: string) => T,
): (snapshot: Snapshot, file: string) => T {
  const lineages = new WeakMap<object, Map<string, readonly Version<T>[]>>();
  return (snapshot, file) => {
    const files = cached(lineages, snapshot.lineage, () => new Map());
    const text = snapshot.read(file) ?? "";
    const config = snapshot.configOf(file);
    const versions = files.get(file) ?? [];
    const known = versions.find((version) => version.text === text && version.config === config);
    if (known && known === versions[0]) return known.value;
    const latest = known ?? { text, config, value: compute(snapshot, file, text) };
    files.set(file, [latest, ...versions.filter((version) => version !== latest)].slice(0, versionsKept));
    return latest.value;
  };
}
