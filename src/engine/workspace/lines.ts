import type { Place } from "./place";

/** The place of an offset in a file's text. It counts every line end that the compiler counts. */
export function placeAt(file: string, text: string, offset: number): Place {
  const lineEnd = /\r\n|[\n\r\u2028\u2029]/g;
  let line = 1;
  let lineStart = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    lineStart = lineEnd.lastIndex;
  }
  return { file, line, column: offset - lineStart + 1 };
}
