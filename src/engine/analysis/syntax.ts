// Questions that a tree answers with no type checker.
import { ts } from "ts-morph";
import type { Span } from "../workspace/place";

/** Every node at or under `root` that passes the test, in source order. */
export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[];
export function descendants(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[];
export function descendants(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The innermost node at an offset, or the name that ends there. */
export function nodeAt(source: ts.SourceFile, offset: number): ts.Node {
  const innermost = (at: number): ts.Node => {
    let node: ts.Node = source;
    for (;;) {
      const child = ts.forEachChild(node, (next) => (next.end > at && next.getStart(source) <= at ? next : undefined));
      if (!child) return node;
      node = child;
    }
  };
  const here = innermost(offset);
  if (ts.isMemberName(here) || offset === 0) return here;
  const before = innermost(offset - 1);
  return ts.isMemberName(before) && before.end === offset ? before : here;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

/** The statement at the top of its file that holds a node. */
export function topStatementOf(node: ts.Node): ts.Statement {
  const top = node
    .getSourceFile()
    .statements.find((statement) => statement.pos <= node.pos && node.end <= statement.end);
  if (!top) throw new Error(`A ${ts.SyntaxKind[node.kind]} lies in no statement.`);
  return top;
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

/** Whether an identifier looks a name up in its scope, rather than declaring one or naming a member or label. */
export function isLookup(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === name;
  }
  if (ts.isQualifiedName(parent)) return parent.left === name && !isImportQualifier(parent);
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]|-/.test(name.text);
  if (ts.isImportTypeNode(parent) || ts.isJsxNamespacedName(parent) || ts.isTypePredicateNode(parent)) return false;
  const slots: Partial<Record<"name" | "propertyName" | "label", ts.Node>> & ts.Node = parent;
  return slots.name !== name && slots.propertyName !== name && slots.label !== name;
}

function isImportQualifier(name: ts.Node): boolean {
  return ts.isQualifiedName(name) ? isImportQualifier(name.parent) : ts.isImportTypeNode(name);
}

const indexes = new WeakMap<ts.SourceFile, Map<string, ts.Node[]>>();

/** Every identifier and string in a file, by its text. */
export function namesIn(source: ts.SourceFile): ReadonlyMap<string, readonly ts.Node[]> {
  const known = indexes.get(source);
  if (known) return known;
  const index = new Map<string, ts.Node[]>();
  for (const node of descendants(source, (next) => ts.isMemberName(next) || ts.isStringLiteralLike(next))) {
    const same = index.get(node.text);
    if (same) same.push(node);
    else index.set(node.text, [node]);
  }
  indexes.set(source, index);
  return index;
}
