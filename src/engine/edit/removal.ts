import type { Span } from "../workspace/place";
import { lineEnd, lineStart, startsLine } from "./text-edit";

/** A span with the white space that goes when it does: its whole lines, if nothing else stands on them. */
export function removalSpan(text: string, { start, end }: Span): Span {
  const rest = text.slice(end, lineEnd(text, end));
  if (rest.trim() !== "" || !startsLine(text, start)) return { start, end: end + rest.search(/\S|$/) };
  return { start: lineStart(text, start), end: text.indexOf("\n", end) + 1 || text.length };
}
