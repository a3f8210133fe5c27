/** How tightly a type binds: a looser one needs parentheses inside a tighter one. */
export const binds = { function: 0, union: 1, intersection: 2, operator: 3, primary: 4 } as const;

export type Tightness = (typeof binds)[keyof typeof binds];

export interface Spelled {
  readonly text: string;
  readonly binds: Tightness;
  /** A union's members. */
  readonly parts?: readonly Spelled[];
}

/** Thrown where a type cannot be written in the file. `name` is that of the part that is out of reach. */
export class Unspellable extends Error {
  constructor(readonly typeName: string) {
    super(`${typeName} cannot be named here.`);
  }
}

export function primary(text: string): Spelled {
  return { text, binds: binds.primary };
}

export function within(tightness: Tightness, type: Spelled): string {
  return type.binds < tightness ? `(${type.text})` : type.text;
}

export function union(types: readonly Spelled[]): Spelled {
  const parts = [...new Map(types.flatMap((type) => type.parts ?? [type]).map((type) => [type.text, type])).values()];
  const absorbing = parts.find(({ text }) => text === "any" || text === "unknown");
  const only = absorbing ?? (parts.length === 1 ? parts[0] : undefined);
  return only ?? { text: parts.map((part) => within(binds.operator, part)).join(" | "), binds: binds.union, parts };
}

export function withoutUndefined(type: Spelled): Spelled {
  const parts = type.parts?.filter(({ text }) => text !== "undefined");
  return parts ? union(parts) : type;
}

export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

/** The first attempt that can be spelled. */
export function firstSpellable<T>(...attempts: (() => T | undefined)[]): T {
  let failure: unknown;
  for (const attempt of attempts) {
    try {
      const spelled = attempt();
      if (spelled !== undefined) return spelled;
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new Unspellable("a type");
}
