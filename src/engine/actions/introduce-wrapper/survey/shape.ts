// Where in a value the wrapped types sit, which says how to convert it at the boundary.
import { ts } from "ts-morph";
import { isPublic } from "../../../analysis/members";
import { referencesTo } from "../../../analysis/references";
import { declaredName, isTypeReference, unionParts } from "../../../analysis/symbols";
import { routeTo } from "../../../edit/imports/routes";
import type { Boundary, Derivation, WrappedType } from "./boundary";
import { deepest, involvesPackage } from "./involvement";
import {
  hasBehaviour,
  isClassInstance,
  isFunctionType,
  isGlobal,
  nameSymbolOf,
  passesThrough,
  typeArgumentsOf,
} from "../../../analysis/types/kinds";

/** `out`: from the package to the project, so it is wrapped. `in`: back to the package, so it is unwrapped. */
export type Direction = "out" | "in";

export const opposite = (direction: Direction): Direction => (direction === "out" ? "in" : "out");

const containers = {
  promise: ["Promise", "PromiseLike"],
  array: ["Array", "ReadonlyArray"],
  set: ["Set", "ReadonlySet"],
  map: ["Map", "ReadonlyMap"],
  iterable: ["Iterable"],
  asyncIterable: ["AsyncIterable"],
  iterator: [
    "Iterator",
    "IterableIterator",
    "IteratorObject",
    "Generator",
    "ArrayIterator",
    "MapIterator",
    "SetIterator",
  ],
  asyncIterator: ["AsyncIterator", "AsyncIterableIterator", "AsyncIteratorObject", "AsyncGenerator"],
} as const;

export type Container = keyof typeof containers;

export interface Parameter {
  readonly name: string;
  readonly shape: Shape;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

export interface CallShape {
  readonly signature: ts.Signature;
  readonly parameters: readonly Parameter[];
  readonly result: Shape;
  readonly receiver?: Shape;
}

export interface Field {
  readonly symbol: ts.Symbol;
  readonly shape: Shape;
}

export type Shape = { readonly type: ts.Type } & (
  | {
      readonly kind: "plain";
      /** The members of a union that the adapter leaves out. */ readonly omitted?: readonly ts.Type[];
    }
  | { readonly kind: "wrapped"; readonly wrapped: WrappedType }
  | { readonly kind: "union" | "tuple"; readonly items: readonly Shape[] }
  | { readonly kind: Container; readonly items: readonly [Shape, ...Shape[]] }
  | { readonly kind: "record"; readonly items: readonly [Shape] }
  | { readonly kind: "fields"; readonly fields: readonly Field[] }
  | { readonly kind: "function"; readonly call: CallShape }
);

export interface Reading {
  readonly boundary: Boundary;
  readonly direction: Direction;
  /** Whether a package's object that comes out becomes a wrapped type. Otherwise only the known ones count. */
  readonly discovers: boolean;
  /** What the project passes here. Of an options object, only the fields that it gives are converted. */
  readonly given?: readonly ts.Type[];
  readonly derivation?: Derivation;
  readonly outer?: readonly ts.Type[];
}

export const plain = (type: ts.Type): Shape => ({ kind: "plain", type });
export const isPlain = (shape: Shape): boolean => shape.kind === "plain";

export function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === "fields") return shape.fields.map((field) => field.shape);
  if (shape.kind !== "function") return "items" in shape ? shape.items : [];
  const { parameters, result, receiver } = shape.call;
  return [...parameters.map((parameter) => parameter.shape), result, ...(receiver ? [receiver] : [])];
}

export function wrappedTypesOf(shape: Shape): WrappedType[] {
  return shape.kind === "wrapped" ? [shape.wrapped] : partsOf(shape).flatMap(wrappedTypesOf);
}

/** The wrapped types of which the package would get a wrapper, were the value not converted. */
export function needsUnwrapping(shape: Shape, direction: Direction): WrappedType[] {
  if (shape.kind === "wrapped") return direction === "in" ? [shape.wrapped] : [];
  const isArgument = (part: Shape): boolean => shape.kind === "function" && part !== shape.call.result;
  return partsOf(shape).flatMap((part) => needsUnwrapping(part, isArgument(part) ? opposite(direction) : direction));
}

/** The reading of a part. `spell` derives the part's type from that of the whole. */
export function deeper(reading: Reading, spell?: (whole: string) => string, changes: Partial<Reading> = {}): Reading {
  const { derivation: outer } = reading;
  const derivation = outer && spell && { ...outer, spell: (text: string) => spell(outer.spell(text)) };
  return { ...reading, derivation, ...changes };
}

export function parametersOf(
  { checker }: Boundary,
  signature: ts.Signature,
  shapeAt: (type: ts.Type, index: number) => Shape,
): Parameter[] {
  return signature.parameters.map((symbol, index) => {
    const node =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const isRest = node?.dotDotDotToken !== undefined;
    const isOptional = !isRest && node !== undefined && checker.isOptionalParameter(node);
    const name = symbol.name.startsWith("__") ? `arg${index + 1}` : symbol.name;
    return { name, isRest, isOptional, shape: shapeAt(checker.getTypeOfSymbol(symbol), index) };
  });
}

function functionShape(type: ts.Type, signature: ts.Signature, reading: Reading): Shape {
  const { boundary } = reading;
  const direction = opposite(reading.direction);
  const incoming = (spell?: (whole: string) => string): Reading =>
    deeper(reading, spell, { direction, given: undefined });
  const parameters = parametersOf(boundary, signature, (part, index) =>
    shapeOf(
      part,
      incoming((whole) => `Parameters<${whole}>[${index}]`),
    ),
  );
  const given = reading.given?.flatMap((next) => next.getCallSignatures().map((other) => other.getReturnType()));
  const result = shapeOf(
    signature.getReturnType(),
    deeper(reading, (whole) => `ReturnType<${whole}>`, { given }),
  );
  const self = signature.thisParameter && boundary.checker.getTypeOfSymbol(signature.thisParameter);
  const receiver = self && shapeOf(self, { ...incoming(), discovers: false });
  return { kind: "function", type, call: { signature, parameters, result, receiver } };
}

function containerShape(type: ts.Type, reading: Reading): Shape | undefined {
  const { checker } = reading.boundary;
  const given = reading.given?.flatMap(unionParts).flatMap((next) => typeArgumentsOf(checker, next));
  const item = (part: ts.Type, spell?: (whole: string) => string): Shape =>
    shapeOf(part, deeper(reading, spell, { given }));
  if (checker.isTupleType(type)) {
    const items = typeArgumentsOf(checker, type).map((part, index) => item(part, (whole) => `${whole}[${index}]`));
    return { kind: "tuple", type, items };
  }
  const symbol = nameSymbolOf(type);
  const kinds = Object.keys(containers) as Container[];
  const kind =
    symbol?.declarations?.some(isGlobal) && kinds.find((next) => containers[next].some((n) => n === symbol.name));
  const [first, ...rest] = typeArgumentsOf(checker, type);
  if (symbol && kind && first) {
    const spell = (whole: string): string => {
      if (kind === "promise") return `Awaited<${whole}>`;
      return kind === "array" ? `${whole}[number]` : `(${whole} extends ${symbol.name}<infer Item> ? Item : never)`;
    };
    const others = rest.map((part) => (kind === "map" ? item(part) : plain(part)));
    return { kind, type, items: [item(first, kind === "map" ? undefined : spell), ...others] };
  }
  const value = type.getProperties().length === 0 ? type.getStringIndexType() : undefined;
  return value && { kind: "record", type, items: [item(value, (whole) => `${whole}[string]`)] };
}

function fieldsOf(type: ts.Type, reading: Reading): Field[] {
  const { checker, project } = reading.boundary;
  const givenTo = ({ name }: ts.Symbol): ts.Type[] | undefined =>
    reading.given?.flatMap(unionParts).flatMap((next) => {
      const property = next.getProperty(name);
      return property ? [checker.getTypeOfSymbol(property)] : [];
    });
  return type
    .getProperties()
    .filter((symbol) => isPublic(symbol) && givenTo(symbol)?.length !== 0)
    .flatMap((symbol) => {
      const inner = checker.getTypeOfSymbol(symbol);
      const part = deeper(reading, (whole) => `${whole}[${JSON.stringify(symbol.name)}]`, { given: givenTo(symbol) });
      if (!reading.given) {
        const hasObjects = holdsObjects(reading.boundary, inner, 2);
        if (!hasObjects || referencesTo(project, symbol).length === 0) return [];
      }
      const shape = shapeOf(inner, part);
      return isPlain(shape) ? [] : [{ symbol, shape }];
    });
}

function isObjectOfPackage(boundary: Boundary, type: ts.Type): boolean {
  const { checker } = boundary;
  const symbol = nameSymbolOf(type);
  if (!symbol || !boundary.declares(symbol) || boundary.implemented.has(symbol)) return false;
  return hasBehaviour(checker, type) && !passesThrough(checker, type);
}

/** A cheap test of whether a field is worth a search for its readers. */
function holdsObjects(boundary: Boundary, type: ts.Type, depth: number): boolean {
  const { checker } = boundary;
  return unionParts(type).some((part) => {
    if (boundary.wrappedAs(part) || isObjectOfPackage(boundary, part)) return true;
    if (depth === 0 || !(part.flags & ts.TypeFlags.Object) || passesThrough(checker, part)) return false;
    const fields = boundary.declares(part.symbol)
      ? part.getProperties().map((next) => checker.getTypeOfSymbol(next))
      : [];
    const handed = part
      .getCallSignatures()
      .flatMap(({ parameters }) => parameters.map((p) => checker.getTypeOfSymbol(p)));
    return [...typeArgumentsOf(checker, part), ...fields, ...handed].some((inner) =>
      holdsObjects(boundary, inner, depth - 1),
    );
  });
}

/** Makes a wrapped type of one that comes out of the package, if the adapter can name it. */
function discover(type: ts.Type, symbol: ts.Symbol, reading: Reading): WrappedType | undefined {
  const { boundary } = reading;
  const isExported = routeTo(boundary.project, symbol, boundary.source) !== undefined;
  const derivation = isExported ? undefined : reading.derivation;
  const typeArguments = typeArgumentsOf(boundary.checker, type);
  if (!isExported && !derivation) return undefined;
  const inner = typeArguments.flatMap((part) => wrappedTypesOf(shapeOf(part, deeper(reading))));
  const isInstance = typeArguments.length > 0 && (!isExported || inner.length > 0);
  const name = [...new Set(inner.map((wrapped) => wrapped.name)), declaredName(symbol)].join("");
  return boundary.wrap(symbol, isInstance ? { name, instance: type, derivation } : { derivation });
}

function objectShape(type: ts.Type, reading: Reading): Shape {
  const { boundary, direction } = reading;
  const { checker } = boundary;
  const symbol = nameSymbolOf(type);
  const discovers = reading.discovers && direction === "out";
  const known = boundary.wrappedAs(type);
  const isNewInstance = isTypeReference(type) && type !== type.target && known?.isInstance === false;
  const isFresh = discovers && symbol && (!known || isNewInstance) && isObjectOfPackage(boundary, type);
  const wrapped = (isFresh ? discover(type, symbol, reading) : undefined) ?? known;
  if (wrapped) return { kind: "wrapped", type, wrapped };
  const container = containerShape(type, reading);
  if (container) return container;
  const [signature, ...overloads] = type.getCallSignatures();
  if (signature) {
    return isFunctionType(type) && overloads.length === 0 ? functionShape(type, signature, reading) : plain(type);
  }
  if (type.getConstructSignatures().length > 0 || type.symbol?.flags & ts.SymbolFlags.Module) return plain(type);
  if (direction === "in")
    return isClassInstance(type) ? plain(type) : { kind: "fields", type, fields: fieldsOf(type, reading) };
  if (passesThrough(checker, type) || (symbol && (!discovers || !boundary.declares(symbol)))) return plain(type);
  const fields = fieldsOf(type, reading);
  if (!symbol) return { kind: "fields", type, fields };
  // Named data that holds one of the package's objects is wrapped too. A copy would lose its identity.
  const holder = fields.length > 0 && !boundary.implemented.has(symbol) ? discover(type, symbol, reading) : undefined;
  return holder ? { kind: "wrapped", type, wrapped: holder } : plain(type);
}

export function shapeOf(type: ts.Type, given: Reading): Shape {
  const { boundary, outer = [] } = given;
  if (outer.includes(type) || outer.length > deepest || !involvesPackage(boundary, type)) return plain(type);
  const reading = { ...given, outer: [...outer, type] };
  let shape = plain(type);
  if (type.isUnion()) {
    const isOptional = boundary.checker.getNonNullableType(type).isUnion() === false;
    const part = deeper(reading, isOptional ? (whole) => `NonNullable<${whole}>` : undefined);
    shape = { kind: "union", type, items: type.types.map((next) => shapeOf(next, part)) };
  } else if (type.flags & ts.TypeFlags.TypeParameter) {
    // The `this` type has its class's symbol.
    const self = type.symbol.flags & ts.SymbolFlags.TypeParameter ? undefined : boundary.named(type.symbol);
    if (self) shape = { kind: "wrapped", type: self.type, wrapped: self };
  } else if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) shape = objectShape(type, reading);
  return shape.kind === "wrapped" || !partsOf(shape).every(isPlain) ? shape : plain(type);
}
