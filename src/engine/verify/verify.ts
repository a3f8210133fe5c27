import type { Monitor, Planned, Refused } from "../workspace/outcome";
import type { Place } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";
import { drawnInReason } from "./drawn-in";
import { keptImportNotes } from "./kept-imports";
import { checkEdit } from "./new-errors";
import { outsideNotes } from "./outside-notes";
import type { Settled } from "./settle";

const isOfIsolatedDeclarations = ({ code }: { code: number }): boolean => code >= 9007 && code <= 9039;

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
  if (!error) {
    const notes = [...keptImportNotes(before, after, changed), ...outsideNotes(before, after, changed)];
    return { status: "planned", changes, notes, checkedBy };
  }
  const drawnIn = drawnInReason(before, errors);
  if (drawnIn) return { status: "refused", code: "other-config", reason: drawnIn, place };
  if (errors.every(isOfIsolatedDeclarations)) {
    const reason =
      `Under \`isolatedDeclarations\`, the edit would leave \`${error.lineText.slice(0, 200)}\` at ` +
      `${before.shown(error.file)}:${error.line} with the error TS${error.code}: ${error.message.slice(0, 600)} ` +
      "Write out the types of that declaration first, or make the edit with that option off.";
    return { status: "refused", code: "isolated-declarations", reason, place };
  }
  if (error.inTemplate && errors.every(({ inTemplate }) => inTemplate)) {
    const reason =
      `This template needs the code as it is: after the edit, \`${error.lineText.slice(0, 200)}\` would have the ` +
      `error TS${error.code}: ${error.message.slice(0, 600)} Change what it reads or passes there first.`;
    return { status: "refused", code: "template", reason, place: error.inTemplate };
  }
  const reason =
    `The compiler rejected the planned edit, so nothing was changed. ${before.shown(error.file)}:${error.line} ` +
    `would read \`${error.lineText.slice(0, 200)}\` and have the error TS${error.code}: ${error.message.slice(0, 600)} ` +
    "This is a bug in Seamwright; please report it.";
  return { status: "refused", code: "unverified", reason, place, rejected: changes };
}
