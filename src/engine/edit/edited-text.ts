import type { Span } from "../workspace/place";
import { applyEdits, indentAt, ordered, type TextEdit } from "./text-edit";

/** Text that an edit wrote. It is empty where the edit only removed. */
export interface Fresh extends Span {
  readonly indent: string;
  readonly isVerbatim: boolean;
}

/** A text on its way through several rounds of edits, which knows the parts that they wrote. */
export class EditedText {
  constructor(
    readonly text: string,
    readonly fresh: readonly Fresh[] = [],
  ) {}

  /** Applies edits that write new code. */
  write(edits: readonly TextEdit[]): EditedText {
    let shift = 0;
    const written = ordered(edits).map((edit): Fresh => {
      const start = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      const indent = edit.indent ?? indentAt(this.text, edit.start);
      return { start, end: start + edit.text.length, indent, isVerbatim: edit.isVerbatim ?? false };
    });
    const moved = this.moved(edits, false);
    return new EditedText(
      applyEdits(this.text, edits),
      [...moved, ...written].sort((a, b) => a.start - b.start),
    );
  }

  /** Applies edits that only reshape what was written. */
  polish(edits: readonly TextEdit[]): EditedText {
    return edits.length === 0 ? this : new EditedText(applyEdits(this.text, edits), this.moved(edits, true));
  }

  /** The written part that holds all of a span, unless it is verbatim. */
  freshAt(start: number, end = start + 1): Fresh | undefined {
    return this.fresh.findLast((part) => part.start <= start && end <= part.end && !part.isVerbatim);
  }

  private moved(edits: readonly TextEdit[], growsAtEdges: boolean): Fresh[] {
    const sorted = ordered(edits);
    const moveTo = (offset: number, passesInsertions: boolean): number => {
      let shift = 0;
      for (const edit of sorted) {
        if (edit.start > offset || (edit.start === offset && !(passesInsertions && edit.end === offset))) break;
        shift += edit.text.length - (Math.min(edit.end, offset) - edit.start);
      }
      return offset + shift;
    };
    return this.fresh.map((part) => {
      const start = moveTo(part.start, !growsAtEdges);
      return { ...part, start, end: Math.max(start, moveTo(part.end, growsAtEdges)) };
    });
  }
}
