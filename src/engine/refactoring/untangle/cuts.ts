// Chooses which imports of a tangle to cut, and the next step toward each cut.
import type { Action } from "../../actions/action";
import { directHop, importDirectly } from "../../actions/fixes/import-directly/import-directly";
import { totalSize } from "../../actions/fixes/move-declaration/cargo";
import { subjectsAmong } from "../../actions/fixes/move-declaration/module-name";
import type { Unit } from "../../actions/fixes/modules/outline";
import { isDirect } from "../../actions/fixes/modules/takes";
import { bringsOnlyTypes, useTypeImport } from "../../actions/fixes/use-type-import/use-type-import";
import { cheapestCut, uncuttable } from "../../graph/cut";
import { cyclicGroups } from "../../graph/groups";
import { cached } from "../../workspace/cached";
import { fixStep, goalOf, moveStep, type Step } from "./step";
import type { Dependency, Tangle } from "./tangle";

const costs = {
  typeImport: 1,
  directImport: 2,
  newModule: 10,
  eachCharacterMoved: 1 / 50,
  /** A barrel's users should give way, not the barrel. */
  reExportFactor: 4,
  /** It changes a signature or the project's shape. */
  admittedFix: 10_000,
};

/** That one file needs another, whether it says so or goes through a barrel. */
interface Link {
  readonly from: string;
  readonly to: string;
  /** Undefined where it only goes through barrels. */
  dependency?: Dependency;
  /** What it needs of the declarations there. */
  readonly units: Set<Unit>;
  /** It needs more than declarations that have a name. */
  isOpaque: boolean;
  /** Its own imports bring nothing that is needed at run time. */
  isOfTypes?: boolean;
}

export interface Choices {
  readonly admitted: readonly Action[];
  readonly failed: { has(goal: string): boolean };
}

const knownLinks = new WeakMap<Tangle, readonly Link[]>();

function linksOf({ snapshot, members, dependencies, needs }: Tangle): Link[] {
  const links = new Map<string, Link>();
  const linkOf = (from: string, to: string): Link =>
    cached(links, `${from}\n${to}`, () => ({ from, to, units: new Set(), isOpaque: false }));
  for (const dependency of dependencies) {
    const { edge, takes, statements } = dependency;
    const written = linkOf(edge.from, edge.to);
    written.dependency = dependency;
    written.isOfTypes = bringsOnlyTypes(snapshot, edge.from, statements);
    if (written.isOfTypes) continue;
    const values = takes?.filter(({ isValue }) => isValue) ?? [];
    written.isOpaque ||= values.length === 0;
    for (const take of values) {
      const home = directHop(needs.modules, edge.from, take)?.module ?? edge.to;
      if (home === edge.from || !members.includes(home)) continue;
      const unit = take.route.origin?.unit;
      if (unit?.outline.file === home) linkOf(edge.from, home).units.add(unit);
      else linkOf(edge.from, home).isOpaque = true;
    }
  }
  return [...links.values()];
}

const declaredTakes = ({ takes = [] }: Dependency): Unit[] => [
  ...new Set(takes.filter((take) => take.isValue && isDirect(take)).flatMap(({ route }) => route.origin?.unit ?? [])),
];

/** The move that has to come first: that of the seeds, or else of what they need from a file with nothing beneath it. */
function firstMove(tangle: Tangle, dependency: Dependency, goal: string): Step {
  const { needs } = tangle;
  const seeds = declaredTakes(dependency);
  const isClear = (unit: Unit): boolean => [...needs.closure([unit])].every((own) => needs.foreign(own).length === 0);
  const clear = [...new Set([...tangle.beneath(seeds)].flatMap((unit) => tangle.importedBy(unit)))].filter(isClear);
  const file = clear[0]?.outline.file;
  if (file !== undefined)
    return moveStep(file, { seeds: clear.filter(({ outline }) => outline.file === file), edges: [] }, goal);
  const [first = seeds, ...others] = subjectsAmong(needs, seeds);
  return moveStep(dependency.edge.to, { seeds: first, edges: others.length > 0 ? [] : [dependency.edge] }, goal);
}

interface Price {
  readonly cost: number;
  /** Undefined while a barrel has to be gone round first. */
  readonly step?: () => Step;
}

function plainPrice(tangle: Tangle, link: Link, sharers: number, { failed }: Choices): Price | undefined {
  const { dependency } = link;
  const units = [...link.units];
  const goal = goalOf("cut", link);
  if (link.isOpaque || failed.has(goal) || !units.every((unit) => tangle.canLeave(unit))) return undefined;
  const moving = tangle.beneath(units);
  const files = new Set([...moving].map(({ outline }) => outline)).size;
  const moveCost = (files * costs.newModule + totalSize(moving) * costs.eachCharacterMoved) / sharers;
  if (!dependency) return { cost: moveCost };
  const { edge, takes } = dependency;
  if (link.isOfTypes) return { cost: costs.typeImport + moveCost, step: () => fixStep(useTypeImport, edge, goal) };
  const cost =
    (costs.directImport + moveCost) * (takes?.some(({ kind }) => kind === "re-export") ? costs.reExportFactor : 1);
  const hasToMove = edge.from !== edge.to && declaredTakes(dependency).length > 0;
  return {
    cost,
    step: () => (hasToMove ? firstMove(tangle, dependency, goal) : fixStep(importDirectly, edge, goal)),
  };
}

function admittedPrice(tangle: Tangle, link: Link, { admitted, failed }: Choices): Price | undefined {
  const edge = link.dependency?.edge;
  if (!edge) return undefined;
  const rank = admitted.findIndex((action) => !failed.has(goalOf(action.id, link)) && tangle.offers(action, edge));
  const action = admitted[rank];
  return (
    action && {
      cost: costs.admittedFix * (rank + 1) + tangle.effortOf(action, edge),
      step: () => fixStep(action, edge, goalOf(action.id, link)),
    }
  );
}

/** The next step toward each import of the cheapest cut, cheapest first. It leaves alone what would stay in a cycle. */
export function stepsToCut(tangle: Tangle, choices: Choices): Step[] {
  const links = cached(knownLinks, tangle, () => linksOf(tangle));
  // One move serves every file that takes nothing else.
  const sharersOf = (link: Link): number =>
    links.filter(
      ({ to, units }) =>
        to === link.to && units.size === link.units.size && [...units].every((unit) => link.units.has(unit)),
    ).length;
  const priced = links.map((link) => ({
    ...link,
    ...(plainPrice(tangle, link, sharersOf(link), choices) ??
      admittedPrice(tangle, link, choices) ?? { cost: uncuttable }),
  }));
  const fixed = priced.filter(({ cost }) => cost === uncuttable);
  // Files that uncuttable imports keep in a cycle count as one.
  const groups = cyclicGroups(tangle.members, (file) => fixed.flatMap(({ from, to }) => (from === file ? to : [])));
  const cores = new Map(groups.flatMap((group) => group.map((file) => [file, group[0]])));
  const between = priced
    .filter(({ from, to }) => !cores.has(from) || cores.get(from) !== cores.get(to))
    .map((link) => ({ ...link, from: cores.get(link.from) ?? link.from, to: cores.get(link.to) ?? link.to }));
  return cheapestCut(between, ({ cost }) => cost)
    .sort((a, b) => a.cost - b.cost)
    .flatMap(({ step }) => step?.() ?? []);
}
