// The bytes that an edit leaves in a file: in the file's own encoding, and the same wherever the edit changes nothing.
import { diffArrays } from "diff";
import type { FileChange } from "../change";
import { InputError } from "../input-error";
import type { Snapshot } from "../snapshot";

const unreadable = "\ufffd";
const linesOf = (text: string): string[] => text.split(/(?<=\n)/);

/** Nothing says which encoding such a file has. So its lines stay whole, and new ones have to be ASCII. */
function withLinesKept(name: string, bytes: Buffer, before: string, after: string): Buffer {
  // Here `latin1` only carries bytes: one character for each.
  const stored = linesOf(bytes.toString("latin1"));
  const kept: string[] = [];
  let line = 0;
  for (const { value, added, removed } of diffArrays(linesOf(before), linesOf(after))) {
    for (const text of value) {
      if ((added || removed) && /\P{ASCII}/u.test(text)) {
        const cause = `${name} is not UTF-8, and the edit needs characters beyond ASCII at line ${line + 1}.`;
        throw new InputError(`${cause} Save it as UTF-8. Nothing was written.`);
      }
      if (!removed) kept.push(added ? text : (stored[line] ?? ""));
      if (!added) line++;
    }
  }
  return Buffer.from(kept.join(""), "latin1");
}

/** Undefined for a file that is deleted. `edit` is all that changes with it, from where code may have moved. */
export function editedBytes(snapshot: Snapshot, change: FileChange, edit: readonly FileChange[]): Buffer | undefined {
  const { file, before = "", after } = change;
  if (after === undefined) return undefined;
  const name = snapshot.shown(file);
  const { encoding = "utf-8", hasBom = change.hasBom, lossyBytes } = snapshot.storedAs(file) ?? {};
  const mark = hasBom ? "\ufeff" : "";
  if (lossyBytes) {
    const markBytes = Buffer.from(mark);
    return Buffer.concat([markBytes, withLinesKept(name, lossyBytes.subarray(markBytes.length), before, after)]);
  }
  const spellsIt = (other: FileChange): boolean =>
    other.before?.includes(unreadable) === true && !snapshot.storedAs(other.file)?.lossyBytes;
  if (after.includes(unreadable) && !edit.some(spellsIt)) {
    const line = linesOf(after)
      .find((text) => text.includes(unreadable))
      ?.trim();
    const cause = `${name} would get \`${line}\` from a file that is not UTF-8.`;
    throw new InputError(`${cause} Save that file as UTF-8. Nothing was written.`);
  }
  const bytes = Buffer.from(mark + after, encoding === "utf-8" ? encoding : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}
