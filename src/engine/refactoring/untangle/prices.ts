// What it would cost to cut each import of a tangle, and the next step toward that.
import type { Action } from "../../actions/action";
import { importDirectly } from "../../actions/import-directly/import-directly";
import { moveDeclaration } from "../../actions/move-declaration/move-declaration";
import { useTypeImport } from "../../actions/use-type-import/use-type-import";
import { uncuttable } from "../../graph/cut";
import { costOfMoving } from "../../graph/suggested-cut";
import { requiredSeedsOf } from "../../transforms/commonjs/move";
import { homeOf } from "../../transforms/commonjs/takes";
import type { Unit } from "../../transforms/modules/outline";
import { directHop, isDirect } from "../../transforms/modules/takes";
import { bringsOnlyTypes } from "../../transforms/modules/type-imports";
import { totalSize } from "../../transforms/move-declarations/cargo";
import { subjectsAmong } from "../../transforms/move-declarations/subject";
import { cached } from "../../workspace/cached";
import { plainFixes } from "./fixes";
import { fixStep, goalOf, moveStep, type Step } from "./step";
import type { LoadDependency, Tangle } from "./tangle";

const costs = {
  typeImport: 1,
  directImport: 2,
  /** A barrel's users should give way, not the barrel. */
  reExportFactor: 4,
};

/** Of a fix that changes a signature or the project's shape. */
export const admittedCost = 10_000;

/** That one file needs another, whether it says so or goes through a barrel. */
export interface FileLink {
  readonly from: string;
  readonly to: string;
  /** Undefined where it only goes through barrels. */
  dependency?: LoadDependency;
  /** What it needs of the declarations there. */
  readonly units: Set<Unit>;
  /** It needs more than declarations that have a name. */
  isOpaque: boolean;
  /** Its own imports bring nothing that is needed at run time. */
  isOfTypes?: boolean;
}

export interface StepRules {
  readonly fixes: readonly Action[];
  readonly failed: { has(goal: string): boolean };
  /** A step has failed for the order of loading, so it pays to work out which others would. */
  readonly mindsOrder: boolean;
}

const knownLinks = new WeakMap<Tangle, readonly FileLink[]>();

function linksOf({ snapshot, members, dependencies, needs }: Tangle): FileLink[] {
  const inside = new Set(members);
  const links = new Map<string, FileLink>();
  const linkOf = (from: string, to: string): FileLink =>
    cached(links, `${from}\n${to}`, () => ({ from, to, units: new Set(), isOpaque: false }));
  for (const dependency of dependencies) {
    const { edge, takes, statements } = dependency;
    const written = linkOf(edge.from, edge.to);
    written.dependency = dependency;
    written.isOfTypes = bringsOnlyTypes(snapshot, edge.from, statements);
    if (written.isOfTypes) continue;
    const values = takes?.filter(({ isValue }) => isValue) ?? [];
    written.isOpaque ||= values.length === 0;
    for (const take of dependency.required ?? []) {
      const home = homeOf(needs.modules, edge.from, take)?.module;
      if (home !== undefined && inside.has(home)) linkOf(edge.from, home);
    }
    for (const take of values) {
      const home = directHop(needs.modules, edge.from, take)?.module ?? edge.to;
      if (home === edge.from || !inside.has(home)) continue;
      const unit = take.route.origin?.unit;
      if (unit?.outline.file === home) linkOf(edge.from, home).units.add(unit);
      else linkOf(edge.from, home).isOpaque = true;
    }
  }
  return [...links.values()];
}

/** What has to move for the import to go. */
export function seedsOf({ edge, takes = [] }: LoadDependency): Unit[] {
  const declared = edge.from === edge.to ? [] : takes.filter((take) => take.isValue && isDirect(take));
  return [...new Set(declared.flatMap(({ route }) => route.origin?.unit ?? []))];
}

/** Whether a declaration can move at once, since it needs nothing from the cycle's other files. */
export function isClear({ needs }: Tangle, unit: Unit): boolean {
  return [...needs.closure([unit])].every((own) => needs.foreign(own).length === 0);
}

/** Moves those of `wanted` that stand in one file and need nothing more from the cycle. */
function lowestMove(tangle: Tangle, wanted: readonly Unit[], goal: string): Step | undefined {
  const clear = [...new Set(wanted)].filter((unit) => isClear(tangle, unit));
  const file = clear[0]?.outline.file;
  if (file === undefined) return undefined;
  return moveStep(file, { seeds: clear.filter(({ outline }) => outline.file === file), edges: [] }, goal);
}

function neededFirst(tangle: Tangle, units: readonly Unit[]): Unit[] {
  return [...tangle.beneath(units)].flatMap((unit) => tangle.importedBy(unit));
}

/** The next step toward cutting an import of values: moves from the bottom up, or else going round a barrel. */
function valueStep(tangle: Tangle, dependency: LoadDependency, goal: string): Step {
  const { edge } = dependency;
  const seeds = seedsOf(dependency);
  if (seeds.length === 0) return fixStep(importDirectly, edge, goal);
  const [first = seeds, ...others] = subjectsAmong(tangle.needs, seeds);
  return (
    lowestMove(tangle, neededFirst(tangle, seeds), goal) ??
    moveStep(edge.to, { seeds: first, edges: others.length > 0 ? [] : [edge] }, goal)
  );
}

function moveCostOf(tangle: Tangle, units: readonly Unit[]): number {
  const moving = tangle.beneath(units);
  const files = new Set([...moving].map(({ outline }) => outline)).size;
  return costOfMoving(files, totalSize(moving));
}

export interface Price {
  readonly cost: number;
  /** Undefined while a barrel has to be gone round first. */
  readonly step?: () => Step;
  /** The fix that is all it takes, where that changes only the import. */
  readonly rewrite?: Action;
  /** What has to move, where a move is the fix. */
  readonly seeds?: readonly Unit[];
}

function plainPrice(tangle: Tangle, link: FileLink, sharers: number, rules: StepRules): Price | undefined {
  const { fixes, failed, mindsOrder } = rules;
  const { dependency } = link;
  const units = [...link.units];
  const goal = goalOf("cut", link);
  if (link.isOpaque || failed.has(goal) || !units.every((unit) => tangle.canLeave(unit))) return undefined;
  if (units.length > 0 && !fixes.includes(moveDeclaration)) return undefined;
  if (mindsOrder && dependency && tangle.entryOrderedBy(dependency)) return undefined;
  const moveCost = moveCostOf(tangle, units) / sharers;
  if (!dependency) return { cost: moveCost };
  const { edge, takes } = dependency;
  const factor = !link.isOfTypes && takes?.some(({ kind }) => kind === "re-export") ? costs.reExportFactor : 1;
  const cost = ((link.isOfTypes ? costs.typeImport : costs.directImport) + moveCost) * factor;
  const seeds = link.isOfTypes ? [] : seedsOf(dependency);
  if (seeds.length > 0) return { cost, seeds, step: () => valueStep(tangle, dependency, goal) };
  const rewrite = link.isOfTypes ? useTypeImport : importDirectly;
  return fixes.includes(rewrite) ? { cost, rewrite, step: () => fixStep(rewrite, edge, goal) } : undefined;
}

function requirePrice(tangle: Tangle, link: FileLink, { fixes, failed }: StepRules): Price | undefined {
  const { edge, required } = link.dependency ?? {};
  const goal = goalOf("cut", link);
  if (!edge || !required || failed.has(goal)) return undefined;
  const fix = [importDirectly, moveDeclaration].find((one) => fixes.includes(one) && tangle.offers(one, edge));
  if (!fix) return undefined;
  const step = (): Step => fixStep(fix, edge, goal);
  if (fix === importDirectly) return { cost: costs.directImport, rewrite: fix, step };
  const seeds = [...requiredSeedsOf(tangle.needs.modules.outline(edge.to), required).values()];
  return {
    cost: moveCostOf(
      tangle,
      seeds.map(({ unit }) => unit),
    ),
    step,
  };
}

/** Going round a barrel loads the declaring files earlier. Where that has failed, their declarations can move out first. */
function detourPrice(tangle: Tangle, link: FileLink, { fixes, failed }: StepRules): Price | undefined {
  if (!fixes.includes(moveDeclaration) || !fixes.includes(importDirectly)) return undefined;
  const { dependency } = link;
  const goal = goalOf("detour", link);
  if (!dependency || link.isOpaque || link.isOfTypes || !failed.has(goalOf("cut", link)) || failed.has(goal))
    return undefined;
  const passedOn = dependency.takes?.filter((take) => take.isValue && !isDirect(take)) ?? [];
  const behind = passedOn
    .flatMap(({ route }) => route.origin?.unit ?? [])
    .filter(({ outline }) => outline.file !== link.from && tangle.members.includes(outline.file));
  const units = [...behind, ...link.units];
  if (passedOn.length === 0 || !units.every((unit) => tangle.canLeave(unit))) return undefined;
  return {
    cost: costs.directImport + moveCostOf(tangle, units),
    step: () =>
      lowestMove(tangle, [...behind, ...neededFirst(tangle, behind)], goal) ?? valueStep(tangle, dependency, goal),
  };
}

function admittedPrice(tangle: Tangle, link: FileLink, { fixes, failed }: StepRules): Price | undefined {
  const edge = link.dependency?.edge;
  if (!edge) return undefined;
  const admitted = fixes.filter((fix) => !plainFixes.includes(fix));
  const rank = admitted.findIndex((action) => !failed.has(goalOf(action.id, link)) && tangle.offers(action, edge));
  const action = admitted[rank];
  return (
    action && {
      cost: admittedCost * (rank + 1) + tangle.effortOf(action, edge),
      step: () => fixStep(action, edge, goalOf(action.id, link)),
    }
  );
}

export function pricedLinks(tangle: Tangle, choices: StepRules): (FileLink & Price)[] {
  const links = cached(knownLinks, tangle, () => linksOf(tangle));
  const byTarget = new Map<string, FileLink[]>();
  for (const link of links) cached(byTarget, link.to, () => []).push(link);
  // One move serves every file that takes nothing else.
  const sharersOf = (link: FileLink): number =>
    (byTarget.get(link.to) ?? []).filter(
      ({ units }) => units.size === link.units.size && [...units].every((unit) => link.units.has(unit)),
    ).length;
  return links.map((link) => ({
    ...link,
    ...(plainPrice(tangle, link, sharersOf(link), choices) ??
      requirePrice(tangle, link, choices) ??
      detourPrice(tangle, link, choices) ??
      admittedPrice(tangle, link, choices) ?? { cost: uncuttable }),
  }));
}
