import { recoverEdits, Snapshot, type Tolerance } from "../engine";
import { note } from "./terminal";

/** No command may work on half of an edit, so one that was stopped is dealt with first. */
export function openWorkspace(root: string, tolerance: Tolerance = {}): Snapshot {
  const snapshot = Snapshot.open(root, process.cwd(), tolerance);
  const notes = recoverEdits(snapshot);
  for (const text of notes) note(text);
  return notes.length > 0 ? Snapshot.open(root, process.cwd(), tolerance) : snapshot;
}
