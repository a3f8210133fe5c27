import { formatChanges, movedName } from "../edit/format/format";
import { withChanges, type Settled } from "../verify/settle";
import { verify } from "../verify/verify";
import type { Monitor, NewName, Planned, Refused } from "../workspace/outcome";
import type { Place } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";

/** The last step of every edit: formats it, and has the compiler check the very text that the user will get. */
export function finish(
  before: Snapshot,
  edit: Settled & { readonly newName?: NewName },
  place: Place,
  monitor: Monitor,
): Planned | Refused {
  const { changes, notes } = formatChanges(before, edit.changes);
  const reformatted = changes.filter(({ after }, index) => after !== edit.changes[index]?.after);
  // What a planner has compiled already is known by its snapshot.
  const after = reformatted.length === 0 ? edit.after : withChanges(edit.after, reformatted);
  const verdict = verify(before, { changes, after }, place, monitor);
  if (verdict.status === "refused") return verdict;
  const { newName: name } = edit;
  const newName = name && movedName(name, edit.after.read(name.file) ?? "", after.read(name.file) ?? "");
  return { ...verdict, notes: [...verdict.notes, ...notes], ...(newName && { newName }) };
}
