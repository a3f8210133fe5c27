// Spells a member's signature: in the package's own words, but for the parts that hold a wrapped type.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { Refusal } from "../../../analysis/refusal";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { keyText } from "../../../edit/names";
import type { SpelledParameter, SpelledSignature } from "../../../edit/speller/signature";
import { objectType } from "../../../edit/speller/type-writer";
import { typeArgumentsOf } from "../../../analysis/types/kinds";
import type { Overload } from "../survey/overloads";
import { isPlain, plain, type Parameter, type Shape } from "../survey/shape";
import type { Place } from "./adapter";
import { definitionOf, genericsFor, optionalType, ownType } from "./own-types";

/** Whether a written type is a computation whose outcome reads better, as `Promise<"OK">` does for `Result<"OK", Context>`. */
function isComputed(checker: ts.TypeChecker, { declaration, typeParameters }: ts.Signature): boolean {
  const node = declaration?.type;
  if (typeParameters || !node || !ts.isTypeReferenceNode(node)) return false;
  const alias = symbolAt(checker, node.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
  return alias?.typeParameters !== undefined && ts.isIndexedAccessTypeNode(alias.type);
}

/** A rest parameter that was worked out from type arguments, as the lists that it takes. */
function argumentLists(place: Place, type: ts.Type): string | undefined {
  const { checker } = place.adapter.boundary;
  if (checker.isArrayType(type)) return place.speller.tryType(type);
  if (!type.isUnion() || !type.types.every((part) => checker.isTupleType(part))) return undefined;
  const lists = unionParts(type).map((part) =>
    definitionOf(place, { kind: "tuple", type: part, items: typeArgumentsOf(checker, part).map(plain) }),
  );
  return lists.join(" | ");
}

/** A written union with its wrapped members renamed or left out, so that the aliases among the others stay. */
function rewrittenUnion(place: Place, written: string, shape: Shape): string | undefined {
  const converted = shape.kind === "union" ? shape.items.filter((item) => !isPlain(item)) : [];
  const omitted = shape.kind === "plain" ? (shape.omitted ?? []) : [];
  if (shape.kind !== "plain" && (shape.kind !== "union" || converted.some(({ kind }) => kind !== "wrapped")))
    return undefined;
  const parts = written.split(" | ");
  const own = new Map(converted.map((item) => [place.speller.type(item.type), ownType(place, item)]));
  const gone = omitted.map((type) => place.speller.type(type));
  if (![...own.keys()].every((name) => parts.includes(name))) return undefined;
  return parts
    .filter((part) => !gone.includes(part))
    .map((part) => own.get(part) ?? part)
    .join(" | ");
}

/** A parameter whose type cannot be named, as the part of it that the project gives. */
function asCalled({ speller, adapter }: Place, declared: ts.Type, given: readonly ts.Type[]): string {
  const { checker } = adapter.boundary;
  const whole = checker.getNonNullableType(declared);
  const isLiteral = (type: ts.Type): boolean => Boolean(type.symbol?.flags & ts.SymbolFlags.ObjectLiteral);
  const names = new Set(given.filter(isLiteral).flatMap((type) => type.getProperties().map(({ name }) => name)));
  const fields = whole.getProperties().filter(({ name }) => names.has(name));
  const texts = fields.map(
    (field) => `${keyText(field.name)}${isOptionalMember(field) ? "?" : ""}: ${speller.property(whole, field)}`,
  );
  const others = given
    .filter((type) => fields.length === 0 || !isLiteral(type))
    .map((type) => speller.type(checker.getWidenedType(type)));
  return [...new Set([...(fields.length > 0 ? [objectType(texts)] : []), ...others])].join(" | ") || "undefined";
}

/** Undefined where the signature names a type that cannot be written. */
function asWritten(
  { speller }: Place,
  signature: ts.Signature,
  owner: ts.Type | undefined,
): SpelledSignature | undefined {
  try {
    return speller.signature(signature, owner);
  } catch (error) {
    if (!(error instanceof Refusal) || signature.typeParameters) throw error;
    return undefined;
  }
}

function ownParameter(
  place: Place,
  parameter: Parameter,
  written: SpelledParameter | undefined,
  given: readonly ts.Type[],
): SpelledParameter {
  const { shape, isOptional, isRest } = parameter;
  const isWorkedOut =
    isRest && isPlain(shape) && written !== undefined && /^\[\.\.\.[^,]*$| extends /.test(written.type);
  const type =
    (isWorkedOut ? argumentLists(place, shape.type) : undefined) ??
    (written && rewrittenUnion(place, written.type, shape)) ??
    (isPlain(shape) && !isRest && !place.speller.tryType(shape.type)
      ? asCalled(place, shape.type, given)
      : undefined) ??
    (isOptional ? optionalType : ownType)(place, shape);
  return {
    name: isWorkedOut && written.name === "items" ? "args" : (written ?? parameter).name,
    type,
    isOptional,
    isRest,
  };
}

export function ownSignature(place: Place, overload: Overload, owner: ts.Type | undefined): SpelledSignature {
  const { parameters, result, retyped, signature, calls } = overload;
  const spelled = retyped.size > 0 ? undefined : asWritten(place, signature, owner);
  const own = parameters.map((parameter, index) =>
    ownParameter(
      place,
      parameter,
      spelled?.parameters[index],
      calls.flatMap((call) => call.arguments[index] ?? []),
    ),
  );
  const outcome =
    isPlain(result) && isComputed(place.adapter.boundary.checker, signature)
      ? place.speller.tryType(result.type)
      : undefined;
  const isAsWritten = spelled && isPlain(result) && !/^(asserts )?this\b/.test(spelled.returns);
  const returns = outcome ?? (isAsWritten ? spelled.returns : ownType(place, result));
  const typeParameters = spelled?.typeParameters ?? "";
  const isGeneric =
    calls.some(({ node }) => ts.isCallOrNewExpression(node) && node.typeArguments) ||
    genericsFor({ generics: [typeParameters] }, [...own.map(({ type }) => type), returns].join()) !== "";
  return { doc: spelled?.doc ?? "", typeParameters: isGeneric ? typeParameters : "", parameters: own, returns };
}
