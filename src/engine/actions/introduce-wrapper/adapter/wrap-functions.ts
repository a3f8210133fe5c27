// Writes `wrapX` and `unwrapX`.
import { ts } from "ts-morph";
import { isOptionalMember, isPublic } from "../../../analysis/members";
import { checksNull } from "../../../analysis/types/kinds";
import { unaryFunction } from "../../../edit/declarations";
import { forcedPluralOf } from "../../../edit/names/plurals";
import { camelCase, capitalized, freeName } from "../../../edit/names/words";
import type { Code } from "../../../edit/writer";
import { genericsFor } from "../../../transforms/convert-value/converted-types";
import { weakMap } from "../../../transforms/convert-value/tools";
import type { WrappedType } from "../survey/boundary";
import type { Adapter } from "./adapter";

function typesOf(adapter: Adapter, wrapped: WrappedType): { own: string; real: string; generics: string } {
  const own = adapter.typeName(wrapped) + adapter.typeArguments(wrapped);
  return {
    own,
    real: adapter.realName(wrapped),
    generics: genericsFor({ generics: [adapter.typeParameters(wrapped)] }, own),
  };
}

function absenceCheck({ boundary }: Adapter, name: string): string[] {
  return checksNull(boundary.project.options)
    ? []
    : [`if (${name} == null) return ${name} === null ? null : undefined;`];
}

function mapName(
  adapter: Adapter,
  wrapped: WrappedType,
  name: string,
  write: (types: ReturnType<typeof typesOf>) => [string, string],
): string {
  const types = typesOf(adapter, wrapped);
  return adapter.helper("map", `map:${name}`, name, (free) => weakMap(adapter, free, ...write(types), types.generics));
}

/** The map that keeps one wrapper for each real object. */
export function wrappersName(adapter: Adapter, wrapped: WrappedType): string {
  const name = camelCase(`${adapter.typeName(wrapped)}Wrappers`);
  return mapName(adapter, wrapped, name, ({ own, real }) => [real, own]);
}

/** The map from wrappers back to the real objects. */
function realsName(adapter: Adapter, wrapped: WrappedType): string {
  const name = `real${forcedPluralOf(capitalized(adapter.typeName(wrapped)))}`;
  return mapName(adapter, wrapped, name, ({ real }) => ["object", real]);
}

/** An object of a subclass gets that class's wrapper, under whichever type it arrives. */
export function subclassLines(adapter: Adapter, wrapped: WrappedType, real: string): string[] {
  const { checker, types } = adapter.boundary;
  return types
    .filter((next) => next.bases.has(wrapped) && !checker.isTypeAssignableTo(wrapped.type, next.type))
    .toSorted((a, b) => b.bases.size - a.bases.size)
    .map(
      (next) =>
        `if (${real} instanceof ${adapter.file.imports.symbol(next.symbol)}) return ${adapter.wrapName(next)}(${real});`,
    );
}

/** The maps that record the way back from a wrapper. */
export function waysBack(adapter: Adapter, wrapped: WrappedType): string[] {
  return [wrapped, ...wrapped.bases]
    .filter((next) => adapter.unwrapping.has(next))
    .map((next) => realsName(adapter, next));
}

/** `fresh` is a new wrapper. Without it, the real object serves. */
export function wrapCode(adapter: Adapter, wrapped: WrappedType, fresh: string | undefined): Code {
  const { own, real, generics } = typesOf(adapter, wrapped);
  const write = (body: readonly string[]): Code =>
    unaryFunction(adapter.wrapName(wrapped, { isFresh: true }), generics, ["real", real], own, body);
  if (fresh === undefined) return write(["return real;"]);
  const isShared = adapter.shared.has(wrapped);
  const cache = isShared ? wrappersName(adapter, wrapped) : undefined;
  const records = [
    ...(cache ? [`${cache}.set(real, wrapper);`] : []),
    ...waysBack(adapter, wrapped).map((map) => `${map}.set(wrapper, real);`),
  ];
  const made = `const wrapper: ${own} = ${cache ? `${cache}.get(real) ?? ` : ""}${fresh};`;
  return write([
    ...(isShared ? [...absenceCheck(adapter, "real"), ...subclassLines(adapter, wrapped, "real")] : []),
    ...(records.length > 0 ? [made, ...records, "return wrapper;"] : [`return ${fresh};`]),
  ]);
}

/** A test that holds for a real object, and not for a fake. A member tells that even of another copy of the package. */
function realTest(adapter: Adapter, wrapped: WrappedType, value: string): string {
  const required = wrapped.type
    .getProperties()
    .filter((next) => isPublic(next) && !isOptionalMember(next) && !next.name.startsWith("_"));
  const isKnown = ({ name }: ts.Symbol): boolean =>
    wrapped.members.has(name) || !!wrapped.existing?.members.some((next) => next.name?.getText() === name);
  const rank = (member: ts.Symbol): number =>
    Number(isKnown(member)) * 2 + Number(!(member.flags & ts.SymbolFlags.Method));
  // What a mock of the package gives has to pass too, whatever it lacks.
  const { mock } = adapter.boundary.scope;
  const [telling] = mock ? [] : required.toSorted((a, b) => rank(a) - rank(b));
  const isNominal = !mock && !wrapped.type.getProperties().every(isPublic) && adapter.boundary.classOf(wrapped);
  if ((!telling || isKnown(telling)) && isNominal)
    return `${value} instanceof ${adapter.file.imports.symbol(wrapped.symbol)}`;
  const { own, real, generics } = typesOf(adapter, wrapped);
  const name = `isReal${capitalized(adapter.typeName(wrapped))}`;
  const test = telling
    ? `${JSON.stringify(telling.name)} in value`
    : mock
      ? "value !== null"
      : `typeof value === "object"`;
  const guard = (free: string): Code =>
    unaryFunction(free, generics, ["value", own], `value is ${own} & ${real}`, [`return ${test};`]);
  return `${adapter.helper("conversion", name, name, guard)}(${value})`;
}

export function unwrapCode(adapter: Adapter, wrapped: WrappedType): Code {
  const { own, real, generics } = typesOf(adapter, wrapped);
  const name = adapter.typeName(wrapped);
  const message = `This ${name} did not come from ${adapter.boundary.scope.specifier}, so it cannot be handed back.`;
  const fail = `throw new TypeError(${JSON.stringify(message)});`;
  const isKept = adapter.boundary.isKept(wrapped);
  const value = isKept ? freeName(camelCase(name), (taken) => adapter.file.names.isTaken(taken)) : "wrapper";
  const body = isKept
    ? [`if (${realTest(adapter, wrapped, value)}) return ${value};`, fail]
    : [
        `const real = ${realsName(adapter, wrapped)}.get${generics ? `<${real}>` : ""}(wrapper);`,
        "if (real) return real;",
        fail,
      ];
  return unaryFunction(adapter.unwrapName(wrapped), generics, [value, own], real, [
    ...absenceCheck(adapter, value),
    ...body,
  ]);
}
