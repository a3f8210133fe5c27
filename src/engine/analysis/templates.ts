// What the analyses have to know of the code that stands for Angular's templates (program/template-sources.ts).
import { ts } from "ts-morph";
import { unseenUse } from "../ecosystem/angular/scaffold";
import type { UnseenTemplate } from "../ecosystem/angular/templates";
import { templateSourceOf } from "../program/template-sources";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import { placeAt } from "../workspace/lines";
import { Refusal } from "./refusal";

export function isInTemplate(node: ts.Node): boolean {
  return templateSourceOf(node.getSourceFile()) !== undefined;
}

/** Whether a name only tells a template's code which class is meant. The template itself does not spell it. */
export function isMadeUpName(name: ts.Node): boolean {
  return ts.isImportTypeNode(name.parent) && isInTemplate(name);
}

/** Whether a template gives its argument to a pipe or an input whose type is not known. */
export function isUnseenInTemplate({ expression }: ts.CallExpression | ts.NewExpression): boolean {
  return ts.isIdentifier(expression) && expression.text === unseenUse && isInTemplate(expression);
}

const unseenLists = new WeakMap<TypedProject, readonly UnseenTemplate[]>();

/** A template that is not understood, and that may use this member: one of its class, or any after a dot. */
export function unseenTemplateUsing(project: TypedProject, member: ts.Symbol): UnseenTemplate | undefined {
  const all = cached(unseenLists, project, () =>
    project.sources.flatMap((each) => templateSourceOf(each)?.unseen ?? []),
  );
  const declaration = all.length > 0 && member.flags & ts.SymbolFlags.ClassMember && member.valueDeclaration;
  if (!declaration || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) return undefined;
  return all.find(({ owner, text }) => {
    const isOwn = project.checker.getTypeAtLocation(owner).getProperty(member.name)?.valueDeclaration === declaration;
    if (text === undefined) return isOwn;
    const words = text.match(/\.?[\p{ID_Continue}$]+/gu) ?? ([] as string[]);
    return words.includes(`.${member.name}`) || (isOwn && words.includes(member.name));
  });
}

/** Refuses where a search for a member's uses cannot be whole. */
export function requireTemplatesSeen(project: TypedProject, member: ts.Symbol): void {
  const template = unseenTemplateUsing(project, member);
  if (!template) return;
  const { at, fault, advice } = template;
  const cause = `This template ${fault}, so what it needs of \`${member.name}\` is not known.`;
  throw new Refusal("unseen-template", placeAt(at.file, at.text, at.offset), cause, advice);
}
