import { folderOf, isAbsolute, type Coverage, type Cycle } from "../../engine";
import { counted } from "../terminal";
import { coverageLine, hasGaps } from "./coverage";
import { shownMember } from "./findings";

/** Mermaid draws nothing of a diagram with over 500 edges or 50,000 characters. The last lines need some room. */
const mostArrows = 500;
const mostCharacters = 49_000;

/** Mermaid reads quotes, HTML and Markdown in a label, so all that is not plain becomes an entity. */
function label(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} ./@-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}

/** A cycle as it is drawn. */
interface Box {
  readonly cycle: Cycle;
  readonly number: number;
  /** The node of each member: itself, or a folder above it. */
  readonly nodes: ReadonlyMap<string, string>;
  readonly arrows: number;
  readonly lines: readonly string[];
}

function boxOf(cycle: Cycle, number: number, nodes: ReadonlyMap<string, string>): Box {
  const held = new Map<string, string[]>();
  for (const node of nodes.values()) held.set(node, []);
  for (const [member, node] of nodes) held.get(node)?.push(member);
  const ids = new Map([...held.keys()].map((node, index) => [node, `c${number}m${index + 1}`]));
  const idOf = (member: string): string | undefined => ids.get(nodes.get(member) ?? member);
  const crashing = new Set(cycle.crashesFrom.map(idOf));
  const shapes = [...held].map(([node, members]) => {
    const name =
      members.length > 1 ? `${shownMember(node)}/ - ${members.length} in the cycle` : shownMember(members[0] ?? node);
    return `${ids.get(node)}[${label(name)}]${crashing.has(ids.get(node)) ? ":::crashes" : ""}`;
  });
  const cut = new Set(cycle.cut);
  const arrows = new Map<string, string>();
  for (const { from, to, edges } of cycle.links) {
    const [start, end] = [idOf(from), idOf(to)];
    const key = `${start} ${end}`;
    if (start === end && from !== to) continue;
    if (edges.some((edge) => cut.has(edge))) arrows.set(key, `${start} -. cut .-> ${end}`);
    else if (!arrows.has(key)) arrows.set(key, `${start} --> ${end}`);
  }
  const inside = [...shapes, ...arrows.values()].map((line) => `  ${line}`);
  return {
    cycle,
    number,
    nodes,
    arrows: arrows.size,
    lines: [`subgraph c${number}["Cycle ${number}"]`, ...inside, "end"],
  };
}

/** The deepest nodes go into their folders. Undefined where nothing is left to fold. */
function folded({ cycle, number, nodes }: Box): Box | undefined {
  const distinct = [...new Set(nodes.values())];
  if (distinct.length === 1 || !distinct.every(isAbsolute)) return undefined;
  const depthOf = (node: string): number => node.split("/").length;
  const deepest = distinct.reduce((most, node) => Math.max(most, depthOf(node)), 0);
  if (deepest <= 2) return undefined;
  const lifted = [...nodes].map(
    ([member, node]) => [member, depthOf(node) === deepest ? folderOf(node) : node] as const,
  );
  return boxOf(cycle, number, new Map(lifted));
}

const charactersIn = ({ lines }: Box): number => lines.reduce((sum, line) => sum + line.length + 3, 0);

/** Folds the box with the most arrows until all fit. Those that still do not are left out. */
function fitted(cycles: readonly Cycle[]): Box[] {
  const boxes = cycles.map((cycle, index) => boxOf(cycle, index + 1, new Map(cycle.members.map((one) => [one, one]))));
  const foldable = new Set(boxes);
  let arrows = boxes.reduce((sum, box) => sum + box.arrows, 0);
  while (arrows > mostArrows && foldable.size > 0) {
    const largest = [...foldable].reduce((a, b) => (b.arrows > a.arrows ? b : a));
    const smaller = folded(largest);
    foldable.delete(largest);
    if (!smaller) continue;
    foldable.add((boxes[largest.number - 1] = smaller));
    arrows += smaller.arrows - largest.arrows;
  }
  const room = { arrows: mostArrows, characters: mostCharacters };
  return boxes.filter((box) => {
    if (box.arrows > room.arrows || charactersIn(box) > room.characters) return false;
    room.arrows -= box.arrows;
    room.characters -= charactersIn(box);
    return true;
  });
}

/** A flowchart with a box for each cycle. The imports to cut are dotted, and the files that crash are red. */
export function cyclesMermaid(cycles: readonly Cycle[], accepted: number, coverage: Coverage): string {
  const boxes = fitted(cycles);
  const lines = boxes.flatMap((box) => box.lines);
  if (cycles.some(({ crashes }) => crashes.length > 0)) lines.push("classDef crashes stroke:#d33,stroke-width:3px");
  if (boxes.length < cycles.length) lines.push(`more["No room for ${counted(cycles.length - boxes.length, "cycle")}"]`);
  if (accepted > 0) lines.push(`accepted["The baseline accepts ${counted(accepted, "cycle")}"]`);
  if (lines.length === 0) lines.push('none["No cycles"]');
  if (hasGaps(coverage)) lines.push(`coverage[${label(coverageLine(coverage))}]`);
  return ["flowchart LR", ...lines].join("\n  ");
}
