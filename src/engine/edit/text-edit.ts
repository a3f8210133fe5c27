import type { Span } from "../workspace/place";

export interface TextEdit extends Span {
  readonly text: string;
  /** What the text's later lines start with. By default, the indentation of the line where the edit starts. */
  readonly indent?: string;
  /** The text is in the file's style already. */
  readonly isVerbatim?: boolean;
}

/** Sorts edits, keeping insertions at one offset in the order given. Overlapping removals become one. */
export function ordered(edits: readonly TextEdit[]): TextEdit[] {
  const isInsertion = (edit: TextEdit): number => Number(edit.start === edit.end);
  const result: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a))) {
    const last = result.at(-1);
    if (!last || last.end <= edit.start) result.push(edit);
    else if (last.text === "" && edit.text === "")
      result[result.length - 1] = { ...last, end: Math.max(last.end, edit.end) };
    else if (last.text === "" && isInsertion(edit)) result.push({ ...edit, start: last.end, end: last.end });
    else if (last.start !== edit.start || last.end !== edit.end || last.text !== edit.text) {
      throw new Error(`Two edits overlap at offset ${edit.start}: ${JSON.stringify([last.text, edit.text])}`);
    }
  }
  return result;
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let done = 0;
  for (const edit of ordered(edits)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** A part of a text with the edits that lie within it. */
export function editedSpan(text: string, { start, end }: Span, edits: readonly TextEdit[]): string {
  const inside = edits.filter((edit) => start <= edit.start && edit.end <= end);
  const shifted = inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return applyEdits(text.slice(start, end), shifted);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the line ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  const at = text.indexOf("\n", offset);
  return at < 0 ? text.length : Math.max(offset, text[at - 1] === "\r" ? at - 1 : at);
}

/** The white space that starts the line, as far as it lies before `offset`. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** Indents every line that has text by one level. */
export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** `head { … }` around these lines. */
export function block(head: string, lines: readonly string[], separator = "\n"): string {
  const opening = head ? `${head} {` : "{";
  return lines.length === 0 ? `${opening}}` : `${opening}\n${indented(lines.join(separator))}\n}`;
}
