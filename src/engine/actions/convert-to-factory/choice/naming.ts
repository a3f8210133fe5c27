import { ts } from "ts-morph";
import { holderOfMember } from "../../../analysis/class-family";
import { descendants } from "../../../analysis/syntax";
import type { FileDraft } from "../../../edit/file-draft";
import { capitalized, freeName, pascalCase, wordsOf } from "../../../edit/names/words";
import { nameTaken } from "../../../edit/names/new-names";
import type { Choice } from "./find-choice";
import type { Input } from "./inputs";
import type { Region } from "./region";

/** What the code calls the chosen object: `Sink` for a variable `sink`, or for a function `openSink` that returns it. */
export function nounOf(choice: Choice): string {
  if (choice.kind === "assign") return pascalCase(choice.target.getText().replace(/.*\./s, "")) || "Choice";
  const holder = ts.findAncestor(choice.head, (node) => {
    const isNamed = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
    return isNamed || ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node);
  });
  const name = holder && ts.getNameOfDeclaration(holder as ts.Declaration);
  const words = name && ts.isMemberName(name) ? wordsOf(name.text).map(capitalized) : [];
  const isFunction =
    ts.findAncestor(choice.head, (node) => node === holder || ts.isFunctionLike(node)) !== holder ||
    ts.isFunctionLike(holder);
  return words.slice(isFunction ? 1 : 0).join("") || "Choice";
}

/** The classes' interface is named by the word that they end in, as `FileSink` and `ScreenSink` do, or else by its use. */
export function interfaceNameFor(file: FileDraft, choice: Choice, objects: readonly ts.Type[]): string {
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
  choice: Choice,
  owner: ts.ClassLikeDeclaration | undefined,
  noun: string,
  asked: string | undefined,
): string {
  const wanted = [`create${noun}`, `choose${noun}`];
  const around = { places: [choice.head] };
  if (!owner) return asked === undefined ? file.claimName(wanted, around) : file.requireName(asked, around);
  const holderOf = (name: string): ts.Node | undefined =>
    holderOfMember(file.project, owner, name) ?? owner.members.find((member) => member.name?.getText() === name);
  const holder = asked === undefined ? undefined : holderOf(asked);
  if (asked !== undefined && holder) throw nameTaken(asked, holder);
  const isTaken = (name: string): boolean => holderOf(name) !== undefined;
  return asked ?? wanted.find((name) => !isTaken(name)) ?? freeName(`create${noun}`, isTaken);
}

/** A variable keeps its name. A field or property gets one that nothing in the moved code has. */
export function parameterNames(inputs: readonly Input[], region: Region): Map<Input, string> {
  const isKey = (name: ts.Identifier): boolean =>
    (ts.isPropertyAccessExpression(name.parent) || ts.isPropertyAssignment(name.parent)) && name.parent.name === name;
  const identifiers = region.nodes.flatMap((node) => descendants(node, ts.isIdentifier));
  const taken = new Set(identifiers.filter((name) => !isKey(name)).map(({ text }) => text));
  const nameOf = ({ name, mentions: [first] }: Input): string => {
    const free = ts.isIdentifier(first) ? name : freeName(name, (candidate) => taken.has(candidate));
    taken.add(free);
    return free;
  };
  return new Map(inputs.map((input) => [input, nameOf(input)]));
}
