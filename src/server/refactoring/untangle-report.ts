import { relativePath, type RemainingCycle, type Untangled } from "../../engine";

const membersShown = 4;

/** A line for each reason and each fix, which has the name that the palette gives it. */
function noteOn({ members, reasons, fixes, advice }: RemainingCycle, root: string): string {
  const files = members.slice(0, membersShown).map((file) => relativePath(root, file));
  const more = members.length > membersShown ? ` and ${members.length - membersShown} more` : "";
  const tries = fixes.map(
    ({ title, place }) => `You could run "Seamwright: ${title}" at ${relativePath(root, place.file)}:${place.line}.`,
  );
  const lines = [...reasons, ...tries, ...(advice ? [advice] : [])];
  return [`A cycle is left: ${files.join(", ")}${more}`, ...lines.map((line) => `  - ${line}`)].join("\n");
}

/** How far untangling got, in a sentence, and notes on the edit and on each cycle that is left. */
export function untangleReport(untangled: Untangled, root: string): { summary: string; notes: string[] } {
  const { tangledFiles, remaining, changes, stopped } = untangled;
  const freed = tangledFiles - remaining.flatMap(({ members }) => members).length;
  const left = remaining.length === 1 ? "1 cycle" : `${remaining.length || "no"} cycles`;
  const again = stopped && remaining.length > 0 ? " Its time ran out, so another run may free more." : "";
  const summary =
    tangledFiles === 0
      ? "No import cycles."
      : changes.length > 0
        ? `The whole edit frees ${freed} of ${tangledFiles} files from import cycles, and leaves ${left}.${again}`
        : stopped
          ? "The time ran out before any file was freed."
          : "No cycle can be untangled safely.";
  return { summary, notes: [...untangled.notes, ...remaining.map((cycle) => noteOn(cycle, root))] };
}
