import type { FileChange } from "../workspace/change";
import type { Monitor, Planned, Refused } from "../workspace/outcome";
import type { Snapshot } from "../workspace/snapshot";
import { finish } from "./finish";
import type { Drafted } from "./plan";

/** Formats and checks several edits, each planned on the result of the one before, as one edit of `start`. */
export function verifyTogether(start: Snapshot, steps: readonly Drafted[], monitor: Monitor): Planned | Refused {
  const changes = changesTogether(steps);
  const last = steps.at(-1);
  const edited = last?.changes.find(({ before }) => before !== undefined);
  if (!last || !edited) return { status: "planned", changes, notes: [] };
  const verdict = finish(start, { changes, after: last.after }, { file: edited.file, line: 1, column: 1 }, monitor);
  if (verdict.status === "refused") return verdict;
  return { ...verdict, notes: [...new Set([...steps.flatMap(({ notes }) => notes), ...verdict.notes])] };
}

/** Each file from before the first step to after the last. */
export function changesTogether(steps: readonly Drafted[]): FileChange[] {
  const byFile = new Map<string, FileChange>();
  for (const change of steps.flatMap((step) => step.changes))
    byFile.set(change.file, { ...(byFile.get(change.file) ?? change), after: change.after });
  return [...byFile.values()]
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => a.file.localeCompare(b.file, "en"));
}
