import { ts } from "ts-morph";
import { unionOf } from "../../program/internals";
import { refuse } from "../refusal";
import { alternativesOf, memberOf } from "../types/parts";
import { describeTypes } from "./provider-types";
import { CALL, CONSTRUCT, INDEX, memberUsesOf, type Seam, type MemberUse } from "./seam";

/** All that is asked of one member. */
export interface Need {
  readonly key: string;
  /** Undefined where the member is used as a whole, with all of its overloads. */
  readonly calls: readonly ts.CallLikeExpression[] | undefined;
  /** Undefined where that is left to the provider. */
  readonly isWritten: boolean | undefined;
  /** Nothing uses the member, but a value gives it, so it is declared as optional. */
  readonly isOnlyGiven?: boolean;
}

/** Sums up uses by member, in the provider's order. Refuses a use that only some alternatives of a union allow. */
export function needsOf(checker: ts.TypeChecker, seam: Seam): Need[] {
  const [providers, uses] = [seam.types, memberUsesOf(seam)];
  if (providers.length > 1) for (const use of uses) checkCommon(checker, providers, use);
  const members = unionOf(checker, providers).getProperties();
  return [CALL, CONSTRUCT, INDEX, ...members.map((member) => member.escapedName as string)].flatMap((key): Need[] => {
    const own = uses.filter((use) => use.key === key);
    const calls = own.flatMap((use) => use.call ?? []);
    const isWritten = own.some((use) => use.isWritten);
    if (own.length > 0) return [{ key, calls: calls.length === own.length ? calls : undefined, isWritten }];
    return uses.length > 0 && seam.given.has(key) ? [{ key, calls: undefined, isWritten, isOnlyGiven: true }] : [];
  });
}

function checkCommon(checker: ts.TypeChecker, providers: readonly ts.Type[], { key, at }: MemberUse): void {
  if (key === CALL || key === CONSTRUCT || key === INDEX) return;
  const members = providers.map((type) => memberOf(type, key));
  const [first, ...others] = members.map((member) => member && resultOf(checker, member));
  const isNarrowed =
    ts.isPropertyAccessExpression(at) &&
    alternativesOf(checker.getTypeAtLocation(at.expression)).length < providers.length;
  const isSame = (other: ts.Type | undefined): boolean =>
    !!first && !!other && checker.isTypeAssignableTo(first, other) && checker.isTypeAssignableTo(other, first);
  if (!members.includes(undefined) && (!isNarrowed || others.every(isSame))) return;
  throw refuse(
    "not-common",
    at,
    `This relies on knowing which of \`${describeTypes(checker, providers)}\` it has: they do not share \`${members.find(Boolean)?.name}\` with one type.`,
    "Move the branches into the classes first (Replace type switch), and then extract their common interface.",
  );
}

function resultOf(checker: ts.TypeChecker, member: ts.Symbol): ts.Type {
  const type = checker.getTypeOfSymbol(member);
  return type.getCallSignatures()[0]?.getReturnType() ?? type;
}
