// Some projects write `IClock` where others write `Clock`.
import { cached } from "../../workspace/cached";
import type { ProjectConfig, Snapshot } from "../../workspace/snapshot";

const declared = /^(?:export )?(?:default )?interface (I[A-Z][a-z])?/gm;
const fewestToBeHabit = 2;
const habits = new WeakMap<ProjectConfig, boolean>();

function prefixesInterfaces(snapshot: Snapshot, file: string): boolean {
  const config = snapshot.configOf(file);
  return cached(habits, config, () => {
    const written = snapshot.filesOf(config).filter((each) => !each.endsWith(".d.ts"));
    const all = written.flatMap((each) => [...(snapshot.readIfAble(each) ?? "").matchAll(declared)]);
    const prefixed = all.filter(([, prefix]) => prefix).length;
    return prefixed >= fewestToBeHabit && prefixed * 2 > all.length;
  });
}

/** These names for an interface in `file`, as its project would write them. With the prefix, `Like` has no use. */
export function inProjectHabit(snapshot: Snapshot, file: string, names: readonly string[]): readonly string[] {
  if (!prefixesInterfaces(snapshot, file)) return names;
  return [...names.map((name) => name.replace(/(?<=.)Like$/, "")), ...names].map((name) => `I${name}`);
}
