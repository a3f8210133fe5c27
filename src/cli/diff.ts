import { structuredPatch } from "diff";
import { editedBytes, isInside, relativePath, type FileChange, type Snapshot } from "../engine";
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
  const edited = changes.map((change) => editedBytes(snapshot, change, changes));
  const here = snapshot.realPath(process.cwd());
  const outside = changes.find(({ file }) => !isInside(here, file));
  const base = outside ? snapshot.root : here;
  if (outside) {
    const cause = `${shownPath(outside.file)} is outside this folder, so the diff's paths start at ${shownPath(base)}.`;
    note(`${cause} Apply it there, or pipe it to: git -C ${shellWord(shownPath(base))} apply`);
  }
  for (const [index, change] of changes.entries()) {
    const { file, before, after } = change;
    const name = relativePath(base, file);
    const { encoding, lossyBytes } = snapshot.storedAs(file) ?? {};
    if (encoding?.startsWith("utf-16")) note(`${shownPath(file)} is UTF-16, which git cannot patch. Use --write.`);
    process.stdout.write(paint("bold", `--- ${header("a", name, before)}\n+++ ${header("b", name, after)}`) + "\n");
    // Git compares bytes, which `latin1` carries as they are.
    const shown = lossyBytes
      ? { file, before: lossyBytes.toString("latin1"), after: edited[index]?.toString("latin1"), hasBom: false }
      : change;
    process.stdout.write(`${hunksOf(shown).map(painted).join("\n")}\n`, lossyBytes ? "latin1" : "utf8");
  }
}
