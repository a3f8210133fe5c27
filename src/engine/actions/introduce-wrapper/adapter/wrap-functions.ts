// Writes `wrapX` and `unwrapX`, which keep one wrapper for each real object.
import { capitalized } from "../../../edit/names";
import { block } from "../../../edit/text-edit";
import { callKey, type WrappedType } from "../survey/boundary";
import { passesThrough } from "../../../analysis/types/kinds";
import type { Adapter } from "./adapter";
import { callableName, genericCache } from "./helpers";
import { genericsFor } from "./own-types";
import { classOf } from "./union-tests";

interface Types {
  readonly own: string;
  readonly real: string;
  readonly generics: string;
}

function typesOf(adapter: Adapter, wrapped: WrappedType): Types {
  const own = adapter.typeName(wrapped) + adapter.typeArguments(wrapped);
  return {
    own,
    real: adapter.realName(wrapped),
    generics: genericsFor({ generics: [adapter.typeParameters(wrapped)] }, own),
  };
}

export const literalText = (members: readonly string[]): string =>
  block(
    "",
    members.map((member) => `${member},`),
  );

function absenceCheck({ boundary }: Adapter, name: string): string[] {
  return boundary.checksNull ? [] : [`if (${name} == null) return ${name} === null ? null : undefined;`];
}

/** An object of a subclass gets that class's wrapper, under whichever type it arrives. */
export function subclassLines(adapter: Adapter, wrapped: WrappedType, real: string): string[] {
  const { checker, types } = adapter.boundary;
  const subclasses = types.filter(
    (next) => next.bases.has(wrapped) && !checker.isTypeAssignableTo(wrapped.type, next.type),
  );
  return subclasses
    .toSorted((a, b) => b.bases.size - a.bases.size)
    .flatMap((subclass) => {
      const name = classOf(adapter, subclass);
      return name ? [`if (${real} instanceof ${name}) return ${adapter.wrapName(subclass)}(${real});`] : [];
    });
}

/** The statements that record the way back from a wrapper. */
export function wayBackLines(adapter: Adapter, wrapped: WrappedType, wrapper: string, real: string): string[] {
  const needed = [wrapped, ...wrapped.bases].filter((next) => adapter.unwrapping.has(next));
  return needed.map((next) => `${adapter.realsName(next)}.set(${wrapper}, ${real});`);
}

export function wrapText(
  adapter: Adapter,
  wrapped: WrappedType,
  members: readonly string[],
): { cache?: string; text: string } {
  const { own, real, generics } = typesOf(adapter, wrapped);
  const head = `function ${adapter.wrapName(wrapped)}${generics}(real: ${real}): ${own}`;
  if (!adapter.boundary.forwards) return { text: block(head, ["return real;"]) };
  const cache = adapter.nameFor("", wrapped, `${capitalized(adapter.typeName(wrapped))}Wrappers`);
  const [call, ...others] = members;
  const fresh = wrapped.members.has(callKey)
    ? `${callableName(adapter)}<${own}>(${call}, ${literalText(others)})`
    : literalText(members);
  const lines = [
    ...absenceCheck(adapter, "real"),
    ...subclassLines(adapter, wrapped, "real"),
    `const wrapper: ${own} = ${cache}.get(real) ?? ${fresh};`,
    `${cache}.set(real, wrapper);`,
    ...wayBackLines(adapter, wrapped, "wrapper", "real"),
    "return wrapper;",
  ];
  return {
    cache: generics ? genericCache(adapter, cache) : `const ${cache} = new WeakMap<${real}, ${own}>();`,
    text: block(head, lines),
  };
}

export function realsText(adapter: Adapter, wrapped: WrappedType): string {
  const { real, generics } = typesOf(adapter, wrapped);
  const name = adapter.realsName(wrapped);
  return generics ? genericCache(adapter, name) : `const ${name} = new WeakMap<object, ${real}>();`;
}

export function unwrapText(adapter: Adapter, wrapped: WrappedType): string {
  const { own, real, generics } = typesOf(adapter, wrapped);
  // A real object satisfies the interface, and can get in by a cast or, if it is a stream or value, from another package.
  const { checker, asserted } = adapter.boundary;
  const ownClass = asserted.size > 0 || passesThrough(checker, wrapped.type) ? classOf(adapter, wrapped) : undefined;
  const message = `This ${adapter.typeName(wrapped)} did not come from ${adapter.boundary.specifier}, so it cannot be handed back.`;
  return block(`function ${adapter.unwrapName(wrapped)}${generics}(wrapper: ${own}): ${real}`, [
    ...absenceCheck(adapter, "wrapper"),
    ...(ownClass ? [`if (wrapper instanceof ${ownClass}) return wrapper;`] : []),
    `const real = ${adapter.realsName(wrapped)}.get${generics ? `<${real}>` : ""}(wrapper);`,
    `if (!real) throw new TypeError(${JSON.stringify(message)});`,
    "return real;",
  ]);
}
