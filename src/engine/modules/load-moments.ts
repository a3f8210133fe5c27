// When a file's own top level gets to a piece of its code, by syntax alone. Calls are followed within the file.
import { ts } from "ts-morph";
import { runsOnRender } from "../program/components";
import { hasModifier, isAccess, outermost } from "../program/nodes";
import { cached } from "../workspace/cached";

/** The function, instance field or script of a component's instance that holds this node. */
function holderOf(node: ts.Node): ts.Node | undefined {
  const isInstanceField = (outer: ts.Node): boolean =>
    ts.isPropertyDeclaration(outer) && !hasModifier(outer, ts.SyntaxKind.StaticKeyword);
  const isRendering = (outer: ts.Node): boolean =>
    outer.parent?.kind === ts.SyntaxKind.SourceFile && runsOnRender(outer);
  return ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || isInstanceField(outer) || isRendering(outer));
}

export const runsLater = (node: ts.Node): boolean => holderOf(node) !== undefined;

const identifiers = new WeakMap<ts.SourceFile, Map<string, ts.Identifier[]>>();

function identifiersIn(source: ts.SourceFile): Map<string, ts.Identifier[]> {
  const byName = new Map<string, ts.Identifier[]>();
  const pending: ts.Node[] = [source];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isIdentifier(node)) cached(byName, node.text, () => []).push(node);
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return byName;
}

/** The other mentions of a variable or function, in the block that declares it. */
function mentionsOf({ name, parent }: ts.VariableDeclaration | ts.FunctionDeclaration): ts.Node[] {
  const source = parent.getSourceFile();
  const block = ts.findAncestor(parent, ts.isBlock) ?? source;
  const all = name && ts.isIdentifier(name) && cached(identifiers, source, () => identifiersIn(source)).get(name.text);
  return (all || []).filter(
    (mention) =>
      block.pos <= mention.pos &&
      mention.end <= block.end &&
      !("name" in mention.parent && mention.parent.name === mention),
  );
}

function methodCalledBy(node: ts.Node): string {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) ? node.expression.name.text : "";
}

/** The calls that run a function there and then, and, of the methods that match, those that are given it. */
function callsOf(holder: ts.Node, methods: RegExp): ts.Node[] {
  if (!ts.isFunctionLike(holder) || ("asteriskToken" in holder && holder.asteriskToken)) return [];
  const { parent } = outermost(holder);
  const declaration = ts.isFunctionDeclaration(holder) ? holder : ts.isVariableDeclaration(parent) && parent;
  return (declaration ? mentionsOf(declaration) : [holder]).map(outermost).flatMap((callee) => {
    const call = callee.parent;
    return ts.isCallExpression(call) && (call.expression === callee || methods.test(methodCalledBy(call)))
      ? [call]
      : [];
  });
}

const promiseMethods = /^(?:then|catch|finally)$/;

/** The code that cannot go on, or settle, before this promise has. */
function waitersOf(promise: ts.Node): ts.Node[] {
  const node = outermost(promise);
  const { parent } = node;
  const isAwaited = ts.isAwaitExpression(parent) || (ts.isForOfStatement(parent) && parent.awaitModifier);
  if (isAwaited || ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const holder = holderOf(parent);
    return holder ? callsOf(holder, /^(?:then|catch|finally|map)$/) : [];
  }
  if (ts.isVariableDeclaration(parent)) return mentionsOf(parent);
  if (ts.isPropertyAccessExpression(parent))
    return promiseMethods.test(methodCalledBy(parent.parent)) ? [parent.parent] : [];
  const isPassedOn =
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) && /^(?:&&|\|\||\?\?)$/.test(parent.operatorToken.getText())) ||
    (ts.isCallExpression(parent) && /^Promise\.(?:all|allSettled|any|race|resolve)$/.test(parent.expression.getText()));
  return isPassedOn ? [parent] : [];
}

function earliest(nodes: Iterable<ts.Node>, counts: (node: ts.Node) => boolean): number | undefined {
  const offsets = [...nodes].filter((node) => counts(node) && !runsLater(node)).map((node) => node.getStart());
  return offsets.length > 0 ? offsets.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** The offset at which the top level first waits for this promise, if it does. */
export function whenAwaited(promise: ts.Node): number | undefined {
  if (!promise.getSourceFile().text.includes("await")) return undefined;
  const waiting = new Set([promise]);
  for (const node of waiting) for (const waiter of waitersOf(node)) waiting.add(waiter);
  return earliest(waiting, (node) => {
    const { parent } = outermost(node);
    return ts.isAwaitExpression(parent) || (ts.isForOfStatement(parent) && parent.awaitModifier !== undefined);
  });
}

/** Whether a mention of a namespace looks into it. Handing it on does not. */
function looksInto(mention: ts.Node): boolean {
  const node = outermost(mention);
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node;
  if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
  if (ts.isCallExpression(parent)) return /^(?:Object|Reflect|JSON)\./.test(parent.expression.getText());
  return ts.isSpreadAssignment(parent) || ts.isForInStatement(parent);
}

/** The offset at which the top level first looks into a namespace with these mentions, if it does. */
export function whenRead(mentions: readonly ts.Node[]): number | undefined {
  const aliases = new Set(mentions);
  for (const mention of aliases) {
    const { parent } = outermost(mention);
    if (ts.isVariableDeclaration(parent)) for (const alias of mentionsOf(parent)) aliases.add(alias);
  }
  const running = new Set([...aliases].filter(looksInto));
  for (const node of running) {
    const holder = holderOf(node);
    const decorator = ts.findAncestor(node, (outer) => (outer === holder ? "quit" : ts.isDecorator(outer)));
    // A member's decorator runs with its class.
    const owner = decorator && ts.findAncestor(decorator, ts.isClassLike);
    for (const next of owner ? [owner] : holder ? callsOf(holder, /^(?:map|forEach|filter|reduce)$/) : [])
      running.add(next);
  }
  return earliest(running, () => true);
}
