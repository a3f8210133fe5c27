// The files that stand for Angular's templates in a program. They are on no disk, and no edit may change them.
import type { ts } from "ts-morph";
import type { TemplateCode } from "../ecosystem/angular/templates";
import { placeAt } from "../workspace/lines";
import type { Place } from "../workspace/place";

export interface TemplateSource extends TemplateCode {
  /** The file of the classes that have these templates. */
  readonly home: string;
}

const templates = new WeakMap<ts.SourceFile, TemplateSource>();

export function standFor(source: ts.SourceFile, template: TemplateSource): void {
  templates.set(source, template);
}

export function templateSourceOf(source: ts.SourceFile): TemplateSource | undefined {
  return templates.get(source);
}

/** The template's own place and line for an offset in its code. Undefined in any other file. */
export function writtenInTemplate(source: ts.SourceFile, at: number): { place: Place; lineText: string } | undefined {
  const template = templates.get(source);
  if (!template) return undefined;
  const mark = template.marks.findLast(({ start }) => start <= at) ?? template.marks[0];
  const { file, text, offset } = mark?.written ?? { file: template.home, text: "", offset: 0 };
  const place = placeAt(file, text, offset);
  return { place, lineText: text.split("\n", place.line).at(-1)?.trim() ?? "" };
}
