import type { Action } from "../../actions/action";
import { edgeAt, requireLayersKept } from "../../actions/cycle-fix";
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
