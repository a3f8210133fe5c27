import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { normalize, relativePath } from "../../../src/engine/workspace/paths";
import { Snapshot } from "../../../src/engine/workspace/snapshot";

/** A file's text or bytes. Any other object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

/** Writes a workspace to a folder that goes when the test ends. `links` maps each link to what it leads to. */
export function onDisk(files: Files, links: Record<string, string> = {}) {
  const root = normalize(fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-"))));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  for (const [link, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(path.join(root, link)), { recursive: true });
    fs.symlinkSync(path.join(root, target), path.join(root, link), "junction");
  }
  return {
    root,
    snapshot: Snapshot.open(root),
    at: (name: string) => `${root}/${name}`,
    short: (file: string | undefined) => file && relativePath(root, file),
  };
}
