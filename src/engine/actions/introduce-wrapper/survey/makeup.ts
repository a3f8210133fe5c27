// A value's makeup says where in it the wrapped types sit, and so how to convert it at the boundary.
// That of `Promise<Book[] | null>` is a promise of a union of an array of a wrapped type. `string[]` is plain.
import { ts } from "ts-morph";
import { isPublic } from "../../../analysis/members";
import { isThenable } from "../../../analysis/shape/expected";
import type { Shape } from "../../../analysis/shape/shape";
import { declaredName, isTypeReference, parameterNodeOf, unionParts } from "../../../analysis/symbols";
import { mayHoldAny } from "../../../analysis/types/holds";
import {
  isClassInstance,
  isFunctionType,
  nameSymbolOf,
  passesThrough,
  typeArgumentsOf,
} from "../../../analysis/types/kinds";
import { isContainer } from "../../../analysis/uses/paths";
import { routeTo } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import type { Boundary, WrappedType } from "./boundary";

/** `out`: from the package to the project, so it is wrapped. `in`: back to the package, so it is unwrapped. */
export type Direction = "out" | "in";

export const opposite = (direction: Direction): Direction => (direction === "out" ? "in" : "out");

export interface Parameter {
  readonly name: string;
  readonly makeup: Makeup;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

export interface CallMakeup {
  readonly parameters: readonly Parameter[];
  readonly result: Makeup;
  readonly receiver?: Makeup;
}

export interface Field {
  readonly name: string;
  readonly isOptional: boolean;
  readonly makeup: Makeup;
}

/** `shape` is there where the value is written as used. An `other` is never converted, as a copy of a map would not do. */
export type Makeup = { readonly type: ts.Type; readonly shape?: Shape } & (
  | { readonly kind: "plain" }
  | { readonly kind: "wrapped"; readonly wrapped: WrappedType }
  | { readonly kind: "union" | "other"; readonly items: readonly Makeup[] }
  | { readonly kind: "promise" | "array"; readonly items: readonly [Makeup] }
  | { readonly kind: "iterable" | "iterator"; readonly items: readonly [Makeup]; readonly isAsync: boolean }
  | { readonly kind: "fields"; readonly fields: readonly Field[] }
  | { readonly kind: "function"; readonly call: CallMakeup }
);

export interface Reading {
  readonly boundary: Boundary;
  readonly direction: Direction;
  /** Whether a package's object that comes out becomes a wrapped type. Otherwise only the known ones count. */
  readonly discovers?: boolean;
  /** What the project passes here. Of an options object, only the fields that it gives are converted. */
  readonly given?: readonly ts.Type[];
  readonly outer?: readonly ts.Type[];
}

const deepest = 8;

export const plain = (type: ts.Type): Makeup => ({ kind: "plain", type });
export const isPlain = (makeup: Makeup): boolean => makeup.kind === "plain";

/** The parts of a value that goes in a direction, each with its own. A callback's arguments go the other way. */
export function partsGoing(makeup: Makeup, direction: Direction): (readonly [Makeup, Direction])[] {
  if (makeup.kind === "fields") return makeup.fields.map((field) => [field.makeup, direction]);
  if (makeup.kind !== "function") return "items" in makeup ? makeup.items.map((item) => [item, direction]) : [];
  const { parameters, result, receiver } = makeup.call;
  const taken = [...parameters.map((parameter) => parameter.makeup), ...(receiver ? [receiver] : [])];
  return [...taken.map((part) => [part, opposite(direction)] as const), [result, direction]];
}

/** The wrapped types in a value that goes in a direction. With `going`, only those that go that way. */
export function wrappedTypesOf(makeup: Makeup, direction: Direction = "out", going?: Direction): WrappedType[] {
  if (makeup.kind === "wrapped") return (going ?? direction) === direction ? [makeup.wrapped] : [];
  return partsGoing(makeup, direction).flatMap(([part, way]) => wrappedTypesOf(part, way, going));
}

export function simplified(makeup: Makeup): Makeup {
  return wrappedTypesOf(makeup).length > 0 ? makeup : { kind: "plain", type: makeup.type, shape: makeup.shape };
}

export function parametersOf(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  makeupAt: (type: ts.Type, index: number, isRest: boolean) => Makeup,
): Parameter[] {
  return signature.parameters.map((symbol, index) => {
    const node = parameterNodeOf(symbol);
    const isRest = node?.dotDotDotToken !== undefined;
    const isOptional = !isRest && node !== undefined && checker.isOptionalParameter(node);
    const name = symbol.name.startsWith("__") ? `arg${index + 1}` : symbol.name;
    return { name, isRest, isOptional, makeup: makeupAt(checker.getTypeOfSymbol(symbol), index, isRest) };
  });
}

function functionMakeup(type: ts.Type, signature: ts.Signature, reading: Reading): Makeup {
  const { checker } = reading.boundary;
  const incoming = { ...reading, direction: opposite(reading.direction), given: undefined };
  const parameters = parametersOf(checker, signature, (part) => makeupOf(part, incoming));
  const given = reading.given?.flatMap((next) => next.getCallSignatures().map((other) => other.getReturnType()));
  const result = makeupOf(signature.getReturnType(), { ...reading, given });
  const self = signature.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
  const receiver = self && makeupOf(self, { ...incoming, discovers: false });
  return { kind: "function", type, call: { parameters, result, receiver } };
}

function containerMakeup(type: ts.Type, reading: Reading): Makeup {
  const { checker } = reading.boundary;
  const given = reading.given?.flatMap(unionParts).flatMap((next) => typeArgumentsOf(checker, next));
  const items = typeArgumentsOf(checker, type).map((part) => makeupOf(part, { ...reading, given }));
  const [first, ...others] = items;
  const name = nameSymbolOf(type)?.name ?? "";
  const isEmpty = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.VoidLike | ts.TypeFlags.Never;
  // A generator that returns or takes values of its own would lose them.
  if (!first || checker.isTupleType(type) || others.some((item) => !(item.type.flags & isEmpty)))
    return { kind: "other", type, items };
  if (name.startsWith("Promise")) return { kind: "promise", type, items: [first] };
  if (name.endsWith("Array")) return { kind: "array", type, items: [first] };
  const kind = name.endsWith("Iterable") ? "iterable" : /Iterator|Generator/.test(name) ? "iterator" : undefined;
  return kind ? { kind, type, items: [first], isAsync: name.startsWith("Async") } : { kind: "other", type, items };
}

function fieldsMakeup(type: ts.Type, reading: Reading): Makeup {
  const { checker } = reading.boundary;
  const fields = type.getProperties().flatMap((symbol): Field[] => {
    const { name, flags } = symbol;
    const given = reading.given
      ?.flatMap(unionParts)
      .flatMap((next) => next.getProperty(name) ?? [])
      .map((property) => checker.getTypeOfSymbol(property));
    const inner = checker.getTypeOfSymbol(symbol);
    const isSkipped = given ? given.length === 0 : (reading.outer?.length ?? 0) > 5 || flags & ts.SymbolFlags.Method;
    const makeup = isSkipped || !isPublic(symbol) ? plain(inner) : makeupOf(inner, { ...reading, given });
    return isPlain(makeup) ? [] : [{ name, isOptional: Boolean(flags & ts.SymbolFlags.Optional), makeup }];
  });
  return { kind: "fields", type, fields };
}

/** Makes a wrapped type of one that comes out of the package, if the project meets it and the adapter can name it. */
function discover(type: ts.Type, symbol: ts.Symbol, reading: Reading): WrappedType | undefined {
  const { boundary } = reading;
  const { ground, choices } = boundary;
  const isImplemented = [...ground.implementations.values()].includes(symbol);
  if (choices.left.has(symbol) || isImplemented || isThenable(type) || !ground.isMet(symbol)) return undefined;
  const isByInstance = boundary.named(symbol)?.written !== undefined;
  if (isByInstance || !routeTo(boundary.project, symbol, ground.source)) return undefined;
  const inner = typeArgumentsOf(boundary.checker, type).flatMap((part) => wrappedTypesOf(makeupOf(part, reading)));
  const name = [...new Set(inner.map((wrapped) => wrapped.name)), declaredName(symbol)].join("");
  return boundary.wrap(symbol, inner.length > 0 ? { name, instance: type } : {});
}

function objectMakeup(type: ts.Type, reading: Reading): Makeup {
  const { boundary, direction } = reading;
  const { checker, ground } = boundary;
  const symbol = nameSymbolOf(type);
  const known = boundary.wrappedAs(type);
  const isNewInstance = isTypeReference(type) && type !== type.target && known?.isInstance === false;
  const discovers = reading.discovers && direction === "out" && symbol && ground.declares(symbol);
  const isFresh = discovers && (!known || isNewInstance) && ground.isObject(type);
  const wrapped = (isFresh ? discover(type, symbol, reading) : undefined) ?? known;
  if (wrapped) return { kind: "wrapped", type, wrapped };
  if (isContainer(checker, type)) return containerMakeup(type, reading);
  const entry = type.getProperties().length === 0 ? type.getStringIndexType() : undefined;
  if (entry) return { kind: "other", type, items: [makeupOf(entry, { ...reading, given: undefined })] };
  const [signature, ...overloads] = type.getCallSignatures();
  if (signature)
    return isFunctionType(type) && overloads.length === 0 ? functionMakeup(type, signature, reading) : plain(type);
  const isOfCode = type.getConstructSignatures().length > 0 || type.symbol?.flags & ts.SymbolFlags.Module;
  if (isOfCode || isClassInstance(type) || checker.isArrayLikeType(type) || ground.isObject(type)) return plain(type);
  if (direction === "in" || !symbol) return fieldsMakeup(type, reading);
  // Named data that holds one of the package's objects is wrapped too. A copy would lose its identity.
  const mayHold = discovers && !passesThrough(checker, type) && ground.isMet(symbol);
  const holder =
    mayHold &&
    (reading.outer?.length ?? 0) <= 3 &&
    !isPlain(simplified(fieldsMakeup(type, reading))) &&
    discover(type, symbol, reading);
  return holder ? { kind: "wrapped", type, wrapped: holder } : plain(type);
}

function read(type: ts.Type, given: Reading): Makeup {
  const { boundary, outer = [] } = given;
  if (!given.discovers && boundary.types.length === 0) return plain(type);
  if (outer.includes(type) || outer.length > deepest || !mayHoldAny(boundary.ground.packageTypesIn(type)))
    return plain(type);
  const reading = { ...given, outer: [...outer, type] };
  if (type.isUnion())
    return simplified({ kind: "union", type, items: type.types.map((next) => makeupOf(next, reading)) });
  if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return simplified(objectMakeup(type, reading));
  // The `this` type has its class's symbol.
  const self = type.flags & ts.TypeFlags.TypeParameter && boundary.named(type.symbol);
  return self ? { kind: "wrapped", type: self.type, wrapped: self } : plain(type);
}

export function makeupOf(type: ts.Type, reading: Reading): Makeup {
  const { boundary, direction, discovers = false, given, outer = [] } = reading;
  if (given || outer.includes(type)) return read(type, reading);
  // The same types are met along many paths, and in each pass.
  const known = cached(boundary.makeups, type, () => new Map<string, Makeup>());
  return cached(known, `${direction} ${discovers} ${outer.length}`, () => read(type, reading));
}
