// A line that is too long, and the ways to break it.
import type { ts } from "ts-morph";
import type { Span } from "../../workspace/place";
import type { EditedText } from "../edited-text";
import { indentAt, lineEnd, lineStart, type TextEdit } from "../text-edit";
import type { Style } from "./style";

export interface Line extends Span {
  readonly edited: EditedText;
  readonly style: Style;
  /** A line break that keeps the line's indentation, and one that goes a level deeper. */
  readonly level: string;
  readonly deeper: string;
}

/** The line breaks that open up one construct, such as a list, in the order of the text. */
export type Fold = readonly TextEdit[];

function columnsOf(text: string): number {
  return text.replaceAll("\t", "  ").length;
}

/** Whether the line is short enough up to an offset. */
export function fitsUpTo(offset: number, { edited, start, style }: Line): boolean {
  return columnsOf(edited.text.slice(start, offset)) <= style.width;
}

/** Whether a part of the line would fit on a line of its own, a level deeper. */
export function fitsBelow({ start, end }: Span, { edited, deeper, style }: Line): boolean {
  return columnsOf(deeper.slice(style.lineEnd.length) + edited.text.slice(start, end)) <= style.width;
}

export function longLines(edited: EditedText, style: Style): Line[] {
  const { text } = edited;
  const lines = new Map<number, Line>();
  for (const part of edited.fresh.filter(({ isVerbatim }) => !isVerbatim)) {
    for (let start = lineStart(text, part.start); start < part.end; start = text.indexOf("\n", start) + 1 || Infinity) {
      const end = lineEnd(text, start);
      if (columnsOf(text.slice(start, end)) <= style.width) continue;
      const indent = indentAt(text, end);
      // What follows the mark of a union's member or a condition's branch is aligned with its own start.
      const isMarked = /^[|?:] /.test(text.slice(start + indent.length, end));
      const level = style.lineEnd + indent + (isMarked ? "  " : "");
      const deeper = (style.indent === "\t" ? level.replace(/ {2}$/, "\t") : level) + style.indent;
      lines.set(start, { start, end, edited, style, level, deeper });
    }
  }
  return [...lines.values()];
}

/** Whether all of a node is new, and stands on the line. */
export function isNewOn(line: Line, node: ts.Node): boolean {
  const start = node.getStart();
  return start >= line.start && node.end <= line.end && line.edited.freshAt(start, node.end) !== undefined;
}

/** A break inside a node in the middle of a line would carry the rest of that line along. */
export function endsLine(node: ts.Node, { edited, end }: Line): boolean {
  return /^[\s,;)\]}]*$/.test(edited.text.slice(node.end, end));
}

/** Puts `text` in place of the spaces that follow an offset. */
export function gapAt(offset: number, text: string, { edited, end }: Line): TextEdit {
  return { start: offset, end: offset + edited.text.slice(offset, end).search(/\S|$/), text };
}
