// A type as a tree that shows where certain objects sit in a value, and which way each of them travels.
// The caller marks the types that it cares about, with a `T` of its choice. With `Book` marked:
//
//   Promise<Book[] | null>      a promise of a union of an array of a marked type
//   (book: Book) => void        a function, whose argument travels against the function itself
//   string[]                    plain, as is everything that holds no mark
import { ts } from "ts-morph";
import type { Shape } from "../shape/shape";
import { parameterNodeOf } from "../symbols";

/** `out`: from a library to the code that uses it. `in`: the other way. */
export type Direction = "out" | "in";

export const opposite = (direction: Direction): Direction => (direction === "out" ? "in" : "out");

export interface TreeParameter<T> {
  readonly name: string;
  readonly tree: TypeTree<T>;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

export interface CallTree<T> {
  readonly parameters: readonly TreeParameter<T>[];
  readonly result: TypeTree<T>;
  readonly receiver?: TypeTree<T>;
}

export interface TreeField<T> {
  readonly name: string;
  readonly isOptional: boolean;
  readonly tree: TypeTree<T>;
}

/** `shape` is there where the value is written as used. An `other` is a map, a tuple or the like. */
export type TypeTree<T> = { readonly type: ts.Type; readonly shape?: Shape } & (
  | { readonly kind: "plain" }
  | { readonly kind: "marked"; readonly mark: T }
  | { readonly kind: "union" | "other"; readonly items: readonly TypeTree<T>[] }
  | { readonly kind: "promise" | "array"; readonly items: readonly [TypeTree<T>] }
  | { readonly kind: "iterable" | "iterator"; readonly items: readonly [TypeTree<T>]; readonly isAsync: boolean }
  | { readonly kind: "fields"; readonly fields: readonly TreeField<T>[] }
  | { readonly kind: "function"; readonly call: CallTree<T> }
);

export const plainTree = (type: ts.Type): TypeTree<never> => ({ kind: "plain", type });

export const isPlain = <T>(tree: TypeTree<T>): boolean => tree.kind === "plain";

/** The parts of a value that goes in a direction, each with its own. A callback's arguments go the other way. */
export function partsGoing<T>(tree: TypeTree<T>, direction: Direction): (readonly [TypeTree<T>, Direction])[] {
  if (tree.kind === "fields") return tree.fields.map((field) => [field.tree, direction]);
  if (tree.kind !== "function") return "items" in tree ? tree.items.map((item) => [item, direction]) : [];
  const { parameters, result, receiver } = tree.call;
  const taken = [...parameters.map((parameter) => parameter.tree), ...(receiver ? [receiver] : [])];
  return [...taken.map((part) => [part, opposite(direction)] as const), [result, direction]];
}

/** The marks in a value that goes in a direction. With `going`, only those that go that way. */
export function marksOf<T>(tree: TypeTree<T>, direction: Direction = "out", going?: Direction): T[] {
  if (tree.kind === "marked") return (going ?? direction) === direction ? [tree.mark] : [];
  return partsGoing(tree, direction).flatMap(([part, way]) => marksOf(part, way, going));
}

export function simplified<T>(tree: TypeTree<T>): TypeTree<T> {
  return marksOf(tree).length > 0 ? tree : { kind: "plain", type: tree.type, shape: tree.shape };
}

export function parameterTrees<T>(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  treeAt: (type: ts.Type, index: number, isRest: boolean) => TypeTree<T>,
): TreeParameter<T>[] {
  return signature.parameters.map((symbol, index) => {
    const node = parameterNodeOf(symbol);
    const isRest = node?.dotDotDotToken !== undefined;
    const isOptional = !isRest && node !== undefined && checker.isOptionalParameter(node);
    const name = symbol.name.startsWith("__") ? `arg${index + 1}` : symbol.name;
    return { name, isRest, isOptional, tree: treeAt(checker.getTypeOfSymbol(symbol), index, isRest) };
  });
}

/** A tree without the `undefined` that being optional adds. */
export function withoutMissing<T>(checker: ts.TypeChecker, tree: TypeTree<T>): TypeTree<T> {
  if (tree.kind !== "union" || (tree.shape && tree.shape.kind !== "type")) return tree;
  const items = tree.items.filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
  const hasNull = items.some(({ type }) => type.flags & ts.TypeFlags.Null);
  const type = hasNull ? tree.type : checker.getNonNullableType(tree.type);
  return items.length === 1 && items[0] ? items[0] : { kind: "union", type, items };
}

export function givesPromise<T>(tree: TypeTree<T>): boolean {
  return (
    tree.kind === "promise" ||
    (tree.kind === "union" && tree.items.some((item) => !isPlain(item) && givesPromise(item)))
  );
}

/** Whether the marked objects stand alone, or in unions, arrays and promises only. */
export function isSimpleTree<T>(tree: TypeTree<T>): boolean {
  const isShell = tree.kind === "union" || tree.kind === "array" || tree.kind === "promise";
  return isShell ? tree.items.every(isSimpleTree) : tree.kind === "marked" || tree.kind === "plain";
}
