import fc from "fast-check";
import { expect, test } from "vitest";
import { cheapestCut } from "../../../src/engine/graph/cut";
import type { Edge, Link } from "../../../src/engine/graph/cycle";
import { cyclicGroups } from "../../../src/engine/graph/groups";
import { shortestLoop } from "../../../src/engine/graph/loops";

function graphs(size: number, mostLinks: number) {
  const arc = fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.integer({ min: 1, max: 9 }));
  return fc
    .uniqueArray(arc, { maxLength: mostLinks, size: "max", selector: ([from, to]) => `${from} ${to}` })
    .map((arcs) =>
      arcs.map(([from, to, cost]): Link => ({
        from: `${from}`,
        to: `${to}`,
        edges: [{ from: `${from}`, to: `${to}`, cost } as Edge],
      })),
    );
}

/** For each node, the fewest links that lead from it to each other, by plain repetition. */
function distances(links: readonly Link[]) {
  const found = new Map(links.map(({ from, to }) => [`${from} ${to}`, { from, to, length: 1 }]));
  for (const { from, to, length } of found.values()) {
    for (const next of links) {
      if (next.from === to && !found.has(`${from} ${next.to}`))
        found.set(`${from} ${next.to}`, { from, to: next.to, length: length + 1 });
    }
  }
  return [...found.values()];
}

const loopLengths = (links: readonly Link[]) =>
  distances(links).flatMap(({ from, to, length }) => (from === to ? length : []));
const costOf = (links: readonly Link[]) => links.reduce((sum, { edges }) => sum + edges[0].cost, 0);
const without = (links: readonly Link[], cut: readonly Link[]) => links.filter((link) => !cut.includes(link));
const check = (arbitrary: fc.Arbitrary<Link[]>, holds: (links: Link[]) => void) =>
  fc.assert(fc.property(arbitrary, holds), { seed: 5, numRuns: 60 });

test("groups hold the nodes that reach each other", () => {
  check(graphs(10, 20), (links) => {
    const reach = new Set(distances(links).map(({ from, to }) => `${from} ${to}`));
    const groups = cyclicGroups(
      links.map(({ from }) => from),
      (node) => links.flatMap(({ from, to }) => (from === node ? to : [])),
    );
    const together = groups.flatMap((group) => group.flatMap((a) => group.map((b) => `${a} ${b}`)));
    expect(together.sort()).toEqual([...reach].filter((pair) => reach.has(pair.split(" ").reverse().join(" "))).sort());
  });
});

test("the cut of a small group is the cheapest of all that leave no loop", () => {
  check(graphs(5, 8), (links) => {
    const subsets = Array.from({ length: 2 ** links.length }, (_, bits) =>
      links.filter((_link, index) => bits & (1 << index)),
    );
    const cuts = subsets.filter((cut) => loopLengths(without(links, cut)).length === 0);
    expect(costOf(cheapestCut(links, (link) => costOf([link])))).toBe(Math.min(...cuts.map(costOf)));
  });
});

test("the cut of a large group leaves no loop and has nothing to spare, and the loop is the shortest", () => {
  check(graphs(20, 50), (links) => {
    const cut = cheapestCut(links, (link) => costOf([link]));
    expect(loopLengths(without(links, cut))).toEqual([]);
    for (const link of cut) expect(loopLengths([...without(links, cut), link])).not.toEqual([]);
    const loop = shortestLoop(links, cut);
    expect(loop.length).toBe(cut.length > 0 ? Math.min(...loopLengths(links)) : 0);
    expect(loop.map(({ to }) => to)).toEqual([...loop.slice(1), ...loop.slice(0, 1)].map(({ from }) => from));
  });
});
