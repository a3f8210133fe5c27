// Which file gives a module an export of some name: the module itself, or one behind its `export *` lines.
import { resolveModule } from "../program/resolve";
import { targetOf, type Syntax } from "../program/targets";
import { cached } from "../workspace/cached";
import { isSourceFile } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Declaration } from "./declarations";
import { factsOf } from "./module-facts";

/** `code` is what loads, within the workspace. `types` is what the compiler reads: declaration files, and packages too. */
export type View = "code" | "types";

export function fileBehind(
  snapshot: Snapshot,
  from: string,
  specifier: string,
  syntax: Syntax,
  view: View,
): string | undefined {
  const code = targetOf(snapshot, from, specifier, syntax);
  if (view === "code") return code;
  const target = code ?? resolveModule(snapshot, specifier, from);
  const declarations = target?.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
  if (declarations && snapshot.exists(declarations) && isSourceFile(declarations)) return declarations;
  return target && snapshot.hasSource(target) ? target : undefined;
}

/** One `export * from specifier` that stands in the file `from`. */
export interface Star {
  readonly from: string;
  readonly specifier: string;
  /** Undefined where the view has no file for it. */
  readonly file: string | undefined;
  /** The star that led to `from`. */
  readonly previous: Star | undefined;
  /** It, or one on the way to it, is an `export type *`. */
  readonly isTypeOnly: boolean;
}

function walkStars(snapshot: Snapshot, barrel: string, view: View): Star[] {
  const starsIn = (from: string, previous?: Star): Star[] =>
    factsOf(snapshot, from).scope.stars.map(({ specifier, isTypeOnly }) => ({
      from,
      specifier,
      file: fileBehind(snapshot, from, specifier, "statement", view),
      previous,
      isTypeOnly: isTypeOnly || previous?.isTypeOnly === true,
    }));
  const found = new Map<string, Star>();
  const queue = starsIn(barrel);
  for (const takesTypes of [false, true]) {
    for (const star of queue) {
      const module = star.file ?? star.specifier;
      if (star.isTypeOnly !== takesTypes || module === barrel || found.has(module)) continue;
      found.set(module, star);
      if (star.file) queue.push(...starsIn(star.file, star));
    }
  }
  return [...found.values()];
}

const stars = new WeakMap<Snapshot, Map<string, readonly Star[]>>();

/** Each module that a barrel exports all of, once. The nearest come first, and those that give only types last. */
export function starsBehind(snapshot: Snapshot, barrel: string, view: View): readonly Star[] {
  const known = cached(stars, snapshot, () => new Map());
  return cached(known, `${view} ${barrel}`, () => walkStars(snapshot, barrel, view));
}

/** The stars from the barrel to this one. */
export function wayTo(last: Star | undefined): Star[] {
  const way: Star[] = [];
  for (let star = last; star; star = star.previous) way.push(star);
  return way.reverse();
}

export interface FoundExport {
  readonly file: string;
  readonly declarations: readonly Declaration[];
  /** The last star on the way to `file`. Undefined where the module names the export itself. */
  readonly star: Star | undefined;
}

/** A module's own export hides those of its stars, and no star passes on `default`. */
export function findExport(snapshot: Snapshot, module: string, name: string, view: View): FoundExport | undefined {
  const exportIn = (file: string, star?: Star): FoundExport | undefined => {
    const declarations = factsOf(snapshot, file).scope.exports.get(name);
    return declarations && { file, declarations, star };
  };
  const own = exportIn(module);
  if (own || name === "default") return own;
  for (const star of starsBehind(snapshot, module, view)) {
    const found = star.file && exportIn(star.file, star);
    if (found) return found;
  }
  return undefined;
}
