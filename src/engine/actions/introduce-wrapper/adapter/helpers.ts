// The small general functions that an adapter gets when its members need them.
import { StructureKind, VariableDeclarationKind, type VariableStatementStructure } from "ts-morph";
import type { Code } from "../../../edit/writer";
import type { Adapter } from "./adapter";

function cacheType(adapter: Adapter): string {
  return adapter.helper(
    "tool",
    "cache",
    "ByIdentity",
    (name) => `/** A \`WeakMap\` in which the type of a value follows from that of its key. */
interface ${name} {
  get<Value>(key: object): Value | undefined;
  set(key: object, value: unknown): void;
}`,
  );
}

export function constant(
  name: string,
  initializer: string,
  { type = "", isExported = false } = {},
): VariableStatementStructure {
  const declarations = [{ name, type: type || undefined, initializer: initializer || undefined }];
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported,
    declarations,
  };
}

export function classConstant(name: string, real: string, hasValue: boolean): Code {
  if (hasValue) return constant(name, real, { isExported: true });
  return { ...constant(name, "", { type: `typeof ${real}`, isExported: true }), hasDeclareKeyword: true };
}

/** With `generics`, a plain `WeakMap` could not state the types without `any`. */
export function weakMap(adapter: Adapter, name: string, key: string, value: string, generics: string): Code {
  return generics
    ? constant(name, "new WeakMap<object, never>()", { type: cacheType(adapter) })
    : constant(name, `new WeakMap<${key}, ${value}>()`);
}

export function iteratorMapperName(adapter: Adapter, isAsync: boolean): string {
  const [kind, keyword, key, loop] = isAsync
    ? ["Async", "async ", "asyncIterator", "for await"]
    : ["", "", "iterator", "for"];
  return adapter.helper(
    "tool",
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
    "tool",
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
    "tool",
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
