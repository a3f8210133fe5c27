// Edits to the code that stands for a template, as edits to the template itself.
import type { ts } from "ts-morph";
import { Refusal } from "../analysis/refusal";
import { asInTemplate } from "../ecosystem/components/frameworks";
import { exactOriginOf } from "../ecosystem/components/generated";
import { scriptAt, type ParsedComponent } from "../program/components";
import { placeInSource } from "../program/nodes";
import { cached } from "../workspace/cached";
import type { Style } from "./style/style";
import { editedSpan, indentAt, type TextEdit } from "./text-edit";

export function templateRefusal(source: ts.SourceFile, offset: number, cause: string): Refusal {
  const advice = "Move that code into a function of the component's script or of a module, and try again.";
  return new Refusal("template", placeInSource(source, offset), cause, advice);
}

/** The part of a tag that is written up to an offset. Empty outside a tag. */
function tagBefore(text: string, offset: number): string {
  const open = /<[\w.:-]*(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^<>"'{])*(?:"[^"]*|'[^']*|\{[^}]*)?$/;
  return open.exec(text.slice(Math.max(0, offset - 3000), offset))?.[0] ?? "";
}

/** New code in the quotes that the attribute around it leaves free. Undefined where it needs both kinds. */
function requoted(code: string, tag: string, style: Style): string | undefined {
  const around = /\s[:@#v][^\s="']*=(?:(")[^"]*|(')[^']*)$/.exec(tag);
  const taken = around?.[1] ?? around?.[2];
  const quote = taken ? (taken === '"' ? "'" : '"') : style.quote;
  const quoted = code.replace(
    /"([^"'\\\n]*)"|'([^"'\\\n]*)'/g,
    (_, a?: string, b?: string) => quote + (a ?? b) + quote,
  );
  return taken && quoted.includes(taken) ? undefined : quoted;
}

function editInFile(source: ts.SourceFile, component: ParsedComponent, edit: TextEdit, style: Style): TextEdit[] {
  const { text, template, templateStart } = component;
  const refusal = (why: string): Refusal =>
    templateRefusal(source, edit.start, `The edit would have to change this ${why}.`);
  const span = { start: edit.start - templateStart, end: edit.end - templateStart };
  const origin = exactOriginOf(template, span);
  // A copy of a script's code gets the edit that the script gets.
  if (origin && scriptAt(component, origin.start)) return [];
  if (!origin || text.slice(origin.start, origin.end) !== asInTemplate(template.text.slice(span.start, span.end)))
    throw refusal("template, which has no function or statement to hold the new code");
  if (!component.seesScripts && /[a-z]/i.test(edit.text))
    throw refusal("template, which cannot name what its script imports");
  const tag = tagBefore(text, origin.start);
  if (tag && !/["'{]/.test(tag.replace(/"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}/g, "")))
    throw refusal("name, which the template also uses as a tag or an attribute");
  const code = requoted(asInTemplate(edit.text), tag, style);
  if (code === undefined) throw refusal("attribute, and the new code has a quote that would end it");
  return [{ ...origin, text: code.replaceAll("\n", style.lineEnd + indentAt(text, origin.start)) }];
}

/** `<Row {item}>` is `{ item }` to a planner. Its `{ item: other }` is `<Row item={other}>`. */
function withShorthandsOpened(text: string, edits: readonly TextEdit[]): TextEdit[] {
  const byBrace = new Map<number, TextEdit[]>();
  for (const edit of edits) {
    const name = /\s\{([\w$]*)$/.exec(tagBefore(text, edit.start))?.[1];
    const isShorthand = name !== undefined && /^[\w$]*\}/.test(text.slice(edit.start, edit.start + 200));
    cached(byBrace, isShorthand ? edit.start - name.length - 1 : -1, () => []).push(edit);
  }
  return [...byBrace].flatMap(([start, inside]) => {
    if (start < 0) return inside;
    const end = text.indexOf("}", start);
    const name = text.slice(start + 1, end);
    const value = editedSpan(text, { start: start + 1, end }, inside).replace(`${name}: `, "");
    return { start, end, text: `${name}={${value}` };
  });
}

/** Refuses an edit that the template has no room for. */
export function templateEdits(
  source: ts.SourceFile,
  component: ParsedComponent,
  edits: readonly TextEdit[],
  style: Style,
): TextEdit[] {
  return withShorthandsOpened(
    component.text,
    edits.flatMap((edit) => editInFile(source, component, edit, style)),
  );
}
