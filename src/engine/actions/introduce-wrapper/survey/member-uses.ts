// Records what the project does with a wrapped object: the members that it names, and those that syntax implies.
import { ts } from "ts-morph";
import { isPublic, signaturesOf } from "../../../analysis/members";
import { referencesTo } from "../../../analysis/references";
import { unionParts } from "../../../analysis/symbols";
import { isAccess, isWritten, outermost } from "../../../analysis/syntax";
import { callKey, type Call, type Member, type Surface, type WrappedType } from "./boundary";
import type { Findings } from "./findings";
import { isLoose } from "../../../analysis/types/kinds";
import { changesCopy, classAsValue, seenWhole, testedByClass, unknownMember } from "./obstacles";

const { SyntaxKind } = ts;
const mutators = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear)$/;
const equalities = new Set([
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
]);

export type Invocation = ts.CallExpression | ts.NewExpression;

export function accessOn(node: ts.Node): ts.AccessExpression | undefined {
  return isAccess(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

export function invocationOf(callee: ts.Node): Invocation | ts.TaggedTemplateExpression | undefined {
  const outer = outermost(callee);
  const { parent } = outer;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === outer ? parent : undefined;
  return ts.isCallOrNewExpression(parent) && parent.expression === outer ? parent : undefined;
}

export function isComparison(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && equalities.has(node.operatorToken.kind);
}

/** Whether the code only asks if a value is there. */
export function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isTypeOfExpression(parent) || ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return true;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isBinaryExpression(parent)) return false;
  const { kind } = parent.operatorToken;
  if (kind === SyntaxKind.AmpersandAmpersandToken) return parent.left === node || isTested(parent);
  if (kind === SyntaxKind.BarBarToken) return isTested(parent);
  return (
    isComparison(parent) && /^(null|undefined)$/.test((parent.left === node ? parent.right : parent.left).getText())
  );
}

export function callAt(checker: ts.TypeChecker, node: Invocation | ts.TaggedTemplateExpression): Call {
  const spans =
    ts.isTaggedTemplateExpression(node) && ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
  const given = ts.isTaggedTemplateExpression(node)
    ? [node.template, ...spans.map((span) => span.expression)]
    : (node.arguments ?? []);
  const signature = checker.getResolvedSignature(node);
  const types = given.map((argument) => checker.getTypeAtLocation(argument));
  return { node, signature, arguments: types, hasSpread: given.some(ts.isSpreadElement) };
}

/** Records one use of a member. `node` is the expression that yields it. */
export function useMember(findings: Findings, owner: Surface, member: Member, node: ts.Node): void {
  const { boundary } = findings;
  const invocation = invocationOf(node);
  const isCallable = signaturesOf(boundary.checker, member.symbol).length > 0;
  if (invocation && !ts.isNewExpression(invocation)) {
    boundary.addCall(member, callAt(boundary.checker, invocation));
    findings.served.set(invocation, { owner, member });
    if (ts.isCallExpression(invocation) && invocation.questionDotToken) boundary.add(member.uses, "tested");
  } else if (isWritten(node)) boundary.add(member.uses, "written");
  else
    boundary.add(
      member.uses,
      !isCallable || ts.findAncestor(node, ts.isTypeQueryNode) ? "read" : isTested(node) ? "tested" : "taken",
    );
}

export function useDestructured(findings: Findings, owner: Surface, member: Member, { name }: ts.BindingElement): void {
  const { project, checker } = findings.boundary;
  const local = ts.isIdentifier(name) ? checker.getSymbolAtLocation(name) : undefined;
  const uses = local ? referencesTo(project, local) : [];
  for (const use of uses.filter((next) => !isWritten(next))) useMember(findings, owner, member, use);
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

/** A wrapped type's public member, which the adapter then has. `[Symbol.iterator]` is called `__@iterator`. */
export function memberOf({ boundary }: Findings, wrapped: WrappedType, name: string, at: ts.Node): Member | undefined {
  const symbol = name.startsWith("__@")
    ? wrapped.type.getProperties().find((next) => next.name === name || next.name.startsWith(`${name}@`))
    : boundary.checker.getPropertyOfType(wrapped.type, name);
  const isOfEveryObject = symbol && !wrapped.type.getProperties().includes(symbol);
  return symbol && isPublic(symbol) && !isOfEveryObject
    ? boundary.member(wrapped.members, symbol.name, symbol, at)
    : undefined;
}

function useByName(findings: Findings, wrapped: WrappedType, access: ts.AccessExpression | ts.BindingElement): void {
  const { boundary, obstacles } = findings;
  const isRest = ts.isBindingElement(access) && access.dotDotDotToken;
  const keys = isRest || ts.isDeleteExpression(access.parent) ? undefined : keysOf(boundary.checker, access);
  if (!keys) obstacles.push(seenWhole(access, wrapped, `\`${access.getText()}\``));
  for (const key of keys ?? []) {
    const member = memberOf(findings, wrapped, key, access);
    if (!member) {
      if (key !== "toString") obstacles.push(unknownMember(access, wrapped, key));
    } else if (ts.isBindingElement(access)) useDestructured(findings, wrapped, member, access);
    else {
      useMember(findings, wrapped, member, access);
      const next = accessOn(outermost(access));
      const type = boundary.checker.getTypeOfSymbol(member.symbol);
      const isCopied = boundary.forwards && !boundary.wrappedAmong(type).length && boundary.wrappedIn(type).length > 0;
      const changes =
        next && (isWritten(next) || (ts.isPropertyAccessExpression(next) && mutators.test(next.name.text)));
      if (isCopied && changes) obstacles.push(changesCopy(next, wrapped, key));
    }
  }
}

/** The members that the syntax around a value calls without naming them. */
function impliedBy(node: ts.Node): readonly string[] | undefined {
  const { parent } = node;
  const iterators = ["__@asyncIterator", "__@iterator"];
  if (ts.isForOfStatement(parent) && parent.expression === node)
    return parent.awaitModifier ? iterators : ["__@iterator"];
  if (ts.isYieldExpression(parent) && parent.asteriskToken) return iterators;
  if (ts.isSpreadElement(parent) || ts.isArrayBindingPattern(node)) return ["__@iterator"];
  const isJoined = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.PlusToken;
  if (isJoined || (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)))
    return conversions;
  if (!ts.isVariableDeclaration(parent) || !(parent.parent.flags & ts.NodeFlags.Using)) return undefined;
  const isAwaited = (parent.parent.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return isAwaited ? ["__@asyncDispose", "__@dispose"] : ["__@dispose"];
}

export const conversions = ["__@toPrimitive", "toString", "valueOf"];

export function useImplied(findings: Findings, wrapped: WrappedType, names: readonly string[], at: ts.Node): void {
  const { checker } = findings.boundary;
  for (const name of names) {
    const member = memberOf(findings, wrapped, name, at);
    const result = member && /iterator$/i.test(name) && signaturesOf(checker, member.symbol)[0]?.getReturnType();
    const iterator = result ? findings.boundary.wrappedAs(result) : undefined;
    if (iterator) useImplied(findings, iterator, ["next", "return"], at);
    if (member && name.startsWith("__@async")) return;
  }
}

/** Whether `node` is tested with `instanceof`. That is refused for a class that the real object may be of. */
export function checkClassTest({ boundary, obstacles }: Findings, wrapped: WrappedType, node: ts.Node): boolean {
  const { checker } = boundary;
  const { parent } = node;
  if (
    !ts.isBinaryExpression(parent) ||
    parent.operatorToken.kind !== SyntaxKind.InstanceOfKeyword ||
    parent.left !== node
  )
    return false;
  const prototype = checker.getTypeAtLocation(parent.right).getProperty("prototype");
  const tested = prototype && checker.getTypeOfSymbol(prototype);
  const isRelated =
    tested &&
    !isLoose(tested) &&
    (checker.isTypeAssignableTo(wrapped.type, tested) || checker.isTypeAssignableTo(tested, wrapped.type));
  if (isRelated && boundary.forwards) obstacles.push(testedByClass(parent.right, { name: parent.right.getText() }));
  return true;
}

/** Records what is done to a wrapped object, or to a pattern that takes one apart. False if it is passed on instead. */
export function useObject(findings: Findings, wrapped: WrappedType, node: ts.Node): boolean {
  const { parent } = node;
  const { boundary, obstacles } = findings;
  const [access, implied] = [accessOn(node), impliedBy(node)];
  const isSearched = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.InKeyword;
  if (access) useByName(findings, wrapped, access);
  else if (ts.isObjectBindingPattern(node)) for (const element of node.elements) useByName(findings, wrapped, element);
  else if (implied) useImplied(findings, wrapped, implied, node);
  else if (ts.isNewExpression(parent) && parent.expression === node) obstacles.push(classAsValue(node, wrapped));
  else if (invocationOf(node))
    useMember(findings, wrapped, boundary.member(wrapped.members, callKey, wrapped.symbol, node), node);
  else if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent))
    obstacles.push(seenWhole(parent, wrapped, "A spread"));
  else if (ts.isForInStatement(parent)) {
    if (boundary.forwards) obstacles.push(seenWhole(parent, wrapped, "`for … in`"));
  } else if (isSearched) {
    const key = ts.isStringLiteralLike(parent.left) ? parent.left.text : undefined;
    const member = key === undefined ? undefined : memberOf(findings, wrapped, key, parent);
    const isUncertain = key === undefined || (member && member.symbol.flags & ts.SymbolFlags.Optional);
    if (isUncertain && boundary.forwards) obstacles.push(seenWhole(parent, wrapped, "`in`"));
  } else return checkClassTest(findings, wrapped, node);
  return true;
}
