import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../engine";

/** Converts between the engine's offsets and LSP's positions in one text. */
export class Positions {
  private readonly document: TextDocument;
  private readonly shift: number;

  /** `prefix` is what the editor's text has before the engine's: a byte order mark, in some editors. */
  constructor(text: string, prefix = "") {
    this.document = TextDocument.create("", "", 0, prefix + text);
    this.shift = prefix.length;
  }

  offsetAt(position: Position): number {
    return Math.max(0, this.document.offsetAt(position) - this.shift);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.document.positionAt(start + this.shift), end: this.document.positionAt(end + this.shift) };
  }
}
