// Reads the tree of a type, or of a shape.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { isPublic } from "../members";
import { typeOfShape } from "../shape/fit";
import { callsOf, partsOf, type CallShape, type Shape } from "../shape/shape";
import { unionParts } from "../symbols";
import { isContainer } from "../uses/paths";
import { isClassInstance, isFunctionType, nameSymbolOf, typeArgumentsOf } from "./kinds";
import {
  isPlain,
  opposite,
  parameterTrees,
  plainTree,
  simplified,
  type CallTree,
  type Direction,
  type TreeField,
  type TypeTree,
} from "./tree";

/** Which types get a mark. */
export interface Marks<T> {
  readonly checker: ts.TypeChecker;
  /** The trees that were read. Their owner clears this when the marks change. */
  readonly known: Map<ts.Type, Map<string, TypeTree<T>>>;
  /** False spares reading a type. One such as the DOM's has more paths than can be followed. */
  mayHold(type: ts.Type, reading: TreeReading<T>): boolean;
  markOf(type: ts.Type, reading: TreeReading<T>): T | undefined;
  /** For named data that comes out, whose copy would lose its identity. `holdsMarks` reads its fields. */
  markOfData(type: ts.Type, reading: TreeReading<T>, holdsMarks: () => boolean): T | undefined;
  /** The tree of the `this` type of a class or interface. */
  treeOfThis(owner: ts.Symbol): TypeTree<T> | undefined;
  /** Whether the fields of a type are its own affair. */
  isClosed(type: ts.Type): boolean;
}

export interface TreeReading<T> {
  readonly marks: Marks<T>;
  readonly direction: Direction;
  /** Whether types may get their mark now. Otherwise only those count that have one. */
  readonly discovers?: boolean;
  /** What is passed here. Of an options object, only the fields that are given count. */
  readonly given?: readonly ts.Type[];
  /** The types on the way here. */
  readonly outer?: readonly ts.Type[];
}

/** A tree is there to be written out as code. A part that lies deeper is plain, and so keeps its declared type. */
const deepest = 8;
/** Fields that nobody is seen to give are read less far. */
const deepestField = 5;

function functionTree<T>(type: ts.Type, signature: ts.Signature, reading: TreeReading<T>): TypeTree<T> {
  const { checker } = reading.marks;
  const incoming = { ...reading, direction: opposite(reading.direction), given: undefined };
  const parameters = parameterTrees(checker, signature, (part) => treeOf(part, incoming));
  const given = reading.given?.flatMap((next) => next.getCallSignatures().map((other) => other.getReturnType()));
  const result = treeOf(signature.getReturnType(), { ...reading, given });
  const self = signature.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
  const receiver = self && treeOf(self, { ...incoming, discovers: false });
  return { kind: "function", type, call: { parameters, result, receiver } };
}

function containerTree<T>(type: ts.Type, reading: TreeReading<T>): TypeTree<T> {
  const { checker } = reading.marks;
  const given = reading.given?.flatMap(unionParts).flatMap((next) => typeArgumentsOf(checker, next));
  const items = typeArgumentsOf(checker, type).map((part) => treeOf(part, { ...reading, given }));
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

function fieldsTree<T>(type: ts.Type, reading: TreeReading<T>): TypeTree<T> {
  const { checker } = reading.marks;
  const fields = type.getProperties().flatMap((symbol): TreeField<T>[] => {
    const { name, flags } = symbol;
    const given = reading.given
      ?.flatMap(unionParts)
      .flatMap((next) => next.getProperty(name) ?? [])
      .map((property) => checker.getTypeOfSymbol(property));
    const inner = checker.getTypeOfSymbol(symbol);
    const isSkipped = given
      ? given.length === 0
      : (reading.outer?.length ?? 0) > deepestField || flags & ts.SymbolFlags.Method;
    const tree = isSkipped || !isPublic(symbol) ? plainTree(inner) : treeOf(inner, { ...reading, given });
    return isPlain(tree) ? [] : [{ name, isOptional: Boolean(flags & ts.SymbolFlags.Optional), tree }];
  });
  return { kind: "fields", type, fields };
}

function objectTree<T>(type: ts.Type, reading: TreeReading<T>): TypeTree<T> {
  const { marks, direction } = reading;
  const { checker } = marks;
  const mark = marks.markOf(type, reading);
  if (mark) return { kind: "marked", type, mark };
  if (isContainer(checker, type)) return containerTree(type, reading);
  const entry = type.getProperties().length === 0 ? type.getStringIndexType() : undefined;
  if (entry) return { kind: "other", type, items: [treeOf(entry, { ...reading, given: undefined })] };
  const [signature, ...overloads] = type.getCallSignatures();
  if (signature)
    return isFunctionType(type) && overloads.length === 0 ? functionTree(type, signature, reading) : plainTree(type);
  const isOfCode = type.getConstructSignatures().length > 0 || type.symbol?.flags & ts.SymbolFlags.Module;
  if (isOfCode || isClassInstance(type) || checker.isArrayLikeType(type) || marks.isClosed(type))
    return plainTree(type);
  if (direction === "in" || !nameSymbolOf(type)) return fieldsTree(type, reading);
  const ofData = marks.markOfData(type, reading, () => !isPlain(simplified(fieldsTree(type, reading))));
  return ofData ? { kind: "marked", type, mark: ofData } : plainTree(type);
}

function read<T>(type: ts.Type, given: TreeReading<T>): TypeTree<T> {
  const { marks, outer = [] } = given;
  if (outer.includes(type) || outer.length > deepest || !marks.mayHold(type, given)) return plainTree(type);
  const reading = { ...given, outer: [...outer, type] };
  if (type.isUnion())
    return simplified({ kind: "union", type, items: type.types.map((next) => treeOf(next, reading)) });
  if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return simplified(objectTree(type, reading));
  // The `this` type has its class's symbol.
  return (type.flags & ts.TypeFlags.TypeParameter ? marks.treeOfThis(type.symbol) : undefined) ?? plainTree(type);
}

export function treeOf<T>(type: ts.Type, reading: TreeReading<T>): TypeTree<T> {
  const { marks, direction, discovers = false, given, outer = [] } = reading;
  if (given || outer.includes(type)) return read(type, reading);
  // The same types are met along many paths.
  const known = cached(marks.known, type, () => new Map<string, TypeTree<T>>());
  return cached(known, `${direction} ${discovers} ${outer.length}`, () => read(type, reading));
}

export function treeOfCall<T>(marks: Marks<T>, { parameters, result }: CallShape, direction: Direction): CallTree<T> {
  const inward = direction === "out" ? "in" : "out";
  return {
    parameters: parameters.map(({ shape, ...rest }) => ({ ...rest, tree: treeOfShape(marks, shape, inward) })),
    result: treeOfShape(marks, result, direction),
  };
}

export function treeOfShape<T>(marks: Marks<T>, shape: Shape, direction: Direction): TypeTree<T> {
  const whole = { type: typeOfShape(marks.checker, shape), shape };
  const inner = (part: Shape): TypeTree<T> => treeOfShape(marks, part, direction);
  if (shape.kind === "type") return { ...treeOf(shape.type, { marks, direction }), shape };
  const [call, ...overloads] = callsOf(shape);
  if (call && overloads.length === 0 && call.sites.length === 0)
    return simplified({ ...whole, kind: "function", call: treeOfCall(marks, call, direction) });
  if (shape.kind === "container") {
    const items = [inner(shape.content)] as const;
    if (shape.name.endsWith("Iterable"))
      return simplified({ ...whole, kind: "iterable", items, isAsync: shape.name === "AsyncIterable" });
    return simplified({ ...whole, kind: shape.name.endsWith("Array") ? "array" : "promise", items });
  }
  // What comes out may be an object with methods of its own, so only what goes in can be copied.
  if (shape.kind === "object" && direction === "in" && shape.calls.length === 0 && !shape.entry) {
    const fields = shape.members.map(({ name, isOptional, shape: part }) => ({
      name,
      isOptional,
      tree: inner(part),
    }));
    return simplified({ ...whole, kind: "fields", fields: fields.filter(({ tree }) => tree.kind !== "plain") });
  }
  return simplified({ ...whole, kind: shape.kind === "union" ? "union" : "other", items: partsOf(shape).map(inner) });
}
