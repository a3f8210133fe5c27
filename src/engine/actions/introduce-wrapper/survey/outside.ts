// Files that are not moved onto the adapter, but import one that is. They keep their real objects.
import { ts } from "ts-morph";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, isAccess, unwrapped } from "../../../analysis/syntax";
import { isLoose } from "../../../analysis/types/kinds";
import { isPlain } from "../../../analysis/types/tree";
import { directUsesOf } from "../../../analysis/uses/direct";
import { canConvert, converts } from "../../../transforms/convert-value/limits";
import type { Value } from "./ground";
import { useObject } from "./member-uses";
import { arrivesUnwrapped, leavesScope } from "./obstacles";
import type { Findings } from "./survey";
import { widen } from "./widening";

/** The expressions that give a declaration its value. */
function sourcesOf(declaration: ts.Node): readonly ts.Expression[] {
  const { parent } = declaration;
  if (ts.isBindingElement(declaration)) return sourcesOf(parent.parent);
  if ("type" in declaration && declaration.type) return [];
  if (ts.isParameter(declaration)) return ts.isCallExpression(parent.parent) ? [parent.parent.expression] : [];
  if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent)) return [parent.parent.expression];
  if (ts.isFunctionLike(declaration))
    return descendants(declaration, ts.isReturnStatement).flatMap((next) => next.expression ?? []);
  return ts.hasOnlyExpressionInitializer(declaration) && declaration.initializer ? [declaration.initializer] : [];
}

function comesFromScope(findings: Findings, expression: ts.Expression, seen = new Set<ts.Node>()): boolean {
  const node = unwrapped(expression);
  const follow = (next: ts.Expression): boolean => !seen.has(next) && comesFromScope(findings, next, seen.add(next));
  if (ts.isAwaitExpression(node) || ts.isCallOrNewExpression(node)) return follow(node.expression);
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) return follow(node.body);
  if (isAccess(node) && follow(node.expression)) return true;
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  const declaration = ts.isMemberName(name) ? symbolAt(findings.boundary.checker, name)?.valueDeclaration : undefined;
  return (
    declaration !== undefined &&
    (findings.boundary.ground.isInScope(declaration) || sourcesOf(declaration).some(follow))
  );
}

/** Records what such a file does with a wrapper that it gets, and where it passes a real object in instead. */
export function surveyOutside(findings: Findings, { node, type }: Value): void {
  const { boundary, obstacles } = findings;
  const { checker } = boundary;
  const { parent } = node;
  const held = boundary.wrappedIn(type);
  if (held.length === 0) return;
  const origins = ts.isExpression(node) ? [node] : sourcesOf(parent);
  const call = ts.isCallOrNewExpression(parent) && parent.expression !== node ? parent : undefined;
  const goesIn = call !== undefined && comesFromScope(findings, call.expression);
  if (!origins.some((origin) => comesFromScope(findings, origin))) {
    const tree = boundary.treeOf(type, "out");
    if (!goesIn || !converts(boundary, tree, "out")) return;
    // Only to forward everything is a file edited that was to stay as it is.
    if ((boundary.choices.forwardsAll || held.some(({ home }) => home)) && canConvert(boundary, tree, "out"))
      findings.crossings.set(node, { tree, direction: "out" });
    else obstacles.push(...held.map((wrapped) => arrivesUnwrapped(node, wrapped)));
    return;
  }
  findings.outside.add(node);
  const uses = directUsesOf(checker, node);
  for (const wrapped of boundary.wrappedAmong(type))
    for (const use of uses ?? []) useObject(findings, wrapped, node, use);
  const isTakenApart = ts.isVariableDeclaration(parent) && !parent.type;
  if (uses || goesIn || isTakenApart || !ts.isExpression(node) || ts.isAwaitExpression(parent)) return;
  const expected = checker.getContextualType(node);
  if (!expected || isLoose(expected)) return;
  if (isPlain(boundary.treeOf(expected, "in", { given: [type] }))) widen(findings, node, type, expected);
  else obstacles.push(...held.map((wrapped) => leavesScope(node, wrapped)));
}
