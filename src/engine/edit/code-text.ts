import type { ts } from "ts-morph";
import { spanOf } from "../analysis/syntax";
import type { Span } from "../workspace/place";
import { literalTest } from "./style/literal-spans";
import { evidenceOf } from "./style/style";
import { editedSpan, indentAt, ordered, type TextEdit } from "./text-edit";

/** Stands for a line break inside a template, so that indenting the code around it cannot change its value. */
export const literalLineBreak = "\u0000";

/**
 * Existing code in the style that planners write: it starts at column 0 and is indented by two spaces. `edits` have
 * offsets in the code's file; those outside the span are ignored.
 */
export function textOf(node: ts.Node, edits: readonly TextEdit[] = [], span: Span = spanOf(node)): string {
  const source = node.getSourceFile();
  const { text } = source;
  const base = indentAt(text, span.start);
  const unit = evidenceOf(source).indent ?? "  ";
  const isInLiteral = literalTest(node);
  const levelsOf = (indent: string): string =>
    (indent.startsWith(base) ? indent.slice(base.length) : "").replaceAll(unit, "  ");
  const inside = ordered(edits.filter(({ start, end }) => span.start <= start && end <= span.end));
  const breaks = [...text.slice(span.start, span.end).matchAll(/\r?\n([ \t]*)/g)].flatMap((match): TextEdit[] => {
    const start = span.start + match.index;
    const indent = match[1] ?? "";
    const covering = inside.find((edit) => edit.end > start && edit.start < start + match[0].length);
    if (covering && covering.start <= start) return [];
    const end = Math.min(start + match[0].length, covering?.start ?? Infinity);
    const kept = indent.slice(0, indent.length - (start + match[0].length - end));
    return [{ start, end, text: isInLiteral(start) ? literalLineBreak + kept : `\n${levelsOf(kept)}` }];
  });
  const given = inside.map((edit) => ({
    ...edit,
    text: edit.text.replace(/\n(?!\n)/g, `\n${levelsOf(indentAt(text, edit.start))}`),
  }));
  return editedSpan(text, span, [...breaks, ...given]);
}
