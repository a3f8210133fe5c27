// Names for what is added beside a class or to its static side.
import { ts } from "ts-morph";
import { subclassesOf } from "../../analysis/class-family";
import { symbolOfClass, usesOfClass } from "../../analysis/constructions";
import { aliasesOf } from "../../analysis/references";
import { asksFor } from "../../analysis/uses/new-member";
import { usesOf } from "../../analysis/uses/uses";
import { nameTaken, type Surroundings } from "../../edit/names/new-names";
import { freeName } from "../../edit/names/words";
import { InputError } from "../../workspace/input-error";
import type { ConstructedClass } from "./subject";

/** A name beside a class is used wherever the class is, and is passed on by the files that pass the class on. */
export function aroundClass({ project, declaration, uses }: ConstructedClass): Surroundings {
  const source = declaration.getSourceFile();
  const aliases = aliasesOf(project, symbolOfClass(project.checker, declaration));
  return {
    places: [declaration, ...uses.references.filter((node) => node.getSourceFile() === source)],
    exporters: aliases.filter(ts.isExportSpecifier).map((node) => node.getSourceFile()),
  };
}

/** Code that gets the class or a subclass as a value, and asks it for a member that it may lack: `kind.create?.()`. */
function staticProbe({ project, declaration }: ConstructedClass, name: string): ts.Node | undefined {
  return [declaration, ...subclassesOf(project, declaration)]
    .flatMap((each) => usesOfClass(project, each).values)
    .flatMap((value) => usesOf(project, value))
    .find((use) => asksFor(use, name))?.at;
}

/** The static member of this name in the class, a base or a subclass. */
function staticHolder({ project, declaration }: ConstructedClass, name: string): ts.Declaration | undefined {
  const { checker } = project;
  return [declaration, ...subclassesOf(project, declaration)]
    .flatMap((each) => checker.getTypeOfSymbol(symbolOfClass(checker, each)).getProperties())
    .find((member) => member.name === name)?.declarations?.[0];
}

export function claimStatic(subject: ConstructedClass, wanted: string, fallback: string): string {
  const isTaken = (name: string): boolean => (staticHolder(subject, name) ?? staticProbe(subject, name)) !== undefined;
  if (!isTaken(wanted)) return wanted;
  const name = freeName(fallback, isTaken);
  subject.draft.note(`A static \`${wanted}\` is taken in the family of ${subject.name}, so the method is \`${name}\`.`);
  return name;
}

export function requireStatic(subject: ConstructedClass, name: string): string {
  if (["name", "length", "prototype", "constructor"].includes(name)) {
    throw new InputError(`Every class has a \`${name}\` already; choose another name.`);
  }
  const holder = staticHolder(subject, name) ?? staticProbe(subject, name);
  if (holder) throw nameTaken(name, subject.project.isOwn(holder) ? holder : subject.declaration);
  return name;
}
