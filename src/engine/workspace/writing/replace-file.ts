import fs from "node:fs";
import path from "node:path";

/** Swaps a file's content in one move, so that a crash leaves the old text or the new and never half of one. */
export function replaceFile(file: string, bytes: Buffer): void {
  const staged = path.join(path.dirname(file), `.seamwright-${process.pid}.tmp`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(staged, bytes);
    fs.renameSync(staged, file);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}
