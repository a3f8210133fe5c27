import fs from "node:fs";
import path from "node:path";

export const isStagedName = (name: string): boolean => /^\.seamwright-\d+\.tmp$/.test(name);

/**
 * Swaps a file's content in one move, so that a crash leaves the old text or the new and never half of one. The new
 * file gets the mode and owner in `like`.
 */
export function replaceFile(file: string, bytes: Buffer, like?: fs.Stats): void {
  const staged = path.join(path.dirname(file), `.seamwright-${process.pid}.tmp`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.rmSync(staged, { force: true });
    fs.writeFileSync(staged, bytes, { flag: "wx", flush: true });
    if (like && process.getuid?.() === 0) fs.chownSync(staged, like.uid, like.gid);
    if (like) fs.chmodSync(staged, like.mode);
    fs.renameSync(staged, file);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}

/** As `replaceFile`, unless a rename would part the file from its other names. A crash can then leave half a text. */
export function overwriteFile(file: string, bytes: Buffer, like: fs.Stats | undefined): void {
  if (hasOtherNames(file)) fs.writeFileSync(file, bytes, { flush: true });
  else replaceFile(file, bytes, like);
}

export function hasOtherNames(file: string): boolean {
  return (fs.statSync(file, { throwIfNoEntry: false })?.nlink ?? 1) > 1;
}
