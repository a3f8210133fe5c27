/** One file before and after an edit. Neither text holds the byte order mark. */
export interface FileChange {
  readonly file: string;
  /** Undefined for a new file. A writer compares it with what the file holds by then. */
  readonly before: string | undefined;
  /** Undefined for a file that is deleted. */
  readonly after: string | undefined;
  /** A new file gets a byte order mark where the file that it is modelled on has one. */
  readonly hasBom: boolean;
  /** The file whose style a new one follows. */
  readonly model?: string;
}
