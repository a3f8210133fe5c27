import type { Monitor, Planned, Refused } from "../workspace/outcome";
import type { Place } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";
import { checkEdit } from "./new-errors";
import { outsideNotes } from "./outside-notes";
import type { Settled } from "./settle";

/** Has the compiler check an edit. One that it rejects is refused at `place`, as a planner's bug. */
export function verify(
  before: Snapshot,
  { changes, after }: Settled,
  place: Place,
  monitor: Monitor = {},
): Planned | Refused {
  const changed = changes.map(({ file }) => file);
  const { errors, checkedBy } = checkEdit({ before, after, changed }, monitor);
  const [error] = errors;
  if (!error) return { status: "planned", changes, notes: outsideNotes(before, after, changed), checkedBy };
  const reason =
    `The compiler rejected the planned edit, so nothing was changed. ${before.shown(error.file)}:${error.line} ` +
    `would read \`${error.lineText.slice(0, 200)}\` and have the error TS${error.code}: ${error.message.slice(0, 600)} ` +
    "This is a bug in Seamwright; please report it.";
  return { status: "refused", code: "unverified", reason, place, rejected: changes };
}
