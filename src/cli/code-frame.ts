import type { Place } from "../engine";
import type { Paint } from "./terminal";

const maxWidth = 120;

/** Splits at every line end that the compiler counts. */
export function linesOf(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** Keeps source text from sending commands to the terminal. */
export function printable(line: string): string {
  return line.replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}

/** The line of `text` at `place` and the one before it, with a mark under the word there. */
export function codeFrame(text: string, place: Place, paint: Paint): string {
  const lines = linesOf(text);
  const from = place.column > maxWidth - 20 ? place.column - maxWidth / 2 : 0;
  const visible = (line: number): string => printable((lines[line - 1] ?? "").slice(from, from + maxWidth));
  const gutter = (label: number | ""): string =>
    paint("dim", `  ${String(label).padStart(String(place.line).length)} |`);
  const line = visible(place.line);
  const start = place.column - 1 - from;
  const word = /^[\p{ID_Continue}$#]+|^(["']).*?\1/u.exec(line.slice(start))?.[0] ?? " ";
  const mark = line.slice(0, start).replace(/[^\t]/gu, " ") + paint("red", "^".repeat(word.length));
  const above = visible(place.line - 1).trim() ? [`${gutter(place.line - 1)} ${visible(place.line - 1)}`] : [];
  return [...above, `${gutter(place.line)} ${line}`, `${gutter("")} ${mark}`].join("\n");
}
