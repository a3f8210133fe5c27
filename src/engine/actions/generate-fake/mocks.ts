// `style=mock`: the methods of a plain fake become the implementations of the runner's own mock functions.
import { isOptionalMember } from "../../analysis/members";
import type { RunnerId } from "../../ecosystem/test-runners";
import type { FileDraft } from "../../edit/file-draft";
import { accessOf } from "../../edit/names/words";
import { inlineTypeLiteral, typeLiteral } from "../../edit/writer";
import { keyOf } from "../../transforms/named-type";
import { nameFromRunner } from "../../transforms/tests/runner";
import type { FakeMember, FakeObject } from "./members";

export interface MockNames {
  /** Such as `vi.fn`. */
  readonly make: string;
  /** Such as `Mock`, which takes the function's type. */
  readonly type: string;
}

/** Mocha has no mocks of its own, so it gets Node's. */
export function mockNamesIn(file: FileDraft, runner: RunnerId): MockNames {
  if (runner === "jest") {
    const jest = nameFromRunner(file, runner, "jest");
    return { make: `${jest}.fn`, type: `${jest}.MockedFunction` };
  }
  const [from, maker] = runner === "vitest" ? ([runner, "vi"] as const) : (["node", "mock"] as const);
  return { make: `${nameFromRunner(file, from, maker)}.fn`, type: nameFromRunner(file, from, "Mock", true) };
}

function mockedMembers(file: FileDraft, names: MockNames, { members }: FakeObject, reference: string): string[] {
  return members.flatMap((member) => {
    if (member.kind === "value") return [];
    const name = file.speller().memberName(member.symbol);
    const access = `${reference}[${keyOf(name).type}]`;
    const isOptional = isOptionalMember(member.symbol);
    const type = isOptional ? `NonNullable<${access}>` : access;
    const inner = member.kind === "object" ? mockedMembers(file, names, member.object, type) : undefined;
    if (inner?.length === 0) return [];
    return `${name}${isOptional ? "?" : ""}: ${inner ? inlineTypeLiteral(inner) : `${names.type}<${type}>`};`;
  });
}

/** An intersection, since a mock's own type loses overloads and type parameters. */
export function mockedType(file: FileDraft, names: MockNames, fake: FakeObject, reference: string): string {
  const members = mockedMembers(file, names, fake, reference);
  return members.length > 0 ? `${reference} & ${typeLiteral(members)}` : reference;
}

/** The statements that put a mock in the place of each method of `holder`, where `tests` say that it is there. */
export function mockingStatements(
  file: FileDraft,
  names: MockNames,
  { members }: FakeObject,
  holder: string,
  tests: readonly string[] = [],
): string[] {
  const nameOf = ({ symbol }: FakeMember): string => file.speller().memberName(symbol);
  const pathOf = (member: FakeMember): string => holder + accessOf(nameOf(member));
  const assigning = (methods: readonly FakeMember[], when: readonly string[]): string => {
    const entries = methods.map((method) => `${nameOf(method)}: ${names.make}(${pathOf(method)})`);
    return `${when.length > 0 ? `if (${when.join(" && ")}) ` : ""}Object.assign(${holder}, { ${entries.join(", ")} });`;
  };
  const required = members.filter(({ kind, isOptional }) => (kind === "method" || kind === "chain") && !isOptional);
  const others = members.flatMap((member) => {
    if (member.kind === "value" || required.includes(member)) return [];
    const isThere = isOptionalMember(member.symbol) ? pathOf(member) : `typeof ${pathOf(member)} === "function"`;
    const when = member.isOptional ? [...tests, isThere] : tests;
    return member.kind === "object"
      ? mockingStatements(file, names, member.object, pathOf(member), when)
      : assigning([member], when);
  });
  return [...(required.length > 0 ? [assigning(required, tests)] : []), ...others];
}
