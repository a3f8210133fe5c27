import { structuredPatch } from "diff";
import { isInside, relativePath, type FileChange, type Snapshot } from "../engine";
import { clearProgress, note, paint, shownPath } from "./terminal";

const lineStyles = { "+": "green", "-": "red", "@": "cyan" } as const;

function header(prefix: string, name: string, text: string | undefined): string {
  if (text === undefined) return "/dev/null";
  const path = `${prefix}/${name}`;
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

const shellWord = (text: string): string => (/^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

function painted(line: string): string {
  const mark = line.charAt(0);
  const shown = process.stdout.isTTY ? line.replace(/(?![\t\r])\p{Cc}/gu, "\ufffd") : line;
  return mark === "+" || mark === "-" || mark === "@" ? paint(lineStyles[mark], shown) : shown;
}

/**
 * Prints an edit as a unified diff that `git apply` takes in the current folder. Git patches nothing outside the folder
 * that it runs in, so the paths of an edit that reaches further start at the workspace's root.
 */
export function printDiff(snapshot: Snapshot, changes: readonly FileChange[]): void {
  clearProgress();
  const here = snapshot.realPath(process.cwd());
  const outside = changes.find(({ file }) => !isInside(here, file));
  const base = outside ? snapshot.root : here;
  if (outside) {
    const cause = `${shownPath(outside.file)} is outside this folder, so the diff's paths start at ${shownPath(base)}.`;
    note(`${cause} Apply it there, or pipe it to: git -C ${shellWord(shownPath(base))} apply`);
  }
  for (const change of changes) {
    const { file, before, after } = change;
    const name = relativePath(base, file);
    const encoding = snapshot.encodingOf(file);
    if (encoding.startsWith("utf16")) note(`${shownPath(file)} is UTF-16, which git cannot patch. Use --write.`);
    process.stdout.write(paint("bold", `--- ${header("a", name, before)}\n+++ ${header("b", name, after)}`) + "\n");
    process.stdout.write(`${hunksOf(change).map(painted).join("\n")}\n`, encoding === "latin1" ? encoding : "utf8");
  }
}
