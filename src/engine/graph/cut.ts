import { cached } from "../workspace/cached";

interface Link {
  readonly from: string;
  readonly to: string;
}

/** The cost of a link that has to stay. Such links must make no loop among themselves. */
export const uncuttable = 1e12;

interface Vertex {
  readonly index: number;
  readonly incoming: Arc[];
  readonly outgoing: Arc[];
}

interface Arc {
  readonly from: Vertex;
  readonly to: Vertex;
  readonly cost: number;
}

/** The cheapest cut is NP-hard. Up to this size every subset of the members can be tried. */
export const largestExact = 12;

const totalCost = (arcs: readonly Arc[]): number => arcs.reduce((sum, { cost }) => sum + cost, 0);

/** The order in which the arcs that point backward cost least. */
function bestOrder(vertices: readonly Vertex[]): Vertex[] {
  // By the set of vertices that come first, as bits.
  const best = [{ cost: 0, order: [] as Vertex[] }];
  for (const [placed, { cost, order }] of best.entries()) {
    for (const vertex of vertices) {
      const grown = placed | (1 << vertex.index);
      if (grown === placed) continue;
      const total = cost + totalCost(vertex.outgoing.filter(({ to }) => placed & (1 << to.index)));
      if (total < (best[grown]?.cost ?? Infinity)) best[grown] = { cost: total, order: [...order, vertex] };
    }
  }
  return best.at(-1)?.order ?? [];
}

/** A good order, by Eades, Lin and Smyth: sinks go last, sources first, and else the vertex that is most like a source. */
function greedyOrder(vertices: readonly Vertex[]): Vertex[] {
  const left = new Map(
    vertices.map((vertex) => [vertex, { vertex, in: totalCost(vertex.incoming), out: totalCost(vertex.outgoing) }]),
  );
  const first: Vertex[] = [];
  const last: Vertex[] = [];
  const ends: Vertex[] = [];
  const mostLikeSource = (): Vertex =>
    [...left.values()].reduce((a, b) => (b.out * a.in > a.out * b.in ? b : a)).vertex;
  while (left.size > 0) {
    const vertex = ends.pop() ?? mostLikeSource();
    const costs = left.get(vertex);
    if (!costs) continue;
    left.delete(vertex);
    (costs.out === 0 ? last : first).push(vertex);
    for (const { to, cost } of vertex.outgoing) {
      const next = left.get(to);
      if (next && (next.in -= cost) === 0) ends.push(to);
    }
    for (const { from, cost } of vertex.incoming) {
      const previous = left.get(from);
      if (previous && (previous.out -= cost) === 0) ends.push(from);
    }
  }
  return [...first, ...last.reverse()];
}

function closesLoop(arc: Arc, cut: ReadonlySet<Arc>, size: number): boolean {
  const isReached = new Uint8Array(size);
  const pending = [arc.to];
  for (let vertex = pending.pop(); vertex; vertex = pending.pop()) {
    for (const step of vertex.outgoing) {
      if (isReached[step.to.index] || cut.has(step)) continue;
      if (step.to === arc.from) return true;
      isReached[step.to.index] = 1;
      pending.push(step.to);
    }
  }
  return false;
}

/** Some imports of a cut that go for one reason. */
export interface Gain {
  /** How many files leave the cycle once they are gone. */
  readonly frees: number;
  readonly imports: number;
  readonly cost: number;
}

/** The order of the report, and of `untangle`: what frees the most, then what cures the most imports, then the cheapest. */
export const byGain = (a: Gain, b: Gain): number => b.frees - a.frees || b.imports - a.imports || a.cost - b.cost;

/** Links whose removal leaves no loop, of which none can be spared. For a small group they are the cheapest such set. */
export function cheapestCut<L extends Link>(links: readonly L[], costOf: (link: L) => number): L[] {
  const byMember = new Map<string, Vertex>();
  const vertexOf = (member: string): Vertex =>
    cached(byMember, member, () => ({ index: byMember.size, incoming: [], outgoing: [] }));
  const arcs = links
    .filter(({ from, to }) => from !== to)
    .map((link) => {
      const arc = { link, from: vertexOf(link.from), to: vertexOf(link.to), cost: costOf(link) };
      arc.from.outgoing.push(arc);
      arc.to.incoming.push(arc);
      return arc;
    });
  const vertices = [...byMember.values()];
  const order = vertices.length <= largestExact ? bestOrder(vertices) : greedyOrder(vertices);
  const positions = new Map(order.map((vertex, position) => [vertex, position]));
  const backward = arcs.filter(({ from, to }) => (positions.get(to) ?? 0) < (positions.get(from) ?? 0));
  // The greedy order can miss that a link has to stay. Starting from no links at all, the dearest are put back first.
  const cut = new Set(backward.some(({ cost }) => cost >= uncuttable) ? arcs : backward);
  for (const arc of [...cut].sort((a, b) => b.cost - a.cost)) {
    if (!closesLoop(arc, cut, vertices.length)) cut.delete(arc);
  }
  return [...links.filter(({ from, to }) => from === to), ...[...cut].map(({ link }) => link)];
}
