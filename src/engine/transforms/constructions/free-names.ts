// Names for what is added beside a class or to its static side.
import { ts } from "ts-morph";
import { exportNamed, withStarBarrels } from "../../analysis/barrels";
import { subclassesOf } from "../../analysis/class-family";
import { symbolOfClass } from "../../analysis/constructions";
import { aliasesOf } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { freeName } from "../../edit/names";
import type { TypedProject } from "../../program/typed-project";
import { InputError } from "../../workspace/input-error";
import { nameOf } from "../../workspace/paths";
import type { Subject } from "./subject";

/** The files whose exports a new name beside the class may join. */
function barrelsOf(project: TypedProject, declaration: ts.ClassLikeDeclaration): ts.SourceFile[] {
  const named = aliasesOf(project, symbolOfClass(project.checker, declaration)).filter(ts.isExportSpecifier);
  return withStarBarrels(
    project,
    [declaration, ...named].map((node) => node.getSourceFile()),
  );
}

/** What holds a name beyond the top level of the class's file: a barrel, a scope around a use, or another script. */
function holderNear({ project, declaration, uses }: Subject, name: string): ts.Declaration | undefined {
  const { checker } = project;
  const source = declaration.getSourceFile();
  const places = [declaration, ...uses.references.filter((node) => node.getSourceFile() === source)];
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type;
  const inScope = places.map((place) => checker.resolveName(name, place, meaning, false));
  const exported = (declaration.parent === source ? barrelsOf(project, declaration) : []).map((barrel) =>
    exportNamed(checker, barrel, name),
  );
  return [...inScope, ...exported].flatMap((symbol) => symbol?.declarations ?? []).find((node) => project.isOwn(node));
}

/** The first of these names that is free beside the class, or else the first with a number. */
export function claimBeside(subject: Subject, wanted: string, ...others: string[]): string {
  const { names } = subject.file;
  const isTaken = (name: string): boolean => names.isTaken(name) || holderNear(subject, name) !== undefined;
  const name = [wanted, ...others].find((candidate) => !isTaken(candidate)) ?? freeName(wanted, isTaken);
  names.reserve(name);
  return name;
}

/** The very name that the user asked for, or a refusal at what holds it. */
export function requireBeside(subject: Subject, name: string): string {
  subject.file.requireName(name);
  refuseIfTakenNearby(subject, name);
  return name;
}

export function refuseIfTakenNearby(subject: Subject, name: string): void {
  const holder = holderNear(subject, name);
  if (holder) throw nameTaken(name, holder);
}

/** The static member of this name in the class, a base or a subclass. */
function staticHolder({ project, declaration }: Subject, name: string): ts.Declaration | undefined {
  const { checker } = project;
  return [declaration, ...subclassesOf(project, declaration)]
    .flatMap((each) => checker.getTypeOfSymbol(symbolOfClass(checker, each)).getProperties())
    .find((member) => member.name === name)?.declarations?.[0];
}

export function claimStatic(subject: Subject, wanted: string, fallback: string): string {
  const isTaken = (name: string): boolean => staticHolder(subject, name) !== undefined;
  if (!isTaken(wanted)) return wanted;
  const name = freeName(fallback, isTaken);
  subject.draft.note(`A static \`${wanted}\` is taken in the family of ${subject.name}, so the method is \`${name}\`.`);
  return name;
}

export function requireStatic(subject: Subject, name: string): string {
  if (["name", "length", "prototype", "constructor"].includes(name)) {
    throw new InputError(`Every class has a \`${name}\` already; choose another name.`);
  }
  const holder = staticHolder(subject, name);
  if (holder) throw nameTaken(name, subject.project.isOwn(holder) ? holder : subject.declaration);
  return name;
}

function nameTaken(name: string, holder: ts.Declaration): Error {
  const cause = `The name \`${name}\` is taken in ${nameOf(holder.getSourceFile().fileName)}.`;
  return refuse("name-taken", ts.getNameOfDeclaration(holder) ?? holder, cause, "Choose another name.");
}
