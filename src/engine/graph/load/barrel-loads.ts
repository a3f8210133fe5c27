import { folderOf, isRelative, resolvePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { cycleGroupOf } from "../exact-cycles";
import { isBreach } from "../layers";
import { loadedImports } from "../loaded-imports";
import { reachesLoadEffects } from "./effects";

export interface BarrelLoad {
  /** A file, or a package's name. */
  readonly module: string;
  /** It has to go on loading, and the importer can see to that without a cycle. */
  readonly hasEffects: boolean;
}

/** What importing the barrel loads, in the order in which each finishes, down to the first files outside its cycle. */
export function loadsBehind(snapshot: Snapshot, importer: string, barrel: string): BarrelLoad[] {
  const group = new Set(cycleGroupOf(snapshot, barrel));
  const loads: BarrelLoad[] = [];
  const seen = new Set([importer, barrel]);
  const stack = [{ file: barrel, imports: loadedImports(snapshot, barrel).values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { value: next } = top.imports.next();
    if (!next) {
      loads.push({ module: top.file, hasEffects: false });
      stack.pop();
      continue;
    }
    const { target, specifier, start, end } = next;
    const module = target ?? (isRelative(specifier) ? resolvePath(folderOf(top.file), specifier) : specifier);
    if (seen.has(module)) continue;
    seen.add(module);
    const isBare = /^import\s*["']/.test(snapshot.read(top.file)?.slice(start, end) ?? "");
    if (group.has(module)) stack.push({ file: module, imports: loadedImports(snapshot, module).values() });
    else if (!target) loads.push({ module, hasEffects: isBare });
    else
      loads.push({ module, hasEffects: reachesLoadEffects(snapshot, target) && !isBreach(snapshot, importer, target) });
  }
  return loads;
}
