import { structuredPatch } from "diff";
import type { FileChange, Snapshot } from "../engine";
import { clearProgress, paint, shownPath, tell } from "./terminal";

const lineStyles = { "+": "green", "-": "red", "@": "cyan" } as const;

function header(prefix: string, file: string, text: string | undefined): string {
  if (text === undefined) return "/dev/null";
  const path = `${prefix}/${shownPath(file)}`;
  // Git takes a name with odd characters in quotes, and ends one with spaces at a tab.
  return /["\\\t\n]/.test(path) ? JSON.stringify(path) : path.includes(" ") ? `${path}\t` : path;
}

function hunksOf({ before, after, hasBom }: FileChange): string[] {
  const stored = (text: string | undefined): string => (text === undefined ? "" : (hasBom ? "\ufeff" : "") + text);
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  return structuredPatch("", "", stored(before), stored(after), "", "", { context: 3 }).hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
}

function painted(line: string): string {
  const mark = line.charAt(0);
  const shown = process.stdout.isTTY ? line.replace(/(?![\t\r])\p{Cc}/gu, "\ufffd") : line;
  return mark === "+" || mark === "-" || mark === "@" ? paint(lineStyles[mark], shown) : shown;
}

/** Prints an edit as a unified diff that `git apply` takes in the current folder. */
export function printDiff(snapshot: Snapshot, changes: readonly FileChange[]): void {
  clearProgress();
  for (const change of changes) {
    const { file, before, after } = change;
    const encoding = snapshot.encodingOf(file);
    if (encoding.startsWith("utf16")) tell(`note: ${shownPath(file)} is UTF-16, which git cannot patch. Use --write.`);
    process.stdout.write(paint("bold", `--- ${header("a", file, before)}\n+++ ${header("b", file, after)}`) + "\n");
    process.stdout.write(`${hunksOf(change).map(painted).join("\n")}\n`, encoding === "latin1" ? encoding : "utf8");
  }
}
