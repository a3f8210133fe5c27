// How is a value used, and does it leave our sight?
//
//   const job = client.submit();            the value
//   reply({ job });                         at the path ["job"], into the parameter `body`
//   function reply<T>(body: T) {
//     return JSON.stringify([body]);        at the path ["[]", "job"], into code that is not known to be safe: unseen
//   }
//
// It follows the value through variables, fields, collections, and the project's functions, whatever their types say.
// It does not tell one call of a function from another, so it may find a use too many. What it cannot follow is a use
// of the kind "unseen", which every caller has to handle.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { usesOfClass } from "../constructions";
import { isAssignment, isWritten, outermost } from "../syntax";
import { followArgument, passItems, safeBuiltInAt } from "./calls";
import { accessOn, directUsesOf, invocationOf, isTested, keysOf, type Use } from "./direct";
import { inItem, ITEM, RESULT, SOME_FIELD, type Path } from "./paths";
import { followAssignment } from "./storing";
import { Trail, type Injecting, type Watch } from "./trail";

export type { Use };

export interface Following {
  /** Where the value sits in the one that is given. By default it is that one. */
  readonly path?: Path;
  /** The value's type, where there is a path. */
  readonly type?: ts.Type;
  readonly watches?: Watch;
}

const { SyntaxKind } = ts;

const choices = new Set([SyntaxKind.BarBarToken, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.QuestionQuestionToken]);

function takeItem(trail: Trail, target: ts.Node, path: Path, follow: (inner: Path) => void): void {
  for (const inner of trail.itemPaths(trail.checker.getTypeAtLocation(target), path)) follow(inner);
}

function takePattern(trail: Trail, pattern: ts.BindingPattern, path: Path): void {
  const [key = "", ...rest] = path;
  for (const element of pattern.elements) {
    if (!ts.isBindingElement(element)) continue;
    const { name, dotDotDotToken } = element;
    const names = ts.isObjectBindingPattern(pattern) ? keysOf(trail.checker, element) : undefined;
    if (dotDotDotToken) trail.bind(name, path);
    else if (key === ITEM) takeItem(trail, name, path, (inner) => trail.bind(name, inner));
    else if (ts.isArrayBindingPattern(pattern)) trail.lose(pattern);
    else if (key === SOME_FIELD || (names?.includes(key) ?? true)) trail.bind(name, rest);
  }
}

/** Of a function or class that gives the value, only the language's own members lead to it. A static one is the project's code. */
function takeOfFunction(trail: Trail, access: ts.AccessExpression, path: Path): void {
  const [name, other] = keysOf(trail.checker, access) ?? [];
  const call = invocationOf(access);
  if (name === undefined || other !== undefined) return trail.lose(access);
  if (call && /^(?:bind|call|apply)$/.test(name)) return trail.reach(call, name === "bind" ? path : path.slice(1));
  if (/^(?:bind|call|apply|prototype|constructor|__proto__|valueOf)$/.test(name)) trail.lose(access);
}

function takeMember(trail: Trail, access: ts.AccessExpression, path: Path): void {
  const { checker } = trail;
  const [key = "", ...rest] = path;
  const call = invocationOf(access);
  if (isWritten(access)) return;
  if (key === RESULT) return takeOfFunction(trail, access, path);
  if (key !== ITEM) {
    if (key === SOME_FIELD || (keysOf(checker, access)?.includes(key) ?? true)) trail.reach(access, rest);
  } else if (!call) takeItem(trail, access, path, (inner) => trail.reach(access, inner));
  else {
    const known = ts.isCallExpression(call) ? safeBuiltInAt(checker, call) : undefined;
    if (!known || !ts.isCallExpression(call)) return trail.lose(access, ts.isCallExpression(call) ? call : undefined);
    if (known.compares) trail.uses.push({ kind: "compared", at: access, other: call.arguments[0] });
    passItems(trail, call, path);
  }
}

/** Follows the value out of what holds it, where the code takes that apart. False where the holder is passed on. */
function takeApart(trail: Trail, node: ts.Node, path: Path): boolean {
  const { parent } = node;
  const [key, ...rest] = path;
  const [access, call] = [accessOn(node), invocationOf(node)];
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) takePattern(trail, node, path);
  else if (access) takeMember(trail, access, path);
  else if (call && key === RESULT) trail.reach(call, rest);
  else if (ts.isSpreadAssignment(parent)) trail.reach(parent.parent, path);
  else if (key === ITEM && ts.isAwaitExpression(parent))
    takeItem(trail, parent, path, (inner) => trail.reach(parent, inner));
  else if (key === ITEM && ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    for (const { name } of parent.initializer.declarations)
      takeItem(trail, name, path, (inner) => trail.bind(name, inner));
  } else if (key === ITEM && ts.isSpreadElement(parent)) passOn(trail, parent, path);
  else if (key === ITEM && ts.isYieldExpression(parent)) passOn(trail, node, path);
  else {
    const uses = directUsesOf(trail.checker, node);
    // Turning a list into text turns its items into text.
    if (uses?.some(({ kind }) => kind === "implied")) trail.lose(node);
    return uses !== undefined;
  }
  return true;
}

function passOperand(trail: Trail, node: ts.Node, parent: ts.BinaryExpression, path: Path): void {
  const { kind } = parent.operatorToken;
  if (kind === SyntaxKind.CommaToken && parent.left === node) return;
  const assigns =
    isAssignment(parent) &&
    (kind === SyntaxKind.EqualsToken || /^(\?\?|\|\||&&)=$/.test(parent.operatorToken.getText()));
  if (assigns && parent.right === node) followAssignment(trail, parent.left, path);
  if (assigns || choices.has(kind) || kind === SyntaxKind.CommaToken) trail.reach(parent, path);
  else trail.lose(node);
}

function passIntoLiteral(
  trail: Trail,
  entry: ts.PropertyAssignment | ts.ShorthandPropertyAssignment,
  path: Path,
): void {
  const { name, parent: literal } = entry;
  const key = ts.isComputedPropertyName(name) ? SOME_FIELD : name.text;
  trail.reach(literal, [key, ...path]);
  // The literal's own methods read it through `this`.
  if (key !== SOME_FIELD && literal.properties.some(ts.isFunctionLike))
    trail.read(trail.checker.getTypeAtLocation(literal).getProperty(key), entry, path);
}

/** The expression is used as a whole: stored, passed, returned or made part of more. */
function passOn(trail: Trail, node: ts.Expression | ts.Node, path: Path): void {
  const { parent } = node;
  const owner = ts.findAncestor(parent, ts.isFunctionLike);
  const isSame =
    outermost(node) !== node ||
    ts.isAwaitExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isExpressionWithTypeArguments(parent);
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || isTested(node)) return;
  if (isSame) trail.reach(parent, path);
  else if (ts.isBinaryExpression(parent)) passOperand(trail, node, parent, path);
  else if (ts.isArrayLiteralExpression(parent)) trail.reach(parent, inItem(path));
  else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    passIntoLiteral(trail, parent, path);
  else if (ts.isCallOrNewExpression(parent) && ts.isExpression(node)) followArgument(trail, parent, node, path);
  // `const { Made } = await import(…)` names a class.
  else if (ts.isBindingElement(parent) && parent.initializer !== node) trail.bind(parent.name, path);
  else if (ts.hasOnlyExpressionInitializer(parent) && parent.initializer === node) trail.bind(parent.name, path);
  else if (owner && (ts.isReturnStatement(parent) || ts.isYieldExpression(parent) || parent === owner))
    trail.giveBack(owner, path);
  else if (ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) trail.uses.push({ kind: "compared", at: node });
  else trail.lose(node);
}

/** The uses come as they are found, so a caller that has seen enough can stop. */
function* walk(trail: Trail): Generator<Use> {
  for (let next = trail.pending.pop(); next; next = trail.pending.pop()) {
    const { node, path } = next;
    const direct = path.length === 0 ? directUsesOf(trail.checker, node) : undefined;
    trail.uses.push(...(direct ?? []));
    // A `using` declaration both uses the value and keeps it.
    const isUsedUp = direct ? !ts.isVariableDeclaration(node.parent) || !ts.isExpression(node) : false;
    if (!isUsedUp && (path.length === 0 || !takeApart(trail, node, path))) passOn(trail, node, path);
    yield* trail.uses.splice(0);
  }
  yield* trail.uses;
}

/** The uses of an expression's value, or of what a pattern, a parameter or a variable gets. */
export function usesOf(project: TypedProject, start: ts.Node, { path = [], type, watches }: Following = {}): Use[] {
  const trail = new Trail(project, type ?? project.checker.getTypeAtLocation(start), watches ?? (() => false));
  if (ts.isParameter(start) || ts.isVariableDeclaration(start) || ts.isBindingElement(start))
    trail.bind(start.name, path);
  else trail.pending.push({ node: start, path });
  return [...walk(trail)];
}

/** The uses of what a variable or a field holds. */
export function usesOfSymbol(project: TypedProject, symbol: ts.Symbol, at: ts.Node): Use[] {
  const trail = new Trail(project, project.checker.getTypeOfSymbol(symbol), () => false);
  trail.read(symbol, at, []);
  return [...walk(trail)];
}

/** The uses of all objects of a class of the project, and of its subclasses. */
export function usesOfInstances(
  project: TypedProject,
  owner: ts.ClassLikeDeclaration,
  isInjecting?: Injecting,
): Iterable<Use> {
  const trail = new Trail(project, project.checker.getTypeAtLocation(owner), () => false, isInjecting);
  trail.reachInstances(owner, []);
  // An object that a container or the package's user makes comes in through a parameter.
  for (const { parent: type } of usesOfClass(project, owner).references)
    if (ts.isTypeReferenceNode(type) && ts.isParameter(type.parent) && "body" in type.parent.parent)
      trail.bind(type.parent.name, []);
  return walk(trail);
}

/** Whether a use can tell an object from another that has just the members which the code names. */
export function seesWhole(use: Use): use is Use & { kind: "whole" | "unseen" } {
  return use.kind === "whole" || use.kind === "unseen";
}
