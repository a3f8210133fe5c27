// Files that are not moved onto the adapter, but import one that is. They keep their real objects.
import { ts } from "ts-morph";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, isAccess, unwrapped } from "../../../analysis/syntax";
import type { Crossing, Findings } from "./findings";
import { useObject } from "./member-uses";
import { leavesScope } from "./obstacles";
import { isPlain, shapeOf } from "./shape";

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
  return declaration !== undefined && (findings.isInScope(declaration) || sourcesOf(declaration).some(follow));
}

/**
 * Records what such a file does with a wrapper that it gets. Where it passes a real object in instead, that satisfies
 * the interface as it is, and the result says how to wrap it should that be needed.
 */
export function surveyOutside(findings: Findings, node: ts.Node, type: ts.Type): Crossing | undefined {
  const { boundary } = findings;
  const { parent } = node;
  const [held] = boundary.wrappedIn(type);
  if (!held) return undefined;
  const origins = ts.isExpression(node) ? [node] : sourcesOf(parent);
  const call = ts.isCallOrNewExpression(parent) && parent.expression !== node ? parent : undefined;
  const goesIn = call !== undefined && comesFromScope(findings, call.expression);
  if (!origins.some((origin) => comesFromScope(findings, origin))) {
    const shape = shapeOf(type, { boundary, direction: "out", discovers: false });
    return goesIn && !isPlain(shape) ? { shape, direction: "out" } : undefined;
  }
  const isUsed = boundary.wrappedAmong(type).map((wrapped) => useObject(findings, wrapped, node))[0];
  if (isUsed || goesIn || !ts.isExpression(node)) return undefined;
  const expected = ts.isAwaitExpression(parent) ? undefined : boundary.checker.getContextualType(node);
  const isTakenApart = ts.isVariableDeclaration(parent) && !parent.type;
  if (expected && !isTakenApart) findings.obstacles.push(leavesScope(node, held));
  return undefined;
}
