// Spells a type as the project sees it: with the adapter's interfaces where the package has its objects.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { declaredName } from "../../../analysis/symbols";
import { bodyOf } from "../../../edit/interfaces/interface-text";
import { keyText } from "../../../edit/names";
import { signatureText, type SpelledSignature } from "../../../edit/speller/signature";
import { angled } from "../../../edit/speller/spelled";
import { objectType } from "../../../edit/speller/type-writer";
import { parseText } from "../../../program/parse";
import { nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { isPlain, plain, wrappedTypesOf, type CallShape, type Shape } from "../survey/shape";
import { squeezed, type Place } from "./adapter";

export const mentions = (text: string, name: string): boolean =>
  new RegExp(`(?<![\\w$"]|[^.]\\.)${name.replaceAll("$", "\\$")}(?![\\w$"])`).test(text);

const tight = (text: string): string =>
  /=>|[|&]|^(readonly|typeof|keyof) /.test(text.replace(/^\[.*\]$|<.*>|\{.*\}/g, "")) ? `(${text})` : text;

export function typeParametersIn(generics: readonly string[]): { name: string; text: string; whole: string }[] {
  return generics.flatMap((list) => {
    const [declaration] = parseText("generics.ts", `function f${list}() {}`).statements.filter(
      ts.isFunctionDeclaration,
    );
    return (declaration?.typeParameters ?? []).map((node) => ({
      name: node.name.text,
      text: node.name.text + (node.constraint ? ` extends ${node.constraint.getText()}` : ""),
      // An interface cannot have a `const` type parameter.
      whole: node.getText().replace(/^const /, ""),
    }));
  });
}

/** The type parameters that a function of its own has to declare in order to hold this text. */
export function genericsFor({ generics, speller }: Pick<Place, "generics"> & Partial<Place>, text: string): string {
  const declared = typeParametersIn(generics);
  // Those of the project's generic code are known only from what has been spelled.
  const met = speller ? typeParametersIn([bodyOf(speller, []).parametersText]) : [];
  const all = [...declared, ...met].filter(
    (one, index, list) => list.findIndex(({ name }) => name === one.name) === index,
  );
  const needed = new Set(all.filter(({ name }) => mentions(text, name)));
  for (const { text: own } of needed) for (const other of all) if (mentions(own, other.name)) needed.add(other);
  return angled(all.filter((next) => needed.has(next)).map((next) => next.text));
}

/** A shape without the `undefined` that being optional adds. */
export function defined(checker: ts.TypeChecker, shape: Shape): Shape {
  if (shape.kind !== "union") return shape;
  const items = shape.items.filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
  const hasNull = items.some(({ type }) => type.flags & ts.TypeFlags.Null);
  const type = hasNull ? shape.type : checker.getNonNullableType(shape.type);
  return items.length === 1 && items[0] ? items[0] : { ...shape, type, items };
}

export function optionalType(place: Place, shape: Shape): string {
  const { checker } = place.adapter.boundary;
  if (!isPlain(shape)) return ownType(place, defined(checker, shape));
  const hasNull = shape.type.isUnion() && shape.type.types.some(({ flags }) => flags & ts.TypeFlags.Null);
  const type = shape.type.isUnion() && !hasNull ? checker.getNonNullableType(shape.type) : shape.type;
  return place.speller.type(type).replace(/ \| undefined$/, "");
}

function unionText(place: Place, items: readonly Shape[]): string {
  const isAbsent = ({ type }: Shape): number =>
    type.flags & ts.TypeFlags.Undefined ? 2 : type.flags & ts.TypeFlags.Null ? 1 : 0;
  const parts = items.toSorted((a, b) => isAbsent(a) - isAbsent(b)).map((item) => ownType(place, item));
  const isBoolean = parts.includes("true") && parts.includes("false");
  const merged = parts.map((part) => (isBoolean && /^(true|false)$/.test(part) ? "boolean" : tight(part)));
  return [...new Set(merged)].join(" | ");
}

function typeArgumentsText(place: Place, given: readonly ts.Type[], declared: readonly ts.Type[]): string {
  const { checker } = place.adapter.boundary;
  const isDefault = (type: ts.Type, index: number): boolean => {
    const parameter = declared[index];
    return parameter !== undefined && checker.getDefaultFromTypeParameter(parameter) === type;
  };
  const count = given.findLastIndex((type, index) => !isDefault(type, index)) + 1;
  return angled(given.slice(0, count).map((type) => place.speller.type(type)));
}

function tupleText(place: Place, type: ts.Type, items: readonly Shape[]): string {
  const { elementFlags, readonly } = (type as ts.TupleTypeReference).target;
  const texts = items.map((item, index) => {
    const flags = elementFlags[index] ?? ts.ElementFlags.Required;
    if (flags & ts.ElementFlags.Optional) return `${tight(optionalType(place, item))}?`;
    return flags & ts.ElementFlags.Rest ? `...${tight(ownType(place, item))}[]` : ownType(place, item);
  });
  return `${readonly ? "readonly " : ""}[${texts.join(", ")}]`;
}

function fieldsText(place: Place, shape: Shape & { kind: "fields" }): string {
  const { checker } = place.adapter.boundary;
  const fieldText = (symbol: ts.Symbol): string => {
    const own = shape.fields.find((field) => field.symbol === symbol)?.shape ?? plain(checker.getTypeOfSymbol(symbol));
    return (
      keyText(symbol.name) + (isOptionalMember(symbol) ? `?: ${optionalType(place, own)}` : `: ${ownType(place, own)}`)
    );
  };
  const all = shape.type.getProperties();
  const isAnonymous = !nameSymbolOf(shape.type) && !shape.type.isIntersection();
  if (isAnonymous || all.length === shape.fields.length) return objectType(all.map(fieldText));
  const keys = shape.fields.map(({ symbol }) => JSON.stringify(symbol.name)).join(" | ");
  return `Omit<${place.speller.type(shape.type)}, ${keys}> & ${objectType(shape.fields.map(({ symbol }) => fieldText(symbol)))}`;
}

function callbackSignature(place: Place, { signature, parameters, result, receiver }: CallShape): SpelledSignature {
  const { declaration, typeParameters } = signature;
  const isGeneric = typeParameters && declaration && !ts.isJSDocSignature(declaration);
  return {
    doc: "",
    typeParameters: isGeneric ? place.speller.typeParameters(declaration) : "",
    thisType: receiver && ownType(place, receiver),
    parameters: parameters.map((next) => ({
      ...next,
      type: (next.isOptional ? optionalType : ownType)(place, next.shape),
    })),
    returns: ownType(place, result),
  };
}

/** What a type is, rather than the name that the adapter may have for it. */
export function definitionOf(place: Place, shape: Shape): string {
  const { adapter, speller } = place;
  const { checker } = adapter.boundary;
  switch (shape.kind) {
    case "plain":
      return speller.type(shape.type);
    case "wrapped": {
      const { wrapped, type } = shape;
      const part =
        type.isIntersection() && !type.aliasSymbol ? type.types.find((next) => adapter.boundary.wrappedAs(next)) : type;
      const given = wrapped.isInstance || !part ? [] : typeArgumentsOf(checker, part);
      return adapter.typeName(wrapped) + typeArgumentsText(place, given, typeArgumentsOf(checker, wrapped.type));
    }
    case "union":
      return unionText(place, shape.items);
    case "tuple":
      return tupleText(place, shape.type, shape.items);
    case "fields":
      return fieldsText(place, shape);
    case "function":
      return signatureText(callbackSignature(place, shape.call), " => ");
    case "record":
      return `Record<string, ${ownType(place, shape.items[0])}>`;
    case "array":
      return `${shape.type.symbol.name === "Array" ? "" : "readonly "}${tight(ownType(place, shape.items[0]))}[]`;
    default: {
      // What an iterator returns or is sent does not pass through the adapter.
      const items = shape.kind === "map" ? shape.items : [shape.items[0]];
      return (
        (adapter.file.imports.symbol(shape.type.symbol) ?? shape.type.symbol.name) +
        angled(items.map((item) => ownType(place, item)))
      );
    }
  }
}

export function optionsNameOf({ type }: Shape): string | undefined {
  return (nameSymbolOf(type) ?? (type.isIntersection() ? type.types.map(nameSymbolOf).find(Boolean) : undefined))?.name;
}

/** The adapter's form of a package's options keeps their name, so that it is written out once. */
function namedFields(place: Place, shape: Shape): string {
  const [text, wanted] = [definitionOf(place, shape), optionsNameOf(shape)];
  if (!wanted) return text;
  const generics = genericsFor(place, text);
  const isSame = (old: ts.Statement): boolean =>
    ts.isTypeAliasDeclaration(old) && squeezed(old.type.getText()) === squeezed(text);
  const old = place.adapter.declarationOf(wanted);
  const isFree = old ? isSame(old) : !place.adapter.file.names.isTaken(wanted);
  const held = new Set(wrappedTypesOf(shape).map((wrapped) => place.adapter.typeName(wrapped)));
  const name = place.adapter.helper(
    `fields:${text}`,
    isFree ? wanted : `${wanted}With${[...held].join("")}`,
    (own) => `export type ${own}${generics} = ${text};`,
    isSame,
  );
  return name + angled(typeParametersIn([generics]).map((next) => next.name));
}

export function ownType(place: Place, shape: Shape): string {
  const { adapter } = place;
  const { checker, aliases } = adapter.boundary;
  const symbol = shape.type.aliasSymbol ?? nameSymbolOf(shape.type);
  if (isPlain(shape)) return definitionOf(place, shape);
  if (!symbol || !aliases.has(symbol))
    return shape.kind === "fields" ? namedFields(place, shape) : definitionOf(place, shape);
  const argumentsOf = (type: ts.Type): readonly ts.Type[] => type.aliasTypeArguments ?? typeArgumentsOf(checker, type);
  const [name, declared] = [adapter.name(symbol, declaredName(symbol)), checker.getDeclaredTypeOfSymbol(symbol)];
  if (aliases.get(symbol) === declared)
    return name + typeArgumentsText(place, argumentsOf(shape.type), argumentsOf(declared));
  return aliases.get(symbol) === shape.type ? name : definitionOf(place, shape);
}
