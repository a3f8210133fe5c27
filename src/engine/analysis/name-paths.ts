// A chain of names that leads to a value: `a`, `a.b.c`, or `this.a`.
import { ts } from "ts-morph";
import { isThis, thisScopeOf } from "./effects/evaluation";
import { symbolAt } from "./symbols";
import { isAccess, isLookup } from "./syntax";

export type NamePath = ts.Identifier | ts.ThisExpression | ts.PropertyAccessExpression;

/** A path's steps from its root on: `a`, `a.b`, `a.b.c`. */
export function stepsOf(path: NamePath): NamePath[] {
  return ts.isPropertyAccessExpression(path) && isNamePath(path.expression)
    ? [...stepsOf(path.expression), path]
    : [path];
}

export function rootOf(path: NamePath): NamePath {
  return stepsOf(path)[0] ?? path;
}

export function lastNameOf(path: NamePath): ts.Node {
  return ts.isPropertyAccessExpression(path) ? path.name : path;
}

export function textOfPath(path: NamePath): string {
  return stepsOf(path)
    .map((step) => lastNameOf(step).getText())
    .join(".");
}

export function isNamePath(node: ts.Node): node is NamePath {
  if (ts.isPropertyAccessExpression(node)) return !ts.isOptionalChain(node) && isNamePath(node.expression);
  return ts.isIdentifier(node) || isThis(node);
}

/** The type that a path has before any test has narrowed it. */
export function unnarrowedTypeOf(checker: ts.TypeChecker, path: NamePath): ts.Type {
  const symbol = isThis(path) ? undefined : symbolAt(checker, lastNameOf(path));
  return symbol?.declarations?.length ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(path);
}

/** Whether two expressions are the same path, from the same variable or `this`. */
export function meansTheSame(checker: ts.TypeChecker, one: ts.Node, other: ts.Node): boolean {
  if (one.kind !== other.kind || one.getText() !== other.getText()) return false;
  if (ts.isIdentifier(one)) return isLookup(one) && symbolAt(checker, one) === symbolAt(checker, other);
  if (isThis(one)) return thisScopeOf(one) === thisScopeOf(other);
  return isAccess(one) && isAccess(other) && meansTheSame(checker, one.expression, other.expression);
}
