import type { Untangled } from "../../engine";

/** How far untangling got, in a sentence, and notes on the edit and on each cycle that is left. */
export function untangleReport(untangled: Untangled): { summary: string; notes: string[] } {
  const { tangledFiles, remaining, changes } = untangled;
  const freed = tangledFiles - remaining.flatMap(({ members }) => members).length;
  const left = remaining.length === 1 ? "1 cycle" : `${remaining.length || "no"} cycles`;
  const summary =
    tangledFiles === 0
      ? "No import cycles."
      : changes.length === 0
        ? "No cycle can be untangled safely."
        : `The whole edit frees ${freed} of ${tangledFiles} files from import cycles, and leaves ${left}.`;
  return {
    summary,
    notes: [...untangled.notes, ...remaining.map(({ reason, advice }) => `A cycle is left. ${reason} ${advice}`)],
  };
}
