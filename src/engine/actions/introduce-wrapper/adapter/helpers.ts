// The small general functions that an adapter gets when its members need them.
import type { Adapter } from "./adapter";

function cacheType(adapter: Adapter): string {
  return adapter.helper(
    "cache",
    "ByIdentity",
    (name) => `/** A \`WeakMap\` in which the type of a value follows from that of its key. */
interface ${name} {
  get<Value>(key: object): Value | undefined;
  has(key: object): boolean;
  set(key: object, value: unknown): void;
}`,
  );
}

/** A map whose types a plain `WeakMap` could not state without `any`. */
export function genericCache(adapter: Adapter, name: string): string {
  return `const ${name}: ${cacheType(adapter)} = new WeakMap<object, never>();`;
}

export function standInName(adapter: Adapter): string {
  return adapter.helper(
    "stand-in",
    "standIn",
    (
      name,
    ) => `/** A callback keeps its first stand-in, so that it can be removed again, and the stand-in has its \`length\`. */
function ${name}<Adapted>(known: ${cacheType(adapter)}, callback: { length: number }, fresh: Adapted): Adapted {
  const adapted = known.get<Adapted>(callback) ?? Object.defineProperty(fresh, "length", { value: callback.length });
  known.set(callback, adapted);
  return adapted;
}`,
  );
}

export function iteratorMapperName(adapter: Adapter, isAsync: boolean): string {
  const [kind, keyword, key, loop] = isAsync
    ? ["Async", "async ", "asyncIterator", "for await"]
    : ["", "", "iterator", "for"];
  return adapter.helper(
    `${kind}Iterator`,
    `map${kind}Iterator`,
    (
      name,
    ) => `${keyword}function* ${name}<From, To>(source: ${kind}Iterator<From>, convert: (item: From) => To): ${kind}Generator<To, undefined> {
  ${loop} (const item of { [Symbol.${key}]: () => source }) yield convert(item);
  return undefined;
}`,
  );
}

export function iterableMapperName(adapter: Adapter, isAsync: boolean): string {
  const [kind, key] = isAsync ? ["Async", "asyncIterator"] : ["", "iterator"];
  return adapter.helper(
    `${kind}Iterable`,
    `map${kind}Iterable`,
    (
      name,
    ) => `function ${name}<From, To>(source: ${kind}Iterable<From>, convert: (item: From) => To): ${kind}Iterable<To> {
  return { [Symbol.${key}]: () => ${iteratorMapperName(adapter, isAsync)}(source[Symbol.${key}](), convert) };
}`,
  );
}

export function callableName(adapter: Adapter): string {
  return adapter.helper(
    "callable",
    "callable",
    (
      name,
    ) => `/** A function with members. \`Object.assign\` would read the properties once, rather than keep them live. */
function ${name}<Whole>(call: object, members: Omit<Whole, never>): Whole;
function ${name}(call: object, members: object): object {
  return Object.defineProperties(call, Object.getOwnPropertyDescriptors(members));
}`,
  );
}
