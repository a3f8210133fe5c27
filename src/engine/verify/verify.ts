import type { Monitor, Planned, Refused } from "../workspace/outcome";
import type { Place } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";
import { newErrors } from "./new-errors";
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
  const [error] = newErrors(before, after, changed, monitor);
  if (!error) return { status: "planned", changes, notes: outsideNotes(before, after, changed) };
  const reason =
    `The compiler rejected the planned edit, so nothing was changed. ${before.shown(error.file)}:${error.line} ` +
    `would read \`${error.lineText.slice(0, 200)}\` and have the error TS${error.code}: ${error.message.slice(0, 600)} ` +
    "This is a bug in Seamwright; please report it.";
  return { status: "refused", code: "unverified", reason, place, rejected: changes };
}
