import type { Declaration, Scope } from "../../modules/declarations";
import { fileBehind, findExport } from "../../modules/exports";
import { factsOf } from "../../modules/module-facts";
import type { Syntax } from "../../program/targets";
import type { Snapshot } from "../../workspace/snapshot";
import { isSimpleValue } from "./plain-values";

/** What an imported name is at run time, from least to most. A name that cannot be traced counts as a value. */
const meanings = ["type", "const-enum", "enum", "value"] as const;
export type Meaning = (typeof meanings)[number];

/** A declaration, and the members of it that are still to be looked up. */
interface Lookup {
  readonly file: string;
  readonly declaration: Declaration;
  readonly members: readonly string[];
}

function enterModule(snapshot: Snapshot, file: string, path: readonly string[]): Lookup[] | undefined {
  const { exports, locals } = factsOf(snapshot, file).scope;
  const [name, ...members] = path;
  const whole = exports.get("=");
  if (whole) return whole.map((declaration) => ({ file, declaration, members: name === "default" ? members : path }));
  if (name === undefined) return undefined;
  const found = findExport(snapshot, file, name, "types");
  if (found?.star?.isTypeOnly) return [{ file, declaration: { kind: "type" }, members: [] }];
  // A declaration file exports what it declares, even without `export`.
  return (found?.declarations ?? locals.get(name))?.map((declaration) => ({
    file: found?.file ?? file,
    declaration,
    members,
  }));
}

function lookUp(innermost: Scope, name: string): Declaration[] | undefined {
  return innermost.locals.get(name) ?? (innermost.outer && lookUp(innermost.outer, name));
}

/** Where a lookup leads: to its meaning, to further lookups, or, where the trail is lost, to undefined. */
function follow(snapshot: Snapshot, { file, declaration, members }: Lookup): Meaning | Lookup[] | undefined {
  if ("isTypeOnly" in declaration && declaration.isTypeOnly) return "type";
  const [member, ...rest] = members;
  switch (declaration.kind) {
    case "import": {
      const target = fileBehind(snapshot, file, declaration.specifier, declaration.syntax, "types");
      const path = declaration.name === "*" ? members : [declaration.name, ...members];
      if (target && path[0] !== undefined && isSimpleValue(snapshot, target, path[0])) return "value";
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
  const pending: Lookup[] = [{ file, declaration: { kind: "import", specifier, syntax, name: "*" }, members: path }];
  const seen = new Set<Declaration>();
  let most = -1;
  for (let lookup = pending.pop(); lookup; lookup = pending.pop()) {
    const result = follow(snapshot, lookup) ?? "value";
    if (typeof result === "string") most = Math.max(most, meanings.indexOf(result));
    else if (!seen.has(lookup.declaration)) pending.push(...result);
    seen.add(lookup.declaration);
  }
  return meanings[most] ?? "value";
}
