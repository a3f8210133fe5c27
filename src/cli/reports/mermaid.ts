import type { Coverage, Cycle } from "../../engine";
import { counted } from "../terminal";
import { coverageLine, hasGaps } from "./coverage";
import { shownMember } from "./findings";

/** Mermaid reads quotes, HTML and Markdown in a label, so all that is not plain becomes an entity. */
function label(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} ./@-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}

function subgraph(cycle: Cycle, number: number): string[] {
  const ids = new Map(cycle.members.map((member, index) => [member, `c${number}m${index + 1}`]));
  const cut = new Set(cycle.cut);
  const crashing = new Set(cycle.crashesFrom);
  const nodes = [...ids].map(
    ([member, id]) => `${id}[${label(shownMember(member))}]${crashing.has(member) ? ":::crashes" : ""}`,
  );
  const arrows = cycle.links.map(({ from, to, edges }) => {
    return `${ids.get(from)} ${edges.some((edge) => cut.has(edge)) ? "-. cut .->" : "-->"} ${ids.get(to)}`;
  });
  return [`subgraph c${number}["Cycle ${number}"]`, ...[...nodes, ...arrows].map((line) => `  ${line}`), "end"];
}

/** A flowchart with a box for each cycle. The imports to cut are dotted, and the files that crash are red. */
export function cyclesMermaid(cycles: readonly Cycle[], accepted: number, coverage: Coverage): string {
  const lines = cycles.flatMap((cycle, index) => subgraph(cycle, index + 1));
  if (cycles.some(({ crashes }) => crashes.length > 0)) lines.push("classDef crashes stroke:#d33,stroke-width:3px");
  if (accepted > 0) lines.push(`accepted["The baseline accepts ${counted(accepted, "cycle")}"]`);
  if (lines.length === 0) lines.push('none["No cycles"]');
  if (hasGaps(coverage)) lines.push(`coverage[${label(coverageLine(coverage))}]`);
  return ["flowchart LR", ...lines].join("\n  ");
}
