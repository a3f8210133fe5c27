import { ts } from "ts-morph";
import { findsTopLevel } from "../../analysis/name-uses";
import { nextLink } from "../../program/nodes";
import { optionsAt } from "../../program/options";
import { cached } from "../../workspace/cached";
import { isAbsolute } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { Modules } from "./modules";

/** Where a name is declared, as far as the syntax of the project's own files shows. */
export type NameSource =
  | { readonly kind: "own"; readonly declarations: readonly ts.Node[] }
  | { readonly kind: "package"; readonly specifier: string }
  | { readonly kind: "global" }
  /** In a function, or behind an import that cannot be followed. */
  | { readonly kind: "unknown" };

/** The lightbulb asks on each move of the cursor. */
const modulesOf = new WeakMap<Snapshot, Modules>();

function requiredPackageOf(node: ts.Node | undefined): string | undefined {
  const call = node && ts.isVariableDeclaration(node) ? node.initializer : undefined;
  if (!call || !ts.isCallExpression(call) || call.expression.getText() !== "require") return undefined;
  const [specifier] = call.arguments;
  return specifier && ts.isStringLiteralLike(specifier) && !specifier.text.startsWith(".") ? specifier.text : undefined;
}

/** Follows imports and barrels with no type checker. For the `ns` of `ns.member`, it follows that member. */
export function sourceOfName(snapshot: Snapshot, name: ts.Identifier): NameSource {
  const file = name.getSourceFile().fileName;
  if (!findsTopLevel(name, optionsAt(snapshot, file))) return { kind: "unknown" };
  const modules = cached(modulesOf, snapshot, () => new Modules(snapshot));
  const { declared, imported } = modules.outline(file);
  const declarations = declared.get(name.text)?.nodes;
  const required = requiredPackageOf(declarations?.[0]);
  if (required) return { kind: "package", specifier: required };
  if (declarations) return { kind: "own", declarations };
  const binding = imported.get(name.text);
  if (!binding) return { kind: "global" };
  const member = nextLink(name)?.name;
  const exported = binding.imported === "*" && member ? member.text : binding.imported;
  const { hops, origin } = modules.route(file, binding.specifier, exported);
  if (origin) return { kind: "own", declarations: origin.unit.nodes };
  const last = hops.at(-1)?.module;
  return last === undefined || isAbsolute(last) ? { kind: "unknown" } : { kind: "package", specifier: last };
}
