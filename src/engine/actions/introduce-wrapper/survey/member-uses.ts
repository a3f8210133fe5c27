// Records what the project does with a wrapped object: the members that it names, and those that syntax implies.
import { ts } from "ts-morph";
import { publicMemberOf, signaturesOf } from "../../../analysis/members";
import { referencesTo } from "../../../analysis/references";
import { isWritten } from "../../../analysis/syntax";
import { callAt } from "../../../analysis/types/overloads";
import { changeThrough, invocationOf, isTested, mayBeInstanceOf, type Use } from "../../../analysis/uses/direct";
import { isAssertionName } from "../../../ecosystem/test-runners";
import { callKey, type Member, type Surface, type WrappedType } from "./boundary";
import { keyAmongKnown } from "./known-members";
import {
  changesCopy,
  classAsValue,
  copiedWhole,
  seenWhole,
  testedByRelated,
  unknownMember,
  untracked,
} from "./obstacles";
import type { Findings } from "./survey";

/** A member of the package, before the adapter has it. */
export type PackageMember = Pick<Member, "symbol" | "at" | "origin"> & { readonly type?: ts.Type };

/** `expect(repo.pull)` looks at a spy, and needs none of the method's overloads. */
function isAssertedOn({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && isAssertionName(parent.expression.getText());
}

/** `client[key as keyof Client]` compiles with any interface, and only the real object is sure to have that member. */
function isAnyKey(at: ts.Node): boolean {
  const key = ts.isElementAccessExpression(at) ? at.argumentExpression : undefined;
  const type = key && ts.isAssertionExpression(key) ? key.type : undefined;
  return type !== undefined && ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.KeyOfKeyword;
}

/** Records one use of a member. `node` is the expression that yields it. Returns the name that the adapter has for it. */
export function useMember(
  findings: Findings,
  owner: Surface,
  name: string,
  source: PackageMember,
  node: ts.Node,
): string {
  const { boundary } = findings;
  const invocation = invocationOf(node);
  const call = invocation && !ts.isNewExpression(invocation) ? callAt(boundary.checker, invocation) : undefined;
  const key = keyAmongKnown(findings, owner, name, node, call);
  const member = boundary.member(owner.members, key, source);
  if (key !== name && owner.kind === "type") findings.renames.set(node, key);
  if (ts.isExpression(node)) member.holdings.add(node);
  if (call) {
    boundary.addCall(member, call);
    findings.served.set(call.node, { owner, member });
    if (ts.isCallExpression(call.node) && call.node.questionDotToken) boundary.add(member.handlings, "tested");
  } else if (isWritten(node)) boundary.add(member.handlings, "written");
  else {
    const isCallable = member.type.getNonNullableType().getCallSignatures().length > 0;
    // `typeof open` asks for the declaration, and takes no value.
    if (ts.findAncestor(node, ts.isTypeQueryNode)) boundary.add(member.handlings, "named");
    else
      boundary.add(member.handlings, !isCallable || isAssertedOn(node) ? "read" : isTested(node) ? "tested" : "taken");
  }
  return key;
}

export function useDestructured(
  findings: Findings,
  owner: Surface,
  source: PackageMember,
  element: ts.BindingElement,
): void {
  const { boundary } = findings;
  const { project, checker } = boundary;
  const member = boundary.member(owner.members, source.symbol.name, source);
  const local = ts.isIdentifier(element.name) ? checker.getSymbolAtLocation(element.name) : undefined;
  const isCallable = signaturesOf(checker, source.symbol).length > 0;
  if (!local || !isCallable) return void member.holdings.add(element);
  for (const use of referencesTo(project, local).filter((next) => !isWritten(next)))
    useMember(findings, owner, source.symbol.name, source, use);
}

/** Gives the interface a member, however it is used. */
export function requireMember(
  { boundary }: Findings,
  wrapped: WrappedType,
  name: string,
  at: ts.Node,
): Member | undefined {
  const symbol = publicMemberOf(wrapped.type, name);
  return symbol && boundary.member(wrapped.members, symbol.name, { symbol, at });
}

function useByName(
  findings: Findings,
  wrapped: WrappedType,
  at: ts.AccessExpression | ts.BindingElement,
  name: string,
): void {
  const { boundary, obstacles } = findings;
  const symbol = publicMemberOf(wrapped.type, name);
  const isOfEveryObject =
    !symbol && boundary.checker.getPropertyOfType(wrapped.type, name) && !wrapped.type.getProperty(name);
  if (isOfEveryObject) obstacles.push(seenWhole(at, wrapped, `\`${name}\``));
  else if (!symbol) obstacles.push(unknownMember(at, wrapped, name));
  else if (ts.isBindingElement(at)) useDestructured(findings, wrapped, { symbol, at }, at);
  else {
    useMember(findings, wrapped, symbol.name, { symbol, at }, at);
    const change = changeThrough(at);
    const type = boundary.checker.getTypeOfSymbol(symbol);
    for (const held of change && boundary.wrappedAmong(type).length === 0 ? boundary.wrappedIn(type) : [])
      obstacles.push(changesCopy(change ?? at, held, name));
  }
}

function useImplied(findings: Findings, wrapped: WrappedType, names: readonly string[], at: ts.Node): void {
  const { boundary } = findings;
  for (const name of names) {
    const member = requireMember(findings, wrapped, name, at);
    const result = member && /iterator$/i.test(name) && member.type.getCallSignatures()[0]?.getReturnType();
    const iterator = result ? boundary.wrappedAs(result) : undefined;
    if (iterator) useImplied(findings, iterator, ["next", "return"], at);
    if (member && name.startsWith("__@async")) return;
  }
}

/** Notes a test with `instanceof` for a class that the real object may be of. */
export function checkClassTest({ boundary, obstacles }: Findings, wrapped: WrappedType, tested: ts.Expression): void {
  if (mayBeInstanceOf(boundary.checker, wrapped.type, tested))
    obstacles.push(testedByRelated(tested, wrapped, tested.getText()));
}

/** Records a use of a value whose type says that it is a wrapped object. */
export function useObject(findings: Findings, wrapped: WrappedType, node: ts.Node, use: Use): void {
  const { obstacles } = findings;
  if (use.kind === "member" && isAnyKey(use.at)) obstacles.push(untracked(use.at, wrapped));
  else if (use.kind === "member") for (const name of use.names) useByName(findings, wrapped, use.at, name);
  else if (use.kind === "implied") useImplied(findings, wrapped, use.names, use.at);
  else if (use.kind === "called" && ts.isNewExpression(use.at)) obstacles.push(classAsValue(node, wrapped));
  else if (use.kind === "called")
    useMember(findings, wrapped, callKey, { symbol: wrapped.symbol, type: wrapped.type, at: node }, node);
  else if (use.kind === "class-test") checkClassTest(findings, wrapped, use.at);
  else if (use.kind === "has") {
    // The member tells the interfaces of a union apart. Only the real object knows of an optional or undeclared one.
    const member = requireMember(findings, wrapped, use.name, use.at);
    if (!member || member.symbol.flags & ts.SymbolFlags.Optional) obstacles.push(seenWhole(use.at, wrapped, "`in`"));
  } else if (use.kind === "whole")
    obstacles.push((ts.isElementAccessExpression(use.at) ? copiedWhole : seenWhole)(use.at, wrapped, use.how));
}
