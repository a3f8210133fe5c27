// Folds a group's files into few enough boxes to read.
import type { CycleGraph, GraphImport } from "../protocol";

export interface Box {
  /** A file's path; `folder/*` for the files directly in a folder; `folder/**` for all below it. */
  readonly id: string;
  readonly label: string;
  /** Indexes of the group's files. */
  readonly files: number[];
}

export interface Link {
  readonly from: Box;
  readonly to: Box;
  readonly imports: GraphImport[];
}

export interface Picture {
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
}

/** A group of up to this many files is shown in full, and a larger one starts with no more boxes than this. */
const mostBoxes = 20;
const mostPinned = 8;

export const isFolder = (box: Box): boolean => box.files.length > 1;

/** The folder that holds all of a group, with its closing slash. */
export function homeOf(graph: CycleGraph): string {
  const first = graph.files[0]?.path ?? "";
  let home = first.slice(0, first.lastIndexOf("/") + 1);
  while (!graph.files.every(({ path }) => path.startsWith(home))) home = home.replace(/[^/]*\/$/, "");
  return home;
}

/** A group, and the file that the user came from. */
export type Group = CycleGraph & { readonly current?: string };

/** The files that matter most stay in sight: the user's own, where it crashes, and the shortest loop. */
function pinnedFiles(graph: Group): Set<number> {
  const current = graph.files.flatMap(({ uri }, index) => (uri === graph.current ? index : []));
  const crashing = graph.crashes.flatMap(({ file }) => file ?? []).slice(0, mostPinned / 2);
  const inLoop = graph.imports.filter(({ isInLoop }) => isInLoop).map(({ from }) => from);
  return new Set([...new Set([...current, ...crashing, ...inLoop])].slice(0, mostPinned));
}

function boxesOf(graph: Group, opened: ReadonlySet<string>): Box[] {
  const home = homeOf(graph);
  const pinned = pinnedFiles(graph);
  const idOf = (path: string): string => {
    let folder = home;
    for (const name of path.slice(home.length).split("/").slice(0, -1)) {
      folder += `${name}/`;
      if (!opened.has(`${folder}**`)) return `${folder}**`;
    }
    return opened.has(`${folder}*`) ? path : `${folder}*`;
  };
  const byId = new Map<string, number[]>();
  graph.files.forEach(({ path }, index) => {
    const id = graph.files.length <= mostBoxes || pinned.has(index) ? path : idOf(path);
    byId.set(id, [...(byId.get(id) ?? []), index]);
  });
  return [...byId].map(([id, files]) => {
    const only = files.length === 1 ? graph.files[files[0] ?? 0]?.path : undefined;
    if (only !== undefined) return { id: only, label: only.slice(home.length), files };
    return { id, label: `${id.slice(home.length).replace(/\*+$/, "") || "./"} (${files.length} files)`, files };
  });
}

/** The folders that are open once this box is. It opens until it has come apart, past folders with one child. */
export function opening(graph: Group, opened: ReadonlySet<string>, box: Box): Set<string> {
  const result = new Set(opened);
  const isSame = ({ files }: Box): boolean => files[0] === box.files[0] && files.length === box.files.length;
  for (let whole: Box | undefined = box; whole && isFolder(whole); whole = boxesOf(graph, result).find(isSame)) {
    result.add(whole.id);
  }
  return result;
}

/** Opens the largest folders first, as long as the picture stays small. */
export function openedAtFirst(graph: Group): Set<string> {
  let opened = new Set<string>();
  const tried = new Set<string>();
  for (;;) {
    const boxes = boxesOf(graph, opened);
    const [largest] = boxes
      .filter((box) => isFolder(box) && !tried.has(box.id))
      .sort((a, b) => b.files.length - a.files.length);
    if (!largest || boxes.length >= mostBoxes) return opened;
    tried.add(largest.id);
    const wider = opening(graph, opened, largest);
    if (boxesOf(graph, wider).length <= mostBoxes) opened = wider;
  }
}

export function fold(graph: Group, opened: ReadonlySet<string>): Picture {
  const boxes = boxesOf(graph, opened);
  const boxOf = new Map(boxes.flatMap((box) => box.files.map((file) => [file, box])));
  const links = new Map<string, Link>();
  for (const edge of graph.imports) {
    const from = boxOf.get(edge.from);
    const to = boxOf.get(edge.to);
    if (!from || !to || (from === to && isFolder(from))) continue;
    const key = `${from.id}\0${to.id}`;
    const link = links.get(key) ?? { from, to, imports: [] };
    link.imports.push(edge);
    links.set(key, link);
  }
  return { boxes, links: [...links.values()] };
}
