// A group of files that load each other, seen at the level of its declarations.
import type { ts } from "ts-morph";
import type { Action } from "../../actions/action";
import type { Edge } from "../../graph/cycle";
import { edgesOf } from "../../graph/edges";
import { cycleGroups } from "../../graph/exact-cycles";
import { cyclicGroups, groupsWithin } from "../../graph/groups";
import { CutOrder } from "../../graph/load/compare/cut-order";
import { suggestedCut } from "../../graph/suggested-cut";
import { requiredTakesOf, type RequiredTake } from "../../transforms/commonjs/takes";
import { Modules } from "../../transforms/modules/modules";
import type { Unit } from "../../transforms/modules/outline";
import { pastStatics, takesOf, type Take } from "../../transforms/modules/takes";
import { totalSize } from "../../transforms/move-declarations/cargo";
import { Needs } from "../../transforms/move-declarations/needs";
import { tieOf } from "../../transforms/move-declarations/ties";
import { cached } from "../../workspace/cached";
import type { Snapshot } from "../../workspace/snapshot";
import { siteIn } from "../offers";

/** All that one file of the group takes from another while it loads. */
export interface LoadDependency {
  /** Its first import. */
  readonly edge: Edge;
  readonly statements: readonly ts.Statement[];
  /** Undefined where it takes the module as a whole. */
  readonly takes: readonly Take[] | undefined;
  /** In place of `takes`, for the `require`s of a CommonJS file. */
  readonly required: readonly RequiredTake[] | undefined;
}

function loadingEdges(snapshot: Snapshot, file: string, members: ReadonlySet<string>): Edge[] {
  return edgesOf(snapshot, file, (target) => members.has(target)).filter(({ kind }) => kind === "static");
}

const groups = new WeakMap<readonly string[], string[][]>();

/** The cycles that `seamwright cycles` reports: an import that a comment or the config accepts is in none. */
export function reportedGroups(snapshot: Snapshot): string[][] {
  const within = (group: readonly string[]): string[][] => {
    const inside = new Set(group);
    const targetsOf = (file: string): string[] => loadingEdges(snapshot, file, inside).map(({ to }) => to);
    return groupsWithin(group, targetsOf).map((members) => members.sort());
  };
  return cycleGroups(snapshot).flatMap((group) => cached(groups, group, () => within(group)));
}

export class Tangle {
  readonly needs: Needs;
  readonly dependencies: readonly LoadDependency[];
  /** The cut that `seamwright cycles` reports. */
  readonly suggested: ReadonlySet<LoadDependency>;
  /** Declarations of several files that need each other, so that no move can part them. */
  readonly knots: readonly (readonly Unit[])[];
  private readonly stuck: Set<Unit>;
  private cutOrder?: CutOrder;
  private readonly orderSetters = new Map<LoadDependency, string | undefined>();

  constructor(
    readonly snapshot: Snapshot,
    readonly members: readonly string[],
  ) {
    const modules = new Modules(snapshot);
    this.needs = new Needs(modules, members[0] ?? "");
    const inside = new Set(members);
    const links = members.flatMap((from) => {
      const byTarget = new Map<string, Edge[]>();
      for (const edge of loadingEdges(snapshot, from, inside)) cached(byTarget, edge.to, () => []).push(edge);
      return [...byTarget].map(([to, edges]) => ({ from, to, edges }));
    });
    this.dependencies = links.flatMap(({ from: file, edges }) => {
      const holdsOne = ({ pos, end }: ts.Node): boolean => edges.some(({ start }) => pos <= start && start < end);
      const statements = modules.outline(file).source.statements.filter(holdsOne);
      const written = takesOf(modules, file, statements);
      const takes = written && pastStatics(modules, written);
      return edges
        .slice(0, 1)
        .map((edge) => ({ edge, statements, takes, required: requiredTakesOf(modules, file, statements) }));
    });
    const cut = new Set(suggestedCut(snapshot, links).map(({ edges }) => edges[0]));
    this.suggested = new Set(this.dependencies.filter(({ edge }) => cut.has(edge)));
    const units = members.flatMap((file) => modules.outline(file).units);
    const spansFiles = (group: readonly Unit[]): boolean => group.some(({ outline }) => outline !== group[0]?.outline);
    this.knots = cyclicGroups(units, (unit) => this.neededBy(unit)).filter(spansFiles);
    const users = new Map<Unit, Unit[]>();
    for (const unit of units) for (const needed of this.neededBy(unit)) cached(users, needed, () => []).push(unit);
    this.stuck = new Set([...this.knots.flat(), ...units.filter((unit) => this.isTied(unit))]);
    for (const unit of this.stuck) for (const user of users.get(unit) ?? []) this.stuck.add(user);
  }

  /** Whether moves, one after another, can take a declaration out of the cycle. */
  canLeave(unit: Unit): boolean {
    return !this.stuck.has(unit);
  }

  /** These declarations, and all in the cycle that have to leave it before they can. */
  beneath(units: readonly Unit[]): Set<Unit> {
    const all = new Set(units);
    for (const unit of all) for (const needed of this.neededBy(unit)) all.add(needed);
    return all;
  }

  /** The declarations of the cycle's other files that one reads. */
  importedBy(unit: Unit): Unit[] {
    return this.needs.foreign(unit).flatMap(({ route }) => route.origin?.unit ?? []);
  }

  /** An entry point whose order of load effects hangs on this import, so that it stays even if what it takes moves. */
  entryOrderedBy(dependency: LoadDependency): string | undefined {
    const { edge, takes = [] } = dependency;
    const taken = takes.flatMap(({ isValue, route }) => (isValue && route.origin?.unit) || []);
    // Going round a barrel loads other members in its place, which only a try can judge.
    if (taken.some(({ outline: { file } }) => file !== edge.to && this.members.includes(file))) return undefined;
    return cached(this.orderSetters, dependency, () => {
      const moving = [...this.beneath(taken)].flatMap(({ nodes }) => nodes);
      this.cutOrder ??= new CutOrder(this.snapshot, this.members);
      return this.cutOrder.entryNeeding(edge.from, edge.to, ({ node }) => !moving.includes(node));
    });
  }

  offers(action: Action, { from, start }: Edge): boolean {
    return action.offer(siteIn(this.snapshot, this.needs.modules.outline(from).source, start)).length > 0;
  }

  /** A rough measure for choosing between imports. A merge moves the whole of the imported file. */
  effortOf({ id }: Action, { to, cost }: Edge): number {
    return id === "merge-modules" ? Math.sqrt(totalSize(this.needs.modules.outline(to).units)) : cost;
  }

  private neededBy(unit: Unit): Unit[] {
    return [...this.needs.local(unit), ...this.importedBy(unit)];
  }

  private isTied(unit: Unit): boolean {
    return tieOf(this.snapshot, unit) !== undefined || this.needs.foreign(unit).some(({ route }) => !route.origin);
  }
}
