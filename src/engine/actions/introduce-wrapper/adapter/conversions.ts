// Writes the expression that wraps or unwraps a value of any shape.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { refuse } from "../../../analysis/refusal";
import { camelCase, freeName, keyText, pascalCase } from "../../../edit/names";
import { parameterText } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";

import { isPlain, opposite, plain, wrappedTypesOf, type Direction, type Shape } from "../survey/shape";
import { plural, squeezed, type Place } from "./adapter";
import { handedOn } from "./exact-arguments";
import { genericCache, iterableMapperName, iteratorMapperName, standInName } from "./helpers";
import { defined, genericsFor, optionalType, optionsNameOf, ownType } from "./own-types";
import { isFalsy, testFor } from "./union-tests";

/** Whether a value may be missing though its type does not say so. `wrapX` sees to that itself. */
const mayBeMissing = ({ adapter }: Place, { kind }: Shape): boolean =>
  !adapter.boundary.checksNull && !/^(plain|wrapped|promise)$/.test(kind);

/** Whether a conversion reads its value more than once, so that the value needs a name. */
const readsTwice = (place: Place, shape: Shape): boolean =>
  shape.kind === "union" || shape.kind === "tuple" || mayBeMissing(place, shape);

/** The type that a value has before it is converted in a direction, and after. */
function typesOf(place: Place, shape: Shape, direction: Direction): [from: string, to: string] {
  const [own, real] = [ownType(place, shape), place.speller.type(shape.type)];
  return direction === "out" ? [real, own] : [own, real];
}

function labelOf(place: Place, shape: Shape): string {
  const { adapter } = place;
  const held = [...new Set(wrappedTypesOf(shape).map((wrapped) => adapter.typeName(wrapped)))];
  if (shape.kind === "function") {
    const before = shape.call.parameters.slice(
      0,
      Math.max(
        0,
        shape.call.parameters.findIndex((next) => !isPlain(next.shape)),
      ),
    );
    return `${before.map(({ name }) => pascalCase(name)).join("")}${held.join("")}Callback`;
  }
  if (shape.kind === "fields") return optionsNameOf(shape) ?? `${held.join("")}Fields`;
  if (shape.kind === "wrapped") return held.join("");
  if (shape.kind === "union") {
    const labels = [...new Set(shape.items.filter((item) => !isPlain(item)).map((item) => labelOf(place, item)))];
    return (labels.length > 1 ? "" : "Optional") + labels.join("Or");
  }
  return shape.kind === "promise" ? `${held.join("")}Promise` : plural(held.join(""));
}

/** Declares a function for one conversion. `write` gives its parameter and its body. */
function converter(
  place: Place,
  shape: Shape,
  direction: Direction,
  write: (name: string) => { parameter: string; lines: string[] },
): string {
  const [from, to] = typesOf(place, shape, direction);
  const verb = direction === "out" ? "wrap" : shape.kind === "function" ? "adapt" : "unwrap";
  // A listener's stand-in has to be the same in `on` and `off`, whatever they call its parameters.
  const unnamed = (text: string): string => squeezed(text.replace(/[\w$]+\??:/g, ""));
  const keyOf = (text: string): string => (shape.kind === "function" ? unnamed(text) : squeezed(text));
  const isSame = (old: ts.Statement): boolean =>
    ts.isFunctionDeclaration(old) && keyOf(old.parameters[0]?.type?.getText() ?? "") === keyOf(from);
  const text = (name: string): string => {
    const { parameter, lines } = write(name);
    const head = `function ${name}${genericsFor(place, `${from} ${to}`)}(${parameter}: ${from}): ${to}`;
    return block(head, lines);
  };
  return place.adapter.helper(`${direction}:${keyOf(from)}`, verb + labelOf(place, shape), text, isSame);
}

function callbackConverter(place: Place, shape: Shape & { kind: "function" }, direction: Direction): string {
  const { adapter } = place;
  const { parameters, result, receiver } = shape.call;
  const inward = opposite(direction);
  return converter(place, shape, direction, (name) => {
    const typeOf = (part: Shape, isOptional = false): string =>
      (isOptional ? optionalType : ownType)(place, direction === "in" ? plain(part.type) : part);
    const declared = parameters.map((next) => ({
      ...next,
      name: /^(callback|adapted|result|sdk|args|rest)$/.test(next.name) ? `${next.name}Value` : next.name,
      type: typeOf(next.shape, next.isOptional),
    }));
    // After an error, a callback gets nothing, whatever its type says.
    const mayFail = /Error|Exception/.test(declared[0]?.type ?? "");
    const values = declared.map(({ name: own, shape: part, isRest }) => {
      const isGuarded = mayFail && !isPlain(part) && !mayBeMissing(place, part) && part.kind !== "union" && !isRest;
      return (isGuarded ? `${own} && ` : "") + convert(place, part, inward, own);
    });
    const self = receiver ? convert(place, receiver, inward, "this") : "this";
    const callWith = (given: readonly string[]): string[] =>
      returning(place, result, direction, `callback.call(${[self, ...given].join(", ")})`);
    const { parameters: taken, lines: body } = handedOn({
      parameters: declared,
      values,
      callWith,
      takesAnyCount: true,
    });
    const head = `function adapted(${[`this: ${receiver ? typeOf(receiver) : "unknown"}`, ...taken.map(parameterText)].join(", ")})`;
    // Callbacks that are converted alike share their stand-ins, so `off` finds one whatever it says of the rest.
    const conduct = [...parameters.map((next) => next.shape), result].flatMap((part, index) =>
      isPlain(part)
        ? []
        : `${part === result ? "result" : index} ${labelOf(place, defined(adapter.boundary.checker, part))}`,
    );
    const wanted = camelCase(name.replace(/^(adapt|wrap)/, "").replace(/Callback(\d*)$/, "StandIns$1"));
    const cache = adapter.helper(`stand-ins ${direction} ${conduct.join()}`, wanted, (own) =>
      genericCache(adapter, own),
    );
    const lines = [block(head, body), `return ${standInName(adapter)}(${cache}, callback, adapted);`];
    return { parameter: "callback", lines };
  });
}

function fieldsConverter(place: Place, shape: Shape & { kind: "fields" }, direction: Direction): string {
  return converter(place, shape, direction, () => {
    const fields = shape.fields.map(({ symbol, shape: part }) => {
      const [key, local] = [keyText(symbol.name), freeName(symbol.name, (name) => name === "rest" || name === "sdk")];
      const isOptional = isOptionalMember(symbol);
      const value = `${key}: ${convert(place, isOptional ? defined(place.adapter.boundary.checker, part) : part, direction, local)}`;
      // A field that was left out stays out.
      return {
        bound: key === local ? key : `${key}: ${local}`,
        given: isOptional ? `...(${local} !== undefined && { ${value} })` : value,
      };
    });
    const parameter = `{ ${fields.map(({ bound }) => bound).join(", ")}, ...rest }`;
    return { parameter, lines: [`return { ...rest, ${fields.map(({ given }) => given).join(", ")} };`] };
  });
}

function convertUnion(place: Place, items: readonly Shape[], direction: Direction, value: string): string {
  const { adapter } = place;
  const { checker } = adapter.boundary;
  const converted = items.filter((item) => !isPlain(item));
  const [first] = converted;
  if (!first) return value;
  const present = items.filter((item) => !isFalsy(item, checker));
  if (present.length === 1) return (items.length > 1 ? `${value} && ` : "") + convert(place, first, direction, value);
  for (const part of converted) {
    const others = items.filter((item) => item !== part);
    // A subclass has to be tested before its base.
    if (
      others.some(
        (other) =>
          !isPlain(other) &&
          other.type !== part.type &&
          checker.isTypeAssignableTo(other.type, part.type) &&
          !checker.isTypeAssignableTo(part.type, other.type),
      )
    )
      continue;
    const test = testFor(adapter, part, others, direction, value);
    if (test)
      return `${test} ? ${convert(place, part, direction, value)} : ${convertUnion(place, others, direction, value)}`;
  }
  const names = present.map(({ type }) => `\`${checker.typeToString(type)}\``).join(" from ");
  throw refuse(
    "ambiguous-union",
    place.at,
    `The adapter would have to tell ${names} at run time, and nothing marks them.`,
    "Use `forward=false`, which keeps the real objects.",
  );
}

/** The function that does a conversion, where one call does it all. */
function functionFor(place: Place, shape: Shape, direction: Direction): string | undefined {
  if (shape.kind === "function") return callbackConverter(place, shape, direction);
  if (shape.kind === "fields") return fieldsConverter(place, shape, direction);
  if (shape.kind !== "wrapped") return undefined;
  return direction === "out" ? place.adapter.wrapName(shape.wrapped) : place.adapter.unwrapName(shape.wrapped);
}

/** The name of a function for any conversion, for code outside the adapter to call. */
export function namedConverter(place: Place, shape: Shape, direction: Direction): string {
  const write = (): { parameter: string; lines: string[] } => ({
    parameter: "value",
    lines: [`return ${convert(place, shape, direction, "value")};`],
  });
  return functionFor(place, shape, direction) ?? converter(place, shape, direction, write);
}

function convertEntries(
  place: Place,
  key: Shape | undefined,
  item: Shape,
  direction: Direction,
  entries: string,
): string {
  const pair = `[${key ? convert(place, key, direction, "key") : "key"}, ${convert(place, item, direction, "item")}]`;
  return `Array.from(${entries}, ([key, item]) => ${pair})`;
}

function checkYieldsOnly({ at }: Place, [, ...others]: readonly Shape[]): void {
  const isEmpty = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.VoidLike | ts.TypeFlags.Never;
  if (others.every(({ type }) => type.flags & isEmpty)) return;
  const cause = "This generator returns or takes values of its own, and the adapter passes on only what it yields.";
  throw refuse("two-way-generator", at, cause, "Use `forward=false`, which keeps the real objects.");
}

export function convert(place: Place, shape: Shape, direction: Direction, value: string): string {
  if (!place.adapter.boundary.forwards) return value;
  const text = convertPresent(place, shape, direction, value);
  return mayBeMissing(place, shape) ? `${value} && ${shape.kind === "union" ? `(${text})` : text}` : text;
}

function convertPresent(place: Place, shape: Shape, direction: Direction, value: string): string {
  const { adapter } = place;
  const each = (item: Shape): string =>
    (mayBeMissing(place, item) ? undefined : functionFor(place, item, direction)) ??
    `(item) => ${convert(place, item, direction, "item")}`;
  switch (shape.kind) {
    case "plain":
      return value;
    case "union":
      return convertUnion(place, shape.items, direction, value);
    case "tuple": {
      const last = shape.items.findLastIndex((item) => !isPlain(item));
      const { elementFlags } = (shape.type as ts.TupleTypeReference).target;
      const items = shape.items.map((item, index) => {
        const isRest = (elementFlags[index] ?? 0) & ts.ElementFlags.Rest;
        return isRest
          ? `...${value}.slice(${index})${index > last ? "" : `.map(${each(item)})`}`
          : convert(place, item, direction, `${value}[${index}]`);
      });
      return `[${items.join(", ")}]`;
    }
    case "promise":
      return `${value}.then(${each(shape.items[0])})`;
    case "array":
      return `${value}.map(${each(shape.items[0])})`;
    case "set":
      return `new Set(Array.from(${value}, ${each(shape.items[0])}))`;
    case "map":
      return `new Map(${convertEntries(place, shape.items[0], shape.items[1] ?? shape.items[0], direction, value)})`;
    case "record":
      return `Object.fromEntries(${convertEntries(place, undefined, shape.items[0], direction, `Object.entries(${value})`)})`;
    case "iterable":
    case "asyncIterable":
      return `${iterableMapperName(adapter, shape.kind === "asyncIterable")}(${value}, ${each(shape.items[0])})`;
    case "iterator":
    case "asyncIterator":
      checkYieldsOnly(place, shape.items);
      return `${iteratorMapperName(adapter, shape.kind === "asyncIterator")}(${value}, ${each(shape.items[0])})`;
    default:
      return `${functionFor(place, shape, direction)}(${value})`;
  }
}

/** The statements that return an expression's value, converted. */
export function returning(place: Place, shape: Shape, direction: Direction, expression: string): string[] {
  if (!readsTwice(place, shape) || !place.adapter.boundary.forwards)
    return [`return ${convert(place, shape, direction, expression)};`];
  return [`const result = ${expression};`, `return ${convert(place, shape, direction, "result")};`];
}
