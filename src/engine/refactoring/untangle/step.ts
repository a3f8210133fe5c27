import type { Action, PlanContext } from "../../actions/action";
import { edgeAt, requireLayersKept, type ImportEdge } from "../../actions/cycle-fix";
import { moveDeclaration } from "../../actions/move-declaration/move-declaration";
import type { Edge } from "../../graph/cycle";
import { Modules } from "../../transforms/modules/modules";
import { labelsOf, type Unit } from "../../transforms/modules/outline";
import { takesOf } from "../../transforms/modules/takes";
import { cargoOf } from "../../transforms/move-declarations/cargo";
import { Needs } from "../../transforms/move-declarations/needs";
import { newModulePath } from "../../transforms/move-declarations/subject";
import { writeMove } from "../../transforms/move-declarations/write-move";
import { folderOf, relativePath } from "../../workspace/paths";

/** One edit that untangling could make next. */
export interface Step {
  /** What it works toward. Once a step has failed, nothing is tried toward the same goal. */
  readonly goal: string;
  readonly action: Action;
  readonly file: string;
  readonly offset: number;
  /** It stands for several steps, which are still tried if it fails. */
  readonly isOfMany?: true;
  /** What it does, with paths from `cwd`, given the files that it turned out to create. */
  describe(cwd: string, created: readonly string[]): string;
}

export function goalOf(fix: string, { from, to }: Pick<Edge, "from" | "to">): string {
  return [fix, from, to].join("\n");
}

/** One of the fixes, at an import. */
export function fixStep(action: Action, edge: Edge, goal: string): Step {
  const describe = (cwd: string): string =>
    `${relativePath(cwd, edge.from)} no longer loads ${edge.from === edge.to ? "itself" : relativePath(cwd, edge.to)}`;
  return { goal, action, file: edge.from, offset: edge.start, describe };
}

/** One fix at many imports with the same cause, which are checked together. `plan` writes it for one of them. */
export function manyStep(
  action: Action,
  edges: readonly Edge[],
  plan: (context: PlanContext, edge: ImportEdge) => void,
): Step {
  const planAll: Action["plan"] = (context) => {
    const { snapshot, project, draft, source } = context;
    project.cover(edges.map(({ from }) => from));
    for (const { from, start } of edges) {
      const edge = edgeAt({ snapshot, source: project.sourceOf(from) ?? source, offset: start });
      if (!edge) continue;
      draft.cutEdge(edge.importer, edge.target);
      plan(context, edge);
    }
    requireLayersKept(draft, source);
  };
  const [target = "", other] = new Set(edges.map(({ to }) => to));
  const describe = (cwd: string): string =>
    other === undefined
      ? `${edges.length} files no longer load ${relativePath(cwd, target)}`
      : `${edges.length} imports no longer load their files`;
  const goal = goalOf(action.id, { from: "all", to: other === undefined ? target : "any" });
  return {
    goal,
    action: { ...action, plan: planAll },
    file: edges[0]?.from ?? "",
    offset: 0,
    describe,
  };
}

export interface Move {
  readonly seeds: readonly Unit[];
  /** The imports that are to take them from their new place. */
  readonly edges: readonly Edge[];
  /** A file of the cycle. By default they go to a new one. */
  readonly host?: string;
}

/** Unlike `move-declaration` at one import, it may serve several importers, or none but a later move. */
export function moveStep(file: string, { seeds, edges, host }: Move, goal: string): Step {
  const plan: Action["plan"] = ({ snapshot, project, draft, source }) => {
    const modules = new Modules(snapshot, project);
    const needs = new Needs(modules, file);
    const from = modules.outline(file);
    const units = seeds.flatMap(({ nodes: [node] }) => (node && from.unitHolding(node)) ?? []);
    const cargo = cargoOf(needs, from, units, { staysInCycle: host !== undefined });
    const importers = edges.map(({ from: importer, start }) => {
      const edge = edgeAt({ snapshot, source: modules.outline(importer).source, offset: start });
      return { file: importer, takes: takesOf(modules, importer, edge?.statements ?? []) ?? [] };
    });
    writeMove(draft, needs, cargo, host ?? newModulePath(snapshot, cargo, folderOf(file)), importers);
    requireLayersKept(draft, units[0]?.nodes[0] ?? source);
  };
  const describe = (cwd: string, [created = file]: readonly string[]): string =>
    `${labelsOf(seeds)} moved from ${relativePath(cwd, file)} to ${relativePath(cwd, host ?? created)}`;
  return { goal, action: { ...moveDeclaration, plan }, file, offset: 0, describe };
}
