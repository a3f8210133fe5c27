// When code runs, from its tree alone.
import { ts } from "ts-morph";
import { descendants, hasModifier, outermost } from "../syntax";

function isInstanceField(node: ts.Node): node is ts.PropertyDeclaration {
  return ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
}

/** Whether `part` waits until its parent is called or constructed. A computed name or a decorator does not. */
function isDeferred(part: ts.Node): boolean {
  const { parent } = part;
  if (isInstanceField(parent)) return part === parent.initializer;
  return ts.isFunctionLike(parent) && part !== parent.name && !ts.isDecorator(part);
}

/** The function or instance field whose run evaluates a node. At the top level, its file. */
export function runnerOf(node: ts.Node): ts.Node {
  const part = ts.findAncestor(node, (next) => next.parent !== undefined && isDeferred(next));
  return part?.parent ?? node.getSourceFile();
}

/** The function, class member or file that gives `this` its meaning at a node. */
export function thisScopeOf(node: ts.Node): ts.Node {
  const part = ts.findAncestor(node, (next) => {
    const { parent } = next;
    if (!parent || ts.isArrowFunction(parent)) return false;
    const isInitializer = ts.isPropertyDeclaration(parent) && next === parent.initializer;
    return isInitializer || ts.isClassStaticBlockDeclaration(parent) || isDeferred(next);
  });
  return part?.parent ?? node.getSourceFile();
}

export function isThis(node: ts.Node): node is ts.ThisExpression {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

/** The first `this` or `super` that depends on how a function is called. */
export function ownThisIn(scope: ts.Node): ts.Node | undefined {
  const candidates = descendants(scope, (node) => isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword);
  return candidates.find((node) => thisScopeOf(node) === scope);
}

/** `root` and the nodes under it that are evaluated with it: no types, and nothing inside a function. */
export function evaluatedWith(root: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    found.push(node);
    ts.forEachChild(node, (child) => {
      if (!isDeferred(child) && (!ts.isTypeNode(child) || ts.isExpressionWithTypeArguments(child))) visit(child);
    });
  };
  visit(root);
  return found;
}

/** The parts of `root` that can be evaluated before `node` is. A loop around the node counts as a whole. */
export function evaluatedBefore(node: ts.Node, root: ts.Node): ts.Node[] {
  const earlier: ts.Node[] = [];
  for (let part = node; part !== root; part = part.parent) {
    const { parent } = part;
    if (ts.isIterationStatement(parent, false)) earlier.push(parent);
    else if (ts.isIfStatement(parent) && part !== parent.expression) earlier.push(parent.expression);
    else if (ts.isConditionalExpression(parent) && part !== parent.condition) earlier.push(parent.condition);
    else ts.forEachChild(parent, (sibling) => void (sibling.end <= part.pos && earlier.push(sibling)));
  }
  return earlier;
}

const shortCircuits = new Set([
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
]);

function followsItsParent(part: ts.Node): boolean {
  const { parent } = part;
  if (ts.isBinaryExpression(parent)) return part === parent.left || !shortCircuits.has(parent.operatorToken.kind);
  if (ts.isConditionalExpression(parent)) return part === parent.condition;
  if (
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isForOfStatement(parent) ||
    ts.isOptionalChain(parent)
  ) {
    return part === parent.expression;
  }
  const isOptional = ts.isIterationStatement(parent, false) || ts.isBindingElement(parent) || ts.isParameter(parent);
  return !isOptional && !ts.isTryStatement(parent) && !ts.isLabeledStatement(parent) && !isDeferred(part);
}

/** Whether each run of `root` that throws nothing evaluates `node` exactly once, with no `try` around it. */
export function isEvaluatedOnce(node: ts.Node, root: ts.Node): boolean {
  for (let part = node; part !== root; part = part.parent) if (!followsItsParent(part)) return false;
  return !evaluatedBefore(node, root).flatMap(evaluatedWith).some(ts.isReturnStatement);
}

/** Whether other code can run while this node waits. */
export function isSuspension(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.AwaitUsing) === ts.NodeFlags.AwaitUsing;
  const isAsyncLoop = ts.isForOfStatement(node) && node.awaitModifier !== undefined;
  return isAsyncLoop || ts.isAwaitExpression(node) || ts.isYieldExpression(node);
}

export type AnyCall = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export function isCall(node: ts.Node): node is AnyCall {
  return ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

export function calleeOf(call: AnyCall): ts.Expression {
  return ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
}

/** The call that has this expression as its callee. */
export function callOf(callee: ts.Node): ts.CallExpression | undefined {
  const whole = outermost(callee);
  return ts.isCallExpression(whole.parent) && whole.parent.expression === whole ? whole.parent : undefined;
}

/** The expression that a name ends: `a.b` for its `b`, `a["b"]` for its key. */
export function expressionOf(name: ts.Node): ts.Node {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent;
  const isKey = ts.isElementAccessExpression(parent) && parent.argumentExpression === name;
  return isKey && ts.isStringLiteralLike(name) ? parent : name;
}
