import type { Settled } from "../verify/settle";
import type { FileChange } from "../workspace/change";
import type { Snapshot } from "../workspace/snapshot";
import type { Drafted } from "./plan";

/** Several edits, each planned on the result of the one before, as one edit of `start`. */
export function composed(start: Snapshot, steps: readonly Drafted[]): Settled & { readonly notes: readonly string[] } {
  const changes = new Map<string, FileChange>();
  for (const change of steps.flatMap((step) => step.changes))
    changes.set(change.file, { ...(changes.get(change.file) ?? change), after: change.after });
  return {
    changes: [...changes.values()]
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => a.file.localeCompare(b.file, "en")),
    after: steps.at(-1)?.after ?? start,
    notes: [...new Set(steps.flatMap(({ notes }) => notes))],
  };
}
