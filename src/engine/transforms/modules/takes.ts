// What a file takes from a module through its import and re-export statements, name by name.
import { ts } from "ts-morph";
import { lookupsOf, useAt, useOfName, type NameUse } from "../../analysis/name-uses";
import { isWritten, readsOwnThis } from "../../analysis/syntax";
import { bindingsIn, type Binding } from "../../modules/bindings";
import type { Hop } from "../../modules/route";
import { nextLink } from "../../program/nodes";
import { cached } from "../../workspace/cached";
import type { Modules, Route } from "./modules";
import { isValue, type Outline } from "./outline";
import { staticReadsOf } from "./static-constants";

type Form =
  | { readonly kind: "binding"; readonly binding: Binding }
  | { readonly kind: "re-export"; readonly element: ts.ExportSpecifier }
  /** `ns.name` of an `import * as ns`, or a constant that a class passes on. */
  | { readonly kind: "member"; readonly uses: readonly ts.Node[] };

export type Take = Form & {
  readonly statement: ts.Statement;
  /** The name that the module exports. */
  readonly name: string;
  readonly route: Route;
  /** It is needed at run time. */
  readonly isValue: boolean;
};

/** Whether a use needs a value at run time, given where its name leads. */
export function needsValue(use: NameUse, { origin }: Route): boolean {
  return use === "value" || (use === "either" && (!origin || isValue(origin.unit)));
}

/** The `ns.name` that a mention of a namespace import starts, if a plain import of `name` could stand for it. */
export function memberAt(
  modules: Modules,
  { specifier, imported }: Binding,
  at: ts.Identifier,
): { node: ts.Node; name: string; route: Route } | undefined {
  const node = at.parent;
  const member = nextLink(at)?.name;
  if (!member || isWritten(node)) return undefined;
  // A namespace may itself have come through barrels.
  const whole = modules.route(at.getSourceFile().fileName, specifier, imported).hops.at(-1);
  const route = modules.routeFrom(whole && { module: whole.module, name: member.text });
  const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
  const isTag = "tagName" in node.parent && /^[a-z]/.test(member.text);
  const isTraced = route.origin !== undefined || route.hops.length > 1;
  return isTraced && !isTag && !(isCalled && readsOwnThis(route.origin?.unit.nodes ?? []))
    ? { node, name: member.text, route }
    : undefined;
}

function memberTakes(modules: Modules, { source, options }: Outline, binding: Binding): Take[] | undefined {
  const takes = new Map<string, { uses: ts.Node[]; route: Route; isValue: boolean }>();
  for (const at of lookupsOf(source, binding.name, options)) {
    const member = memberAt(modules, binding, at);
    if (!member) return undefined;
    const take = cached(takes, member.name, () => ({ uses: [], route: member.route, isValue: false }));
    take.uses.push(member.node);
    take.isValue ||= !binding.isTypeOnly && needsValue(useAt(at, options), member.route);
  }
  return [...takes].map(([name, take]) => ({ ...take, kind: "member", name, statement: binding.statement }));
}

function bindingTakes(modules: Modules, outline: Outline, binding: Binding): Take[] | undefined {
  const { imported: name, specifier, statement } = binding;
  if (name === "*") return memberTakes(modules, outline, binding);
  const route = modules.route(outline.file, specifier, name);
  const use = useOfName(outline.source, binding.name, outline.options);
  return [{ kind: "binding", binding, statement, name, route, isValue: !binding.isTypeOnly && needsValue(use, route) }];
}

function takesIn(modules: Modules, outline: Outline, statement: ts.Statement): Take[] | undefined {
  if (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) {
    const bindings = bindingsIn(statement);
    const takes = bindings.map((binding) => bindingTakes(modules, outline, binding));
    return bindings.length > 0 && takes.every((some) => some !== undefined) ? takes.flat() : undefined;
  }
  if (!ts.isExportDeclaration(statement)) return undefined;
  const { exportClause, moduleSpecifier } = statement;
  if (!exportClause || !ts.isNamedExports(exportClause) || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier))
    return undefined;
  return exportClause.elements.map((element) => {
    const { text: name } = element.propertyName ?? element.name;
    const route = modules.route(outline.file, moduleSpecifier.text, name);
    const isTypeOnly = statement.isTypeOnly || element.isTypeOnly;
    return { kind: "re-export", element, statement, name, route, isValue: !isTypeOnly && needsValue("either", route) };
  });
}

/** Undefined if a statement takes the module as a whole: a bare import, `export *`, `require`, or a namespace object. */
export function takesOf(modules: Modules, file: string, statements: readonly ts.Statement[]): Take[] | undefined {
  const takes = statements.map((statement) => takesIn(modules, modules.outline(file), statement));
  return takes.every((some) => some !== undefined) ? takes.flat() : undefined;
}

/** These takes, with the constants that a class only passes on in place of that class. */
export function pastStatics(modules: Modules, takes: readonly Take[]): Take[] {
  return takes.flatMap((take): Take[] => {
    const reads = take.kind === "binding" && take.isValue ? staticReadsOf(modules, take.binding) : [];
    if (reads.length === 0) return [take];
    const constants = new Map<string, Take & { uses: ts.Node[] }>();
    const { statement } = take;
    for (const { node, name, route } of reads) {
      const uses = [...(constants.get(name)?.uses ?? []), node];
      constants.set(name, { kind: "member", uses, statement, name, route, isValue: true });
    }
    return [{ ...take, isValue: false }, ...constants.values()];
  });
}

/** Whether the module that is imported declares the name itself, or at least no other is known to. */
export const isDirect = ({ route }: Take): boolean => route.hops.length <= 1;

/** The nearest to its declaration that a file may import a re-exported name from. */
export function directHop(modules: Modules, importer: string, { route }: Take): Hop | undefined {
  if (route.origin?.unit.outline.file === importer) return { module: importer, name: route.origin.name };
  const hop = modules.openHops(importer, route).at(-1);
  return hop?.module === route.hops[0]?.module || hop?.module === importer ? undefined : hop;
}

/** A mention of an imported name that the compiler may keep. */
export interface RunTimeUse {
  readonly binding: Binding;
  readonly name: ts.Identifier;
}

/** Undefined if one of the statements is no `import … from`. */
export function runTimeUsesOf(
  statements: readonly ts.Statement[],
  options: ts.CompilerOptions,
): RunTimeUse[] | undefined {
  const imports = statements.filter(ts.isImportDeclaration).filter(({ importClause }) => importClause);
  if (imports.length < statements.length) return undefined;
  return imports
    .flatMap(bindingsIn)
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .flatMap((binding) =>
      lookupsOf(binding.node.getSourceFile(), binding.name, options)
        .filter((name) => useAt(name, options) !== "type")
        .map((name) => ({ binding, name })),
    );
}
