// Code that is made from a component, and the way from a place in it back to the file.
import { SourceMap, type SourceMapPayload } from "node:module";
import type { Span } from "../../workspace/place";

/** Generated text that stands for a span of the file. Where their lengths differ, only their ends correspond. */
export interface MappedPiece extends Span {
  readonly origin: Span;
}

export interface Generated {
  readonly text: string;
  /** In the order of the generated text. */
  readonly pieces: readonly MappedPiece[];
}

const lengthOf = ({ start, end }: Span): number => end - start;

export class CodeWriter implements Generated {
  text = "";
  readonly pieces: MappedPiece[] = [];

  constructor(private readonly original: string) {}

  write(text: string): this {
    this.text += text;
    return this;
  }

  /** Writes a span of the file, or `text` in its place. */
  copy(origin: Span, text: string = this.original.slice(origin.start, origin.end)): this {
    const start = this.text.length;
    if (text) this.pieces.push({ start, end: start + text.length, origin });
    return this.write(text);
  }

  /** Writes a part of other generated code. */
  take({ text, pieces }: Generated, { start, end }: Span): this {
    const shift = this.text.length - start;
    for (const piece of pieces.filter((each) => start <= each.start && each.end <= end)) {
      this.pieces.push({ ...piece, start: piece.start + shift, end: piece.end + shift });
    }
    return this.write(text.slice(start, end));
  }
}

/** The runs of a mapper's output that it copied from the file. */
export function fromSourceMap(original: string, text: string, { mappings }: { mappings: string }): Generated {
  const map = new SourceMap({ version: 3, sources: ["file"], names: [], mappings } as unknown as SourceMapPayload);
  const lineStarts = [0, ...Array.from(original.matchAll(/\n/g), ({ index }) => index + 1)];
  const pieces: { start: number; end: number; origin: { start: number; end: number } }[] = [];
  for (let [at, line, column] = [0, 0, 0]; at < text.length; at++, column++) {
    const entry = map.findEntry(line, column);
    const isMapped = "originalLine" in entry && entry.generatedLine === line;
    const from = isMapped
      ? (lineStarts[entry.originalLine] ?? 0) + entry.originalColumn + column - entry.generatedColumn
      : -1;
    const last = pieces.at(-1);
    if (
      last?.end === at &&
      original[last.origin.end] === text[at] &&
      (from === last.origin.end || original[from] !== text[at])
    ) {
      last.end++;
      last.origin.end++;
    } else if (original[from] === text[at]) {
      pieces.push({ start: at, end: at + 1, origin: { start: from, end: from + 1 } });
    }
    if (text[at] === "\n") [line, column] = [line + 1, -1];
  }
  return { text, pieces };
}

/** Where in the file the generated text at an offset comes from, or else the nearest that precedes it. */
export function originNear({ pieces }: Generated, offset: number): number {
  const piece = pieces.findLast(({ start }) => start <= offset) ?? pieces[0];
  if (!piece) return 0;
  const inside = lengthOf(piece) === lengthOf(piece.origin) && offset < piece.end ? offset - piece.start : 0;
  return piece.origin.start + Math.max(0, inside);
}

export function isCopied({ pieces }: Generated, offset: number): boolean {
  return pieces.some(({ start, end }) => start <= offset && offset < end);
}

function exactOrigin(piece: MappedPiece | undefined, offset: number): number | undefined {
  if (piece?.end === offset) return piece.origin.end;
  const isExact = piece && (piece.start === offset || lengthOf(piece) === lengthOf(piece.origin));
  return isExact ? piece.origin.start + offset - piece.start : undefined;
}

/** The span of the file between the ends of a generated one. Undefined where an end is the generator's own text. */
export function exactOriginOf({ pieces }: Generated, { start, end }: Span): Span | undefined {
  const opening = pieces.find((piece) => piece.start <= start && start < piece.end);
  const closing = pieces.find((piece) => piece.start < end && end <= piece.end);
  const [from, to] = [exactOrigin(opening, start), exactOrigin(closing, end)];
  if (start < end) return from !== undefined && to !== undefined && from <= to ? { start: from, end: to } : undefined;
  // A short piece can be the generator's punctuation, which only happens to match the file's.
  const at = opening && closing && lengthOf(opening) > lengthOf(closing) ? from : (to ?? from);
  return at === undefined ? undefined : { start: at, end: at };
}
