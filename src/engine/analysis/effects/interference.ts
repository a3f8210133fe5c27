// May two pieces of code change places?
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { isAssignment, isLookup, isWritten } from "../syntax";
import { nodesRunBy } from "./code-run";
import { effectsOf, findEffect, isFresh, writesTo, type EffectKind } from "./effects";
import { evaluatedWith, expressionOf, runnerOf } from "./evaluation";

/** Whether evaluating `code` can run one of `targets`. What cannot be followed can run anything. */
export function mayRun(project: TypedProject, code: readonly ts.Node[], targets: readonly ts.Node[]): boolean {
  if (targets.length === 0) return false;
  for (const { node, isUnseen } of nodesRunBy(project, code)) if (isUnseen || targets.includes(node)) return true;
  return false;
}

/** Whether `code` can change what other code sees: by a write, by a call that cannot be followed, or by waiting. */
export function mayChangeAnything(project: TypedProject, code: readonly ts.Node[]): boolean {
  return findEffect(project, code, ["changes"]) !== undefined;
}

const ordered: readonly EffectKind[] = ["reads-changing", "changes", "throws", "outside"];

/** Whether `later` can be evaluated before `earlier` with nobody able to tell. */
export function canGoFirst(project: TypedProject, later: ts.Node, earlier: readonly ts.Node[]): boolean {
  if (!findEffect(project, [later], [...ordered, "reads"])) return true;
  if (findEffect(project, earlier, ordered)) return false;
  if (!findEffect(project, earlier, ["reads"])) return true;
  for (const { kind } of effectsOf(project, [later])) if (kind === "changes") return false;
  return true;
}

/** Whether `other` can use a local or a fresh field that `code` names, with one of the two assigning it. */
function sharesVariable(project: TypedProject, code: ts.Node, other: ts.Node): boolean {
  const direct = evaluatedWith(other);
  return evaluatedWith(code).some((node) => {
    const isField = ts.isPropertyAccessExpression(node) && isFresh(node);
    const name = isField ? node.name : ts.isIdentifier(node) && isLookup(node) ? node : undefined;
    const symbol = name && symbolAt(project.checker, name);
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property))) return false;
    const rivals = isWritten(node) ? referencesTo(project, symbol).map(expressionOf) : writesTo(project, symbol);
    const inFunctions = rivals.filter((rival) => runnerOf(rival) !== runnerOf(code));
    return rivals.some((rival) => direct.includes(rival)) || mayRun(project, [other], inFunctions);
  });
}

/** Whether neither of two pieces of code can tell if the other has run. */
export function commute(project: TypedProject, a: ts.Node, b: ts.Node): boolean {
  if (isConstant(project, a) || isConstant(project, b)) return true;
  if (sharesVariable(project, a, b) || sharesVariable(project, b, a)) return false;
  return canGoFirst(project, a, [b]) && canGoFirst(project, b, [a]);
}

/** Whether code has no effect, and gives the same whenever it is evaluated. */
export function isConstant(project: TypedProject, node: ts.Node): boolean {
  const { parent } = node;
  const isTarget =
    isAssignment(parent) && parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (ts.isFunctionLike(node) || ts.isTypeNode(node) || ts.isModifier(node)) return true;
  if (ts.isPropertyAccessExpression(node)) {
    const flags = symbolAt(project.checker, node.name)?.flags ?? 0;
    const isFixed =
      flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function | ts.SymbolFlags.Class | ts.SymbolFlags.EnumMember);
    return Boolean(isFixed || isTarget) && isConstant(project, node.expression);
  }
  if (ts.isIdentifier(node)) {
    const symbol = isLookup(node) ? symbolAt(project.checker, node) : undefined;
    return (
      isTarget ||
      !symbol?.valueDeclaration ||
      !project.isOwn(symbol.valueDeclaration) ||
      writesTo(project, symbol).length === 0
    );
  }
  const isHolder =
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && ts.isLiteralExpression(node.operand));
  return ts.isToken(node) || (isHolder && !ts.forEachChild(node, (child) => !isConstant(project, child)));
}
