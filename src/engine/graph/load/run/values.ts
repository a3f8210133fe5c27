import type { ts } from "ts-morph";
import type { Module, LoadStep } from "../modules/module";
import type { LoadTimeRead } from "./run";

/** As much as the model knows of a value. */
export type Value = Constant | Plain | Thing | Namespace | Either | Doubtful;

export interface Constant {
  readonly kind: "constant";
  readonly value: string | number | boolean | null | undefined;
}

/** A primitive, or a value of which nothing more matters. */
export interface Plain {
  readonly kind: "plain";
}

/** An object, a function or a class. */
export interface Thing {
  readonly kind: "thing";
  /** The step that made it, whose module owns it. A global or a package's export has none. */
  readonly home: LoadStep | undefined;
  /** Nothing is known of its members, or even that it is an object. */
  readonly isOpaque: boolean;
  readonly origin?: LibraryPath;
  readonly members: Map<string, Value | Accessor>;
  parent?: Thing;
  /** What it holds under keys that are not known. */
  items?: Value;
  /** Of an array literal, until it is changed. */
  elements?: readonly Value[];
  readonly code?: Closure;
  /** Of a function that `bind` returned. */
  readonly bound?: { readonly callee: Value; readonly self: Value; readonly args: readonly Value[] };
}

/** How a value was reached from a global or a package, such as `promises.readFile` from `fs`, or `Map().get`. */
export interface LibraryPath {
  readonly specifier: string | undefined;
  readonly path: string;
}

export interface Closure {
  readonly node: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration;
  readonly scope: VariableScope;
  /** The class or prototype that a method stands on, where `super` starts to look. */
  readonly holder?: Thing;
}

export interface Accessor {
  readonly kind: "accessor";
  readonly get?: Value;
  readonly set?: Value;
}

export interface Namespace {
  readonly kind: "namespace";
  readonly module: Module;
}

export interface Either {
  readonly kind: "either";
  readonly options: readonly Value[];
}

/** The value of a read that gives `undefined`, without throwing, if it comes too early. */
export interface Doubtful {
  readonly kind: "doubtful";
  readonly value: Value;
  readonly read: LoadTimeRead;
}

/** One call of a function, or the top level. */
export interface Frame {
  readonly self: Value;
  readonly holder?: Thing;
  readonly isResultUnused?: boolean;
  readonly callSuper?: (args: readonly Value[], at: ts.Node) => void;
  readonly results: Value[];
}

export interface VariableScope {
  readonly module: Module;
  readonly parent?: VariableScope;
  readonly frame: Frame;
  /** The step that was running when its variables came to be. */
  readonly home: LoadStep;
  readonly variables: Map<string, Value>;
}

export const plain: Plain = { kind: "plain" };
export const nothing: Constant = { kind: "constant", value: undefined };

const mostOptions = 24;

export function thing(home: LoadStep | undefined, known: Partial<Thing> = {}): Thing {
  return { kind: "thing", home, isOpaque: false, members: new Map(), ...known };
}

export function opaque(home: LoadStep | undefined, origin?: LibraryPath): Thing {
  return { kind: "thing", home, isOpaque: true, members: new Map(), origin };
}

export function either(...values: readonly (Value | undefined)[]): Value {
  const options = new Set<Value>();
  for (const value of values) {
    if (value?.kind === "either") for (const option of value.options) options.add(option);
    else if (value) options.add(value);
  }
  if (options.size > 1) for (const option of options) if (option.kind === "constant") options.add(plain).delete(option);
  const [first = plain] = options;
  if (options.size > mostOptions) return { kind: "either", options: ownersOf([...options]) };
  return options.size > 1 ? { kind: "either", options: [...options] } : first;
}

/** Stands for many values by what decides whether changing one is an effect: whose it is. */
function ownersOf(values: readonly Value[]): Value[] {
  const homes = new Map(values.flatMap(thingsIn).map(({ home }) => [home?.module, home]));
  return [plain, ...[...homes.values()].slice(0, mostOptions / 2).map((home) => opaque(home))];
}

/** The values that one stands for, without regard to early reads. */
export function optionsIn(value: Value): Exclude<Value, Either | Doubtful>[] {
  const options: Exclude<Value, Either | Doubtful>[] = [];
  const pending = new Set([value]);
  for (const next of pending) {
    if (next.kind === "either") for (const option of next.options) pending.add(option);
    else if (next.kind === "doubtful") pending.add(next.value);
    else options.push(next);
  }
  return options;
}

export function thingsIn(value: Value): Thing[] {
  return optionsIn(value).filter((option) => option.kind === "thing");
}

export function isTruthy(value: Value): boolean | undefined {
  if (value.kind === "constant") return Boolean(value.value);
  return value.kind === "namespace" || (value.kind === "thing" && !value.isOpaque) ? true : undefined;
}

export function isNullish(value: Value): boolean | undefined {
  if (value.kind === "constant") return value.value === undefined || value.value === null;
  return isTruthy(value) ? false : undefined;
}

export function constantKeyOf(value: Value | undefined): string | undefined {
  return value?.kind === "constant" ? String(value.value) : undefined;
}

export function innerScope(parent: VariableScope, home: LoadStep, frame = parent.frame): VariableScope {
  return { module: parent.module, parent, frame, home, variables: new Map() };
}
