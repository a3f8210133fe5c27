import { resolveModule } from "../../program/resolve";
import { cached } from "../../workspace/cached";
import { isSourceFile } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { targetOf, type Syntax } from "../targets";
import type { Declaration, Scope } from "./declarations";
import { factsOf } from "./module-facts";

/** What an imported name is at run time, from least to most. A name that cannot be traced counts as a value. */
const meanings = ["type", "const-enum", "enum", "value"] as const;
export type Meaning = (typeof meanings)[number];

/** A declaration, and the members of it that are still to be looked up. */
interface Step {
  readonly file: string;
  readonly declaration: Declaration;
  readonly members: readonly string[];
}

/** The file that tells the compiler what a module exports. */
function describingFile(snapshot: Snapshot, from: string, specifier: string, syntax: Syntax): string | undefined {
  const target = targetOf(snapshot, from, specifier, syntax) ?? resolveModule(snapshot, specifier, from);
  const declarations = target?.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
  if (declarations && snapshot.exists(declarations) && isSourceFile(declarations)) return declarations;
  return target && snapshot.hasSource(target) ? target : undefined;
}

interface Starred {
  readonly file: string;
  readonly exports: Scope["exports"];
  readonly isTypeOnly: boolean;
}

const starred = new WeakMap<Snapshot, Map<string, readonly Starred[]>>();

/** A file and then, breadth first, those that it exports with `export *`. */
function starredFrom(snapshot: Snapshot, first: string): Starred[] {
  const files = new Map([[first, false]]);
  const found: Starred[] = [];
  for (const [file, isTypeOnly] of files) {
    const { exports, stars } = factsOf(snapshot, file).scope;
    found.push({ file, exports, isTypeOnly });
    for (const star of stars) {
      const target = describingFile(snapshot, file, star.specifier, "statement");
      if (target && !files.has(target)) files.set(target, isTypeOnly || star.isTypeOnly);
    }
  }
  return found;
}

function findExport(snapshot: Snapshot, first: string, name: string, members: readonly string[]): Step[] | undefined {
  const own = factsOf(snapshot, first).scope.exports.get(name);
  if (own || name === "default") return own?.map((declaration) => ({ file: first, declaration, members }));
  const all = cached(
    cached(starred, snapshot, () => new Map()),
    first,
    () => starredFrom(snapshot, first),
  );
  const exporters = all.filter(({ exports }) => exports.has(name));
  const found = exporters.find(({ isTypeOnly }) => !isTypeOnly);
  if (found) return found.exports.get(name)?.map((declaration) => ({ file: found.file, declaration, members }));
  return exporters.length > 0 ? [{ file: first, declaration: { kind: "type" }, members: [] }] : undefined;
}

function enterModule(snapshot: Snapshot, file: string, path: readonly string[]): Step[] | undefined {
  const { exports, locals } = factsOf(snapshot, file).scope;
  const [name, ...members] = path;
  const whole = exports.get("=");
  if (whole) return whole.map((declaration) => ({ file, declaration, members: name === "default" ? members : path }));
  if (name === undefined) return undefined;
  // A declaration file exports what it declares, even without `export`.
  return (
    findExport(snapshot, file, name, members) ??
    locals.get(name)?.map((declaration) => ({ file, declaration, members }))
  );
}

function lookUp(innermost: Scope, name: string): Declaration[] | undefined {
  return innermost.locals.get(name) ?? (innermost.outer && lookUp(innermost.outer, name));
}

/** Where a step leads: to its meaning, to further steps, or, where the trail is lost, to undefined. */
function follow(snapshot: Snapshot, { file, declaration, members }: Step): Meaning | Step[] | undefined {
  const [member, ...rest] = members;
  switch (declaration.kind) {
    case "import": {
      const target = describingFile(snapshot, file, declaration.specifier, declaration.syntax);
      const path = declaration.name === "*" ? members : [declaration.name, ...members];
      return target === undefined ? undefined : enterModule(snapshot, target, path);
    }
    case "alias": {
      const [name = "", ...path] = declaration.path;
      return lookUp(declaration.scope, name)?.map((found) => ({
        file,
        declaration: found,
        members: [...path, ...members],
      }));
    }
    case "namespace": {
      if (member === undefined) return declaration.scope.makes;
      const { exports, locals } = declaration.scope;
      return (exports.get(member) ?? locals.get(member) ?? []).map((found) => ({
        file,
        declaration: found,
        members: rest,
      }));
    }
    default:
      // A member of a value is a value too, unless a namespace that is merged with it declares that member.
      return member === undefined || declaration.kind === "const-enum" ? declaration.kind : [];
  }
}

/** What `path` means in the module that `file` imports. An empty path is the module itself. */
export function meaningOf(
  snapshot: Snapshot,
  file: string,
  specifier: string,
  syntax: Syntax,
  path: readonly string[],
): Meaning {
  const pending: Step[] = [{ file, declaration: { kind: "import", specifier, syntax, name: "*" }, members: path }];
  const seen = new Set<Declaration>();
  let most = -1;
  for (let step = pending.pop(); step; step = pending.pop()) {
    const result = follow(snapshot, step) ?? "value";
    if (typeof result === "string") most = Math.max(most, meanings.indexOf(result));
    else if (!seen.has(step.declaration)) pending.push(...result);
    seen.add(step.declaration);
  }
  return meanings[most] ?? "value";
}
