import { cached } from "../workspace/cached";
import type { Cycle, Edge, Link } from "./cycle";

type Outgoing = ReadonlyMap<string, readonly Link[]>;

function outgoingOf(links: readonly Link[]): Outgoing {
  const outgoing = new Map<string, Link[]>();
  for (const link of links) cached(outgoing, link.from, () => []).push(link);
  return outgoing;
}

/** The shortest loop that starts with `first`, if it has fewer than `limit` links. */
function loopFrom(first: Link, outgoing: Outgoing, limit: number): Link[] | undefined {
  const arrivals = new Map([[first.to, { link: first, length: 1 }]]);
  for (const [member, { length }] of arrivals) {
    if (arrivals.has(first.from) || length + 1 >= limit) break;
    for (const link of outgoing.get(member) ?? []) {
      if (!arrivals.has(link.to)) arrivals.set(link.to, { link, length: length + 1 });
    }
  }
  const loop: Link[] = [];
  for (
    let step = arrivals.get(first.from);
    step;
    step = step.link === first ? undefined : arrivals.get(step.link.from)
  ) {
    loop.push(step.link);
  }
  return loop.length > 0 && loop.length < limit ? loop.reverse() : undefined;
}

const firstEdges = (links: readonly Link[]): Edge[] => links.flatMap(({ edges }) => edges.slice(0, 1));

/** Every loop passes through the cut, so only the loops that start there are tried. */
export function shortestLoop(links: readonly Link[], cut: readonly Link[]): Edge[] {
  const outgoing = outgoingOf(links);
  let shortest: Link[] | undefined;
  for (const first of cut) shortest = loopFrom(first, outgoing, shortest?.length ?? Infinity) ?? shortest;
  return firstEdges(shortest ?? []);
}

const indexes = new WeakMap<Cycle, { outgoing: Outgoing; links: ReadonlyMap<Edge, Link> }>();

function indexOf(cycle: Cycle): { outgoing: Outgoing; links: ReadonlyMap<Edge, Link> } {
  return cached(indexes, cycle, () => ({
    outgoing: outgoingOf(cycle.links),
    links: new Map(cycle.links.flatMap((link) => link.edges.map((edge) => [edge, link]))),
  }));
}

/** The shortest loop that starts with this import of the cycle. */
export function loopThrough(cycle: Cycle, edge: Edge): Edge[] {
  const { outgoing, links } = indexOf(cycle);
  const first = links.get(edge);
  return [edge, ...firstEdges((first && loopFrom(first, outgoing, Infinity))?.slice(1) ?? [])];
}

/** The members that a loop of the cycle passes, with the first again at the end. */
export function membersAlong(cycle: Cycle, loop: readonly Edge[]): string[] {
  const members = loop.flatMap((edge) => indexOf(cycle).links.get(edge)?.from ?? []);
  return [...members, ...members.slice(0, 1)];
}
