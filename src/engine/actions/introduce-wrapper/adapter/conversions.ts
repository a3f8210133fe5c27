// Writes the expression that wraps or unwraps a value of any makeup.
import { ts } from "ts-morph";
import { unionParts } from "../../../analysis/symbols";
import { camelCase, freeName, keyText } from "../../../edit/names/words";
import type { SpelledParameter } from "../../../edit/speller/signature";
import { functionDeclaration, type Code } from "../../../edit/writer";
import { branchesOf, converts, type Test } from "../survey/limits";
import { isPlain, wrappedTypesOf, type Direction, type Makeup } from "../survey/makeup";
import { plural, squeezed, type Place } from "./adapter";
import { handedOn } from "./exact-arguments";
import { iterableMapperName, iteratorMapperName, weakMap } from "./helpers";
import { defined, genericsFor, optionsNameOf, ownType, realType } from "./own-types";

type Callback = Makeup & { kind: "function" };

export const parameter = (name: string, type: string): SpelledParameter => ({
  name,
  type,
  isOptional: false,
  isRest: false,
});

/** Whether a value may be missing though its type does not say so. `wrapX` sees to that itself. */
const mayBeMissing = ({ adapter }: Place, { kind }: Makeup): boolean =>
  !adapter.boundary.ground.checksNull && !/^(plain|wrapped|promise)$/.test(kind);

function labelOf(place: Place, makeup: Makeup): string {
  const held = [...new Set(wrappedTypesOf(makeup).map((wrapped) => place.adapter.typeName(wrapped)))].join("");
  if (makeup.kind === "function") return `${held}Callback`;
  if (makeup.kind === "fields") return optionsNameOf(makeup) ?? `${held}Fields`;
  if (makeup.kind === "wrapped") return held;
  if (makeup.kind !== "union") return makeup.kind === "promise" ? `${held}Promise` : plural(held);
  const labels = [...new Set(makeup.items.filter((item) => !isPlain(item)).map((item) => labelOf(place, item)))];
  return (labels.length > 1 ? "" : "Optional") + labels.join("Or");
}

interface Conversion {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly generics: string;
}

/** Declares a function for one conversion. `write` gives its parameter and its body. */
function converter(
  place: Place,
  makeup: Makeup,
  direction: Direction,
  write: (self: Conversion) => [string, ...Code[]],
): string {
  const [own, real] = [ownType(place, makeup), realType(place, makeup)];
  const [from, to] = direction === "out" ? [real, own] : [own, real];
  const verb = direction === "out" ? "wrap" : makeup.kind === "function" ? "adapt" : "unwrap";
  // A listener's stand-in has to be the same in `on` and `off`, whatever they call its parameters.
  const keyOf = (text: string): string => squeezed(makeup.kind === "function" ? text.replace(/[\w$]+\??:/g, "") : text);
  const isSame = (old: ts.Statement): boolean =>
    ts.isFunctionDeclaration(old) && keyOf(old.parameters[0]?.type?.getText() ?? "") === keyOf(from);
  const declare = (name: string): Code => {
    const generics = genericsFor(place, `${from} ${to}`);
    const [taken, ...body] = write({ name, from, to, generics });
    return functionDeclaration(
      name,
      { doc: "", typeParameters: generics, parameters: [parameter(taken, from)], returns: to },
      body,
    );
  };
  return place.adapter.helper(
    "conversion",
    `${direction}:${keyOf(from)}`,
    verb + labelOf(place, makeup),
    declare,
    isSame,
  );
}

/** A callback's parameters, under names that are free, and their values for the project. */
function callbackArguments(
  place: Place,
  { call }: Callback,
  isTaken: (name: string) => boolean,
): { names: string[]; values: string[] } {
  const names = call.parameters.map(({ name }) => (isTaken(name) ? freeName(`${name}Value`, isTaken) : name));
  // After an error, a callback gets nothing, whatever its type says.
  const [first] = call.parameters;
  const mayFail = first && unionParts(first.makeup.type).some((part) => part.getProperty("stack"));
  const values = call.parameters.map(({ makeup, isRest }, index) => {
    const name = names[index] ?? "";
    const text = convert(place, makeup, "out", name);
    const isGuarded = mayFail && text !== name && !mayBeMissing(place, makeup) && makeup.kind !== "union" && !isRest;
    return isGuarded ? `${name} && ${text}` : text;
  });
  return { names, values };
}

const isReserved = (name: string): boolean => /^(callback|adapted|standIn|result|real|sdk|args|rest)$/.test(name);

/** Adapts a callback in place, where each one given is an arrow function with `count` parameters, and is given once. */
export function adaptInline(place: Place, makeup: Makeup, value: string, count: number): string | undefined {
  if (makeup.kind !== "function" || makeup.call.receiver || mayBeMissing(place, makeup)) return undefined;
  const { parameters, result } = makeup.call;
  const isSimple = parameters.every((next, index) => !next.isRest && (index < count || isPlain(next.makeup)));
  if (!isSimple || count > parameters.length || converts(place.adapter.boundary, result, "in")) return undefined;
  const { names, values } = callbackArguments(place, makeup, (name) => name === value || isReserved(name));
  const rest = count < parameters.length ? ["...rest"] : [];
  return `(${[...names.slice(0, count), ...rest].join(", ")}) => ${value}(${[...values.slice(0, count), ...rest].join(", ")})`;
}

/** A callback keeps its first stand-in, so that it can be removed again, and the stand-in has its `length`. */
function callbackConverter(place: Place, makeup: Callback): string {
  const { adapter } = place;
  const { parameters, result, receiver } = makeup.call;
  return converter(place, makeup, "in", ({ name, from, to, generics }) => {
    const { names, values } = callbackArguments(place, makeup, isReserved);
    const self = receiver ? convert(place, receiver, "out", "this") : "this";
    const forwarder = handedOn({
      parameters: parameters.map((next, index) => ({
        ...next,
        name: names[index] ?? next.name,
        type: realType(place, next.makeup).replace(next.isOptional ? / \| undefined$/ : /$^/, ""),
      })),
      values,
      callWith: (given) => returning(place, result, "in", `callback.call(${[self, ...given].join(", ")})`),
      takesAnyCount: true,
    });
    const thisType = receiver ? realType(place, receiver) : "unknown";
    const cache = adapter.helper("map", `stand-ins:${name}`, camelCase(plural(name.slice("adapt".length))), (own) =>
      weakMap(adapter, own, from, to, generics),
    );
    return [
      "callback",
      functionDeclaration(
        "adapted",
        { doc: "", typeParameters: "", thisType, parameters: forwarder.parameters, returns: "" },
        forwarder.lines,
      ),
      `const standIn${generics ? `: ${to}` : ""} = ${cache}.get(callback) ?? Object.defineProperty(adapted, "length", { value: callback.length });`,
      `${cache}.set(callback, standIn);`,
      "return standIn;",
    ];
  });
}

function fieldsConverter(place: Place, makeup: Makeup & { kind: "fields" }, direction: Direction): string {
  const { boundary } = place.adapter;
  return converter(place, makeup, direction, () => {
    const fields = makeup.fields.filter((field) => converts(boundary, field.makeup, direction));
    const entries = fields.map(({ name, isOptional, makeup: part }) => {
      const [key, local] = [keyText(name), freeName(name, (taken) => taken === "rest" || taken === "sdk")];
      const value = `${key}: ${convert(place, isOptional ? defined(boundary.checker, part) : part, direction, local)}`;
      // A field that was left out stays out.
      return {
        bound: key === local ? key : `${key}: ${local}`,
        given: isOptional ? `...(${local} !== undefined && { ${value} })` : value,
      };
    });
    return [
      `{ ${entries.map(({ bound }) => bound).join(", ")}, ...rest }`,
      `return { ...rest, ${entries.map(({ given }) => given).join(", ")} };`,
    ];
  });
}

function testText({ adapter }: Place, test: Test, value: string, hasNull: boolean): string {
  if (test === "function") return `typeof ${value} === "function"`;
  if (test === "object") return `typeof ${value} === "object"${hasNull ? ` && ${value} !== null` : ""}`;
  return `${value} instanceof ${typeof test === "string" ? test : adapter.file.imports.symbol(test.symbol)}`;
}

function convertUnion(place: Place, items: readonly Makeup[], direction: Direction, value: string): string {
  const hasNull = items.flatMap(({ type }) => unionParts(type)).some(({ flags }) => flags & ts.TypeFlags.Null);
  const branches = branchesOf(place.adapter.boundary, items, direction) ?? [];
  return branches.reduceRight((otherwise, { part, test }) => {
    const text = convert(place, part, direction, value);
    if (test) return `${testText(place, test, value, hasNull)} ? ${text} : ${otherwise}`;
    return items.length > branches.length ? `${value} && ${text}` : text;
  }, value);
}

/** The function that does a conversion, where one call does it all. */
function functionFor(place: Place, makeup: Makeup, direction: Direction): string | undefined {
  if (makeup.kind === "function") return callbackConverter(place, makeup);
  if (makeup.kind === "fields") return fieldsConverter(place, makeup, direction);
  if (makeup.kind !== "wrapped") return undefined;
  return direction === "out" ? place.adapter.wrapName(makeup.wrapped) : place.adapter.unwrapName(makeup.wrapped);
}

/** The name of a function for any conversion, for code outside the adapter to call. */
export function namedConverter(place: Place, makeup: Makeup, direction: Direction): string {
  return (
    functionFor(place, makeup, direction) ??
    converter(place, makeup, direction, () => ["value", `return ${convert(place, makeup, direction, "value")};`])
  );
}

function convertPresent(place: Place, makeup: Makeup, direction: Direction, value: string): string {
  const each = (item: Makeup): string =>
    (mayBeMissing(place, item) ? undefined : functionFor(place, item, direction)) ??
    `(item) => ${convert(place, item, direction, "item")}`;
  switch (makeup.kind) {
    case "union":
      return convertUnion(place, makeup.items, direction, value);
    case "promise":
      return `${value}.then(${each(makeup.items[0])})`;
    case "array":
      return `${value}.map(${each(makeup.items[0])})`;
    case "iterable":
    case "iterator": {
      const mapper = (makeup.kind === "iterable" ? iterableMapperName : iteratorMapperName)(
        place.adapter,
        makeup.isAsync,
      );
      return `${mapper}(${value}, ${each(makeup.items[0])})`;
    }
    default:
      return `${functionFor(place, makeup, direction)}(${value})`;
  }
}

export function convert(place: Place, makeup: Makeup, direction: Direction, value: string): string {
  if (!converts(place.adapter.boundary, makeup, direction)) return value;
  const text = convertPresent(place, makeup, direction, value);
  return mayBeMissing(place, makeup) ? `${value} && ${makeup.kind === "union" ? `(${text})` : text}` : text;
}

/** The statements that return an expression's value, converted. */
export function returning(place: Place, makeup: Makeup, direction: Direction, expression: string): string[] {
  const readsTwice =
    converts(place.adapter.boundary, makeup, direction) && (makeup.kind === "union" || mayBeMissing(place, makeup));
  if (!readsTwice) return [`return ${convert(place, makeup, direction, expression)};`];
  return [`const result = ${expression};`, `return ${convert(place, makeup, direction, "result")};`];
}
