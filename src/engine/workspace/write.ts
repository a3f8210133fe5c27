import fs from "node:fs";
import path from "node:path";
import type { FileChange } from "./change";
import { decode, type DecodedText } from "./encoding";
import { InputError } from "./input-error";
import type { Snapshot } from "./snapshot";

interface Step {
  readonly file: string;
  readonly old?: { readonly bytes: Buffer; readonly stats: fs.Stats };
  /** Undefined for a file that is deleted. */
  readonly bytes?: Buffer;
}

const interrupts = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function encode({ text, encoding, hasBom }: DecodedText): Buffer {
  if (encoding === "latin1") return Buffer.concat([Buffer.from(hasBom ? "\ufeff" : ""), Buffer.from(text, "latin1")]);
  const marked = hasBom ? `\ufeff${text}` : text;
  return encoding === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, encoding);
}

/** Checks all that can be known before anything is touched. */
function prepare(snapshot: Snapshot, { file, before, after, hasBom }: FileChange): Step {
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

/** Swaps a file's content in one move, so that a crash leaves the old text or the new and never half of one. */
function put(file: string, bytes: Buffer, stats: fs.Stats | undefined): void {
  // A rename would part the file from its other names.
  if (stats && stats.nlink > 1) return fs.writeFileSync(file, bytes);
  const staged = path.join(path.dirname(file), `.seamwright-${process.pid}.tmp`);
  try {
    fs.writeFileSync(staged, bytes, { flag: "wx" });
    if (stats && process.getuid?.() === 0) fs.chownSync(staged, stats.uid, stats.gid);
    if (stats) fs.chmodSync(staged, stats.mode);
    fs.renameSync(staged, file);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}

function writeAll(snapshot: Snapshot, steps: readonly Step[]): void {
  const undo: (() => void)[] = [];
  for (const { file, old, bytes } of steps) {
    try {
      const madeFolder = fs.mkdirSync(path.dirname(file), { recursive: true });
      if (madeFolder) undo.unshift(() => fs.rmSync(madeFolder, { recursive: true }));
      if (bytes) put(file, bytes, old?.stats);
      else fs.rmSync(file);
      undo.unshift(() => (old ? put(file, old.bytes, old.stats) : fs.rmSync(file)));
    } catch (error) {
      for (const step of undo) step();
      const cause = error instanceof Error ? error.message : String(error);
      throw new InputError(`Cannot write ${snapshot.shown(file)}: ${cause}. Every file is as it was.`);
    }
  }
}

/** Writes all of an edit or none of it, keeping each file's encoding, mode and links. */
export function writeChanges(snapshot: Snapshot, changes: readonly FileChange[]): void {
  const steps = changes.map((change) => prepare(snapshot, change));
  // With a listener, a signal waits until this synchronous work is done.
  const wait = (): void => {};
  for (const signal of interrupts) process.on(signal, wait);
  try {
    writeAll(snapshot, steps);
  } finally {
    for (const signal of interrupts) process.off(signal, wait);
  }
}
