// The imports that reach into a folder from outside, and what each of them takes.
import { ts } from "ts-morph";
import { lookupsOf, useAt, useOfName } from "../../analysis/name-uses";
import { resolved } from "../../analysis/symbols";
import { bindingsIn, type Binding } from "../../edit/imports/bindings";
import { importersOf, importsOf } from "../../graph/imports";
import { loadedImports } from "../../graph/loaded-imports";
import { keepsUnusedImports, optionsAt } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import { isInside } from "../../workspace/paths";

/** An export of a file inside that an outsider takes. */
export interface Taken {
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
  readonly taken: readonly Taken[];
  /** For `import * as x` where each use picks a member: those members. */
  readonly members?: readonly Taken[];
}

export interface Crossings {
  readonly movable: Crossing[];
  /** Bare imports, `import()`, `require`, and imports by another package, which mean the very file that they name. */
  readonly others: { readonly file: string; readonly start: number }[];
}

export function crossingsInto(project: TypedProject, folder: string, index: string): Crossings {
  const { snapshot } = project;
  const insiders = snapshot.sourceFiles.filter((file) => isInside(folder, file));
  project.cover(insiders);
  const outsiders = new Set(
    insiders.flatMap((file) => importersOf(snapshot, file)).filter((file) => !isInside(folder, file)),
  );
  const found: Crossings = { movable: [], others: [] };
  for (const file of [...outsiders].sort()) {
    for (const { target, start } of importsOf(snapshot, file)) {
      if (target === undefined || !isInside(folder, target)) continue;
      const statement = project.sourceOf(file)?.statements.find((node) => node.getStart() === start);
      const isAtHome = snapshot.packageOf(file) === snapshot.packageOf(target);
      const crossing = statement && isAtHome ? crossingAt(project, statement, target) : undefined;
      if (crossing) found.movable.push(crossing);
      else if (target !== index) found.others.push({ file, start });
    }
  }
  return found;
}

function crossingAt(project: TypedProject, statement: ts.Statement, target: string): Crossing | undefined {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return undefined;
  const { snapshot, checker } = project;
  const module = statement.moduleSpecifier && checker.getSymbolAtLocation(statement.moduleSpecifier);
  if (!module || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return undefined;
  const source = statement.getSourceFile();
  const outsider = source.fileName;
  const options = optionsAt(snapshot, outsider);
  const take = (imported: string, name: string, isMarkedType: boolean, isUsedAsValue = true): Taken | undefined => {
    const exported = imported === "*" ? module : checker.tryGetMemberInModuleExports(imported, module);
    const symbol = exported && resolved(checker, exported);
    const needsValue = !isMarkedType && isUsedAsValue && Boolean((symbol?.flags ?? 0) & ts.SymbolFlags.Value);
    return symbol && { imported, symbol, name, isMarkedType, needsValue };
  };
  const takeBinding = ({ imported, name, isTypeOnly }: Binding): Taken | undefined => {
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

  const [whole] = bindings.length === 1 ? bindings.filter(({ imported }) => imported === "*") : [];
  const members =
    whole &&
    lookupsOf(source, whole.name, options).map((lookup) => {
      const member = memberPickedFrom(lookup);
      return member === undefined
        ? undefined
        : take(member, member, false, useAt(lookup, options) !== "type" || isTypeQuery(lookup));
    });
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

function isTypeQuery(name: ts.Node): boolean {
  return ts.findAncestor(name, ts.isTypeQueryNode) !== undefined;
}

function memberPickedFrom({ parent }: ts.Identifier): string | undefined {
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text;
  return ts.isQualifiedName(parent) ? parent.right.text : undefined;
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
