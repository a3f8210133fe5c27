// What the syntax around an expression does with the value itself.
import { ts } from "ts-morph";
import { arrayMutators } from "../../ecosystem/built-ins";
import { takesTitle } from "../../ecosystem/test-runners";
import { unionParts } from "../symbols";
import { isAccess, isWritten, outermost, unwrapped } from "../syntax";
import { isLoose } from "../types/kinds";

export type Invocation = ts.CallExpression | ts.NewExpression;

export type Use =
  /** One of these members is read, written or called. */
  | { readonly kind: "member"; readonly at: ts.AccessExpression | ts.BindingElement; readonly names: readonly string[] }
  /** Syntax calls the first of these members that is there. `[Symbol.iterator]` is called `__@iterator`. */
  | { readonly kind: "implied"; readonly at: ts.Node; readonly names: readonly string[] }
  | { readonly kind: "called"; readonly at: Invocation | ts.TaggedTemplateExpression }
  /** `"name" in value` */
  | { readonly kind: "has"; readonly at: ts.Node; readonly name: string }
  /** `value instanceof at` */
  | { readonly kind: "class-test"; readonly at: ts.Expression }
  /** Its identity counts: it is compared with `other`, or is a key. */
  | { readonly kind: "compared"; readonly at: ts.Node; readonly other?: ts.Expression }
  /** All its members count. `how` starts a sentence, as "A spread" does. */
  | { readonly kind: "whole"; readonly at: ts.Node; readonly how: string }
  /** It cannot be followed further. `call` gets it, where a call does. `isExported`: the package's users can. */
  | { readonly kind: "unseen"; readonly at: ts.Node; readonly call?: Invocation; readonly isExported?: boolean };

const { SyntaxKind } = ts;

export const equalities: ReadonlySet<ts.SyntaxKind> = new Set([
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
]);

const textConversions = ["__@toPrimitive", "toString", "valueOf"];

export function accessOn(node: ts.Node): ts.AccessExpression | undefined {
  return isAccess(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

export function invocationOf(callee: ts.Node): Invocation | ts.TaggedTemplateExpression | undefined {
  const outer = outermost(callee);
  const { parent } = outer;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === outer ? parent : undefined;
  return ts.isCallOrNewExpression(parent) && parent.expression === outer ? parent : undefined;
}

/** What an expression is compared with, where it stands in `===` or its kin. */
function comparedWith(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (!ts.isBinaryExpression(parent) || !equalities.has(parent.operatorToken.kind)) return undefined;
  return parent.left === node ? parent.right : parent.left;
}

/** Whether the code only asks if a value is there. */
export function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isTypeOfExpression(parent) || ts.isIfStatement(parent)) return true;
  if (ts.isWhileStatement(parent) || ts.isDoStatement(parent) || ts.isForStatement(parent)) return true;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isBinaryExpression(parent)) return false;
  const { kind } = parent.operatorToken;
  if (kind === SyntaxKind.AmpersandAmpersandToken) return parent.left === node || isTested(parent);
  if (kind === SyntaxKind.BarBarToken) return isTested(parent);
  return /^(null|undefined)$/.test(comparedWith(node)?.getText() ?? "");
}

/** Whether a value goes on from here, where it might be called, tested, named in a type or asked for a member. */
export function isPassedOn(node: ts.Node): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  if (ts.isAssertionExpression(node.parent)) return true;
  if (ts.isExpressionWithTypeArguments(parent)) return !ts.isHeritageClause(parent.parent);
  if (ts.isTypeNode(parent) || ts.isQualifiedName(parent) || ts.isJsxClosingElement(parent)) return false;
  return !isTestedFor(whole) && !isTested(whole) && !accessOn(whole) && !invocationOf(whole);
}

function isTitleOfTest(mention: ts.Node): boolean {
  const { parent } = mention;
  const [title, body] = ts.isCallExpression(parent) && takesTitle(parent.expression.getText()) ? parent.arguments : [];
  return title === mention && body !== undefined && ts.isFunctionLike(body);
}

/** Whether a function is called here or may be called from here, as through `bind`. */
export function mayBeCalledFrom(mention: ts.Node): boolean {
  const access = accessOn(outermost(mention));
  if (!access) return (isPassedOn(mention) && !isTitleOfTest(mention)) || invocationOf(mention) !== undefined;
  return !ts.isPropertyAccessExpression(access) || /^(bind|call|apply)$/.test(access.name.text);
}

/** The `db` of `db.query.bind(db)`. */
export function isReceiverArgument(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== node) return false;
  const callee = parent.expression;
  if (!ts.isPropertyAccessExpression(callee) || !/^(bind|call|apply)$/.test(callee.name.text)) return false;
  const method = callee.expression;
  return (
    ts.isPropertyAccessExpression(method) &&
    unwrapped(method.expression).getText() === unwrapped(parent.arguments[0]).getText()
  );
}

/** The names that an access may have. Undefined where they cannot be listed. */
export function keysOf(checker: ts.TypeChecker, access: ts.AccessExpression | ts.BindingElement): string[] | undefined {
  if (ts.isPropertyAccessExpression(access)) return [access.name.text];
  const key = ts.isBindingElement(access) ? (access.propertyName ?? access.name) : access.argumentExpression;
  if (ts.isBindingElement(access) && !ts.isComputedPropertyName(key))
    return ts.isIdentifier(key) || ts.isLiteralExpression(key) ? [key.text] : undefined;
  const type = checker.getTypeAtLocation(ts.isComputedPropertyName(key) ? key.expression : key);
  const names = unionParts(checker.getBaseConstraintOfType(type) ?? type).map((part) => {
    if (part.isStringLiteral() || part.isNumberLiteral()) return String(part.value);
    return part.flags & ts.TypeFlags.UniqueESSymbol ? String((part as ts.UniqueESSymbolType).escapedName) : undefined;
  });
  return names.every((name) => name !== undefined) ? names : undefined;
}

function memberUse(checker: ts.TypeChecker, at: ts.AccessExpression | ts.BindingElement): Use {
  const isRest = ts.isBindingElement(at) && at.dotDotDotToken;
  const names = isRest || ts.isDeleteExpression(at.parent) ? undefined : keysOf(checker, at);
  return names ? { kind: "member", at, names } : { kind: "whole", at, how: `\`${at.getText()}\`` };
}

function impliedBy(node: ts.Node): readonly string[] | undefined {
  const { parent } = node;
  const iterators = ["__@asyncIterator", "__@iterator"];
  if (ts.isForOfStatement(parent) && parent.expression === node)
    return parent.awaitModifier ? iterators : ["__@iterator"];
  if (ts.isYieldExpression(parent) && parent.asteriskToken) return iterators;
  if (ts.isSpreadElement(parent) || ts.isArrayBindingPattern(node)) return ["__@iterator"];
  const isJoined = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.PlusToken;
  if (isJoined || (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)))
    return textConversions;
  if (!ts.isVariableDeclaration(parent) || !(parent.parent.flags & ts.NodeFlags.Using)) return undefined;
  const isAwaited = (parent.parent.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return isAwaited ? ["__@asyncDispose", "__@dispose"] : ["__@dispose"];
}

function operandUse(node: ts.Node, parent: ts.BinaryExpression): Use | undefined {
  const { left, right, operatorToken } = parent;
  if (operatorToken.kind === SyntaxKind.InstanceOfKeyword && left === node) return { kind: "class-test", at: right };
  if (operatorToken.kind === SyntaxKind.InKeyword && right === node)
    return ts.isStringLiteralLike(left)
      ? { kind: "has", at: parent, name: left.text }
      : { kind: "whole", at: parent, how: "`in`" };
  const other = comparedWith(node);
  return other && { kind: "compared", at: node, other };
}

/** The uses of an expression or a pattern where it stands. Undefined where the value is passed on instead. */
export function directUsesOf(checker: ts.TypeChecker, node: ts.Node): readonly Use[] | undefined {
  const { parent } = node;
  if (ts.isObjectBindingPattern(node)) return node.elements.map((element) => memberUse(checker, element));
  if (isTested(node)) return [];
  const [access, names, invocation] = [accessOn(node), impliedBy(node), invocationOf(node)];
  if (access) return [memberUse(checker, access)];
  if (names) return [{ kind: "implied", at: node, names }];
  if (invocation) return [{ kind: "called", at: invocation }];
  if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent))
    return [{ kind: "whole", at: parent, how: "A spread" }];
  if (ts.isForInStatement(parent)) return [{ kind: "whole", at: parent, how: "`for … in`" }];
  const use = ts.isBinaryExpression(parent) ? operandUse(node, parent) : undefined;
  return use && [use];
}

/** Whether a name stands after `extends`. */
export const isExtended = ({ parent }: ts.Node): boolean =>
  ts.isExpressionWithTypeArguments(parent) &&
  ts.isHeritageClause(parent.parent) &&
  parent.parent.token === ts.SyntaxKind.ExtendsKeyword;

/** Whether a name stands after `instanceof`. */
export const isTestedFor = ({ parent, end }: ts.Node): boolean =>
  ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword && parent.end === end;

/** The access by which the code changes an object or array in place, where it stands. */
export function changeThrough(node: ts.Node): ts.AccessExpression | undefined {
  const access = accessOn(outermost(node));
  const mutates = access && ts.isPropertyAccessExpression(access) && arrayMutators.has(access.name.text);
  return access && (mutates || isWritten(access)) ? access : undefined;
}

/** Whether a value of this type may pass a test with `instanceof tested`. */
export function mayBeInstanceOf(checker: ts.TypeChecker, type: ts.Type, tested: ts.Expression): boolean {
  const prototype = checker.getTypeAtLocation(tested).getProperty("prototype");
  const other = prototype && checker.getTypeOfSymbol(prototype);
  return !other || isLoose(other) || checker.isTypeAssignableTo(type, other) || checker.isTypeAssignableTo(other, type);
}
