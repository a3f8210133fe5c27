// The file's own constants and functions that speak the package's language, and can go to the adapter with the calls.
import { ts } from "ts-morph";
import { referencesTo } from "../../../analysis/references";
import { isInClosure } from "../../../analysis/region/copies";
import { isInType, outerUsesIn } from "../../../analysis/region/inputs";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, hasModifier } from "../../../analysis/syntax";
import { effectOf } from "../../../graph/load/effects";
import type { TypedProject } from "../../../program/typed-project";
import type { Sdk } from "./sdk";

/** The name that a statement declares, where it is one function or constant that the file keeps to itself. */
export function helperNameOf(statement: ts.Statement): ts.Identifier | undefined {
  if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return undefined;
  if (ts.isFunctionDeclaration(statement)) return statement.name;
  const list = ts.isVariableStatement(statement) ? statement.declarationList : undefined;
  const [only, other] = list && list.flags & ts.NodeFlags.Const ? list.declarations : [];
  return only?.initializer && !other && ts.isIdentifier(only.name) ? only.name : undefined;
}

export function mentionsOfHelper(project: TypedProject, statement: ts.Statement): ts.Node[] {
  const name = helperNameOf(statement);
  const symbol = name && symbolAt(project.checker, name);
  return symbol ? referencesTo(project, symbol) : [];
}

/** Whether a statement uses the SDK, and would do the same in the adapter, whenever that loads. */
export function canMoveAlong(project: TypedProject, sdk: Sdk, statement: ts.Statement): boolean {
  const name = helperNameOf(statement);
  if (!name || symbolAt(project.checker, name)?.declarations?.length !== 1) return false;
  const uses = outerUsesIn(project.checker, [statement]);
  const isThere = uses.every(({ node, origin }) => {
    if (isInType(node) || sdk.isNamedBy(node) || sdk.isFixture(node)) return true;
    return isInClosure(node, [statement]) && (origin === "global" || sdk.canImport(node));
  });
  const speaks = uses.some(({ node }) => sdk.isNamedBy(node));
  const waits = descendants(statement, ts.isAwaitExpression).some((wait) => !isInClosure(wait, [statement]));
  return isThere && speaks && !waits && !effectOf(project.snapshot, statement);
}
