// An import or re-export that a barrel could stand in for, with the symbol of each name, which syntax cannot give for a package.
import { ts } from "ts-morph";
import { useOfName } from "../../analysis/name-uses";
import { resolved } from "../../analysis/symbols";
import { loadedImports } from "../../graph/loaded-imports";
import { bindingsIn, type Binding } from "../../modules/bindings";
import { keepsUnusedImports, optionsAt } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import type { Modules } from "./modules";
import { takesOf, type Take } from "./takes";

/** An export of a file behind the barrel that another file, the outsider, takes. */
export interface TakenExport {
  /** `*` for the whole module. */
  readonly imported: string;
  readonly symbol: ts.Symbol;
  /** What the outsider calls it, or exports it as. */
  readonly name: string;
  readonly isMarkedType: boolean;
  readonly needsValue: boolean;
}

export interface Crossing {
  readonly statement: ts.ImportDeclaration | ts.ExportDeclaration;
  readonly outsider: string;
  readonly target: string;
  readonly loads: boolean;
  readonly taken: readonly TakenExport[];
  /** For `import * as x` where each use picks a member: those members. */
  readonly members?: readonly TakenExport[];
}

export function crossingAt(
  project: TypedProject,
  modules: Modules,
  statement: ts.Statement,
  target: string,
): Crossing | undefined {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return undefined;
  const { snapshot, checker } = project;
  const module = statement.moduleSpecifier && checker.getSymbolAtLocation(statement.moduleSpecifier);
  if (!module || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return undefined;
  const source = statement.getSourceFile();
  const outsider = source.fileName;
  const options = optionsAt(snapshot, outsider);
  const take = (
    imported: string,
    name: string,
    isMarkedType: boolean,
    isUsedAsValue = true,
  ): TakenExport | undefined => {
    const exported = imported === "*" ? module : checker.tryGetMemberInModuleExports(imported, module);
    const symbol = exported && resolved(checker, exported);
    const needsValue = !isMarkedType && isUsedAsValue && Boolean((symbol?.flags ?? 0) & ts.SymbolFlags.Value);
    return symbol && { imported, symbol, name, isMarkedType, needsValue };
  };
  const takeBinding = ({ imported, name, isTypeOnly }: Binding): TakenExport | undefined => {
    const use = useOfName(source, name, options);
    return take(
      imported,
      name,
      isTypeOnly,
      use === "value" || use === "either" || keepsUnusedImports(options, outsider),
    );
  };
  const bindings = ts.isImportDeclaration(statement) ? bindingsIn(statement) : [];
  const taken = ts.isImportDeclaration(statement)
    ? bindings.map(takeBinding)
    : reExported(checker, statement, module).map(([imported, name, isType]) => take(imported, name, isType));
  if (taken.length === 0 || !taken.every((one) => one !== undefined)) return undefined;

  const isNamespace = bindings.length === 1 && bindings[0]?.imported === "*";
  // `typeof ns.name` finds no name that is exported as a type.
  const isQueried = (one: Take): boolean =>
    one.kind === "member" && one.uses.some((use) => ts.findAncestor(use, ts.isTypeQueryNode));
  const members = (isNamespace ? takesOf(modules, outsider, [statement]) : undefined)?.map((one) =>
    take(one.name, one.name, false, one.isValue || isQueried(one)),
  );
  const loads = loadedImports(snapshot, outsider).some(({ start }) => start === statement.getStart());
  return {
    statement,
    outsider,
    target,
    loads,
    taken,
    members: members?.every((one) => one !== undefined) ? members : undefined,
  };
}

function reExported(
  checker: ts.TypeChecker,
  statement: ts.ExportDeclaration,
  module: ts.Symbol,
): [imported: string, name: string, isMarkedType: boolean][] {
  const { exportClause, isTypeOnly } = statement;
  if (exportClause && ts.isNamespaceExport(exportClause)) return [["*", exportClause.name.text, isTypeOnly]];
  if (exportClause) {
    return exportClause.elements.map((one) => [
      (one.propertyName ?? one.name).text,
      one.name.text,
      isTypeOnly || one.isTypeOnly,
    ]);
  }
  const own = checker.getSymbolAtLocation(statement.getSourceFile())?.exports;
  return checker
    .getExportsOfModule(module)
    .filter(({ name, escapedName }) => name !== "default" && !own?.has(escapedName))
    .map((one) => [one.name, one.name, isTypeOnly || !(resolved(checker, one).flags & ts.SymbolFlags.Value)]);
}
