// Follows a wrapper into a place of another type, which may ask for members by that type.
import { ts } from "ts-morph";
import { isPublic, signaturesOf } from "../../../analysis/members";
import { unionParts } from "../../../analysis/symbols";
import { isGlobal, isLoose, nameSymbolOf, packageNameOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { isContainer } from "../../../analysis/uses/paths";
import { routeTo } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import { callKey, type WrappedType } from "./boundary";
import { declaredFor } from "./declared";
import { requireMember } from "./member-uses";
import { arrivesUnwrapped, handedToPackage, needsWholeType, subclassed } from "./obstacles";
import type { Findings } from "./survey";

interface Widening {
  readonly findings: Findings;
  readonly at: ts.Node;
  readonly depth: number;
  /** The least depth at which a source was held against a target. Methods lead back to the same pair. */
  readonly compared: Map<ts.Type, Map<ts.Type, number>>;
  /** The target is one that the adapter declares, so its fields take the interfaces. */
  readonly isServed: boolean;
  /** The target is part of a type that this package declares. */
  readonly within?: string;
}

const deepest = 5;
/** A package's type with more members than this is handed the real object, rather than met member by member. */
const mostMembers = 8;

function foreignHomeOf({ boundary }: Findings, type: ts.Type): string | undefined {
  const symbol = type.isIntersection() ? undefined : nameSymbolOf(type);
  const declaration = symbol?.declarations?.[0];
  const isForeign = declaration && !boundary.project.isOwn(declaration) && !isGlobal(declaration);
  return isForeign && !boundary.aliases.has(symbol) ? packageNameOf(declaration) : undefined;
}

function requireMembers(wrapped: WrappedType, source: ts.Type, target: ts.Type, widening: Widening): void {
  const { findings, at } = widening;
  const { boundary } = findings;
  const { checker } = boundary;
  if (target.getCallSignatures().length > 0)
    boundary.add(
      boundary.member(wrapped.members, callKey, { symbol: wrapped.symbol, type: wrapped.type, at }).handlings,
      "taken",
    );
  for (const wanted of target.getProperties()) {
    const member = requireMember(findings, wrapped, wanted.name, at);
    const actual = source.getProperties().find(({ name }) => name === wanted.name) ?? member?.symbol;
    if (!member || !actual) continue;
    const offered = signaturesOf(checker, actual);
    if (offered.length === 0) {
      boundary.add(member.handlings, "taken");
      widenTo(checker.getTypeOfSymbol(actual), checker.getTypeOfSymbol(wanted), widening);
    }
    for (const signature of offered.length > 0 ? signaturesOf(checker, wanted) : []) {
      const types = signature.parameters.map((_, index) => signature.getTypeParameterAtPosition(index));
      const call = { node: signature.declaration ?? at, signature: undefined, arguments: types, hasSpread: false };
      boundary.addCall(member, call);
      const chosen = declaredFor(checker, offered, call);
      if (chosen) widenCall(chosen, signature, widening);
    }
  }
}

function widenObject(wrapped: WrappedType, source: ts.Type, targets: readonly ts.Type[], widening: Widening): void {
  const { findings, at, within, depth } = widening;
  const { boundary, obstacles } = findings;
  const { checker, ground } = boundary;
  if (targets.some((next) => boundary.wrappedAs(next) === wrapped)) {
    if (within) obstacles.push(needsWholeType(at, wrapped, within));
    return;
  }
  const target = targets.find((next) => checker.isTypeAssignableTo(source, next)) ?? targets[0];
  if (!target || isLoose(target)) return;
  const symbol = nameSymbolOf(target);
  const home = foreignHomeOf(findings, target);
  const isOfPackage =
    symbol && ground.declares(symbol) && ground.isObject(target) && !boundary.choices.left.has(symbol);
  const base = within ? undefined : (boundary.wrappedAs(target) ?? (isOfPackage ? boundary.wrap(symbol) : undefined));
  const isDowncast = base && checker.isTypeAssignableTo(target, source) && !checker.isTypeAssignableTo(source, target);
  if (base) return boundary.add(isDowncast ? base.bases : wrapped.bases, isDowncast ? wrapped : base);
  const members = target.getProperties();
  if (home && !checker.isTypeAssignableTo(source, target))
    return void obstacles.push(handedToPackage(at, wrapped, home));
  if (home && (members.length > mostMembers || !members.every(isPublic))) {
    if (depth > 1 || findings.crossings.has(at)) obstacles.push(needsWholeType(at, wrapped, home));
    else findings.crossings.set(at, { makeup: { kind: "wrapped", type: source, wrapped }, direction: "in" });
    return;
  }
  if (home) obstacles.push(handedToPackage(at, wrapped, home));
  requireMembers(wrapped, source, target, { ...widening, within: undefined });
}

function widenCall(source: ts.Signature, target: ts.Signature, widening: Widening): void {
  const { findings, at, within } = widening;
  const { boundary } = findings;
  widenTo(source.getReturnType(), target.getReturnType(), widening);
  source.parameters.forEach((parameter, index) => {
    const [given, taken] = [target.getTypeParameterAtPosition(index), source.getTypeParameterAtPosition(index)];
    const offered = boundary.wrappedIn(given);
    // The caller does not say that it passes a wrapper.
    for (const wrapped of within || isLoose(given) ? boundary.wrappedIn(taken) : [])
      findings.obstacles.push(arrivesUnwrapped(at, wrapped));
    const declaration = parameter.valueDeclaration;
    if (declaration && boundary.project.isOwn(declaration) && boundary.wrappedIn(taken).length < offered.length)
      findings.untypedParameters.set(declaration, given);
    widenTo(given, taken, { ...widening, within: undefined });
  });
}

function widenHolder(source: ts.Type, target: ts.Type, outer: Widening): void {
  const { boundary } = outer.findings;
  const { checker } = boundary;
  const widening = {
    ...outer,
    within: outer.within ?? (outer.isServed ? undefined : foreignHomeOf(outer.findings, target)),
  };
  const [[offered], [expected]] = [source.getCallSignatures(), target.getCallSignatures()];
  if (offered) return expected && widenCall(offered, expected, widening);
  if (isContainer(checker, source)) {
    const wanted = typeArgumentsOf(checker, target);
    for (const [index, item] of typeArgumentsOf(checker, source).entries()) {
      const slot = checker.isTupleType(source) && !checker.isTupleType(target) ? wanted[0] : wanted[index];
      if (slot) widenTo(item, slot, widening);
    }
  } else if (!foreignHomeOf(outer.findings, source)) {
    for (const wanted of target.getProperties()) {
      const property = source.getProperty(wanted.name);
      const declaration = wanted.declarations?.[0];
      const isTheirs =
        declaration && !widening.isServed && !boundary.project.isOwn(declaration) && !isGlobal(declaration);
      const within =
        isTheirs && !boundary.aliases.has(nameSymbolOf(target) ?? target.symbol)
          ? packageNameOf(declaration)
          : undefined;
      if (property && property.declarations?.[0] !== declaration)
        widenTo(checker.getTypeOfSymbol(property), checker.getTypeOfSymbol(wanted), { ...widening, within });
    }
  }
}

/** An object that is no wrapper serves as a wrapped type. The package's own gets a wrapper too. */
function standInFor(served: WrappedType, source: ts.Type, { findings, at }: Widening): void {
  const { boundary, obstacles } = findings;
  const { ground, project } = boundary;
  const symbol = nameSymbolOf(source);
  const declaration = symbol?.declarations?.[0];
  if (symbol && ground.declares(symbol)) {
    if (routeTo(project, symbol, ground.source) && !boundary.choices.left.has(symbol)) boundary.wrap(symbol);
    else obstacles.push(arrivesUnwrapped(at, served));
  } else if (declaration && project.isOwn(declaration) && boundary.extendsType(source, served))
    obstacles.push(subclassed(declaration, served));
  else if (!findings.implemented.has(served)) findings.implemented.set(served, at);
}

function widenTo(source: ts.Type, target: ts.Type, outer: Widening): void {
  const { boundary } = outer.findings;
  const { checker } = boundary;
  const widening = { ...outer, depth: outer.depth + 1 };
  const depths = cached(outer.compared, source, () => new Map<ts.Type, number>());
  if ((source === target && !outer.within) || (depths.get(target) ?? deepest) <= outer.depth) return;
  depths.set(target, outer.depth);
  const holdsObjects =
    ts.TypeFlags.Object |
    ts.TypeFlags.Intersection |
    ts.TypeFlags.Any |
    ts.TypeFlags.Unknown |
    ts.TypeFlags.NonPrimitive;
  const bounded = (type: ts.Type): ts.Type =>
    type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? checker.getUnknownType()) : type;
  const targets = unionParts(bounded(target)).filter(({ flags }) => flags & holdsObjects);
  for (const part of unionParts(source)) {
    const wrapped = boundary.wrappedAs(part);
    if (wrapped) widenObject(wrapped, part, targets, widening);
    else if (
      bounded(part).flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
      (outer.within || !targets.includes(part))
    ) {
      const fitting = targets.length > 1 ? targets.find((next) => checker.isTypeAssignableTo(part, next)) : targets[0];
      const served = fitting && boundary.wrappedAs(fitting);
      if (served) standInFor(served, part, widening);
      else if (fitting) widenHolder(bounded(part), fitting, widening);
    }
  }
}

/** Records what the value of `at` needs in order to serve as a `target`. */
export function widen(
  findings: Findings,
  at: ts.Node,
  source: ts.Type,
  target: ts.Type,
  how: Partial<Widening> = {},
): void {
  widenTo(source, target, { findings, at, depth: 0, compared: new Map(), isServed: false, ...how });
}
