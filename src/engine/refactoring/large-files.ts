import { Refusal } from "../analysis/refusal";
import { isIgnoredFile } from "../graph/ignoring";
import { likelyGroupsIn } from "../graph/sketch/likely-groups";
import { sketchOf } from "../graph/sketch/sketch";
import { InputError } from "../workspace/input-error";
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

/** Even weighing the fixes for a cycle through such a file takes minutes. */
export function requireSmallCycles(snapshot: Snapshot, isCovered: (file: string) => boolean): void {
  const isLarge = (file: string): boolean => isTooLargeToEdit(snapshot, file) && !isIgnoredFile(snapshot, file);
  const large = sketchOf(snapshot)
    .suspects.filter(({ members }) => members.some(isLarge))
    .flatMap((suspect) => likelyGroupsIn(snapshot, suspect))
    .filter((group) => group.some(isCovered))
    .flat()
    .find(isLarge);
  if (!large) return;
  const { cause } = refusalFor(snapshot, large, ", which is in a cycle,");
  throw new InputError(`${cause} Split it, or list it under "ignore" in seamwright.config.json.`);
}
