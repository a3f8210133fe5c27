// Where the values of a file are, and where they come from.
import { ts } from "ts-morph";
import { symbolAt, unionParts } from "../symbols";
import { descendants, isAccess, isLookup, unwrapped } from "../syntax";
import { typeFinder, unkeyed } from "../types/holds";
import { nameSymbolOf, typeArgumentsOf } from "../types/kinds";
import { isContainer } from "./paths";

/** An expression or a pattern that may be an object. */
export interface TypedValue {
  readonly node: ts.Node;
  readonly type: ts.Type;
}

/** Each comes after those inside it, so that a callee is known before its arguments are looked at. */
export function valuesIn(checker: ts.TypeChecker, source: ts.SourceFile): TypedValue[] {
  const values: TypedValue[] = [];
  const mayHoldObjects =
    ts.TypeFlags.Object |
    ts.TypeFlags.Intersection |
    ts.TypeFlags.TypeParameter |
    ts.TypeFlags.Any |
    ts.TypeFlags.Unknown |
    ts.TypeFlags.NonPrimitive;
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    ts.forEachChild(node, visit);
    const isPattern = ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
    const isValue = ts.isIdentifier(node) ? isLookup(node) : ts.isExpression(node) && !ts.isLiteralExpression(node);
    const type = isPattern || (isValue && !ts.isSpreadElement(node)) ? checker.getTypeAtLocation(node) : undefined;
    if (type && unionParts(type).some(({ flags }) => flags & mayHoldObjects)) values.push({ node, type });
  };
  visit(source);
  return values;
}

/** The expressions that give a declaration its value, and so its type. None where a type is written. */
export function inferredFrom(declaration: ts.Node): readonly ts.Expression[] {
  const { parent } = declaration;
  if (ts.isBindingElement(declaration)) return inferredFrom(parent.parent);
  if ("type" in declaration && declaration.type) return [];
  if (ts.isParameter(declaration)) return ts.isCallExpression(parent.parent) ? [parent.parent.expression] : [];
  if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent)) return [parent.parent.expression];
  if (ts.isFunctionLike(declaration))
    return descendants(declaration, ts.isReturnStatement).flatMap((next) => next.expression ?? []);
  return ts.hasOnlyExpressionInitializer(declaration) && declaration.initializer ? [declaration.initializer] : [];
}

/** Whether an expression has its type from a declaration that passes the test, however many inferences lie between. */
export function comesFrom(
  checker: ts.TypeChecker,
  start: ts.Expression,
  test: (declaration: ts.Node) => boolean,
): boolean {
  const seen = new Set<ts.Node>();
  const follow = (expression: ts.Expression): boolean => {
    const node = unwrapped(expression);
    if (seen.has(node)) return false;
    seen.add(node);
    if (ts.isAwaitExpression(node) || ts.isCallOrNewExpression(node)) return follow(node.expression);
    if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) return follow(node.body);
    if (isAccess(node) && follow(node.expression)) return true;
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    const declaration = ts.isMemberName(name) ? symbolAt(checker, name)?.valueDeclaration : undefined;
    return declaration !== undefined && (test(declaration) || inferredFrom(declaration).some(follow));
  };
  return follow(start);
}

/** The names of the types whose values the code gets hold of, alone or in containers. A dropped result does not count. */
export function typesMetIn(checker: ts.TypeChecker, values: readonly TypedValue[]): Set<ts.Symbol | undefined> {
  const isDropped = ({ parent }: ts.Node): boolean =>
    ts.isExpressionStatement(parent) || (ts.isAwaitExpression(parent) && isDropped(parent));
  const itemsIn = typeFinder(checker, {
    matches: (type) => !type.isUnion() && !isContainer(checker, type),
    partsOf: (type) => unkeyed(typeArgumentsOf(checker, type)),
  });
  const types = values.flatMap(({ node, type }) => (isDropped(node) ? [] : itemsIn(type).found));
  return new Set(types.map(({ type }) => nameSymbolOf(type)));
}
