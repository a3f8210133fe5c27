// Walks the project until it finds no more wrapped types or members.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { unionParts } from "../../../analysis/symbols";
import { descendants, isLookup } from "../../../analysis/syntax";
import { modulesUnder, type Boundary, type Member, type Surface, type WrappedType } from "./boundary";
import { checkBoundCalls } from "./constraints";
import { checkTakenApart, isReal, receive } from "./crossings";
import { followValue, passCallback } from "./escapes";
import type { Crossing, Findings } from "./findings";
import { hasBehaviour, isClassInstance, isLoose, nameSymbolOf } from "../../../analysis/types/kinds";
import { isComparison, isTested, memberOf, useObject } from "./member-uses";
import { mentionsIn, type Mention } from "./mentions";
import { moveOf } from "./moves";
import { obstacleCodes } from "./obstacles";
import { surveyOutside } from "./outside";
import { isMethod, overloadsOf, propertyShapeOf } from "./overloads";
import { needsUnwrapping, type Shape } from "./shape";
import { isTypeUse, surveyTypeUse } from "./type-uses";

export interface Scope {
  /** The files that move onto the adapter. */
  readonly moved: ReadonlySet<ts.SourceFile>;
  /** The files that can hold a value of the package: moved ones, and their importers. */
  readonly reached: readonly ts.SourceFile[];
}

interface Value {
  readonly node: ts.Node;
  readonly type: ts.Type;
}

function valuesIn({ checker }: Boundary, source: ts.SourceFile): Value[] {
  const values: Value[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    const isPattern = ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
    const isValue = ts.isIdentifier(node) ? isLookup(node) : ts.isExpression(node) && !ts.isLiteralExpression(node);
    const type = isPattern || (isValue && !ts.isSpreadElement(node)) ? checker.getTypeAtLocation(node) : undefined;
    const mayHoldObjects = ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.TypeParameter;
    if (type && unionParts(type).some(({ flags }) => flags & mayHoldObjects)) values.push({ node, type });
    ts.forEachChild(node, visit);
  };
  visit(source);
  return values;
}

/** The object literals and classes that are of one of the package's interfaces, with the members that they give. */
function implementationsIn(
  boundary: Boundary,
  source: ts.SourceFile,
): { symbol: ts.Symbol; node: ts.Node; keys: string[] }[] {
  const { checker } = boundary;
  const literals = descendants(source, ts.isObjectLiteralExpression)
    .filter(({ parent }) => !ts.isAssertionExpression(parent))
    .map((node) => ({
      node,
      type: checker.getContextualType(node),
    }));
  const classes = descendants(source, ts.isHeritageClause)
    .filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)
    .flatMap(({ types }) => types.map((node) => ({ node, type: checker.getTypeAtLocation(node) })));
  return [...literals, ...classes].flatMap(({ node, type }) => {
    const whole = type && checker.getNonNullableType(type);
    const symbol = whole && nameSymbolOf(whole);
    if (!symbol || !boundary.declares(symbol) || !hasBehaviour(checker, whole)) return [];
    const keys = ts.isObjectLiteralExpression(node) ? checker.getTypeAtLocation(node).getProperties() : [];
    return [{ symbol, node, keys: keys.map(({ name }) => name) }];
  });
}

function surveyValue(findings: Findings, { node, type }: Value): void {
  const { boundary } = findings;
  const { parent } = node;
  if (ts.isObjectBindingPattern(node)) checkTakenApart(findings, type, node.elements);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    checkTakenApart(findings, type, parent.initializer.declarations);
  }
  if (ts.isAssertionExpression(node) && isLoose(boundary.checker.getTypeAtLocation(node.expression))) {
    for (const wrapped of boundary.wrappedAmong(type)) boundary.asserted.add(wrapped);
  }
  if (isReal(findings, node) && !receive(findings, node, type)) return;
  const isUsed = boundary.wrappedAmong(type).map((wrapped) => useObject(findings, wrapped, node))[0];
  const mayReceive =
    type.getCallSignatures().length > 0 ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    isClassInstance(type) ||
    ts.isCallOrNewExpression(parent);
  if (!isUsed && ts.isExpression(node) && (mayReceive || boundary.wrappedIn(type).length > 0))
    followValue(findings, node, type);
}

/** A wrapper has to serve as each wrapped type that its real object is. */
function inheritMembers(findings: Findings, wrapped: WrappedType): void {
  const { boundary } = findings;
  for (const base of boundary.types) if (boundary.extendsType(wrapped.type, base)) boundary.add(wrapped.bases, base);
  for (const base of wrapped.bases) {
    for (const further of base.bases) if (further !== wrapped) boundary.add(wrapped.bases, further);
    for (const [name, { at, calls, uses }] of base.members) {
      const member = memberOf(findings, wrapped, name, at);
      if (!member) continue;
      for (const call of calls.values()) boundary.addCall(member, call);
      for (const use of uses) boundary.add(member.uses, use);
    }
  }
  // A promise looks for `then` in whatever it is resolved with.
  memberOf(findings, wrapped, "then", boundary.source);
}

/** Reading a member's shapes is what discovers the wrapped types that it yields. */
function readMember(findings: Findings, owner: Surface, member: Member): Crossing[] {
  const { boundary } = findings;
  const crossing = (direction: Crossing["direction"], shape: Shape): Crossing => ({ shape, direction });
  const isConstructor = owner.kind === "type" && owner.construction === member;
  if (!isConstructor && !isMethod(boundary, owner, member)) {
    return [crossing(member.uses.has("written") ? "in" : "out", propertyShapeOf(boundary, owner, member))];
  }
  return overloadsOf(boundary, owner, member).flatMap((overload) => {
    const { parameters, result, calls, retyped } = overload;
    checkBoundCalls(findings, member, overload);
    const listener = retyped.get(1);
    for (const { node, arguments: types } of calls) {
      const given = ts.isCallExpression(node) ? node.arguments[1] : undefined;
      if (listener && given && types[1]) passCallback(findings, given, types[1], listener);
    }
    return [crossing("out", result), ...parameters.map(({ shape }) => crossing("in", shape))];
  });
}

function readMembers(findings: Findings): Crossing[] {
  const { types, module, functions } = findings.boundary;
  const surfaces: Surface[] = [
    ...modulesUnder(module),
    functions,
    ...types,
    ...types.flatMap(({ statics }) => statics ?? []),
  ];
  return surfaces.flatMap((owner) => {
    if (owner.kind === "type") inheritMembers(findings, owner);
    const construction = owner.kind === "type" && owner.construction ? [owner.construction] : [];
    return [...construction, ...owner.members.values()].flatMap((member) => readMember(findings, owner, member));
  });
}

function checkImplementations({ boundary, obstacles }: Findings, crossings: readonly Crossing[]): void {
  for (const [symbol, node] of boundary.forwards ? boundary.implemented : []) {
    const wrapped = boundary.named(symbol);
    if (!wrapped || !crossings.some(({ shape, direction }) => needsUnwrapping(shape, direction).includes(wrapped)))
      continue;
    const cause = `The project makes a \`${wrapped.name}\` of its own here and hands such objects to the package, but the adapter can unwrap only its wrappers.`;
    obstacles.push(refuse("implemented", node, cause, "Use `forward=false`, which keeps the objects as they are."));
  }
}

/** Fills in the boundary, and returns what has to change in the project. Throws the most telling obstacle. */
export function survey(boundary: Boundary, { moved, reached }: Scope, adapter: ts.SourceFile | undefined): Findings {
  const found = [...moved].flatMap((source) => mentionsIn(boundary.project, source));
  const mentions = new Map<ts.Node, Mention>(found.map((mention) => [mention.node, mention]));
  const isInScope = (node: ts.Node): boolean => moved.has(node.getSourceFile());
  const users = new Set(
    found.filter(({ symbol }) => boundary.declares(symbol)).map(({ node }) => node.getSourceFile()),
  );
  const implementations = [...users].flatMap((source) => implementationsIn(boundary, source));
  for (const { symbol, node } of implementations) boundary.implemented.set(symbol, node);
  const typeUses = reached.flatMap((source) => descendants(source, isTypeUse));
  let values: readonly Value[] | undefined;
  for (;;) {
    const { revision } = boundary;
    const findings: Findings = {
      boundary,
      adapter,
      isInScope,
      mentions,
      moves: new Map(),
      served: new Map(),
      crossings: new Map(),
      rewrappings: new Set(),
      obstacles: [],
    };
    for (const mention of found) {
      const move = moveOf(findings, mention);
      if (move) findings.moves.set(mention.node, move);
    }
    for (const { symbol, node, keys } of implementations) {
      const wrapped = boundary.named(symbol);
      if (wrapped) for (const key of keys) memberOf(findings, wrapped, key, node);
    }
    if (boundary.types.length > 0) for (const node of typeUses) surveyTypeUse(findings, node);
    // Most modules of functions yield data alone, and then no expression needs its type worked out.
    if (boundary.types.length > 0) values ??= reached.flatMap((source) => valuesIn(boundary, source));
    const arrivals = new Map<ts.Node, Crossing>();
    for (const value of values ?? []) {
      const arrival = isInScope(value.node)
        ? void surveyValue(findings, value)
        : surveyOutside(findings, value.node, value.type);
      if (arrival) arrivals.set(value.node, arrival);
    }
    const crossings = [...readMembers(findings), ...findings.crossings.values()];
    if (boundary.revision !== revision) continue;
    checkImplementations(findings, crossings);
    const rank = ({ code }: { code: string }): number => obstacleCodes.indexOf(code) + 1 || Infinity;
    const [obstacle] = findings.obstacles.toSorted((a, b) => rank(a) - rank(b) || 0);
    if (obstacle) throw obstacle;
    if (arrivals.size > 0 && mixesBadly(findings, crossings, values ?? [])) {
      for (const [node, arrival] of arrivals) findings.crossings.set(node, arrival);
    }
    return findings;
  }
}

/** Whether real objects from other files could meet wrappers, and then be unwrapped or compared with them. */
function mixesBadly(findings: Findings, crossings: readonly Crossing[], values: readonly Value[]): boolean {
  const { boundary } = findings;
  const makesWrappers =
    findings.crossings.size > 0 || [...findings.moves.values()].some(({ kind }) => !/^(type|data|alias)$/.test(kind));
  const isCompared = ({ node, type }: Value): boolean =>
    findings.isInScope(node) &&
    boundary.wrappedAmong(type).length > 0 &&
    ((isComparison(node.parent) && !isTested(node)) || ts.isCallExpression(node.parent));
  const unwraps = crossings.some(({ shape, direction }) => needsUnwrapping(shape, direction).length > 0);
  return makesWrappers && (unwraps || values.some(isCompared));
}
