import { Graph, layout } from "@dagrejs/dagre";
import type { Box, Link, Picture } from "./fold";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are the centre. */
export interface Frame extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly frames: ReadonlyMap<Box, Frame>;
  readonly routes: ReadonlyMap<Link, readonly Point[]>;
  /** Whether there are too many links to route each. The rest are then drawn straight, and faint. */
  readonly isDense: boolean;
}

const boxHeight = 30;
const mostRouted = 45;
const mostBoxesInColumn = 7;

/** The links by which a breadth-first walk first reaches each box, and the shortest loop. */
function backboneOf({ boxes, links }: Picture): Link[] {
  const loop = links.filter(({ imports }) => imports.some(({ isInLoop }) => isInLoop));
  const backbone = new Set(loop);
  const reached = new Set(loop.length > 0 ? loop.map(({ from }) => from) : boxes.slice(0, 1));
  for (const box of reached) {
    for (const link of links) {
      if (link.from !== box || reached.has(link.to)) continue;
      reached.add(link.to);
      backbone.add(link);
    }
  }
  return [...backbone];
}

/** Where the line from a frame's centre to a point leaves the frame. */
function borderToward(frame: Frame, point: Point): Point {
  const [dx, dy] = [point.x - frame.x, point.y - frame.y];
  const share = 1 / Math.max(Math.abs(dx) / (frame.width / 2), Math.abs(dy) / (frame.height / 2), 1);
  return { x: frame.x + dx * share, y: frame.y + dy * share };
}

/** Bends a little to one side, so that the link back does not cover it. */
function directRoute(from: Frame, to: Frame): Point[] {
  const middle = { x: (from.x + to.x) / 2 + (to.y - from.y) / 8, y: (from.y + to.y) / 2 - (to.x - from.x) / 16 };
  return [borderToward(from, middle), middle, borderToward(to, middle)];
}

function routeToItself({ x, y, width }: Frame): Point[] {
  const side = x + width / 2;
  return [
    { x: side, y: y - 8 },
    { x: side + 28, y: y - 18 },
    { x: side + 28, y: y + 18 },
    { x: side, y: y + 8 },
  ];
}

export function layOut(picture: Picture, widthOf: (box: Box) => number): Layout {
  const isDense = picture.links.length > mostRouted;
  const graph = new Graph();
  const rankdir = picture.boxes.length > mostBoxesInColumn && isDense ? "LR" : "TB";
  graph.setGraph({
    rankdir,
    nodesep: isDense ? 18 : 30,
    ranksep: isDense ? 70 : 50,
    edgesep: 24,
    marginx: 36,
    marginy: 24,
  });
  const keys = new Map(picture.boxes.map((box, index) => [box, String(index)]));
  const keyOf = (box: Box): string => keys.get(box) ?? "";
  for (const box of picture.boxes) graph.setNode(keyOf(box), { width: widthOf(box), height: boxHeight });
  for (const { from, to } of isDense ? backboneOf(picture) : picture.links) {
    if (from !== to) graph.setEdge(keyOf(from), keyOf(to), {});
  }
  layout(graph);
  const frameOf = (box: Box): Frame => graph.node(keyOf(box));
  const routeOf = ({ from, to }: Link): Point[] =>
    from === to
      ? routeToItself(frameOf(from))
      : (graph.edge(keyOf(from), keyOf(to))?.points ?? directRoute(frameOf(from), frameOf(to)));
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    frames: new Map(picture.boxes.map((box) => [box, frameOf(box)])),
    routes: new Map(picture.links.map((link) => [link, routeOf(link)])),
    isDense,
  };
}
