// The objects, classes and modules that have a declaration as a member, and so can hand it on without naming it.
import { ts } from "ts-morph";
import { expressionOf } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { resolved, symbolAt } from "../../analysis/symbols";
import { descendants, isLookup, outermost } from "../../analysis/syntax";
import { isPassedOn } from "../../analysis/uses/direct";
import { boundSymbol } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import { holderOfLiteral } from "./host";

const isDynamicImport = (node: ts.Node): node is ts.CallExpression =>
  ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;

/** The uses of the whole modules that export a symbol, under any name. */
function modulesWith({ checker, sources }: TypedProject, symbol: ts.Symbol): ts.Node[] {
  const exportsIt = (node: ts.Node): boolean =>
    (checker.getAwaitedType(checker.getTypeAtLocation(node))?.getProperties() ?? []).some(
      (member) => resolved(checker, member) === symbol,
    );
  return sources.flatMap((source) => {
    const names = source.statements
      .filter(ts.isImportDeclaration)
      .flatMap((statement) => descendants(statement, ts.isNamespaceImport))
      .filter(({ name }) => exportsIt(name))
      .map(({ name }) => name.text);
    const uses = names.length > 0 ? descendants(source, ts.isIdentifier) : [];
    const loads = source.text.includes("import(") ? descendants(source, isDynamicImport).filter(exportsIt) : [];
    return [
      ...uses.filter((use) => names.includes(use.text) && isLookup(use)),
      ...loads.map((load) => (ts.isAwaitExpression(load.parent) ? load.parent : load)),
    ];
  });
}

/** Whether a member that lies `depth` keys into a value can be got at from here without its name. */
function givesAway(node: ts.Node, depth: number): boolean {
  const { parent } = outermost(node);
  if (ts.isPropertyAccessExpression(parent)) return isPassedOn(node) || (depth > 1 && givesAway(parent, depth - 1));
  const isTakenApart = ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name) && depth === 1;
  return ts.isElementAccessExpression(parent) || (isPassedOn(node) && !(isTakenApart && parent === node.parent));
}

/** The declaration that has this one as a member. A module is none. */
function ownerOf({ parent }: ts.Node): ts.NamedDeclaration | undefined {
  if (ts.isClassLike(parent)) return parent;
  if (!ts.isObjectLiteralExpression(parent)) return ts.findAncestor(parent, ts.isModuleDeclaration);
  const outer = outermost(parent).parent;
  return ts.isPropertyAssignment(outer) ? outer : holderOfLiteral(parent);
}

/** `depth` is how many keys lead from the declaration's value to the member in question. */
export function isOwnerHandedOn(project: TypedProject, declaration: ts.NamedDeclaration, depth = 0): boolean {
  const symbolOf = (node: ts.NamedDeclaration): ts.Symbol | undefined =>
    node.name ? symbolAt(project.checker, node.name) : boundSymbol(node);
  const owner = ownerOf(declaration);
  const symbol = symbolOf(owner ?? declaration);
  if (!symbol) return false;
  const uses = owner
    ? referencesTo(project, symbol).map(expressionOf)
    : modulesWith(project, resolved(project.checker, symbol));
  return uses.some((use) => givesAway(use, depth + 1)) || (!!owner && isOwnerHandedOn(project, owner, depth + 1));
}
