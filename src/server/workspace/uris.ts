import fs from "node:fs";
import { URI } from "vscode-uri";
import { childOf, folderOf, nameOf, normalize } from "../../engine";

/** The path that a `file:` URI spells, as the engine spells paths. Undefined for any other scheme. */
export function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" ? normalize(parsed.fsPath) : undefined;
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}

/** Follows links as far as the path exists, on the disk as it is now. */
export function realPathOf(path: string): string {
  try {
    return normalize(fs.realpathSync.native(path));
  } catch {
    const folder = folderOf(path);
    return folder === path ? path : childOf(realPathOf(folder), nameOf(path));
  }
}

/** The engine's name for the file at a URI. */
export function fileOf(uri: string): string | undefined {
  const path = pathOf(uri);
  return path && realPathOf(path);
}
