// The small general functions that generated code gets when it needs them.
import { StructureKind } from "ts-morph";
import { constant, parameter } from "../../edit/declarations";
import type { GeneratedFile } from "../../edit/generated-file";
import type { SpelledSignature } from "../../edit/speller/signature";
import { functionDeclaration, methodSignature, objectLiteral, signatureParts, type Code } from "../../edit/writer";

function signature(
  typeParameters: string,
  parameters: Record<string, string>,
  returns: string,
  doc = "",
): SpelledSignature {
  return {
    doc,
    typeParameters,
    parameters: Object.entries(parameters).map(([name, type]) => parameter(name, type)),
    returns,
  };
}

function cacheType(output: GeneratedFile): string {
  return output.helper("tool", "cache", "ByIdentity", (name) => ({
    kind: StructureKind.Interface,
    name,
    leadingTrivia: "/** A `WeakMap` in which the type of a value follows from that of its key. */\n",
    members: [
      methodSignature("get", signature("<Value>", { key: "object" }, "Value | undefined")),
      methodSignature("set", signature("", { key: "object", value: "unknown" }, "void")),
    ],
  }));
}

/** With `generics`, a plain `WeakMap` could not state the types without `any`. */
export function weakMap(output: GeneratedFile, name: string, key: string, value: string, generics: string): Code {
  return generics
    ? constant(name, "new WeakMap<object, never>()", { type: cacheType(output) })
    : constant(name, `new WeakMap<${key}, ${value}>()`);
}

const mapping = (from: string, to: string): SpelledSignature =>
  signature("<From, To>", { source: from, convert: "(item: From) => To" }, to);

export function iteratorMapperName(output: GeneratedFile, isAsync: boolean): string {
  const [kind, key, loop] = isAsync ? ["Async", "asyncIterator", "for await"] : ["", "iterator", "for"];
  return output.helper("tool", `${kind}Iterator`, `map${kind}Iterator`, (name) => ({
    ...functionDeclaration(name, mapping(`${kind}Iterator<From>`, `${kind}Generator<To, undefined>`), [
      `${loop} (const item of { [Symbol.${key}]: () => source }) yield convert(item);`,
      "return undefined;",
    ]),
    isAsync,
    isGenerator: true,
  }));
}

export function iterableMapperName(output: GeneratedFile, isAsync: boolean): string {
  const [kind, key] = isAsync ? ["Async", "asyncIterator"] : ["", "iterator"];
  return output.helper("tool", `${kind}Iterable`, `map${kind}Iterable`, (name) =>
    functionDeclaration(name, mapping(`${kind}Iterable<From>`, `${kind}Iterable<To>`), [
      `return { [Symbol.${key}]: () => ${iteratorMapperName(output, isAsync)}(source[Symbol.${key}](), convert) };`,
    ]),
  );
}

/** A function with members, of the given type. */
export function callableText(output: GeneratedFile, type: string, call: string, members: readonly Code[]): string {
  const doc =
    "/** A function with members. `Object.assign` would read the properties once, rather than keep them live. */\n";
  const outer = signature("<Whole>", { call: "object", members: "Omit<Whole, never>" }, "Whole", doc);
  const callable = output.helper("tool", "callable", "callable", (name) => ({
    ...functionDeclaration(name, signature("", { call: "object", members: "object" }, "object"), [
      "return Object.defineProperties(call, Object.getOwnPropertyDescriptors(members));",
    ]),
    overloads: [signatureParts(outer)],
  }));
  return `${callable}<${type}>(${call}, ${objectLiteral(members)})`;
}
