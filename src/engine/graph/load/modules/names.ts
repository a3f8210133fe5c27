import { ts } from "ts-morph";
import { boundNames, hasModifier, isAssignment, isWritten, unwrapped } from "../../../program/nodes";
import { cached } from "../../../workspace/cached";

export function isVar(list: ts.Node): boolean {
  return ts.isVariableDeclarationList(list) && !(list.flags & ts.NodeFlags.BlockScoped);
}

function isInstantiated(node: ts.Node): boolean {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return false;
  if (ts.isModuleDeclaration(node)) return node.body !== undefined && isInstantiated(node.body);
  return !ts.isModuleBlock(node) || node.statements.some(isInstantiated);
}

/** Whether the compiler emits nothing for a statement. */
export function isErased(node: ts.Statement): boolean {
  if (ts.isFunctionDeclaration(node)) return node.body === undefined;
  return !isInstantiated(node) || hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

/** The names that a statement or declarator binds to values in the block that holds it. */
export function declaredNames(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredNames);
  if (ts.isVariableDeclaration(node)) return boundNames(node.name);
  const isNamed =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportEqualsDeclaration(node);
  return isNamed && node.name ? [node.name.text] : [];
}

const hoisted = new WeakMap<ts.Node, string[]>();

/** The `var`s in a statement, however deep its blocks are. */
export function hoistedNames(statement: ts.Node): string[] {
  const known = hoisted.get(statement);
  if (known) return known;
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclaration(node) && isVar(node.parent)) names.push(...boundNames(node.name));
    const ownsItsNames = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node);
    if (!ownsItsNames && !ts.isExpression(node)) ts.forEachChild(node, visit);
  };
  visit(statement);
  hoisted.set(statement, names);
  return names;
}

/** An expression without parentheses, casts and type arguments. */
export function bare(node: ts.Expression): ts.Expression {
  const inner = unwrapped(node);
  return ts.isExpressionWithTypeArguments(inner) ? bare(inner.expression) : inner;
}

export function isIncrement(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** The variables and properties that an assignment's left side names, through destructuring. */
export function assignedTargets(left: ts.Expression): ts.Expression[] {
  const node = bare(left);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(assignedTargets);
  if (ts.isSpreadElement(node)) return assignedTargets(node.expression);
  if (isAssignment(node)) return assignedTargets(node.left);
  if (!ts.isObjectLiteralExpression(node)) return [node];
  return node.properties.flatMap((property) => {
    if (ts.isPropertyAssignment(property)) return assignedTargets(property.initializer);
    if (ts.isSpreadAssignment(property)) return assignedTargets(property.expression);
    return ts.isShorthandPropertyAssignment(property) ? [property.name] : [];
  });
}

const assignments = new WeakMap<ts.SourceFile, Map<string, number>>();

/** How often a file assigns a variable (`name`) or a property (`.name`). It goes by spelling, so it may count too many. */
export function timesAssigned(source: ts.SourceFile, name: string): number {
  return cached(assignments, source, () => countAssignments(source)).get(name) ?? 0;
}

function countAssignments(source: ts.SourceFile): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (name: string): void => void counts.set(name, (counts.get(name) ?? 0) + 1);
  const pending: ts.Node[] = [source];
  const add = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isIdentifier(node) && isWritten(node)) count(node.text);
    else if (ts.isPropertyAccessExpression(node) && isWritten(node)) count(`.${node.name.text}`);
    if (!ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node)) ts.forEachChild(node, add);
  }
  return counts;
}
