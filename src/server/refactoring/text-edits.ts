import { diffArrays } from "diff";
import type { Span } from "../../engine";

export interface Replacement extends Span {
  readonly text: string;
}

/** A diff's cost grows with the square of its length. Past this, one large replacement is as good to read. */
const longestDiff = 2000;

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
/** No edit may end between the halves of a CRLF or of a surrogate pair. */
const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}_$]+|\r\n|[^]/gu) ?? [];

/** Leaves out the words that both texts start and end with. */
function narrowed(start: number, removed: string, added: string): Replacement {
  const old = wordsOf(removed);
  const fresh = wordsOf(added);
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const from = start + old.slice(0, head).join("").length;
  return {
    start: from,
    end: from + old.slice(head, old.length - tail).join("").length,
    text: fresh.slice(head, fresh.length - tail).join(""),
  };
}

/** Small edits that turn one text into another, so that cursors, folds and the preview keep to what changed. */
export function replacementsBetween(before: string, after: string): Replacement[] {
  const parts = diffArrays(linesOf(before), linesOf(after), { maxEditLength: longestDiff });
  if (!parts) return [narrowed(0, before, after)];
  const replacements: Replacement[] = [];
  let offset = 0;
  let removed = "";
  let added = "";
  const flush = (): void => {
    if (removed !== added) replacements.push(narrowed(offset, removed, added));
    offset += removed.length;
    removed = added = "";
  };
  for (const part of parts) {
    const text = part.value.join("");
    if (part.removed) removed += text;
    else if (part.added) added += text;
    else {
      flush();
      offset += text.length;
    }
  }
  flush();
  return replacements;
}
