/** A position in a file. Lines and columns start at 1, and columns count UTF-16 units. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Offsets in a file's text, without the byte order mark. */
export interface Span {
  readonly start: number;
  readonly end: number;
}
