// Finds where real objects reach the project by another way than the adapter, and where it hands wrappers back so.
import { ts } from "ts-morph";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { isAccess, isWritten, unwrapped } from "../../../analysis/syntax";
import type { Findings } from "./findings";
import { nameSymbolOf } from "../../../analysis/types/kinds";
import { accessOn, invocationOf, isTested, type Invocation } from "./member-uses";
import { takenApart } from "./obstacles";
import { isMethod, parameterShape } from "./overloads";
import { isPlain, shapeOf, wrappedTypesOf, type Shape } from "./shape";

/** Whether a declaration belongs to code that deals in real objects. The language's own passes on what it gets. */
function dealsInReal({ boundary, isInScope }: Findings, declaration: ts.Node | undefined): boolean {
  return declaration !== undefined && !isInScope(declaration) && !boundary.isOfLanguage(declaration);
}

export function isServed({ served, boundary }: Findings, invocation: ts.Node): boolean {
  const found = served.get(invocation);
  return found !== undefined && (ts.isNewExpression(invocation) || isMethod(boundary, found.owner, found.member));
}

function isRealMember(findings: Findings, receiver: ts.Expression, symbol: ts.Symbol | undefined): boolean {
  const { boundary } = findings;
  const type = boundary.checker.getNonNullableType(boundary.checker.getTypeAtLocation(receiver));
  if (!dealsInReal(findings, symbol?.declarations?.[0])) return false;
  if (boundary.wrappedAmong(type).length > 0) return isReal(findings, receiver);
  const name = nameSymbolOf(type);
  const isConverted = name ? boundary.aliases.has(name) : !isPlain(incomingShape(findings, type));
  return !isConverted;
}

/** Whether an expression's value comes straight from code that is not moved onto the adapter. */
export function isReal(findings: Findings, node: ts.Node): boolean {
  const { checker } = findings.boundary;
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node)) {
    return isReal(findings, node.expression);
  }
  if (ts.isCallOrNewExpression(node)) return !isServed(findings, node) && isReal(findings, unwrapped(node.expression));
  const move = findings.moves.get(node);
  if (findings.mentions.has(node) && !move) return true;
  if (!ts.isIdentifier(node) && !isAccess(node)) return false;
  // A function of the package is the real one wherever it has got to.
  const { symbol: typeSymbol } = checker.getTypeAtLocation(node);
  if (typeSymbol?.flags & ts.SymbolFlags.Function && findings.boundary.declares(typeSymbol)) return true;
  if (move || (isAccess(node) && findings.moves.has(node.expression))) return false;
  if (ts.isIdentifier(node)) return dealsInReal(findings, symbolAt(checker, node)?.valueDeclaration);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  return isRealMember(findings, node.expression, symbolAt(checker, name));
}

function incomingShape({ boundary }: Findings, type: ts.Type): Shape {
  return shapeOf(type, { boundary, direction: "out", discovers: false });
}

/** The call that an expression is an argument of, if code that deals in real objects answers it. */
export function realCallOn(findings: Findings, argument: ts.Node): Invocation | undefined {
  const parent = ts.isSpreadElement(argument.parent) ? argument.parent.parent : argument.parent;
  const isArgument = ts.isCallOrNewExpression(parent) && parent.expression !== argument;
  return isArgument && isReal(findings, parent) ? parent : undefined;
}

/** Whether a real value goes no further than the next step, so that it needs no wrapper. */
function staysOutside(findings: Findings, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAwaitExpression(parent))
    return true;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || isTested(node) || isWritten(node)) return true;
  const access = accessOn(node);
  return (
    Boolean(invocationOf(node) ?? realCallOn(findings, node)) || (access !== undefined && isReal(findings, access))
  );
}

/** Wraps a real value where it lands in the project. Returns whether it has become the project's. */
export function receive(findings: Findings, node: ts.Node, type: ts.Type): boolean {
  if (staysOutside(findings, node)) return false;
  const shape = incomingShape(findings, type);
  if (!isPlain(shape)) findings.crossings.set(node, { shape, direction: "out" });
  return true;
}

/** Unwraps what the project passes or assigns to code that deals in real objects. */
export function handBack(findings: Findings, node: ts.Expression, given: ts.Type): void {
  const { boundary } = findings;
  const expected = boundary.checker.getContextualType(node) ?? given;
  const reading = { boundary, direction: "in", discovers: false } as const;
  // What is passed says more than a union or an optional parameter does.
  const isWhole = unionParts(given).length === 1 && boundary.wrappedAs(given) !== undefined;
  const wanted = boundary.checker.getNonNullableType(expected);
  const shape = isWhole
    ? shapeOf(given, reading)
    : parameterShape(given.isUnion() ? expected : wanted, [given], reading);
  if (!isPlain(shape)) findings.crossings.set(node, { shape, direction: "in" });
}

/** Refuses a pattern or loop that takes wrapped types out of one of the package's objects that is not wrapped. */
export function checkTakenApart(findings: Findings, whole: ts.Type, parts: readonly ts.Node[]): void {
  const { boundary } = findings;
  const symbol = nameSymbolOf(whole);
  if (
    !boundary.forwards ||
    !symbol ||
    !boundary.declares(symbol) ||
    boundary.aliases.has(symbol) ||
    boundary.wrappedAs(whole)
  )
    return;
  if (!isPlain(incomingShape(findings, whole))) return;
  for (const part of parts) {
    const [wrapped] = wrappedTypesOf(incomingShape(findings, boundary.checker.getTypeAtLocation(part)));
    if (wrapped) findings.obstacles.push(takenApart(part, wrapped));
  }
}
