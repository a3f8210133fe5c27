// Spells the type of a value after its conversion: with a counterpart wherever a marked type stands.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../analysis/members";
import type { CallShape, Shape } from "../../analysis/shape/shape";
import { nameSymbolOf } from "../../analysis/types/kinds";
import { treeOf } from "../../analysis/types/read-tree";
import {
  isPlain,
  marksOf,
  opposite,
  plainTree,
  withoutMissing,
  type Direction,
  type TypeTree,
} from "../../analysis/types/tree";
import { typeAlias } from "../../edit/declarations";
import { bodyOf } from "../../edit/interfaces/interface-text";
import { keyText } from "../../edit/names/words";
import { ShapeWriter } from "../../edit/shapes/shape-writer";
import { signatureText, type SpelledSignature } from "../../edit/speller/signature";
import { angled } from "../../edit/speller/spelled";
import type { Speller } from "../../edit/speller/speller";
import {
  asOperand,
  hasName,
  squeezed,
  typeArgumentsFor,
  typeParametersOf,
  withoutUndefinedMember,
} from "../../edit/speller/type-text";
import { objectType } from "../../edit/speller/type-writer";
import type { CodePlace } from "./place";

/** The type parameters that a function of its own has to declare in order to hold this text. */
export function genericsFor(
  { generics, speller }: { generics: readonly string[]; speller?: Speller },
  text: string,
): string {
  const declared = typeParametersOf(generics);
  // Those of the project's generic code are known only from what has been spelled.
  const met = speller ? typeParametersOf([bodyOf(speller, []).parametersText]) : [];
  const all = [...declared, ...met].filter(
    (one, index, list) => list.findIndex(({ name }) => name === one.name) === index,
  );
  const needed = new Set(all.filter(({ name }) => hasName(text, name)));
  for (const { text: own } of needed) for (const other of all) if (hasName(own, other.name)) needed.add(other);
  return angled(all.filter((next) => needed.has(next)).map((next) => next.text));
}

export function optionalType<T>(place: CodePlace<T>, tree: TypeTree<T>): string {
  const { checker } = place.output.rules;
  if (!isPlain(tree) || tree.shape) return ownType(place, withoutMissing(checker, tree));
  const hasNull = tree.type.isUnion() && tree.type.types.some(({ flags }) => flags & ts.TypeFlags.Null);
  const type = tree.type.isUnion() && !hasNull ? checker.getNonNullableType(tree.type) : tree.type;
  return withoutUndefinedMember(place.speller.type(type));
}

function unionText<T>(place: CodePlace<T>, items: readonly TypeTree<T>[]): string {
  const isAbsent = ({ type }: TypeTree<T>): number =>
    type.flags & ts.TypeFlags.Undefined ? 2 : type.flags & ts.TypeFlags.Null ? 1 : 0;
  const parts = items.toSorted((a, b) => isAbsent(a) - isAbsent(b)).map((item) => ownType(place, item));
  const isBoolean = parts.includes("true") && parts.includes("false");
  const merged = parts.map((part) => (isBoolean && ["true", "false"].includes(part) ? "boolean" : asOperand(part)));
  return [...new Set(merged)].join(" | ");
}

export function givenTypeArguments<T>(
  place: CodePlace<T>,
  given: readonly ts.Type[],
  declared: readonly ts.Type[],
): string {
  const { checker } = place.output.rules;
  const isDefault = (type: ts.Type, index: number): boolean => {
    const parameter = declared[index];
    return parameter !== undefined && checker.getDefaultFromTypeParameter(parameter) === type;
  };
  const count = given.findLastIndex((type, index) => !isDefault(type, index)) + 1;
  return angled(given.slice(0, count).map((type) => place.speller.type(type)));
}

function tupleOf<T>(place: CodePlace<T>, type: ts.Type, items: readonly TypeTree<T>[]): string {
  const { elementFlags, readonly } = (type as ts.TupleTypeReference).target;
  const texts = items.map((item, index) => {
    const flags = elementFlags[index] ?? ts.ElementFlags.Required;
    if (flags & ts.ElementFlags.Optional) return `${asOperand(optionalType(place, item))}?`;
    return flags & ts.ElementFlags.Rest ? `...${asOperand(ownType(place, item))}[]` : ownType(place, item);
  });
  return `${readonly ? "readonly " : ""}[${texts.join(", ")}]`;
}

function fieldsText<T>(place: CodePlace<T>, tree: TypeTree<T> & { kind: "fields" }): string {
  const { checker } = place.output.rules;
  const fieldText = (symbol: ts.Symbol): string => {
    const own =
      tree.fields.find((field) => field.name === symbol.name)?.tree ?? plainTree(checker.getTypeOfSymbol(symbol));
    return (
      keyText(symbol.name) + (isOptionalMember(symbol) ? `?: ${optionalType(place, own)}` : `: ${ownType(place, own)}`)
    );
  };
  const all = tree.type.getProperties();
  const isAnonymous = !nameSymbolOf(tree.type) && !tree.type.isIntersection();
  if (isAnonymous || all.length === tree.fields.length) return objectType(all.map(fieldText));
  const keys = tree.fields.map(({ name }) => JSON.stringify(name)).join(" | ");
  return `Omit<${place.speller.type(tree.type)}, ${keys}> & ${objectType(all.filter(({ name }) => tree.fields.some((field) => field.name === name)).map(fieldText))}`;
}

function callbackSignature<T>(
  place: CodePlace<T>,
  { type, call }: TypeTree<T> & { kind: "function" },
): SpelledSignature {
  const { parameters, result, receiver } = call;
  const { declaration, typeParameters } = type.getCallSignatures()[0] ?? {};
  const isGeneric = typeParameters && declaration && !ts.isJSDocSignature(declaration);
  return {
    doc: "",
    typeParameters: isGeneric ? place.speller.typeParameters(declaration) : "",
    thisType: receiver && ownType(place, receiver),
    parameters: parameters.map((next) => ({
      ...next,
      type: (next.isOptional ? optionalType : ownType)(place, next.tree),
    })),
    returns: ownType(place, result),
  };
}

/** What a type is, rather than the name that the file may have for it. */
export function definitionOf<T>(place: CodePlace<T>, tree: TypeTree<T>): string {
  const { output, speller } = place;
  const { checker } = output.rules;
  switch (tree.kind) {
    case "plain":
      return speller.type(tree.type);
    case "marked":
      return output.counterpartOf(place, tree.mark, tree.type);
    case "union":
      return unionText(place, tree.items);
    case "fields":
      return fieldsText(place, tree);
    case "function":
      return signatureText(callbackSignature(place, tree), " => ");
    case "array":
      return `${tree.type.symbol.name === "Array" ? "" : "readonly "}${asOperand(ownType(place, tree.items[0]))}[]`;
    default: {
      const { type, items } = tree;
      if (checker.isTupleType(type)) return tupleOf(place, type, items);
      const texts = items.map((item) => ownType(place, item));
      if (type.getProperties().length === 0) return `Record<string, ${texts.join()}>`;
      return (output.file.imports.symbol(type.symbol) ?? type.symbol.name) + angled(texts);
    }
  }
}

/** A shape with the counterparts in place of the library's types. */
export function ownShape<T>(place: CodePlace<T>, shape: Shape, direction: Direction): Shape {
  const inner = (part: Shape): Shape => ownShape(place, part, direction);
  if (shape.kind === "type") {
    const tree = treeOf(shape.type, { marks: place.output.marks, direction });
    const items = tree.kind === "union" ? tree.items : [tree];
    const parts = items.map((item): Shape =>
      isPlain(item) ? { kind: "type", type: item.type } : { kind: "word", text: asOperand(ownType(place, item)) },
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

export function ownCall<T>(place: CodePlace<T>, call: CallShape, direction: Direction): CallShape {
  const parameters = call.parameters.map((next) => ({
    ...next,
    shape: ownShape(place, next.shape, opposite(direction)),
  }));
  return { ...call, parameters, result: ownShape(place, call.result, direction) };
}

export const shapeWriterAt = <T>({ output, speller }: CodePlace<T>): ShapeWriter =>
  new ShapeWriter(output.file, speller);

/** A value's type as the library has it. */
export function realType<T>(place: CodePlace<T>, { shape, type }: TypeTree<T>): string {
  return shape ? shapeWriterAt(place).type(shape) : place.speller.type(type);
}

export function optionsNameOf<T>({ type }: TypeTree<T>): string | undefined {
  return (nameSymbolOf(type) ?? (type.isIntersection() ? type.types.map(nameSymbolOf).find(Boolean) : undefined))?.name;
}

/** The file's form of a library's options keeps their name, so that it is written out once. */
function namedFields<T>(place: CodePlace<T>, tree: TypeTree<T>): string {
  const [text, wanted] = [definitionOf(place, tree), optionsNameOf(tree)];
  if (!wanted) return text;
  const generics = genericsFor(place, text);
  const isSame = (old: ts.Statement): boolean =>
    ts.isTypeAliasDeclaration(old) && squeezed(old.type.getText()) === squeezed(text);
  const old = place.output.declarationOf(wanted);
  const isFree = old ? isSame(old) : !place.output.file.names.isTaken(wanted);
  const held = new Set(marksOf(tree).map((mark) => place.output.typeName(mark)));
  const name = place.output.helper(
    "type",
    `fields:${text}`,
    isFree ? wanted : `${wanted}With${[...held].join("")}`,
    (own) => typeAlias(own, generics, text),
    isSame,
  );
  return name + typeArgumentsFor(generics);
}

export function ownType<T>(place: CodePlace<T>, tree: TypeTree<T>): string {
  if (tree.shape && tree.shape.kind !== "type") return shapeWriterAt(place).type(ownShape(place, tree.shape, "in"));
  if (isPlain(tree)) return definitionOf(place, tree);
  return place.output.aliasOf(place, tree) ?? (tree.kind === "fields" ? namedFields : definitionOf)(place, tree);
}
