// Chooses which imports of a tangle to cut, and in which order.
import { importDirectly, planDirectImport } from "../../actions/import-directly/import-directly";
import { planTypeImport, useTypeImport } from "../../actions/use-type-import/use-type-import";
import { byGain, cheapestCut, uncuttable } from "../../graph/cut";
import type { Edge } from "../../graph/cycle";
import { cyclicGroups } from "../../graph/groups";
import { cached } from "../../workspace/cached";
import { pricedLinks, type FileLink, type Price, type StepRules } from "./prices";
import { manyStep, type Step } from "./step";
import type { Tangle } from "./tangle";

/** Fewer imports are tried as quickly one by one. */
const fewestHalved = 8;

type Priced = FileLink & Price;

function groupedBy(links: readonly Priced[], end: "from" | "to"): Map<string, Priced[]> {
  const groups = new Map<string, Priced[]>();
  for (const link of links) cached(groups, link[end], () => []).push(link);
  return groups;
}

function groupsOf(links: readonly Priced[]): string[][] {
  const outgoing = groupedBy(links, "from");
  return cyclicGroups(outgoing.keys(), (file) => outgoing.get(file)?.map(({ to }) => to) ?? []);
}

/** The cheapest cut, less the imports between files that stay in a cycle anyway. */
function cutOf(links: readonly Priced[]): Priced[] {
  // Files that uncuttable imports keep in a cycle count as one.
  const groups = groupsOf(links.filter(({ cost }) => cost === uncuttable));
  const cores = new Map(groups.flatMap((group) => group.map((file) => [file, group[0]])));
  const between = links
    .filter(({ from, to }) => !cores.has(from) || cores.get(from) !== cores.get(to))
    .map((link) => ({ link, from: cores.get(link.from) ?? link.from, to: cores.get(link.to) ?? link.to }));
  return cheapestCut(between, ({ link }) => link.cost).map(({ link }) => link);
}

/** First the imports of one file, or by one file, that free the most. The time may end before the rest. */
function ranked(links: readonly Priced[], cut: readonly Priced[]): Priced[] {
  const tangledWithout = (gone: readonly Priced[]): number =>
    groupsOf(links.filter((link) => !gone.includes(link))).flat().length;
  const tangled = tangledWithout([]);
  const sorted = cut.toSorted((a, b) => a.cost - b.cost);
  const sets = [...groupedBy(sorted, "to").values(), ...groupedBy(sorted, "from").values()]
    .map((set) => ({
      set,
      frees: tangled - tangledWithout(set),
      imports: set.length,
      cost: set.reduce((sum, { cost }) => sum + cost, 0),
    }))
    .filter(({ frees }) => frees > 0)
    .sort(byGain);
  return [...new Set([...sets.flatMap(({ set }) => set), ...sorted])];
}

/** One step for all the imports of types, and one for all the imports of each barrel. Where that has failed, for halves. */
function* stepsByCause(cut: readonly Priced[], { failed }: StepRules): Generator<Step> {
  function* together(edges: readonly Edge[], stepOf: (edges: readonly Edge[]) => Step, part = ""): Generator<Step> {
    if (edges.length < 2) return;
    const whole = stepOf(edges);
    const step = { ...whole, goal: whole.goal + part };
    if (!failed.has(step.goal)) return yield step;
    if (edges.length < fewestHalved) return;
    yield* together(edges.slice(0, edges.length / 2), stepOf, `${part} first`);
    yield* together(edges.slice(edges.length / 2), stepOf, `${part} second`);
  }
  const edgesOf = (links: readonly Priced[]): Edge[] =>
    links.flatMap(({ from, to, dependency }) => (from !== to && dependency?.edge) || []);
  const ofTypes = cut.filter(({ rewrite }) => rewrite === useTypeImport);
  yield* together(edgesOf(ofTypes), (edges) => manyStep(useTypeImport, edges, planTypeImport));
  const ofBarrels = cut.filter(({ rewrite }) => rewrite === importDirectly);
  for (const links of groupedBy(ofBarrels, "to").values())
    yield* together(edgesOf(links), (edges) => manyStep(importDirectly, edges, planDirectImport));
}

/** The next step toward each import of the cheapest cut. Those that change only imports come first. */
export function* stepsToCut(tangle: Tangle, choices: StepRules): Generator<Step> {
  const links = pricedLinks(tangle, choices);
  const cut = cutOf(links);
  yield* stepsByCause(cut, choices);
  const inTurn = ranked(links, cut);
  for (const fix of [useTypeImport, importDirectly, undefined])
    for (const { rewrite, step } of inTurn) if (step && rewrite === fix) yield step();
}
