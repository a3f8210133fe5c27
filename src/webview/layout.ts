import { Graph, layout } from "@dagrejs/dagre";
import type { Box, Link, Picture } from "./fold";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the centre. */
export type Frame = Point & Size;

export interface Layout extends Size {
  readonly frames: ReadonlyMap<Box, Frame>;
  readonly routes: ReadonlyMap<Link, readonly Point[]>;
  /** Whether there are too many links to route each. The rest are then drawn straight, and faint. */
  readonly isDense: boolean;
}

const mostRouted = 60;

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

/** How much a picture can be scaled to fill a view. */
export function fitOf(picture: Size, view: Size): number {
  return Math.min(view.width / picture.width, view.height / picture.height);
}

function layOutToward(rankdir: "TB" | "LR", picture: Picture, sizeOf: (box: Box) => Size): Layout {
  const isDense = picture.links.length > mostRouted;
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 16, ranksep: isDense ? 70 : 44, edgesep: 16, marginx: 36, marginy: 24 });
  const keys = new Map(picture.boxes.map((box, index) => [box, String(index)]));
  const keyOf = (box: Box): string => keys.get(box) ?? "";
  // With the imports to cut turned round, all others run one way, and those to cut run against them.
  const isTurned = ({ imports }: Link): boolean => !isDense && imports.every(({ isCut }) => isCut);
  const edgeOf = (link: Link): { v: string; w: string; name: string } =>
    isTurned(link)
      ? { v: keyOf(link.to), w: keyOf(link.from), name: "turned" }
      : { v: keyOf(link.from), w: keyOf(link.to), name: "straight" };
  for (const box of picture.boxes) graph.setNode(keyOf(box), { ...sizeOf(box) });
  for (const link of isDense ? backboneOf(picture) : picture.links) {
    if (link.from !== link.to) graph.setEdge(edgeOf(link), {});
  }
  layout(graph);
  const frameOf = (box: Box): Frame => graph.node(keyOf(box));
  const routeOf = (link: Link): Point[] => {
    if (link.from === link.to) return routeToItself(frameOf(link.from));
    const points: Point[] = graph.edge(edgeOf(link))?.points ?? directRoute(frameOf(link.from), frameOf(link.to));
    return isTurned(link) ? points.toReversed() : points;
  };
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    frames: new Map(picture.boxes.map((box) => [box, frameOf(box)])),
    routes: new Map(picture.links.map((link) => [link, routeOf(link)])),
    isDense,
  };
}

/** From top to bottom if that fits the view, and else in the direction that fits it better. */
export function layOut(picture: Picture, sizeOf: (box: Box) => Size, view: Size): Layout {
  const downward = layOutToward("TB", picture, sizeOf);
  if (fitOf(downward, view) >= 1) return downward;
  const sideways = layOutToward("LR", picture, sizeOf);
  return fitOf(sideways, view) > fitOf(downward, view) ? sideways : downward;
}
