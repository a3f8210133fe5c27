// A fake is its type, and a function that hands a table of the members to the shared `createFake`.
import { StructureKind, type PropertySignatureStructure } from "ts-morph";
import { isOptionalMember } from "../../analysis/members";
import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names/words";
import type { Speller } from "../../edit/speller/speller";
import { inlineTypeLiteral, printAll, typeLiteral, typeParameterList, type Code } from "../../edit/writer";
import { isModule, keyOf, usesThisType, type SpelledType } from "../../transforms/named-type";
import { someLevel, type FakeObject } from "./members";
import { mockedType, mockingStatements, type MockNames } from "./mocks";
import { callsType } from "./recorded-arguments";
import type { Support } from "./support";

export interface FakeNames {
  readonly function: string;
  readonly type: string;
}

/** A name for something that the fake adds to an object. `createFake` chooses the same. */
function addedName({ type }: FakeObject, wanted: string): string {
  return freeName(wanted, (name) => type.getProperty(name) !== undefined);
}

/** The member that holds the record of calls. */
export function recordName(fake: FakeObject): string {
  return fake.type.getProperty("calls") ? addedName(fake, "recordedCalls") : "calls";
}

function property(name: string, type: string): PropertySignatureStructure {
  return { kind: StructureKind.PropertySignature, name, type };
}

/** The members of the record of calls. `reference` names the object's type. */
function recordOf(speller: Speller, object: FakeObject, reference: string): Code[] {
  const named = object.members.flatMap((member) => {
    if (member.kind === "value") return [];
    const name = speller.memberName(member.symbol);
    const access = `${reference}[${keyOf(name).type}]`;
    const type = isOptionalMember(member.symbol) ? `NonNullable<${access}>` : access;
    return member.kind === "object"
      ? property(name, inlineTypeLiteral(recordOf(speller, member.object, type)))
      : property(name, callsType(speller, member.signatures, object.type, type));
  });
  if (object.signatures.length === 0) return named;
  return [...named, property(addedName(object, "invoke"), callsType(speller, object.signatures, object.type))];
}

/** What `Overrides` reads from a record of calls, for a fake whose type has none: which members are levels. */
function levelsOf(speller: Speller, { members }: FakeObject): string {
  const levels = members.flatMap((member) =>
    member.kind === "object" ? property(speller.memberName(member.symbol), levelsOf(speller, member.object)) : [],
  );
  return levels.length > 0 ? inlineTypeLiteral(levels) : "object";
}

function tableOf(speller: Speller, object: FakeObject, isOptional = false): string {
  const entries = [
    ...(isOptional ? ['"?": true'] : []),
    ...(object.signatures.length > 0 ? ['"()": true'] : []),
    ...(object.isIndexed ? ['"[key]": true'] : []),
    ...object.members.map((member) => {
      const entry =
        member.kind === "object"
          ? tableOf(speller, member.object, member.isOptional)
          : `"${member.kind}${member.isOptional ? "?" : ""}"`;
      return `${speller.memberName(member.symbol)}: ${entry}`;
    }),
  ];
  return `{ ${entries.join(", ")} }`;
}

function typeOfFake(file: FileDraft, subject: SpelledType, fake: FakeObject, name: string, mocks?: MockNames): Code {
  const { reference } = subject;
  const head = { name, isExported: isModule(file), typeParameters: typeParameterList(subject.typeParameters) };
  if (mocks) return { ...head, kind: StructureKind.TypeAlias, type: mockedType(file, mocks, fake, reference) };
  const calls = recordOf(file.speller(undefined, { thisType: reference }), fake, reference);
  const record = {
    ...property(recordName(fake), calls.length > 0 ? typeLiteral(calls) : "object"),
    isReadonly: true,
    docs: ["The arguments of each call so far."],
  };
  // An index signature would hold the record to its own type too.
  if (fake.isIndexed)
    return { ...head, kind: StructureKind.TypeAlias, type: `${reference} & ${typeLiteral([record])}` };
  // With `Pick`, a method that returns `this` may return any object of the interface, not only a fake.
  const usesThis = fake.members.some(({ symbol }) => usesThisType(file.project.checker, symbol));
  const base = usesThis && fake.signatures.length === 0 ? `Pick<${reference}, keyof ${reference}>` : reference;
  return { ...head, kind: StructureKind.Interface, extends: [base], members: [record] };
}

export function fakeText(
  file: FileDraft,
  subject: SpelledType,
  fake: FakeObject,
  names: FakeNames,
  support: Support,
  mocks?: MockNames,
): string {
  const { reference } = subject;
  const fakeType = names.type + subject.typeArguments;
  const isOneLevel = !someLevel(fake, (level) => level !== fake || level.signatures.length > 0);
  const levels = (): string => (mocks ? levelsOf(file.speller(), fake) : `${fakeType}["${recordName(fake)}"]`);
  const given = isOneLevel ? `Partial<${reference}>` : `${support("Overrides")}<${reference}, ${levels()}>`;
  const isOnlyCalled = fake.members.length === 0 && fake.signatures.length > 0;
  const overrides = isOnlyCalled ? { type: reference, hasQuestionToken: true } : { type: given, initializer: "{}" };
  const title = JSON.stringify(subject.declaration.name.text);
  const made = `${support("maker")}(${title}, overrides, real, ${tableOf(file.speller(), fake)})`;
  const mocking = mocks ? mockingStatements(file, mocks, fake, "fake") : [];
  return printAll([
    typeOfFake(file, subject, fake, names.type, mocks),
    {
      kind: StructureKind.Function,
      name: names.function,
      isExported: isModule(file),
      docs: ["What `overrides` leaves out goes to `real`, or else throws."],
      typeParameters: typeParameterList(subject.typeParameters),
      parameters: [
        { name: "overrides", ...overrides },
        { name: "real", type: reference, hasQuestionToken: true },
      ],
      returnType: fakeType,
      statements:
        mocking.length > 0 ? [`const fake: ${fakeType} = ${made};`, ...mocking, "return fake;"] : [`return ${made};`],
    },
  ]);
}
