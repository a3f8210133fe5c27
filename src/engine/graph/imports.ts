import { factsOf } from "../modules/module-facts";
import type { WrittenImport } from "../modules/written-imports";
import { implementationOf, targetOf } from "../program/targets";
import { cached } from "../workspace/cached";
import type { Span } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";
import { sketchOf } from "./sketch/sketch";

/** Its span is the statement, or the `require(…)` or `import(…)`. */
export interface Import extends Span {
  readonly specifier: string;
  /** A source file of the workspace. Where JavaScript has a declaration file beside it, this is the JavaScript. */
  readonly target: string | undefined;
  /** As written: `import { type A }` is static. A `require` inside a function is dynamic. */
  readonly kind: "static" | "type" | "dynamic";
  /** Where the top level awaits or reads a dynamic one. */
  readonly runsAt?: number;
}

export function resolvedImport(snapshot: Snapshot, file: string, written: WrittenImport): Import {
  const { start, end, specifier, syntax, kind, runsAt } = written;
  return { start, end, specifier, kind, runsAt, target: targetOf(snapshot, file, specifier, syntax) };
}

const imports = new WeakMap<Snapshot, Map<string, readonly Import[]>>();

/** Every import of a file as it is written, in order. */
export function importsOf(snapshot: Snapshot, file: string): readonly Import[] {
  const known = cached(imports, snapshot, () => new Map());
  return cached(known, file, () =>
    factsOf(snapshot, file).imports.map((written) => resolvedImport(snapshot, file, written)),
  );
}

/** The files that import this one directly, in any way. */
export function importersOf(snapshot: Snapshot, file: string): readonly string[] {
  const imported = implementationOf(snapshot, file);
  const sketch = sketchOf(snapshot);
  const importsIt = (importer: string): boolean =>
    sketch.files.get(importer)?.implied.includes(imported) ||
    importsOf(snapshot, importer).some(({ target }) => target === imported);
  return sketch.possibleImportersOf(imported).filter(importsIt);
}

/** The files, and all that import them in any way, however indirectly. */
export function dependentsOf(snapshot: Snapshot, files: Iterable<string>): string[] {
  const reached = new Set(files);
  for (const file of reached) for (const importer of importersOf(snapshot, file)) reached.add(importer);
  return [...reached];
}
