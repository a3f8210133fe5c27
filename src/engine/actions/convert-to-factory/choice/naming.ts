import { ts } from "ts-morph";
import { holderOfMember } from "../../../analysis/class-family";
import type { FileDraft } from "../../../edit/file-draft";
import { lastName } from "../../../edit/names/call-names";
import { nounAround } from "../../../edit/names/function-names";
import { nameTaken } from "../../../edit/names/new-names";
import { freeName, pascalCase, wordsOf } from "../../../edit/names/words";
import type { ClassChoice } from "./find-choice";

/** What the code calls the chosen object. */
export function nounOf(choice: ClassChoice): string {
  return (choice.kind === "assign" ? pascalCase(lastName(choice.target)) : nounAround(choice.head)) || "Choice";
}

/** The classes' interface is named by the word that they end in, as `FileSink` and `ScreenSink` do, or else by its use. */
export function interfaceNameFor(file: FileDraft, choice: ClassChoice, objects: readonly ts.Type[]): string {
  const endings = new Set(objects.map((type) => wordsOf(type.getSymbol()?.name ?? "").at(-1)));
  const isTaken = (name: string): boolean =>
    file.names.isTaken(name) ||
    objects.some((type) => type.getSymbol()?.name === name) ||
    file.project.checker.resolveName(name, choice.head, ts.SymbolFlags.Type, false) !== undefined;
  const noun = (endings.size === 1 && [...endings][0]) || nounOf(choice);
  return isTaken(noun) ? freeName(`${noun}Like`, isTaken) : noun;
}

/** `owner` is the class, where the factory is a method. */
export function claimFactoryName(
  file: FileDraft,
  choice: ClassChoice,
  owner: ts.ClassLikeDeclaration | undefined,
  noun: string,
  asked: string | undefined,
): string {
  // What is made is no interface and no base class.
  const made = noun.replace(/^(?:I|Base|Abstract)(?=\p{Lu}\p{Ll})/u, "");
  const wanted = [`create${made}`, `choose${made}`];
  const around = { places: [choice.head] };
  if (!owner) return asked === undefined ? file.claimName(wanted, around) : file.requireName(asked, around);
  const holderOf = (name: string): ts.Node | undefined =>
    holderOfMember(file.project, owner, name) ?? owner.members.find((member) => member.name?.getText() === name);
  const holder = asked === undefined ? undefined : holderOf(asked);
  if (asked !== undefined && holder) throw nameTaken(asked, holder);
  const isTaken = (name: string): boolean => holderOf(name) !== undefined;
  return asked ?? wanted.find((name) => !isTaken(name)) ?? freeName(`create${made}`, isTaken);
}
