// Follows a wrapper into a place of another type, which may ask for members by that type.
import { ts } from "ts-morph";
import { isPublic, signaturesOf } from "../../../analysis/members";
import { unionParts } from "../../../analysis/symbols";
import {
  flowOfWhole,
  flowsOfCall,
  flowsOfItems,
  flowsOfMembers,
  isInherited,
  walkFlows,
  type TypeFlow,
} from "../../../analysis/types/flows";
import { isGlobal, isLoose, nameSymbolOf, packageNameOf } from "../../../analysis/types/kinds";
import { overloadFor } from "../../../analysis/types/overloads";
import { isContainer } from "../../../analysis/uses/paths";
import { routeTo } from "../../../edit/imports/routes";
import { callKey, type WrappedType } from "./boundary";
import { requireMember } from "./member-uses";
import { arrivesUnwrapped, handedToPackage, needsWholeType, subclassed, untracked } from "./obstacles";
import type { Findings } from "./survey";

interface Widening extends TypeFlow {
  readonly findings: Findings;
  readonly at: ts.Node;
  /** The target is one that the adapter declares, so its fields take the interfaces. */
  readonly isServed: boolean;
  /** The target is part of a type that this package declares. */
  readonly within?: string;
}

/** A package's type with more members than this is handed the real object, rather than met member by member. */
const mostMembers = 8;

function foreignPackageOf({ boundary }: Findings, type: ts.Type): string | undefined {
  const symbol = type.isIntersection() ? undefined : nameSymbolOf(type);
  const declaration = symbol?.declarations?.[0];
  const isForeign = declaration && !boundary.project.isOwn(declaration) && !isGlobal(declaration);
  return isForeign && !boundary.aliases.has(symbol) ? packageNameOf(declaration) : undefined;
}

function requireMembers(wrapped: WrappedType, source: ts.Type, target: ts.Type, widening: Widening): Widening[] {
  const { findings, at } = widening;
  const { boundary } = findings;
  const { checker } = boundary;
  if (target.getCallSignatures().length > 0)
    boundary.add(
      boundary.member(wrapped.members, callKey, { symbol: wrapped.symbol, type: wrapped.type, at }).handlings,
      "taken",
    );
  const inner: Widening[] = [];
  for (const wanted of target.getProperties()) {
    const member = requireMember(findings, wrapped, wanted.name, at);
    const actual = source.getProperties().find(({ name }) => name === wanted.name) ?? member?.symbol;
    if (!member || !actual) continue;
    const offered = signaturesOf(checker, actual);
    if (offered.length === 0) {
      boundary.add(member.handlings, "taken");
      const flow = flowOfWhole(checker.getTypeOfSymbol(actual), checker.getTypeOfSymbol(wanted));
      inner.push({ ...widening, ...flow, through: "property" });
    }
    for (const signature of offered.length > 0 ? signaturesOf(checker, wanted) : []) {
      const types = signature.parameters.map((_, index) => signature.getTypeParameterAtPosition(index));
      const call = { node: signature.declaration ?? at, signature: undefined, arguments: types, hasSpread: false };
      boundary.addCall(member, call);
      const chosen = overloadFor(checker, offered, call);
      if (chosen) inner.push(...widenCall(chosen, signature, widening));
    }
  }
  return inner;
}

function widenObject(
  wrapped: WrappedType,
  source: ts.Type,
  targets: readonly ts.Type[],
  widening: Widening,
): Widening[] {
  const { findings, at, within, through } = widening;
  const { boundary, obstacles } = findings;
  const { checker, scope } = boundary;
  if (targets.some((next) => boundary.wrappedAs(next) === wrapped)) {
    if (within) obstacles.push(needsWholeType(at, wrapped, within));
    return [];
  }
  const target = targets.find((next) => checker.isTypeAssignableTo(source, next)) ?? targets[0];
  if (!target || isLoose(target)) return [];
  const symbol = nameSymbolOf(target);
  const other = foreignPackageOf(findings, target);
  const isOfPackage = symbol && scope.declares(symbol) && scope.isObject(target) && !boundary.choices.left.has(symbol);
  const base = within ? undefined : (boundary.wrappedAs(target) ?? (isOfPackage ? boundary.wrap(symbol) : undefined));
  const isDowncast = base && checker.isTypeAssignableTo(target, source) && !checker.isTypeAssignableTo(source, target);
  if (base) {
    boundary.add(isDowncast ? base.bases : wrapped.bases, isDowncast ? wrapped : base);
    return [];
  }
  const members = target.getProperties();
  if (other && !checker.isTypeAssignableTo(source, target)) {
    obstacles.push(handedToPackage(at, wrapped, other));
    return [];
  }
  if (other && (members.length > mostMembers || !members.every(isPublic))) {
    if (through !== "whole" || findings.crossings.has(at)) obstacles.push(needsWholeType(at, wrapped, other));
    else findings.crossings.set(at, { tree: { kind: "marked", type: source, mark: wrapped }, direction: "in" });
    return [];
  }
  if (other) obstacles.push(handedToPackage(at, wrapped, other));
  return requireMembers(wrapped, source, target, { ...widening, within: undefined });
}

function widenCall(source: ts.Signature, target: ts.Signature, widening: Widening): Widening[] {
  const { findings, at, within } = widening;
  const { boundary } = findings;
  return flowsOfCall(source, target).map((flow) => {
    if (flow.through === "result") return { ...widening, ...flow };
    const [given, taken, { declaration }] = [flow.from.type, boundary.wrappedIn(flow.to.type), flow.to];
    // The caller does not say that it passes a wrapper.
    if (within || isLoose(given)) findings.obstacles.push(...taken.map((wrapped) => arrivesUnwrapped(at, wrapped)));
    if (declaration && boundary.project.isOwn(declaration) && taken.length < boundary.wrappedIn(given).length)
      findings.untypedParameters.set(declaration, given);
    return { ...widening, ...flow, within: undefined };
  });
}

function widenHolder(source: ts.Type, target: ts.Type, outer: Widening): Widening[] {
  const { findings, isServed } = outer;
  const { checker, project, aliases } = findings.boundary;
  const widening = { ...outer, within: outer.within ?? (isServed ? undefined : foreignPackageOf(findings, target)) };
  const [[offered], [expected]] = [source.getCallSignatures(), target.getCallSignatures()];
  if (offered) return expected ? widenCall(offered, expected, widening) : [];
  // A type of the platform, such as the DOM's, holds nothing of a package but in its type arguments.
  const isOfPlatform = nameSymbolOf(source)?.declarations?.some((node) => isGlobal(node) && !project.isOwn(node));
  if (isContainer(checker, source) || (isOfPlatform && !source.aliasSymbol))
    return flowsOfItems(checker, source, target).map((flow) => ({ ...widening, ...flow }));
  const flows = foreignPackageOf(findings, source) ? [] : flowsOfMembers(checker, source, target);
  const isOurs = isServed || aliases.has(nameSymbolOf(target) ?? target.symbol);
  return flows
    .filter((flow) => !isInherited(flow))
    .map((flow) => {
      const { declaration } = flow.to;
      const isTheirs = declaration && !isOurs && !project.isOwn(declaration) && !isGlobal(declaration);
      return { ...widening, ...flow, within: isTheirs ? packageNameOf(declaration) : undefined };
    });
}

/** An object that is no wrapper serves as a wrapped type. The package's own gets a wrapper too. */
function standInFor(served: WrappedType, source: ts.Type, { findings, at }: Widening): void {
  const { boundary, obstacles } = findings;
  const { scope, project } = boundary;
  const symbol = nameSymbolOf(source);
  const declaration = symbol?.declarations?.[0];
  if (symbol && scope.declares(symbol)) {
    if (routeTo(project, symbol, scope.source) && !boundary.choices.left.has(symbol)) boundary.wrap(symbol);
    else obstacles.push(arrivesUnwrapped(at, served));
  } else if (declaration && project.isOwn(declaration) && boundary.extendsType(source, served))
    obstacles.push(subclassed(declaration, served));
  else if (!findings.implemented.has(served)) findings.implemented.set(served, at);
}

function widenTo(widening: Widening): Widening[] {
  const { boundary } = widening.findings;
  const { checker } = boundary;
  const [source, target] = [widening.from.type, widening.to.type];
  if (source === target && !widening.within) return [];
  const holdsObjects =
    ts.TypeFlags.Object |
    ts.TypeFlags.Intersection |
    ts.TypeFlags.Any |
    ts.TypeFlags.Unknown |
    ts.TypeFlags.NonPrimitive;
  const bounded = (type: ts.Type): ts.Type =>
    type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? checker.getUnknownType()) : type;
  const targets = unionParts(bounded(target)).filter(({ flags }) => flags & holdsObjects);
  return unionParts(source).flatMap((part) => {
    const wrapped = boundary.wrappedAs(part);
    if (wrapped) return widenObject(wrapped, part, targets, widening);
    const isObject = bounded(part).flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
    if (!isObject || (!widening.within && targets.includes(part))) return [];
    const fitting = targets.length > 1 ? targets.find((next) => checker.isTypeAssignableTo(part, next)) : targets[0];
    const served = fitting && boundary.wrappedAs(fitting);
    if (served) standInFor(served, part, widening);
    return fitting && !served ? widenHolder(bounded(part), fitting, widening) : [];
  });
}

/** Records what the value of `at` needs in order to serve as a `target`. */
export function widen(
  findings: Findings,
  at: ts.Node,
  source: ts.Type,
  target: ts.Type,
  how: Partial<Widening> = {},
): void {
  const start = { ...flowOfWhole(source, target), findings, at, isServed: false, ...how };
  if (walkFlows<Widening>([start], widenTo) === "unknown")
    findings.obstacles.push(...findings.boundary.types.map((wrapped) => untracked(at, wrapped)));
}
