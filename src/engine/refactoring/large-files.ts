import { Refusal } from "../analysis/refusal";
import { sketchOf } from "../graph/sketch/sketch";
import { isDeclarationFile } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

/** TypeScript's own server stops at this size too. Planning and checking such a file takes minutes. */
const mostMegabytes = 4;

export function isTooLargeToEdit(snapshot: Snapshot, file: string): boolean {
  return (snapshot.readIfAble(file)?.length ?? 0) > mostMegabytes * 2 ** 20;
}

function refusalFor(snapshot: Snapshot, large: string, role: string): Refusal {
  const cause = `${snapshot.shown(large)}${role} is larger than the ${mostMegabytes} MB that a refactoring can edit or check.`;
  return new Refusal(
    "too-large",
    { file: large, line: 1, column: 1 },
    cause,
    "Split it, or move its data to a JSON file.",
  );
}

/** The refusal for an edit of these files, where it would have to change or check one that is too large. It parses nothing. */
export function sizeRefusal(snapshot: Snapshot, edited: readonly string[]): Refusal | undefined {
  const own = edited.find((file) => isTooLargeToEdit(snapshot, file));
  if (own) return refusalFor(snapshot, own, "");
  const large = sketchOf(snapshot)
    .possibleDependentsOf(edited)
    .find((file) => !isDeclarationFile(file) && isTooLargeToEdit(snapshot, file));
  return large ? refusalFor(snapshot, large, ", which depends on the edited code,") : undefined;
}
