// Run-time tests that tell the members of a union apart.
import { ts } from "ts-morph";
import { isOptionalMember, isPublic } from "../../../analysis/members";
import { accessOf, keyText } from "../../../edit/names";
import type { WrappedType } from "../survey/boundary";
import type { Direction, Shape } from "../survey/shape";
import type { Adapter } from "./adapter";

const isObject = ({ type }: Shape): boolean =>
  Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.TypeParameter));

export const isFalsy = ({ type }: Shape, checker: ts.TypeChecker): boolean =>
  Boolean(type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)) || checker.typeToString(type) === "false";

/** The package's class for a wrapped type, if the adapter can reach it. */
export function classOf({ file, boundary }: Adapter, { symbol }: WrappedType): string | undefined {
  const isExported = (module: ts.Symbol | undefined): boolean =>
    module !== undefined &&
    boundary.checker
      .getTypeOfSymbol(module)
      .getProperties()
      .some((next) => boundary.checker.getTypeOfSymbol(next).symbol === symbol);
  const name = symbol.flags & ts.SymbolFlags.Class ? file.imports.symbol(symbol) : undefined;
  return name?.includes(".") && !isExported(boundary.moduleSymbol) ? undefined : name;
}

function guardName(adapter: Adapter, wrapped: WrappedType): string {
  const type = adapter.typeName(wrapped);
  const [typeParameters, typeArguments] = [adapter.typeParameters(wrapped), adapter.typeArguments(wrapped)];
  const write = (
    name: string,
  ): string => `function ${name}${typeParameters}(value: unknown): value is ${type}${typeArguments} {
  return typeof value === "object" && value !== null && ${adapter.realsName(wrapped)}.has(value);
}`;
  return adapter.helper(`is:${type}`, `is${type}`, write);
}

function byMember(
  checker: ts.TypeChecker,
  part: Shape,
  others: readonly Shape[],
  value: string,
  isThere: (member: string) => boolean,
): string | undefined {
  const required = part.type
    .getProperties()
    .filter((next) => isPublic(next) && !isOptionalMember(next) && !next.name.startsWith("__") && isThere(next.name));
  const own = required.find(({ name }) => others.every(({ type }) => !type.getProperty(name)));
  if (own) return `${JSON.stringify(own.name)} in ${value}`;
  for (const member of required) {
    const tag = checker.getTypeOfSymbol(member);
    const differs = ({ type }: Shape): boolean => {
      const other = type.getProperty(member.name);
      return other !== undefined && !checker.isTypeAssignableTo(tag, checker.getTypeOfSymbol(other));
    };
    const isTag = tag.isLiteral() || tag.flags & ts.TypeFlags.BooleanLiteral;
    const text = tag.isStringLiteral()
      ? JSON.stringify(tag.value)
      : tag.isNumberLiteral()
        ? String(tag.value)
        : checker.typeToString(tag);
    if (isTag && others.every(differs)) return `${value}${accessOf(keyText(member.name))} === ${text}`;
  }
  return undefined;
}

/** A test that holds where `value` is `part`, and none of the `others`. */
export function testFor(
  adapter: Adapter,
  part: Shape,
  others: readonly Shape[],
  direction: Direction,
  value: string,
): string | undefined {
  const { checker } = adapter.boundary;
  const objects = others.filter((other) => isObject(other) && other.type.getCallSignatures().length === 0);
  if (part.kind === "function") {
    return others.some(({ type }) => type.getCallSignatures().length > 0)
      ? undefined
      : `typeof ${value} === "function"`;
  }
  const hasNull = others.some(({ type }) => type.flags & ts.TypeFlags.Null);
  const objectTest = `typeof ${value} === "object"${hasNull ? ` && ${value} !== null` : ""}`;
  if (objects.length === 0) return objectTest;
  const lengthOf = ({ type }: Shape): number | undefined =>
    checker.isTupleType(type) && !((type as ts.TupleTypeReference).target.combinedFlags & ~ts.ElementFlags.Required)
      ? (type as ts.TupleTypeReference).target.fixedLength
      : undefined;
  const length = lengthOf(part);
  if (length !== undefined && others.every((other) => (lengthOf(other) ?? length) !== length))
    return `${value}.length === ${length}`;
  if (part.kind === "array" || part.kind === "tuple") {
    return objects.some(({ type }) => checker.isArrayLikeType(type)) ? undefined : `${value} instanceof Array`;
  }
  if (part.kind === "promise")
    return objects.some(({ type }) => type.getProperty("then")) ? undefined : `${value} instanceof Promise`;
  const wrapper = part.kind === "wrapped" && direction === "in" ? part.wrapped : undefined;
  const name = part.kind === "wrapped" && !wrapper && classOf(adapter, part.wrapped);
  if (name) return `${value} instanceof ${name}`;
  // A test for a member also catches a fake, which `unwrapX` then turns away.
  const test = byMember(checker, part, objects, value, (member) => wrapper?.members.has(member) ?? true);
  if (!test) return wrapper && `${guardName(adapter, wrapper)}(${value})`;
  return objects.length < others.length ? `${objectTest} && ${test}` : test;
}
