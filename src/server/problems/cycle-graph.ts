import { crashesByRead, relativePath, type Cycle, type Edge } from "../../engine";
import type { CycleGraph } from "../../protocol";
import type { Locate } from "../workspace/workspace";

const keyOf = (edge: Edge): string => `${edge.start} ${edge.from}`;

/** A cycle as the graph view draws it. */
export function cycleGraphOf(cycle: Cycle, root: string, locate: Locate): CycleGraph {
  const indexes = new Map(cycle.members.map((file, index) => [file, index]));
  const cut = new Set(cycle.cut.map(keyOf));
  const loop = new Set(cycle.loop.map(keyOf));
  return {
    files: cycle.members.map((file) => ({
      uri: locate(file, { start: 0, end: 0 }).uri,
      path: relativePath(root, file),
    })),
    imports: cycle.edges.flatMap((edge) => {
      const from = indexes.get(edge.from);
      const to = indexes.get(edge.to);
      if (from === undefined || to === undefined) return [];
      const location = locate(edge.from, edge);
      return { from, to, location, names: edge.names, isCut: cut.has(keyOf(edge)), isInLoop: loop.has(keyOf(edge)) };
    }),
    crashes: crashesByRead(cycle).map(([{ read, span, name, message }]) => ({
      file: indexes.get(read.file),
      location: locate(read.file, span),
      name,
      message,
    })),
  };
}
