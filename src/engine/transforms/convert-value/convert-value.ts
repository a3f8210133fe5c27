// Writes the expression that converts the marked objects in a value, wherever its tree has them:
//
//   Promise<Book[] | null>      value.then((item) => item && item.map(convertBook))
//
// Callbacks and options objects get a function each. `limits` says what cannot be converted.
import { ts } from "ts-morph";
import { unionParts } from "../../analysis/symbols";
import { checksNull } from "../../analysis/types/kinds";
import { isPlain, marksOf, withoutMissing, type Direction, type TypeTree } from "../../analysis/types/tree";
import { unaryFunction } from "../../edit/declarations";
import { forcedPluralOf } from "../../edit/names/plurals";
import { camelCase, freeName, keyText } from "../../edit/names/words";
import { squeezed, squeezedSignature, withoutUndefinedMember } from "../../edit/speller/type-text";
import { functionDeclaration, type Code } from "../../edit/writer";
import { handedOn, linesOf, type Body } from "../forward-member/exact-arguments";
import { genericsFor, optionsNameOf, ownType, realType } from "./converted-types";
import { branchesOf, converts, type RuntimeTest } from "./limits";
import type { CodePlace } from "./place";
import { iterableMapperName, iteratorMapperName, weakMap } from "./tools";

type Callback<T> = TypeTree<T> & { kind: "function" };

/** Whether a value may be missing though its type does not say so. The function for a marked type sees to that itself. */
const mayBeMissing = <T>({ output }: CodePlace<T>, { kind }: TypeTree<T>): boolean =>
  !checksNull(output.file.project.options) && !["plain", "marked", "promise"].includes(kind);

function labelOf<T>(place: CodePlace<T>, tree: TypeTree<T>): string {
  const held = [...new Set(marksOf(tree).map((mark) => place.output.typeName(mark)))].join("");
  if (tree.kind === "function") return `${held}Callback`;
  if (tree.kind === "fields") return optionsNameOf(tree) ?? `${held}Fields`;
  if (tree.kind === "marked") return held;
  if (tree.kind !== "union") return tree.kind === "promise" ? `${held}Promise` : forcedPluralOf(held);
  const labels = [...new Set(tree.items.filter((item) => !isPlain(item)).map((item) => labelOf(place, item)))];
  return (labels.length > 1 ? "" : "Optional") + labels.join("Or");
}

interface Conversion {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly generics: string;
}

/** Declares a function for one conversion. `write` gives its parameter and its body. */
function converter<T>(
  place: CodePlace<T>,
  tree: TypeTree<T>,
  direction: Direction,
  write: (self: Conversion) => [string, ...Code[]],
): string {
  const [own, real] = [ownType(place, tree), realType(place, tree)];
  const [from, to] = direction === "out" ? [real, own] : [own, real];
  const verb = place.output.verbs[direction === "in" && tree.kind === "function" ? "callback" : direction];
  // A listener's stand-in has to be the same in `on` and `off`, whatever they call its parameters.
  const keyOf = tree.kind === "function" ? squeezedSignature : squeezed;
  const isSame = (old: ts.Statement): boolean =>
    ts.isFunctionDeclaration(old) && keyOf(old.parameters[0]?.type?.getText() ?? "") === keyOf(from);
  const declare = (name: string): Code => {
    const generics = genericsFor(place, `${from} ${to}`);
    const [taken, ...body] = write({ name, from, to, generics });
    return unaryFunction(name, generics, [taken, from], to, body);
  };
  return place.output.helper("conversion", `${direction}:${keyOf(from)}`, verb + labelOf(place, tree), declare, isSame);
}

/** A callback's parameters, under names that are free, and their values for the project. */
function callbackArguments<T>(
  place: CodePlace<T>,
  { call }: Callback<T>,
  isTaken: (name: string) => boolean,
): { names: string[]; values: string[] } {
  const names = call.parameters.map(({ name }) => (isTaken(name) ? freeName(`${name}Value`, isTaken) : name));
  // After an error, a callback gets nothing, whatever its type says.
  const [first] = call.parameters;
  const mayFail = first && unionParts(first.tree.type).some((part) => part.getProperty("stack"));
  const values = call.parameters.map(({ tree, isRest }, index) => {
    const name = names[index] ?? "";
    const text = convert(place, tree, "out", name);
    const isGuarded = mayFail && text !== name && !mayBeMissing(place, tree) && tree.kind !== "union" && !isRest;
    return isGuarded ? `${name} && ${text}` : text;
  });
  return { names, values };
}

const isReserved = <T>({ output }: CodePlace<T>, name: string): boolean =>
  ["callback", "adapted", "standIn", "result", "args", "rest", ...output.reserved].includes(name);

/** Adapts a callback in place, where each one given is an arrow function with `count` parameters, and is given once. */
export function adaptInline<T>(
  place: CodePlace<T>,
  tree: TypeTree<T>,
  value: string,
  count: number,
): string | undefined {
  if (tree.kind !== "function" || tree.call.receiver || mayBeMissing(place, tree)) return undefined;
  const { parameters, result } = tree.call;
  const isSimple = parameters.every((next, index) => !next.isRest && (index < count || isPlain(next.tree)));
  if (!isSimple || count > parameters.length || converts(place.output.rules, result, "in")) return undefined;
  const { names, values } = callbackArguments(place, tree, (name) => name === value || isReserved(place, name));
  const rest = count < parameters.length ? ["...rest"] : [];
  return `(${[...names.slice(0, count), ...rest].join(", ")}) => ${value}(${[...values.slice(0, count), ...rest].join(", ")})`;
}

/** A callback keeps its first stand-in, so that it can be removed again, and the stand-in has its `length`. */
function callbackConverter<T>(place: CodePlace<T>, tree: Callback<T>): string {
  const { output } = place;
  const { parameters, result, receiver } = tree.call;
  return converter(place, tree, "in", ({ name, from, to, generics }) => {
    const { names, values } = callbackArguments(place, tree, (taken) => isReserved(place, taken));
    const self = receiver ? convert(place, receiver, "out", "this") : "this";
    const forwarder = handedOn({
      parameters: parameters.map((next, index) => ({
        ...next,
        name: names[index] ?? next.name,
        type: next.isOptional ? withoutUndefinedMember(realType(place, next.tree)) : realType(place, next.tree),
      })),
      values,
      callWith: (given) => returning(place, result, "in", `callback.call(${[self, ...given].join(", ")})`),
      takesAnyCount: true,
    });
    const thisType = receiver ? realType(place, receiver) : "unknown";
    const cache = output.helper(
      "map",
      `stand-ins:${name}`,
      camelCase(forcedPluralOf(name.slice(output.verbs.callback.length))),
      (own) => weakMap(output, own, from, to, generics),
    );
    return [
      "callback",
      functionDeclaration(
        "adapted",
        { doc: "", typeParameters: "", thisType, parameters: forwarder.parameters, returns: "" },
        linesOf(forwarder.body),
      ),
      `const standIn${generics ? `: ${to}` : ""} = ${cache}.get(callback) ?? Object.defineProperty(adapted, "length", { value: callback.length });`,
      `${cache}.set(callback, standIn);`,
      "return standIn;",
    ];
  });
}

function fieldsConverter<T>(place: CodePlace<T>, tree: TypeTree<T> & { kind: "fields" }, direction: Direction): string {
  const { rules } = place.output;
  return converter(place, tree, direction, () => {
    const fields = tree.fields.filter((field) => converts(rules, field.tree, direction));
    const entries = fields.map(({ name, isOptional, tree: part }) => {
      const [key, local] = [
        keyText(name),
        freeName(name, (taken) => taken === "rest" || place.output.reserved.includes(taken)),
      ];
      const value = `${key}: ${convert(place, isOptional ? withoutMissing(rules.checker, part) : part, direction, local)}`;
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

function testText<T>({ output }: CodePlace<T>, test: RuntimeTest, value: string, hasNull: boolean): string {
  if (test === "function") return `typeof ${value} === "function"`;
  if (test === "object") return `typeof ${value} === "object"${hasNull ? ` && ${value} !== null` : ""}`;
  return `${value} instanceof ${typeof test === "string" ? test : output.file.imports.symbol(test)}`;
}

function convertUnion<T>(
  place: CodePlace<T>,
  items: readonly TypeTree<T>[],
  direction: Direction,
  value: string,
): string {
  const hasNull = items.flatMap(({ type }) => unionParts(type)).some(({ flags }) => flags & ts.TypeFlags.Null);
  const branches = branchesOf(place.output.rules, items, direction) ?? [];
  return branches.reduceRight((otherwise, { part, test }) => {
    const text = convert(place, part, direction, value);
    if (test) return `${testText(place, test, value, hasNull)} ? ${text} : ${otherwise}`;
    return items.length > branches.length ? `${value} && ${text}` : text;
  }, value);
}

/** The function that does a conversion, where one call does it all. */
function functionFor<T>(place: CodePlace<T>, tree: TypeTree<T>, direction: Direction): string | undefined {
  if (tree.kind === "function") return callbackConverter(place, tree);
  if (tree.kind === "fields") return fieldsConverter(place, tree, direction);
  return tree.kind === "marked" ? place.output.converterName(tree.mark, direction) : undefined;
}

/** The name of a function for any conversion, for code outside the file to call. */
export function namedConverter<T>(place: CodePlace<T>, tree: TypeTree<T>, direction: Direction): string {
  return (
    functionFor(place, tree, direction) ??
    converter(place, tree, direction, () => ["value", `return ${convert(place, tree, direction, "value")};`])
  );
}

function convertPresent<T>(place: CodePlace<T>, tree: TypeTree<T>, direction: Direction, value: string): string {
  const each = (item: TypeTree<T>): string =>
    (mayBeMissing(place, item) ? undefined : functionFor(place, item, direction)) ??
    `(item) => ${convert(place, item, direction, "item")}`;
  switch (tree.kind) {
    case "union":
      return convertUnion(place, tree.items, direction, value);
    case "promise":
      return `${value}.then(${each(tree.items[0])})`;
    case "array":
      return `${value}.map(${each(tree.items[0])})`;
    case "iterable":
    case "iterator": {
      const mapper = (tree.kind === "iterable" ? iterableMapperName : iteratorMapperName)(place.output, tree.isAsync);
      return `${mapper}(${value}, ${each(tree.items[0])})`;
    }
    default:
      return `${functionFor(place, tree, direction)}(${value})`;
  }
}

export function convert<T>(place: CodePlace<T>, tree: TypeTree<T>, direction: Direction, value: string): string {
  if (!converts(place.output.rules, tree, direction)) return value;
  const text = convertPresent(place, tree, direction, value);
  return mayBeMissing(place, tree) ? `${value} && ${tree.kind === "union" ? `(${text})` : text}` : text;
}

/** The statements that return an expression's value, converted. */
export function returning<T>(place: CodePlace<T>, tree: TypeTree<T>, direction: Direction, expression: string): Body {
  const readsTwice =
    converts(place.output.rules, tree, direction) && (tree.kind === "union" || mayBeMissing(place, tree));
  if (!readsTwice) return { result: convert(place, tree, direction, expression) };
  return { steps: [`const result = ${expression};`], result: convert(place, tree, direction, "result") };
}
