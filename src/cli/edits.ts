import { writeChanges, type FileChange, type Snapshot } from "../engine";
import type { Arguments, Flag } from "./command";
import { printDiff } from "./diff";
import { counted, note, shownPath, tell } from "./terminal";

/** The flags of every command that edits. */
export const editFlags: Readonly<Record<string, Flag>> = {
  write: { description: "Write the edit, instead of printing it as a diff" },
  json: { description: "Print the result as JSON" },
};

/** Writes an edit or prints its diff, as the flags ask. Under `--json` the caller prints the result. */
export function deliver(
  snapshot: Snapshot,
  changes: readonly FileChange[],
  notes: readonly string[],
  args: Arguments,
): void {
  if (args.has("write")) writeChanges(snapshot, changes);
  if (args.has("json")) return;
  if (!args.has("write")) printDiff(snapshot, changes);
  else if (changes.length > 0)
    tell(`Wrote ${counted(changes.length, "file")}: ${changes.map(({ file }) => shownPath(file)).join(", ")}`);
  for (const text of notes) note(text);
}
