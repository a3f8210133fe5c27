// What becomes of a promise.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { referencesTo } from "../references";
import { hasModifier, isAccess, outermost } from "../syntax";
import { accessOn, invocationOf } from "./direct";

/**
 * Whether a promise gets a handler as soon as it is made. Only then can one that is derived from it take its place:
 * its maker may have handled a rejection of its own promise, which in the derived one would be a crash.
 */
export function isHandledAtOnce(project: TypedProject, promise: ts.Node, depth = 0): boolean {
  const node = outermost(promise);
  const { parent } = node;
  if (ts.isAwaitExpression(parent) || accessOn(node)) return true;
  if (ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent))
    return isHandledAtOnce(project, parent, depth);
  if (ts.isCallExpression(parent)) return /^Promise\.(all|allSettled|race|any)$/.test(parent.expression.getText());
  const owner =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!owner || hasModifier(owner, ts.SyntaxKind.AsyncKeyword)) return owner !== undefined;
  const outer = owner.parent;
  if (ts.isCallExpression(outer) && ts.isPropertyAccessExpression(outer.expression)) {
    const { text } = outer.expression.name;
    return (
      text === "then" || (text === "map" && ts.isCallExpression(outer.parent) && isHandledAtOnce(project, outer, depth))
    );
  }
  const name = ts.isVariableDeclaration(outer) ? outer.name : owner.name;
  const symbol = name && depth < 4 ? project.checker.getSymbolAtLocation(name) : undefined;
  const calls = (symbol ? referencesTo(project, symbol) : [node]).map((use) =>
    invocationOf(isAccess(use.parent) && use.parent.expression !== use ? use.parent : use),
  );
  return calls.every((call) => call && isHandledAtOnce(project, call, depth + 1));
}
