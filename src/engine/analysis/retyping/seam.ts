import type { ts } from "ts-morph";

/** A declaration that can be given a type annotation. */
export type Annotatable = ts.VariableDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration;

/** A declaration that infers its type, or a function that infers its result. */
export type Inferring = Annotatable | ts.FunctionLikeDeclaration;

/** A place where the provider's type gives way to the interface. */
export type Slot =
  /** The mentions in an annotation: one, or several alternatives of a union. */
  | { readonly mentions: readonly [ts.TypeNode, ...ts.TypeNode[]]; readonly types: readonly ts.Type[] }
  /** A declaration whose type is inferred so far. */
  | { readonly inferred: Inferring; readonly types: readonly ts.Type[] };

/** The keys of the members that have no name. No property's escaped name starts with just two underscores. */
export const CALL = "__call";
export const CONSTRUCT = "__new";
export const INDEX = "__index";

export interface MemberUse {
  /** The member's escaped name, or `CALL`, `CONSTRUCT` or `INDEX`. */
  readonly key: string;
  readonly at: ts.Node;
  /** Without one, the member is used as a whole, with all of its overloads. */
  readonly call?: ts.CallLikeExpression;
  readonly isWritten?: boolean;
  /** What another type, which the value has to meet, says of the member. */
  readonly expected?: ts.Type;
}

/** One interface to be: what one file needs of one provider. */
export interface Seam {
  readonly source: ts.SourceFile;
  /** The provider: one type, or the alternatives of a union. */
  readonly types: readonly ts.Type[];
  /** `types`, and each other instantiation of the provider that the interface stands in for. */
  readonly instances: (readonly ts.Type[])[];
  readonly slots: Slot[];
  readonly uses: MemberUse[];
  /** The keys that it needs only to accept the values that stand in its place. */
  readonly given: Set<string>;
  /** The seams that take this one's values, so that it needs whatever they need. */
  readonly feeds: Set<Seam>;
  /** By member, the seams that stand in for the objects that it gives. */
  readonly results: Map<string, Set<Seam>>;
}

export function nodeOfSlot(slot: Slot): ts.Node {
  return "mentions" in slot ? slot.mentions[0] : slot.inferred;
}

/** The uses of a seam's values, wherever they are passed. */
export function memberUsesOf(seam: Seam): MemberUse[] {
  const reached = new Set([seam]);
  for (const each of reached) for (const next of each.feeds) reached.add(next);
  return [...reached].flatMap((each) => each.uses);
}
