import { folderOf } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

/** Whether the config's `ignore` accepts every import of this file. */
export function isIgnoredFile(snapshot: Snapshot, file: string): boolean {
  return snapshot.settingsIn(folderOf(file))?.ignores(file) ?? false;
}

/** Whether `// seamwright-ignore` stands among the comment lines directly above this offset. */
export function hasIgnoreComment(text: string, offset: number): boolean {
  if (text.lastIndexOf("seamwright-ignore", offset) < 0) return false;
  const above = text
    .slice(0, offset)
    .split(/\r\n?|\n/)
    .slice(0, -1);
  const lastOfCode = above.findLastIndex((line) => !/^\s*(?:\/\/|<!--.*-->\s*$|\/?\*(?!.*\*\/\s*\S)|$)/.test(line));
  return above.slice(lastOfCode + 1).some((line) => /^\s*(?:\/\/|<!--|\/?\*+)\s*seamwright-ignore\b/.test(line));
}
