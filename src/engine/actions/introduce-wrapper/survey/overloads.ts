// Turns the calls that the project makes of a member into the signatures that the adapter declares.
import { ts } from "ts-morph";
import { signaturesOf } from "../../../analysis/members";
import { isRest, symbolAt, unionParts } from "../../../analysis/symbols";
import { descendants } from "../../../analysis/syntax";
import { routeTo } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import { isCallOf, type Boundary, type Call, type Member, type Surface, type WrappedType } from "./boundary";
import { isFunctionType, isGlobal, isLoose, typeArgumentsOf } from "../../../analysis/types/kinds";
import { isUntyped, listenerVariants } from "./listeners";
import {
  deeper,
  isPlain,
  needsUnwrapping,
  type Direction,
  parametersOf,
  shapeOf,
  wrappedTypesOf,
  type CallShape,
  type Reading,
  type Shape,
} from "./shape";

/** A signature as some calls use it. */
export interface Variant {
  readonly signature: ts.Signature;
  readonly calls: Call[];
  /** By index: the parameters that are written at another type than the signature's. */
  readonly retyped: ReadonlyMap<number, ts.Type>;
}

export interface Overload extends CallShape, Variant {}

function restIndexOf({ parameters }: ts.Signature): number {
  const last = parameters.at(-1);
  return last && isRest(last) ? parameters.length - 1 : Infinity;
}

export function accepts(boundary: Boundary, signature: ts.Signature, call: Call): boolean {
  const { checker } = boundary;
  const parameters = parametersOf(boundary, signature, (type) => ({ kind: "plain", type }));
  const required = parameters.filter(({ isOptional, isRest }) => !isOptional && !isRest).length;
  const fits = call.arguments.length <= parameters.length || restIndexOf(signature) < Infinity;
  const takes = (argument: ts.Type, index: number): boolean =>
    signature.typeParameters !== undefined ||
    checker.isTypeAssignableTo(argument, signature.getTypeParameterAtPosition(index));
  return call.arguments.length >= required && fits && call.arguments.every(takes);
}

export function declaredFor(boundary: Boundary, all: readonly ts.Signature[], call: Call): ts.Signature | undefined {
  const same = all.find(({ declaration }) => declaration === call.signature?.declaration);
  return same ?? all.find((signature) => accepts(boundary, signature, call)) ?? all[0];
}

/** Whether a generic signature is written in types that the project cannot import, as an AWS client's `send` is. */
function isOutOfReach(boundary: Boundary, { declaration, typeParameters }: ts.Signature): boolean {
  if (!declaration || !typeParameters) return false;
  return descendants(declaration, ts.isTypeReferenceNode).some((node) => {
    const symbol = symbolAt(boundary.checker, node.typeName);
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
    const isForeign = !symbol.declarations?.some(isGlobal) && !boundary.declares(symbol);
    return isForeign && !routeTo(boundary.project, symbol, boundary.source);
  });
}

/** Whether a call's type arguments bring wrapped types out of the package that the generic signature does not show. */
function yieldsMore(
  boundary: Boundary,
  declared: ts.Signature,
  resolved: ts.Signature,
  { node, arguments: given }: Call,
): boolean {
  if (declared === resolved || (ts.isCallOrNewExpression(node) && node.typeArguments)) return false;
  const yielded = (signature: ts.Signature): WrappedType[] => {
    const read = (type: ts.Type, direction: Direction): Shape =>
      shapeOf(type, { boundary, direction, discovers: false, given: direction === "in" ? [] : undefined });
    const callbacks = given.map((_, index) => read(signature.getTypeParameterAtPosition(index), "in"));
    return [
      ...callbacks.flatMap((shape) => needsUnwrapping(shape, "out")),
      ...wrappedTypesOf(read(signature.getReturnType(), "out")),
    ];
  };
  const results = given.flatMap((type) => type.getCallSignatures().map((next) => next.getReturnType()));
  const known = [...yielded(declared), ...[...given, ...results].flatMap((type) => boundary.wrappedIn(type))];
  const receiver =
    ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
      ? boundary.checker.getTypeAtLocation(node.expression.expression)
      : undefined;
  const stored = receiver
    ? typeArgumentsOf(boundary.checker, receiver).flatMap((type) => boundary.wrappedIn(type))
    : [];
  return yielded(resolved).some((wrapped) => !known.includes(wrapped) && !stored.includes(wrapped));
}

function atArgumentTypes({ checker }: Boundary, call: Call, signature: ts.Signature): Variant {
  const isObject = (type: ts.Type): boolean =>
    Boolean(type.flags & ts.TypeFlags.Object) && !type.getCallSignatures().length;
  const objects = [...call.arguments.entries()].filter(
    ([index, type]) => isObject(type) && index < restIndexOf(signature),
  );
  return {
    signature,
    calls: [call],
    retyped: new Map(objects.map(([at, type]) => [at, checker.getWidenedType(type)])),
  };
}

function variantsOf(
  boundary: Boundary,
  owner: ts.Type | undefined,
  all: readonly ts.Signature[],
  member: Member,
): Variant[] {
  const general = new Map<ts.Signature, Call[]>(member.uses.has("taken") ? all.map((next) => [next, []]) : []);
  const special: Variant[] = [];
  for (const call of member.calls.values()) {
    const declared = declaredFor(boundary, all, call);
    if (!declared) continue;
    const listeners = owner ? listenerVariants(boundary, owner, declared, call) : undefined;
    if (call.signature && isOutOfReach(boundary, declared))
      special.push(atArgumentTypes(boundary, call, call.signature));
    else if (listeners?.isWhole) special.push(...listeners.variants);
    else if (call.signature && yieldsMore(boundary, declared, call.signature, call))
      special.push({ signature: call.signature, calls: [call], retyped: new Map() });
    else {
      special.push(...(listeners?.variants ?? []));
      cached(general, declared, () => []).push(call);
    }
  }
  const [first] = all;
  if (first && general.size + special.length === 0) general.set(first, []);
  const used = all.filter((signature) => general.has(signature));
  return [
    ...special,
    ...used.map((signature) => ({ signature, calls: general.get(signature) ?? [], retyped: new Map() })),
  ];
}

/** Whether the package can only store a value of this type and hand it back. */
function isOpaque(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.flags & ts.TypeFlags.TypeParameter) return type.getConstraint() === undefined;
  return [...(type.isUnion() ? type.types : []), ...typeArgumentsOf(checker, type)].some((part) =>
    isOpaque(checker, part),
  );
}

/** A parameter that takes data or one of the package's objects, and is only ever given data, takes data alone. */
function withoutUnused(shape: Shape, given: readonly ts.Type[], boundary: Boundary): Shape {
  if (
    shape.kind !== "union" ||
    given.length === 0 ||
    given.some((type) => isLoose(type) || boundary.wrappedIn(type).length > 0)
  )
    return shape;
  const omitted = shape.items.filter((item) => !isPlain(item));
  const takesData = shape.items.some(
    (item) => isPlain(item) && !(item.type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)),
  );
  return takesData && omitted.every(({ kind }) => kind === "wrapped")
    ? { kind: "plain", type: shape.type, omitted: omitted.map(({ type }) => type) }
    : shape;
}

/** The shape of a parameter. Where its declared type would let a wrapper slip in, it is that of what is passed. */
export function parameterShape(type: ts.Type, given: readonly ts.Type[], reading: Reading): Shape {
  const { boundary } = reading;
  const read = (next: ts.Type): Shape => shapeOf(next, { ...reading, direction: "in", given });
  const shape = read(type);
  const covered = wrappedTypesOf(shape);
  const isCallback = isUntyped(boundary.checker, type) && given.every(isFunctionType);
  // Where the package does not say what a callback receives, the project's own annotations do.
  const annotated = isCallback
    ? given
        .map((next) => shapeOf(next, { ...reading, direction: "in", discovers: false }))
        .find((next) => !isPlain(next))
    : undefined;
  if (annotated) return annotated;
  const slipsIn = (argument: ts.Type): boolean =>
    boundary.wrappedIn(argument).some((held) => !covered.some((known) => known === held || held.bases.has(known)));
  if (!given.some(slipsIn) || isOpaque(boundary.checker, type)) return withoutUnused(shape, given, boundary);
  const passed = given.map((argument) => boundary.checker.getWidenedType(argument)).flatMap(unionParts);
  const items = [...new Set(passed)].map(read);
  return items.length === 1 && items[0] ? items[0] : { kind: "union", type, items };
}

function overloadOf(variant: Variant, member: Member, reading: Reading): Overload {
  const { boundary } = reading;
  const { signature, calls, retyped } = variant;
  const rest = restIndexOf(signature);
  const most = Math.max(...calls.map((call) => (call.hasSpread ? Infinity : call.arguments.length)));
  const isGiven = (index: number): boolean => calls.length === 0 || index < most;
  const parameters = parametersOf(boundary, signature, (declared, index) => {
    const type = retyped.get(index) ?? declared;
    const givenBy = (call: Call): ts.Type[] => call.arguments.slice(index, index === rest ? undefined : index + 1);
    // Overloads that share a parameter convert it alike, so that nothing has to tell them apart.
    const isShared = (next: ts.Type): boolean =>
      isGiven(index) && boundary.wrappedIn(next).length > 0 && boundary.checker.isTypeAssignableTo(next, type);
    const given = [...calls.flatMap(givenBy), ...[...member.calls.values()].flatMap(givenBy).filter(isShared)];
    const part = deeper(reading, (whole) => `Parameters<${whole}>[${index}]`, {
      discovers: reading.discovers && isGiven(index),
    });
    const element = index === rest && boundary.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    if (!element) return parameterShape(type, given, part);
    const item = parameterShape(element, given, deeper(part));
    return isPlain(item) ? { kind: "plain", type } : { kind: "array", type, items: [item] };
  });
  // An optional parameter that nobody passes is left out where it would need code of its own, or a type out of reach.
  const unused = parameters.findIndex(
    ({ shape, isOptional, isRest }, index) =>
      (isOptional || isRest) && !isGiven(index) && (retyped.size > 0 || !isPlain(shape)),
  );
  const result = shapeOf(
    signature.getReturnType(),
    deeper(reading, (whole) => `ReturnType<${whole}>`),
  );
  return { ...variant, parameters: unused < 0 ? parameters : parameters.slice(0, unused), result };
}

function readingOf(boundary: Boundary, owner: Surface, member: Member, isDerivable: boolean): Reading {
  const isGeneric =
    owner.kind === "type" && !owner.isInstance && typeArgumentsOf(boundary.checker, owner.type).length > 0;
  const derivation = isDerivable && !isGeneric ? { owner, member, spell: (text: string) => text } : undefined;
  return { boundary, direction: "out", discovers: true, derivation };
}

/** Whether the adapter forwards calls of a member, rather than handing out its value. */
export function isMethod({ checker }: Boundary, owner: Surface, member: Member): boolean {
  const { symbol, uses, calls } = member;
  if (isCallOf(owner, member)) return true;
  if (uses.has("written") || signaturesOf(checker, symbol).length === 0) return false;
  if (symbol.flags & ts.SymbolFlags.Method) return true;
  // A module's function keeps its identity and its properties, such as the one that `promisify` looks for.
  return owner.kind === "module" ? !uses.has("taken") : calls.size > 0 && !uses.has("taken");
}

export function overloadsOf(boundary: Boundary, owner: Surface, member: Member): Overload[] {
  const { checker } = boundary;
  const isConstructor = owner.kind === "type" && owner.construction === member;
  const all = isConstructor
    ? checker.getTypeOfSymbol(member.symbol).getConstructSignatures()
    : owner.kind === "type" && isCallOf(owner, member)
      ? owner.type.getCallSignatures()
      : signaturesOf(checker, member.symbol);
  const reading = readingOf(boundary, owner, member, !isConstructor && all.length === 1 && !all[0]?.typeParameters);
  const emitter = owner.kind === "type" && !isConstructor ? owner.type : undefined;
  return variantsOf(boundary, emitter, all, member).map((variant) => overloadOf(variant, member, reading));
}

export function propertyShapeOf(boundary: Boundary, owner: Surface, member: Member): Shape {
  const type = boundary.checker.getTypeOfSymbol(member.symbol);
  if (owner.kind === "module" && type.getCallSignatures().length > 0) return { kind: "plain", type };
  const isHandler = member.uses.has("written") && signaturesOf(boundary.checker, member.symbol).length > 0;
  return shapeOf(type, { ...readingOf(boundary, owner, member, true), direction: isHandler ? "in" : "out" });
}
