import { factsOf } from "../modules/module-facts";
import type { WrittenImport } from "../modules/written-imports";
import { moduleFormatOf } from "../program/options";
import { targetOf } from "../program/targets";
import { cached } from "../workspace/cached";
import type { Snapshot } from "../workspace/snapshot";
import { loadsWithFile } from "./elision/survival";
import { impliedImportsOf } from "./implied-imports";
import { resolvedImport, type Import } from "./imports";

const answers = new WeakMap<Snapshot, Map<string, readonly Import[]>>();

function inLoadOrder(snapshot: Snapshot, file: string): Import[] {
  const { imports } = factsOf(snapshot, file);
  const kept = imports.filter((written) => loadsWithFile(snapshot, file, written));
  // An ES module loads what its statements import before it runs any of its code.
  const hoists = moduleFormatOf(snapshot, file) === "esm";
  const turnOf = ({ syntax, start, runsAt }: WrittenImport): number =>
    runsAt ?? (hoists && syntax === "statement" ? -1 : start);
  kept.sort((a, b) => turnOf(a) - turnOf(b));
  const added = impliedImportsOf(snapshot, file).map((implied) => resolvedImport(snapshot, file, implied));
  return [...added.filter(({ target }) => target), ...kept.map((written) => resolvedImport(snapshot, file, written))];
}

/**
 * The imports that survive compilation and run while the file loads, in load order. One of a package has no target.
 * An import of the workspace that a build adds has the span of the first tag or name that needs it.
 */
export function loadedImports(snapshot: Snapshot, file: string): readonly Import[] {
  const files = cached(answers, snapshot, () => new Map());
  return cached(files, file, () => inLoadOrder(snapshot, file));
}

/** Those of `files` that a file loads. Its other imports are not decided, which could take parsing their targets. */
export function loadedAmong(snapshot: Snapshot, file: string, files: ReadonlySet<string>): string[] {
  return [...impliedImportsOf(snapshot, file), ...factsOf(snapshot, file).imports].flatMap((written) => {
    const target = targetOf(snapshot, file, written.specifier, written.syntax);
    return target && files.has(target) && loadsWithFile(snapshot, file, written) ? target : [];
  });
}
