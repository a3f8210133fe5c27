import path from "node:path";
import { ts } from "ts-morph";
import { signaturesOf } from "../../analysis/members";
import type { Need } from "../../analysis/retyping/needs";
import { isEasyToWrite, isOwnType } from "../../analysis/shape/effort";
import { declaredName } from "../../analysis/symbols";
import { hasBehaviour, nameSymbolOf, typeArgumentsOf } from "../../analysis/types/kinds";
import { memberOf } from "../../analysis/types/parts";
import type { TypedProject } from "../../program/typed-project";
import type { FileDraft } from "../file-draft";
import { inProjectHabit } from "../names/interface-habit";
import { interfaceNamesFor, subjectOfFunction, withSubject } from "../names/interface-names";
import { camelCase, wordsOf } from "../names/words";

/**
 * Claims the best free name for an interface with these needs. `user` is the declaration that it is made for, and
 * `others` are the names that the edit has given in other files.
 */
export function claimInterfaceName(
  file: FileDraft,
  providers: readonly ts.Type[],
  needs: readonly Need[],
  user: ts.Node | undefined,
  others: readonly string[] = [],
  value?: string,
): string {
  const { checker } = file.project;
  const members = needs.flatMap(
    ({ key }) => (providers[0] && !key.startsWith("__") && memberOf(providers[0], key)) || [],
  );
  // A step on the way to a package's methods, such as `rest`, is no more data than they are.
  const leadsToMethods = (type: ts.Type, depth = 0): boolean =>
    depth < 2 &&
    !isEasyToWrite(file.project, type) &&
    (hasBehaviour(checker, type) ||
      type.getProperties().some((member) => leadsToMethods(checker.getTypeOfSymbol(member), depth + 1)));
  const isMethod = (member: ts.Symbol): boolean =>
    signaturesOf(checker, member).length > 0 || leadsToMethods(checker.getTypeOfSymbol(member).getNonNullableType());
  const holder = holderOf(user);
  const called = value ?? (holder && ts.isMemberName(holder.name) ? holder.name.text : undefined);
  const clues = {
    provider: providerName(file.project, providers) ?? value ?? writtenName(holder) ?? called ?? "Dependency",
    value: called,
    receivers: user ? receiverNames(user) : [],
    methods: members.filter(isMethod).map((member) => member.name),
    properties: members.filter((member) => !isMethod(member)).map((member) => member.name),
  };
  // A verb in front is still better than a number behind.
  const names = [clues, { ...clues, receivers: [functionNameAt(user)] }].flatMap(interfaceNamesFor);
  const avoids = (name: string): boolean =>
    others.includes(name) ||
    checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) !== undefined ||
    isDeclaredElsewhere(file, name);
  const wanted = inProjectHabit(file.project.snapshot, file.path, names.length > 0 ? names : ["Dependency"]);
  return file.claimName(wanted, { avoids });
}

/** A second type with the name of a class, or of its `IClass`, would make the editor's auto-import offer the wrong one. */
function isDeclaredElsewhere({ project }: FileDraft, name: string): boolean {
  const declares = (statement: ts.Statement): boolean =>
    (ts.isClassDeclaration(statement) || (ts.isInterfaceDeclaration(statement) && /^I[A-Z]/.test(name))) &&
    statement.name?.text === name;
  return project.sources.some((source) => source.statements.some(declares));
}

/** The provider's name, or the last words that the names of a union's alternatives share. */
function providerName(project: TypedProject, providers: readonly ts.Type[]): string | undefined {
  const names = providers.map((type) => {
    const symbol = type.aliasTypeArguments ? type.getSymbol() : (type.aliasSymbol ?? type.getSymbol());
    const [argument] = typeArgumentsOf(project.checker, type).filter((each) => isOwnType(project, each));
    const subject = argument && nameSymbolOf(argument);
    const name = symbol ? withSubject(declaredName(symbol), subject ? declaredName(subject) : "") : "";
    return /^\p{L}/u.test(name) && name !== "default" ? name : "";
  });
  const words = wordsOf(names[0] ?? "");
  const endings = words.map((_, index) => words.slice(index).join(""));
  return names.length === 1
    ? names[0] || undefined
    : endings.find((ending) => names.every((name) => name.endsWith(ending)));
}

type Holder = ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration;

function holderOf(user: ts.Node | undefined): Holder | undefined {
  return ts.findAncestor(
    user,
    (node) =>
      ts.isParameter(node) ||
      ts.isPropertyDeclaration(node) ||
      ts.isPropertySignature(node) ||
      ts.isVariableDeclaration(node),
  );
}

/** The compiler forgets an alias of an alias. */
function writtenName(holder: Holder | undefined): string | undefined {
  const written = holder?.type && ts.isTypeReferenceNode(holder.type) && !holder.type.typeArguments && holder.type;
  return written ? written.typeName.getText().replace(/.*\./s, "") : undefined;
}

function functionNameAt(user: ts.Node | undefined): string {
  const named = ts.findAncestor(user, ts.isFunctionLike);
  return (named && ts.getNameOfDeclaration(named)?.getText()) ?? "";
}

function receiverNames(user: ts.Node): string[] {
  const file = path.posix.basename(user.getSourceFile().fileName).replace(/\..*/, "");
  const owner = ts.findAncestor(user, ts.isClassLike)?.name?.text;
  const name = functionNameAt(user);
  // A file that is named after its function starts with a verb too.
  return [owner ?? "", camelCase(file) === name ? "" : file, subjectOfFunction(name)].filter(Boolean);
}
