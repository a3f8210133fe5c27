// A class with `static readonly CLOSED = CLOSED` passes a constant on, as a barrel does. A file that reads nothing else
// of the class can take the constant from where it is declared.
import { ts } from "ts-morph";
import { lookupsOf, useAt } from "../../analysis/name-uses";
import { stubsIn } from "../../analysis/stubs";
import { isWritten, namesIn } from "../../analysis/syntax";
import { aliasedByStatic } from "../../graph/static-aliases";
import type { Binding } from "../../modules/bindings";
import { nextLink } from "../../program/nodes";
import { parseFile } from "../../program/parse";
import { cached } from "../../workspace/cached";
import type { Snapshot } from "../../workspace/snapshot";
import type { Modules, Route } from "./modules";

export interface StaticRead {
  /** The whole of `Class.NAME`. */
  readonly node: ts.Node;
  readonly name: string;
  /** From the module that the class is imported from, to the constant. */
  readonly route: Route;
}

const isConstant = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node) && (node.parent.flags & ts.NodeFlags.Const) !== 0;

/** A cast gets round `readonly`, and a stub takes the name as a string. */
function mayBeReplaced(snapshot: Snapshot, name: string): boolean {
  return snapshot.sourceFiles.some((file) => {
    const text = snapshot.readIfAble(file) ?? "";
    if (!text.includes(name)) return false;
    if (text.includes(`"${name}"`) || text.includes(`'${name}'`)) return true;
    const mentions = namesIn(parseFile(snapshot, file)).get(name) ?? [];
    return mentions.some(({ parent }) => ts.isPropertyAccessExpression(parent) && isWritten(parent));
  });
}

function readAt(modules: Modules, owner: ts.ClassDeclaration, { hops }: Route, at: ts.Node): StaticRead | undefined {
  const name = nextLink(at)?.name.text;
  const constant = aliasedByStatic(owner, name);
  const isCalled = ts.isCallExpression(at.parent.parent) && at.parent.parent.expression === at.parent;
  if (name === undefined || constant === undefined || isCalled || "tagName" in at.parent.parent) return undefined;
  const { file, imported } = modules.outline(owner.getSourceFile().fileName);
  const binding = imported.get(constant);
  const route = binding && modules.route(file, binding.specifier, binding.imported);
  return route?.origin?.unit.nodes.some(isConstant)
    ? { node: at.parent, name, route: { ...route, hops: [...hops.slice(0, 1), ...route.hops] } }
    : undefined;
}

function readsOf(modules: Modules, binding: Binding): StaticRead[] {
  const { snapshot } = modules;
  const { file, source, options } = modules.outline(binding.node.getSourceFile().fileName);
  if (binding.isTypeOnly || binding.imported === "*") return [];
  const route = modules.route(file, binding.specifier, binding.imported);
  const owner = route.origin?.unit.nodes.find(ts.isClassDeclaration);
  if (!owner || ts.getDecorators(owner)) return [];
  const reads: StaticRead[] = [];
  for (const at of lookupsOf(source, binding.name, options)) {
    if (useAt(at, options) === "type") continue;
    const read = readAt(modules, owner, route, at);
    if (!read) return [];
    reads.push(read);
  }
  if (reads.length === 0) return [];
  const isMocked = stubsIn(snapshot).some(({ module }) => route.hops.some((hop) => hop.module === module));
  return isMocked || [...new Set(reads.map(({ name }) => name))].some((name) => mayBeReplaced(snapshot, name))
    ? []
    : reads;
}

const known = new WeakMap<Modules, Map<ts.Node, StaticRead[]>>();

/** Each run-time use of an imported class, if all of them read such a constant. Otherwise none. */
export function staticReadsOf(modules: Modules, binding: Binding): readonly StaticRead[] {
  return cached(
    cached(known, modules, () => new Map()),
    binding.node,
    () => readsOf(modules, binding),
  );
}
