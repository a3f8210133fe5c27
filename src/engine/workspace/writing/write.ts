import fs from "node:fs";
import type { FileChange } from "../change";
import { decode, type DecodedText } from "../encoding";
import { InputError } from "../input-error";
import type { Snapshot } from "../snapshot";
import { Journal, type FileWrite } from "./journal";
import { overwriteFile } from "./replace-file";

const interrupts = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function encode({ text, encoding, hasBom }: DecodedText): Buffer {
  if (encoding === "latin1") return Buffer.concat([Buffer.from(hasBom ? "\ufeff" : ""), Buffer.from(text, "latin1")]);
  const marked = hasBom ? `\ufeff${text}` : text;
  return encoding === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, encoding);
}

/** Checks all that can be known before anything is touched. */
function prepare(snapshot: Snapshot, { file, before, after, hasBom }: FileChange): FileWrite {
  const refusal = (cause: string): InputError =>
    new InputError(`${snapshot.shown(file)} ${cause} Nothing was written.`);
  if (!snapshot.reloaded([file]).isEditable(file)) throw refusal("is outside the project, or inside node_modules.");
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  const old = stats && { stats, bytes: fs.readFileSync(file) };
  const held = old && decode(old.bytes);
  if (held?.text !== before) throw refusal("has changed since the edit was planned. Run the command again.");
  if (stats && !(stats.mode & 0o222)) throw refusal("is read-only.");
  if (after === undefined) return { file, old };
  const bytes = encode({ encoding: "utf8", hasBom, ...held, text: after });
  if (held?.encoding === "latin1" && bytes.toString("latin1").slice(-after.length) !== after) {
    throw refusal("is not UTF-8, and its encoding cannot hold the new text. Save it as UTF-8.");
  }
  return { file, old, bytes };
}

const growthOf = ({ old, bytes }: FileWrite): number => (bytes?.length ?? 0) - (old?.bytes.length ?? 0);
const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function takeBack(snapshot: Snapshot, journal: Journal | undefined): string {
  try {
    journal?.rollBack();
    return "Every file is as it was.";
  } catch (error) {
    const folder = snapshot.shown(journal?.folder ?? "");
    return `The edit could not be taken back: ${causeOf(error)}. The next command does so, from ${folder}.`;
  }
}

function writeAll(snapshot: Snapshot, writes: readonly FileWrite[]): void {
  let journal: Journal | undefined;
  let subject = "the edit";
  try {
    journal = Journal.open(snapshot.root);
    journal.record(writes);
    // Code that moves is in its new place before it leaves the old.
    for (const { file, old, bytes } of writes.toSorted((a, b) => growthOf(b) - growthOf(a))) {
      subject = snapshot.shown(file);
      if (bytes) overwriteFile(file, bytes, old?.stats);
      else fs.rmSync(file);
    }
    subject = "the edit";
    journal = journal.close();
  } catch (error) {
    throw new InputError(`Cannot write ${subject}: ${causeOf(error)}. ${takeBack(snapshot, journal)}`);
  }
  try {
    journal.discard();
  } catch {
    // The edit is whole. The next command removes what is left, or says why it cannot.
  }
}

/** Writes all of an edit or none of it, keeping each file's encoding, mode and links. If it is killed, see `Journal`. */
export function writeChanges(snapshot: Snapshot, changes: readonly FileChange[]): void {
  if (changes.length === 0) return;
  const writes = changes.map((change) => prepare(snapshot, change));
  // With a listener, a signal waits until this synchronous work is done.
  const wait = (): void => {};
  for (const signal of interrupts) process.on(signal, wait);
  try {
    writeAll(snapshot, writes);
  } finally {
    for (const signal of interrupts) process.off(signal, wait);
  }
}
