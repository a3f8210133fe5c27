// Follows a wrapper into a place of another type, which may ask for members by that type.
import { ts } from "ts-morph";
import { signaturesOf } from "../../../analysis/members";
import { unionParts } from "../../../analysis/symbols";
import { routeTo } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import { callKey, type WrappedType } from "./boundary";
import type { Findings } from "./findings";
import {
  isGlobal,
  isLoose,
  nameSymbolOf,
  packageNameOf,
  passesThrough,
  typeArgumentsOf,
} from "../../../analysis/types/kinds";
import { memberOf } from "./member-uses";
import { handedToPackage, subclassed } from "./obstacles";
import { declaredFor } from "./overloads";

export interface Widening {
  readonly findings: Findings;
  readonly at: ts.Node;
  /** A wrapper has reached a type that says nothing. `receiver` is the callback's parameter that gets it, if one does. */
  readonly onLoose: (wrapped: WrappedType, receiver?: ts.Symbol) => void;
  readonly depth?: number;
  /** The least depth at which a source's members were held against a target's. Methods lead back to the same pair. */
  readonly compared?: Map<ts.Type, Map<ts.Type, number>>;
}

const deepest = 5;
const ignore = (): void => undefined;

function requireMembers(wrapped: WrappedType, source: ts.Type, target: ts.Type, widening: Widening): void {
  const { findings, at, depth = 0, compared = new Map() } = widening;
  const { boundary } = findings;
  const { checker } = boundary;
  const depths = cached(compared, source, () => new Map<ts.Type, number>());
  if ((depths.get(target) ?? Infinity) <= depth) return;
  depths.set(target, depth);
  if (target.getCallSignatures().length > 0)
    boundary.add(boundary.member(wrapped.members, callKey, wrapped.symbol, at).uses, "taken");
  for (const wanted of target.getProperties()) {
    const member = memberOf(findings, wrapped, wanted.name, at);
    const actual = source.getProperties().find(({ name }) => name === wanted.name) ?? member?.symbol;
    if (!member || !actual) continue;
    const offered = signaturesOf(checker, actual);
    if (offered.length === 0) widen(checker.getTypeOfSymbol(actual), checker.getTypeOfSymbol(wanted), widening);
    for (const signature of offered.length > 0 ? signaturesOf(checker, wanted) : []) {
      const types = signature.parameters.map((_, index) => signature.getTypeParameterAtPosition(index));
      const call = { node: signature.declaration ?? at, signature: undefined, arguments: types, hasSpread: false };
      boundary.addCall(member, call);
      const chosen = declaredFor(boundary, offered, call);
      if (chosen) widenCall(chosen, signature, widening);
    }
  }
}

function widenObject(wrapped: WrappedType, source: ts.Type, targets: readonly ts.Type[], widening: Widening): void {
  const { findings, at } = widening;
  const { boundary } = findings;
  if (targets.some((next) => boundary.wrappedAs(next) === wrapped)) return;
  const target = targets.find((next) => boundary.checker.isTypeAssignableTo(source, next)) ?? targets[0];
  if (!target) return;
  if (isLoose(target)) return widening.onLoose(wrapped);
  const symbol = nameSymbolOf(target);
  const declaration = symbol?.declarations?.[0];
  const isOfPackage = symbol && boundary.declares(symbol) && !passesThrough(boundary.checker, target);
  const base = boundary.wrappedAs(target) ?? (isOfPackage ? boundary.wrap(symbol) : undefined);
  const isDowncast =
    base && boundary.checker.isTypeAssignableTo(target, source) && !boundary.checker.isTypeAssignableTo(source, target);
  if (base) boundary.add(isDowncast ? base.bases : wrapped.bases, isDowncast ? wrapped : base);
  else if (declaration && !boundary.project.isOwn(declaration) && !isGlobal(declaration)) {
    findings.obstacles.push(handedToPackage(at, wrapped, packageNameOf(declaration)));
  } else requireMembers(wrapped, source, target, widening);
}

function widenCall(source: ts.Signature, target: ts.Signature, widening: Widening): void {
  // The result of a callback is mostly dropped where its type is left open.
  widen(source.getReturnType(), target.getReturnType(), { ...widening, onLoose: ignore });
  const rest = source.parameters.at(-1);
  const hasRest =
    rest?.valueDeclaration && ts.isParameter(rest.valueDeclaration) && rest.valueDeclaration.dotDotDotToken;
  target.parameters.forEach((_, index) => {
    const receiver = source.parameters[index] ?? (hasRest ? rest : undefined);
    const onLoose = (wrapped: WrappedType): void => widening.onLoose(wrapped, receiver);
    if (receiver)
      widen(target.getTypeParameterAtPosition(index), source.getTypeParameterAtPosition(index), {
        ...widening,
        onLoose,
      });
  });
}

function widenHolder(source: ts.Type, target: ts.Type, widening: Widening): void {
  const { boundary } = widening.findings;
  const { checker } = boundary;
  const [[offered], [expected]] = [source.getCallSignatures(), target.getCallSignatures()];
  if (offered) return expected && widenCall(offered, expected, widening);
  const [held] = boundary.wrappedIn(source);
  if (held && isLoose(target) && !target.getStringIndexType()) return widening.onLoose(held);
  const declaration = nameSymbolOf(target)?.declarations?.[0];
  if (
    held &&
    declaration &&
    !boundary.project.isOwn(declaration) &&
    !isGlobal(declaration) &&
    !boundary.isOfPackage(declaration)
  ) {
    return void widening.findings.obstacles.push(handedToPackage(widening.at, held, packageNameOf(declaration)));
  }
  const isContainer = checker.isTupleType(source) || nameSymbolOf(source)?.declarations?.some(isGlobal);
  if (isContainer) {
    const wanted = typeArgumentsOf(checker, target);
    for (const [index, item] of typeArgumentsOf(checker, source).entries()) {
      const slot = checker.isTupleType(source) && !checker.isTupleType(target) ? wanted[0] : wanted[index];
      if (slot) widen(item, slot, widening);
    }
  } else if (held || source.symbol?.flags & ts.SymbolFlags.ObjectLiteral) {
    for (const property of source.getProperties()) {
      const wanted = target.getProperty(property.name);
      const slot = wanted ? checker.getTypeOfSymbol(wanted) : target.getStringIndexType();
      if (slot) widen(checker.getTypeOfSymbol(property), slot, widening);
    }
  }
}

/** An object that is no wrapper serves as a wrapped type. The package's own gets a wrapper too. */
function standInFor(served: WrappedType, source: ts.Type, { findings, at }: Widening): void {
  const { boundary, obstacles } = findings;
  const symbol = nameSymbolOf(source);
  const declaration = symbol?.declarations?.[0];
  if (symbol && boundary.declares(symbol) && routeTo(boundary.project, symbol, boundary.source)) boundary.wrap(symbol);
  else if (declaration && boundary.project.isOwn(declaration) && boundary.extendsType(source, served))
    obstacles.push(subclassed(declaration, served));
  else if (!ts.isAssertionExpression(at.parent) && !boundary.implemented.has(served.symbol))
    boundary.implemented.set(served.symbol, at);
}

/** Records what a value of type `source` needs in order to serve as a `target`. */
export function widen(source: ts.Type, target: ts.Type, outer: Widening): void {
  const { boundary } = outer.findings;
  const depth = (outer.depth ?? 0) + 1;
  if (source === target || depth > deepest) return;
  const widening = { compared: new Map(), ...outer, depth };
  const holdsObjects =
    ts.TypeFlags.Object |
    ts.TypeFlags.Intersection |
    ts.TypeFlags.Any |
    ts.TypeFlags.Unknown |
    ts.TypeFlags.NonPrimitive;
  const constraint = target.isTypeParameter()
    ? (boundary.checker.getBaseConstraintOfType(target) ?? boundary.checker.getUnknownType())
    : target;
  const targets = unionParts(constraint).filter(({ flags }) => flags & holdsObjects);
  for (const part of unionParts(source)) {
    const wrapped = boundary.wrappedAs(part);
    if (wrapped) widenObject(wrapped, part, targets, widening);
    else if (part.flags & ts.TypeFlags.Object && !targets.includes(part)) {
      const fitting =
        targets.length > 1 ? targets.find((next) => boundary.checker.isTypeAssignableTo(part, next)) : targets[0];
      const served = fitting && boundary.wrappedAs(fitting);
      if (served) standInFor(served, part, widening);
      else if (fitting) widenHolder(part, fitting, widening);
    }
  }
}
