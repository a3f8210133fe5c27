// The route of an imported name through barrels, by syntax alone.
//
//   app.ts     import { Db } from "./lib";
//   lib.ts     export * from "./store";
//   store.ts   export { Pool as Db } from "pg";
//
// has three hops: `Db` of lib.ts, `Db` of store.ts, and `Pool` of the package `pg`.
import { targetOf, type Syntax } from "../program/targets";
import { isAbsolute, isRelative } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Declaration } from "./declarations";
import { fileBehind, findExport, starsBehind, wayTo, type FoundExport, type Star } from "./exports";

/** An export of a workspace file, or of the package that `module` names. `*` is the whole module. */
export interface Hop {
  readonly module: string;
  readonly name: string;
}

/** Undefined for a relative specifier that leads to no source file, such as that of a style sheet. */
export function hopTo(
  snapshot: Snapshot,
  from: string,
  specifier: string,
  name: string,
  syntax: Syntax = "statement",
): Hop | undefined {
  const module = targetOf(snapshot, from, specifier, syntax) ?? (isRelative(specifier) ? undefined : specifier);
  return module === undefined ? undefined : { module, name };
}

/** Where an export leads that its file does not declare: `export { a } from`, or an import that is exported. */
function passedOn(snapshot: Snapshot, { file, declarations }: FoundExport): Hop | undefined {
  const meant = declarations.flatMap((declaration): readonly Declaration[] => {
    if (declaration.kind === "import" && declaration.syntax === "require") return [];
    if (declaration.kind !== "alias" || declaration.path.length > 1) return [declaration];
    return declaration.scope.locals.get(declaration.path[0] ?? "") ?? [];
  });
  const [first] = meant;
  const isImport = first?.kind === "import" && meant.every(({ kind }) => kind === "import");
  return isImport ? hopTo(snapshot, file, first.specifier, first.name, first.syntax) : undefined;
}

/** The package that a barrel has a name from. A package's declarations are read only to choose among several. */
function starredPackage(snapshot: Snapshot, { module, name }: Hop): Star | undefined {
  if (name === "default") return undefined;
  const packages = starsBehind(snapshot, module, "code").filter((star) => !star.file && !isRelative(star.specifier));
  const declaresIt = ({ from, specifier }: Star): boolean => {
    const file = fileBehind(snapshot, from, specifier, "statement", "types");
    return file !== undefined && findExport(snapshot, file, name, "types") !== undefined;
  };
  return packages.length > 1 ? packages.find(declaresIt) : packages[0];
}

/** `first` and each hop after it. A file is parsed only once the hop after its own is asked for. */
export function* hopsFrom(snapshot: Snapshot, first: Hop | undefined): Generator<Hop> {
  const seen = new Set<string>();
  for (let hop = first; hop && !seen.has(`${hop.name} ${hop.module}`);) {
    const { module, name } = hop;
    seen.add(`${name} ${module}`);
    yield hop;
    if (name === "*" || !isAbsolute(module)) return;
    const found = findExport(snapshot, module, name, "code");
    const way = wayTo(found ? found.star : starredPackage(snapshot, hop)).map((star) => ({
      module: star.file ?? star.specifier,
      name,
    }));
    hop = way.pop() ?? (found && passedOn(snapshot, found));
    yield* way;
  }
}
