// Questions that a tree answers with no type checker.
import { ts } from "ts-morph";
import type { Span } from "../workspace/place";

export type Call = ts.CallExpression | ts.NewExpression;

export {
  constructorIn,
  decoratorsOf,
  hasModifier,
  isAccess,
  isAssignment,
  isWritten,
  outermost,
  unwrapped,
} from "../program/nodes";

/** Every node at or under `root` that passes the test, in source order. */
export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[];
export function descendants(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[];
export function descendants(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  // No recursion: a generated `a + b + …` is as deep as it is long.
  const pending = [root];
  const push = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (test(node)) found.push(node);
    const first = pending.length;
    ts.forEachChild(node, push);
    if (pending.length > first + 1) pending.splice(first).reverse().forEach(push);
  }
  return found;
}

/** Whether one of these functions, or of the variables that hold one, reads the `this` that it is called with. */
export function readsOwnThis(holders: readonly ts.Node[]): boolean {
  const isOwnThis = (node: ts.Node): boolean => {
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return false;
    const owner = ts.findAncestor(
      node,
      (outer) => ts.isClassLike(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)),
    );
    return holders.some((top) => top === owner || top === owner?.parent);
  };
  return holders.some((node) => descendants(node, isOwnThis).length > 0);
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

/** The top-level statement at a cursor, or the one that ends there. */
export function statementAt(source: ts.SourceFile, offset: number): ts.Statement | undefined {
  return source.statements.findLast(
    (node) => node.pos <= offset && offset <= node.end && node.getStart(source) <= offset,
  );
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** The statement at the top of its file that holds a node. */
export function topStatementOf(node: ts.Node): ts.Statement {
  const top = node
    .getSourceFile()
    .statements.find((statement) => statement.pos <= node.pos && node.end <= statement.end);
  if (!top) throw new Error(`A ${ts.SyntaxKind[node.kind]} lies in no statement.`);
  return top;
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

/** The values that an expression chooses between with `?:`, or else the expression itself. */
export function branchValuesOf(value: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(value)) return branchValuesOf(value.expression);
  return ts.isConditionalExpression(value) ? [value.whenTrue, value.whenFalse].flatMap(branchValuesOf) : [value];
}
