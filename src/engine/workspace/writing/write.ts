import fs from "node:fs";
import { isDeepStrictEqual } from "node:util";
import type { FileChange } from "../change";
import { decode } from "../encoding";
import { InputError } from "../input-error";
import type { Snapshot } from "../snapshot";
import { editedBytes } from "./edited-bytes";
import { Journal, type FileWrite } from "./journal";
import { overwriteFile } from "./replace-file";

const interrupts = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Checks all that can be known before anything is touched. */
function prepare(snapshot: Snapshot, change: FileChange, edit: readonly FileChange[]): FileWrite {
  const { file, before } = change;
  const refusal = (cause: string): InputError =>
    new InputError(`${snapshot.shown(file)} ${cause} Nothing was written.`);
  if (!snapshot.reloaded([file]).isEditable(file)) throw refusal("is outside the project, or inside node_modules.");
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  const old = stats && { stats, bytes: fs.readFileSync(file) };
  const held = old && decode(old.bytes);
  const lossyBytes = snapshot.storedAs(file)?.lossyBytes;
  if (held?.text !== before || !isDeepStrictEqual(held?.lossyBytes, lossyBytes))
    throw refusal("has changed since the edit was planned. Run the command again.");
  if (stats && !(stats.mode & 0o222)) throw refusal("is read-only.");
  return { file, old, bytes: editedBytes(snapshot, change, edit) };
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
  const writes = changes.map((change) => prepare(snapshot, change, changes));
  // With a listener, a signal waits until this synchronous work is done.
  const wait = (): void => {};
  for (const signal of interrupts) process.on(signal, wait);
  try {
    writeAll(snapshot, writes);
  } finally {
    for (const signal of interrupts) process.off(signal, wait);
  }
}
