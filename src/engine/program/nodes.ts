// What both the import graph and the analyses ask of a single node.
import { ts } from "ts-morph";
import type { Place } from "../workspace/place";
import { fileOffsetOf } from "./components";
import { writtenInTemplate } from "./template-sources";

export function placeInSource(source: ts.SourceFile, offset: number): Place {
  const written = writtenInTemplate(source, offset);
  if (written) return written.place;
  const { line, character } = source.getLineAndCharacterOfPosition(fileOffsetOf(source, offset));
  return { file: source.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): Place {
  return placeInSource(node.getSourceFile(), node.getStart());
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

/** A class's own constructor with a body, not its overloads. */
export function constructorIn(declaration: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return declaration.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** The `"use …"` lines that open a file or a body. */
export function directivesOf({ statements }: ts.SourceFile | ts.Block): ts.Statement[] {
  const end = statements.findIndex((node) => !isDirective(node));
  return statements.slice(0, end < 0 ? undefined : end);
}

export function isJsxTag(node: ts.Node): boolean {
  return ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
}

export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** Whether a name is that of a type parameter of a class or function around it. */
export function namesTypeParameter(name: ts.EntityName): boolean {
  const declaresIt = (outer: ts.Node): boolean =>
    (ts.isClassLike(outer) || ts.isFunctionLike(outer)) &&
    (outer.typeParameters?.some((parameter) => parameter.name.text === name.getText()) ?? false);
  return ts.findAncestor(name, declaresIt) !== undefined;
}

/** Whether a node lies in a declaration file or under `declare`, and so compiles to nothing. */
export function isAmbient(node: ts.Node): boolean {
  const isDeclared = (outer: ts.Node): boolean =>
    ts.isSourceFile(outer) ? outer.isDeclarationFile : hasModifier(outer, ts.SyntaxKind.DeclareKeyword);
  return ts.findAncestor(node, isDeclared) !== undefined;
}

type Transparent = ts.ParenthesizedExpression | ts.AssertionExpression | ts.NonNullExpression | ts.SatisfiesExpression;

function isTransparent(node: ts.Node): node is Transparent {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** An expression without the parentheses, casts and `!` around it. */
export function unwrapped(expression: ts.Expression): ts.Expression {
  return isTransparent(expression) ? unwrapped(expression.expression) : expression;
}

/** An expression with the parentheses, casts and `!` around it. */
export function outermost(node: ts.Node): ts.Node {
  return isTransparent(node.parent) && node.parent.expression === node ? outermost(node.parent) : node;
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The name that follows a node after a dot, with the node that holds both. */
export function nextLink(node: ts.Node): { node: ts.Node; name: ts.MemberName } | undefined {
  const { parent } = node;
  if (ts.isQualifiedName(parent) && parent.left === node) return { node: parent, name: parent.right };
  const isMember = ts.isPropertyAccessExpression(parent) && parent.expression === node;
  return isMember ? { node: parent, name: parent.name } : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether an expression is assigned, counted up or down, deleted, or filled by destructuring or a loop. */
export function isWritten(expression: ts.Node): boolean {
  const node = outermost(expression);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isWritten(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node && isWritten(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}
