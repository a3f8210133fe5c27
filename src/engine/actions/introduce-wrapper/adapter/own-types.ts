// Spells a type as the project sees it: with the adapter's interfaces where the package has its objects.
import { StructureKind, ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import type { CallShape, Shape } from "../../../analysis/shape/shape";
import { declaredName } from "../../../analysis/symbols";
import { nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { bodyOf } from "../../../edit/interfaces/interface-text";
import { keyText } from "../../../edit/names/words";
import { ShapeWriter } from "../../../edit/shapes/shape-writer";
import { signatureText, type SpelledSignature } from "../../../edit/speller/signature";
import { angled } from "../../../edit/speller/spelled";
import { objectType } from "../../../edit/speller/type-writer";
import { typeParameterList, type Code } from "../../../edit/writer";
import { parseText } from "../../../program/parse";
import { isPlain, makeupOf, opposite, plain, wrappedTypesOf, type Direction, type Makeup } from "../survey/makeup";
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

/** A makeup without the `undefined` that being optional adds. */
export function defined(checker: ts.TypeChecker, makeup: Makeup): Makeup {
  if (makeup.kind !== "union" || (makeup.shape && makeup.shape.kind !== "type")) return makeup;
  const items = makeup.items.filter(({ type }) => !(type.flags & ts.TypeFlags.Undefined));
  const hasNull = items.some(({ type }) => type.flags & ts.TypeFlags.Null);
  const type = hasNull ? makeup.type : checker.getNonNullableType(makeup.type);
  return items.length === 1 && items[0] ? items[0] : { kind: "union", type, items };
}

export function optionalType(place: Place, makeup: Makeup): string {
  const { checker } = place.adapter.boundary;
  if (!isPlain(makeup) || makeup.shape) return ownType(place, defined(checker, makeup));
  const hasNull = makeup.type.isUnion() && makeup.type.types.some(({ flags }) => flags & ts.TypeFlags.Null);
  const type = makeup.type.isUnion() && !hasNull ? checker.getNonNullableType(makeup.type) : makeup.type;
  return place.speller.type(type).replace(/ \| undefined$/, "");
}

function unionText(place: Place, items: readonly Makeup[]): string {
  const isAbsent = ({ type }: Makeup): number =>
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

function tupleText(place: Place, type: ts.Type, items: readonly Makeup[]): string {
  const { elementFlags, readonly } = (type as ts.TupleTypeReference).target;
  const texts = items.map((item, index) => {
    const flags = elementFlags[index] ?? ts.ElementFlags.Required;
    if (flags & ts.ElementFlags.Optional) return `${tight(optionalType(place, item))}?`;
    return flags & ts.ElementFlags.Rest ? `...${tight(ownType(place, item))}[]` : ownType(place, item);
  });
  return `${readonly ? "readonly " : ""}[${texts.join(", ")}]`;
}

function fieldsText(place: Place, makeup: Makeup & { kind: "fields" }): string {
  const { checker } = place.adapter.boundary;
  const fieldText = (symbol: ts.Symbol): string => {
    const own =
      makeup.fields.find((field) => field.name === symbol.name)?.makeup ?? plain(checker.getTypeOfSymbol(symbol));
    return (
      keyText(symbol.name) + (isOptionalMember(symbol) ? `?: ${optionalType(place, own)}` : `: ${ownType(place, own)}`)
    );
  };
  const all = makeup.type.getProperties();
  const isAnonymous = !nameSymbolOf(makeup.type) && !makeup.type.isIntersection();
  if (isAnonymous || all.length === makeup.fields.length) return objectType(all.map(fieldText));
  const keys = makeup.fields.map(({ name }) => JSON.stringify(name)).join(" | ");
  return `Omit<${place.speller.type(makeup.type)}, ${keys}> & ${objectType(all.filter(({ name }) => makeup.fields.some((field) => field.name === name)).map(fieldText))}`;
}

function callbackSignature(place: Place, { type, call }: Makeup & { kind: "function" }): SpelledSignature {
  const { parameters, result, receiver } = call;
  const { declaration, typeParameters } = type.getCallSignatures()[0] ?? {};
  const isGeneric = typeParameters && declaration && !ts.isJSDocSignature(declaration);
  return {
    doc: "",
    typeParameters: isGeneric ? place.speller.typeParameters(declaration) : "",
    thisType: receiver && ownType(place, receiver),
    parameters: parameters.map((next) => ({
      ...next,
      type: (next.isOptional ? optionalType : ownType)(place, next.makeup),
    })),
    returns: ownType(place, result),
  };
}

/** What a type is, rather than the name that the adapter may have for it. */
export function definitionOf(place: Place, makeup: Makeup): string {
  const { adapter, speller } = place;
  const { checker } = adapter.boundary;
  switch (makeup.kind) {
    case "plain":
      return speller.type(makeup.type);
    case "wrapped": {
      const { wrapped, type } = makeup;
      const part =
        type.isIntersection() && !type.aliasSymbol ? type.types.find((next) => adapter.boundary.wrappedAs(next)) : type;
      const given =
        wrapped.isInstance || !part || nameSymbolOf(part) !== wrapped.symbol ? [] : typeArgumentsOf(checker, part);
      return adapter.typeName(wrapped) + typeArgumentsText(place, given, typeArgumentsOf(checker, wrapped.type));
    }
    case "union":
      return unionText(place, makeup.items);
    case "fields":
      return fieldsText(place, makeup);
    case "function":
      return signatureText(callbackSignature(place, makeup), " => ");
    case "array":
      return `${makeup.type.symbol.name === "Array" ? "" : "readonly "}${tight(ownType(place, makeup.items[0]))}[]`;
    default: {
      const { type, items } = makeup;
      if (checker.isTupleType(type)) return tupleText(place, type, items);
      const texts = items.map((item) => ownType(place, item));
      if (type.getProperties().length === 0) return `Record<string, ${texts.join()}>`;
      return (adapter.file.imports.symbol(type.symbol) ?? type.symbol.name) + angled(texts);
    }
  }
}

/** A shape with the adapter's interfaces in place of the package's types. */
export function ownShape(place: Place, shape: Shape, direction: Direction): Shape {
  const inner = (part: Shape): Shape => ownShape(place, part, direction);
  if (shape.kind === "type") {
    const makeup = makeupOf(shape.type, { boundary: place.adapter.boundary, direction });
    const items = makeup.kind === "union" ? makeup.items : [makeup];
    const parts = items.map((item): Shape =>
      isPlain(item) ? { kind: "type", type: item.type } : { kind: "word", text: tight(ownType(place, item)) },
    );
    return parts.length > 1 ? { kind: "union", parts } : (parts[0] ?? shape);
  }
  if (shape.kind === "container") return { ...shape, content: inner(shape.content) };
  if (shape.kind !== "object") return "parts" in shape ? { ...shape, parts: shape.parts.map(inner) } : shape;
  return {
    ...shape,
    members: shape.members.map((member) => ({ ...member, shape: inner(member.shape) })),
    calls: shape.calls.map((call) => ownCall(place, call, direction)),
    entry: shape.entry && inner(shape.entry),
  };
}

export function ownCall(place: Place, call: CallShape, direction: Direction): CallShape {
  const parameters = call.parameters.map((next) => ({
    ...next,
    shape: ownShape(place, next.shape, opposite(direction)),
  }));
  return { ...call, parameters, result: ownShape(place, call.result, direction) };
}

export const shapeWriterAt = ({ adapter, speller }: Place): ShapeWriter => new ShapeWriter(adapter.file, speller);

/** A value's type as the package has it. */
export function realType(place: Place, { shape, type }: Makeup): string {
  return shape ? shapeWriterAt(place).type(shape) : place.speller.type(type);
}

export function typeAlias(name: string, generics: string, type: string): Code {
  return { kind: StructureKind.TypeAlias, isExported: true, name, typeParameters: typeParameterList(generics), type };
}

export function optionsNameOf({ type }: Makeup): string | undefined {
  return (nameSymbolOf(type) ?? (type.isIntersection() ? type.types.map(nameSymbolOf).find(Boolean) : undefined))?.name;
}

/** The adapter's form of a package's options keeps their name, so that it is written out once. */
function namedFields(place: Place, makeup: Makeup): string {
  const [text, wanted] = [definitionOf(place, makeup), optionsNameOf(makeup)];
  if (!wanted) return text;
  const generics = genericsFor(place, text);
  const isSame = (old: ts.Statement): boolean =>
    ts.isTypeAliasDeclaration(old) && squeezed(old.type.getText()) === squeezed(text);
  const old = place.adapter.declarationOf(wanted);
  const isFree = old ? isSame(old) : !place.adapter.file.names.isTaken(wanted);
  const held = new Set(wrappedTypesOf(makeup).map((wrapped) => place.adapter.typeName(wrapped)));
  const name = place.adapter.helper(
    "type",
    `fields:${text}`,
    isFree ? wanted : `${wanted}With${[...held].join("")}`,
    (own) => typeAlias(own, generics, text),
    isSame,
  );
  return name + angled(typeParametersIn([generics]).map((next) => next.name));
}

export function ownType(place: Place, makeup: Makeup): string {
  const { adapter } = place;
  const { checker, aliases } = adapter.boundary;
  const symbol = makeup.type.aliasSymbol ?? nameSymbolOf(makeup.type);
  if (makeup.shape && makeup.shape.kind !== "type")
    return shapeWriterAt(place).type(ownShape(place, makeup.shape, "in"));
  if (isPlain(makeup)) return definitionOf(place, makeup);
  if (!symbol || !aliases.has(symbol))
    return makeup.kind === "fields" ? namedFields(place, makeup) : definitionOf(place, makeup);
  const argumentsOf = (type: ts.Type): readonly ts.Type[] => type.aliasTypeArguments ?? typeArgumentsOf(checker, type);
  const [name, declared] = [adapter.name(symbol, declaredName(symbol)), checker.getDeclaredTypeOfSymbol(symbol)];
  if (aliases.get(symbol) === declared)
    return name + typeArgumentsText(place, argumentsOf(makeup.type), argumentsOf(declared));
  return aliases.get(symbol) === makeup.type ? name : definitionOf(place, makeup);
}
