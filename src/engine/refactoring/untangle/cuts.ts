// Chooses which imports of a tangle to cut, and in which order.
import { importDirectly, planDirectImport } from "../../actions/import-directly/import-directly";
import { planTypeImport, useTypeImport } from "../../actions/use-type-import/use-type-import";
import { byGain, cheapestCut, uncuttable } from "../../graph/cut";
import type { Edge } from "../../graph/cycle";
import { cyclicGroups } from "../../graph/groups";
import { cached } from "../../workspace/cached";
import { admittedCost, isClear, pricedLinks, seedsOf, type FileLink, type Price, type StepRules } from "./prices";
import { goalOf, manyStep, moveStep, type Step } from "./step";
import type { LoadDependency, Tangle } from "./tangle";

/** Fewer imports are tried as quickly one by one. */
const fewestHalved = 8;
/** What fewer files take from one module gets a new module for each subject. */
const fewestOfHub = 5;
/** Far below the cost of any other import. */
const suggestedCost = 2 ** -10;

type Priced = FileLink & Price;
type StepOfMany = (many: readonly LoadDependency[]) => Step;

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
function cutOf({ suggested }: Tangle, links: readonly Priced[]): Priced[] {
  // Files that uncuttable imports keep in a cycle count as one.
  const groups = groupsOf(links.filter(({ cost }) => cost === uncuttable));
  const cores = new Map(groups.flatMap((group) => group.map((file) => [file, group[0]])));
  const between = links
    .filter(({ from, to }) => !cores.has(from) || cores.get(from) !== cores.get(to))
    .map((link) => ({ link, from: cores.get(link.from) ?? link.from, to: cores.get(link.to) ?? link.to }));
  const shown = new Set(between.filter(({ link }) => link.dependency && suggested.has(link.dependency)));
  // Half of a cut frees nothing, so the report's is followed only while all of it can be made.
  if ([...shown].some(({ link }) => link.cost >= admittedCost)) shown.clear();
  return cheapestCut(between, (arc) => (shown.has(arc) ? suggestedCost : arc.link.cost)).map(({ link }) => link);
}

/** The sets of imports with the most gain first. The time may end before the rest. */
function byFreed(links: readonly Priced[], sets: readonly Priced[][]): { set: Priced[]; frees: number }[] {
  const tangledWithout = (gone: readonly Priced[]): number =>
    groupsOf(links.filter((link) => !gone.includes(link))).flat().length;
  const tangled = tangledWithout([]);
  return sets
    .map((set) => ({
      set,
      frees: tangled - tangledWithout(set),
      imports: set.length,
      cost: set.reduce((sum, { cost }) => sum + cost, 0),
    }))
    .sort(byGain);
}

/** First the imports of one file, or by one file, that free the most. */
function ranked(links: readonly Priced[], cut: readonly Priced[]): Priced[] {
  const sorted = cut.toSorted((a, b) => a.cost - b.cost);
  const sets = byFreed(links, [...groupedBy(sorted, "to").values(), ...groupedBy(sorted, "from").values()]);
  return [...new Set([...sets.flatMap(({ set, frees }) => (frees > 0 ? set : [])), ...sorted])];
}

/** One step for all of these imports. Where that has failed, one for each half. */
function* together(many: readonly LoadDependency[], stepOf: StepOfMany, rules: StepRules, part = ""): Generator<Step> {
  if (many.length < 2) return;
  const whole = stepOf(many);
  const goal = [whole.goal, part, rules.mindsOrder].join();
  if (!rules.failed.has(goal)) return yield { ...whole, goal, isOfMany: true };
  if (many.length < fewestHalved) return;
  yield* together(many.slice(0, many.length / 2), stepOf, rules, `${part} first`);
  yield* together(many.slice(many.length / 2), stepOf, rules, `${part} second`);
}

const edgesOf = (many: readonly LoadDependency[]): Edge[] => many.map(({ edge }) => edge);
const allAsTypes: StepOfMany = (many) => manyStep(useTypeImport, edgesOf(many), planTypeImport);
const allDirectly: StepOfMany = (many) => manyStep(importDirectly, edgesOf(many), planDirectImport);
const allByOneMove: StepOfMany = (many) => {
  const to = many[0]?.edge.to ?? "";
  const seeds = [...new Set(many.flatMap(seedsOf))];
  return moveStep(to, { seeds, edges: edgesOf(many) }, goalOf("move", { from: "all", to }));
};

/** One step for all the imports of types, one for all those of each barrel, and one for what many take from one file. */
function* stepsByCause(tangle: Tangle, links: Priced[], cut: readonly Priced[], rules: StepRules): Generator<Step> {
  const written = (some: readonly Priced[]): LoadDependency[] =>
    some.flatMap(({ from, to, dependency }) => (from !== to && dependency) || []);
  const byTarget = (isWanted: (link: Priced) => boolean): Priced[][] => [
    ...groupedBy(cut.filter(isWanted), "to").values(),
  ];
  yield* together(written(cut.filter(({ rewrite }) => rewrite === useTypeImport)), allAsTypes, rules);
  const barrels = byTarget(({ rewrite }) => rewrite === importDirectly);
  const hubs = byTarget(({ seeds }) => seeds?.every((unit) => isClear(tangle, unit)) ?? false);
  for (const { set } of byFreed(links, [...barrels, ...hubs.filter(({ length }) => length >= fewestOfHub)]))
    yield* together(written(set), barrels.includes(set) ? allDirectly : allByOneMove, rules);
}

/** The next step toward each import of the cheapest cut. After the common causes come those that change only imports. */
export function* stepsToCut(tangle: Tangle, choices: StepRules): Generator<Step> {
  const links = pricedLinks(tangle, choices);
  const cut = cutOf(tangle, links);
  yield* stepsByCause(tangle, links, cut, choices);
  const inTurn = ranked(links, cut);
  for (const fix of [useTypeImport, importDirectly, undefined])
    for (const { rewrite, step } of inTurn) if (step && rewrite === fix) yield step();
}
