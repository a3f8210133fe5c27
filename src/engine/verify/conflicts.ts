import { Refusal } from "../analysis/refusal";
import type { FileChange } from "../workspace/change";
import { placeAt } from "../workspace/lines";
import { nameOf } from "../workspace/paths";

/** The compiler skips the second side of a conflict, so an edit would be right for the first alone. */
export function requireNoConflict(changes: readonly FileChange[]): void {
  for (const { file, before = "" } of changes) {
    const offset = before.search(/^(?:<{7}|>{7})(?: |$)/m);
    if (offset < 0) continue;
    const cause = `The edit would change ${nameOf(file)}, which is in the middle of a merge conflict.`;
    throw new Refusal("merge-conflict", placeAt(file, before, offset), cause, "Resolve the conflict, and try again.");
  }
}
