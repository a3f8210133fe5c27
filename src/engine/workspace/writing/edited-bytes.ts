// The bytes that an edit leaves in a file: in the file's own encoding, and the same wherever the edit changes nothing.
import { diffArrays } from "diff";
import type { FileChange } from "../change";
import { InputError } from "../input-error";
import type { Snapshot } from "../snapshot";

const unreadable = "\ufffd";
const linesOf = (text: string): string[] => text.split(/(?<=\n)/);

const wordBeyondAscii = /\w*\P{ASCII}[\w\P{ASCII}]*/gu;

/** The bytes of the words beyond ASCII in some lines. None for a word that reads the same as one with other bytes. */
function bytesOfWords(storedLines: readonly string[]): Map<string, string | undefined> {
  const words = new Map<string, string | undefined>();
  for (const bytes of storedLines.flatMap((line) => line.match(wordBeyondAscii) ?? [])) {
    const word = Buffer.from(bytes, "latin1").toString();
    words.set(word, words.has(word) && words.get(word) !== bytes ? undefined : bytes);
  }
  return words;
}

/** Nothing says which encoding such a file has. So what is not ASCII can stay or move in it, and cannot be new. */
function withLinesKept(name: string, bytes: Buffer, before: string, after: string): Buffer {
  // Here `latin1` only carries bytes: one character for each.
  const stored = linesOf(bytes.toString("latin1"));
  let count = 0;
  const lines = diffArrays(linesOf(before), linesOf(after)).flatMap(({ value, added, removed }) =>
    value.map((text) => ({ text, added, removed, index: added ? -1 : count++ })),
  );
  const words = bytesOfWords(lines.filter(({ removed }) => removed).map(({ index }) => stored[index] ?? ""));
  const bytesOf = (word: string, line: number): string => {
    const known = words.get(word);
    if (known !== undefined) return known;
    const cause = `${name} is not UTF-8, and the edit needs characters beyond ASCII at line ${line + 1}.`;
    throw new InputError(`${cause} Save it as UTF-8. Nothing was written.`);
  };
  const kept = lines
    .filter(({ removed }) => !removed)
    .map(({ text, added, index }, line) =>
      added ? text.replace(wordBeyondAscii, (word) => bytesOf(word, line)) : stored[index],
    );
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
