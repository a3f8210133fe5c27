// The cut that the report suggests and `untangle` tries first. In a small group it weighs the code that would have to
// move. In a large one that would take longer than finding the cycle.
import { ts } from "ts-morph";
import { factsOf } from "../modules/module-facts";
import { readAt, type Read } from "../modules/reads";
import { cached } from "../workspace/cached";
import { isComponent } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { valuesTakenBy } from "./causes";
import { cheapestCut, largestExact } from "./cut";
import type { Link } from "./cycle";
import { LoadModel } from "./load/model";
import type { Resolution } from "./load/modules/linker";
import type { LoadStep } from "./load/modules/module";
import { aliasedByStatic } from "./static-aliases";

/** What it costs to move this many characters out of this many files, in the measure of an edge's cost. */
export const costOfMoving = (files: number, characters: number): number => files * 10 + characters / 50;

const sumOf = (costs: readonly number[]): number => costs.reduce((sum, cost) => sum + cost, 0);

/** The declarations of a group, and which of them need which. */
class Declarations {
  readonly #model: LoadModel;
  readonly #needs = new Map<LoadStep, LoadStep[]>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly members: ReadonlySet<string>,
  ) {
    this.#model = LoadModel.passing(snapshot);
  }

  /** Those that a link takes. Undefined where it takes what cannot move, such as a whole module. */
  takenBy({ from, to, edges }: Link): LoadStep[] | undefined {
    const taken = edges.flatMap((edge) => valuesTakenBy(this.snapshot, edge) ?? "*");
    if (taken.includes("*") || (isComponent(to) && taken.includes("default"))) return undefined;
    return taken
      .flatMap((name) => this.#declaring(this.#model.linker.resolveExport(this.#model.moduleAt(to), name)))
      .filter((step) => !this.#onlyPassesOn(step, from));
  }

  /** They move with all that they need of the group. */
  costOf(steps: readonly LoadStep[]): number {
    const moving = new Set(steps);
    for (const step of moving) for (const needed of this.#neededBy(step)) moving.add(needed);
    const files = new Set([...moving].map(({ module }) => module));
    return costOfMoving(files.size, sumOf([...moving].map(({ node }) => node.getWidth())));
  }

  /** A class of which a file reads only imported constants need not move, since the file can import those itself. */
  #onlyPassesOn({ node, module }: LoadStep, importer: string): boolean {
    if (!ts.isClassDeclaration(node)) return false;
    const isImported = ({ member }: Read): boolean =>
      module.locals.get(aliasedByStatic(node, member) ?? "")?.kind === "link";
    const reads = factsOf(this.snapshot, importer).reads.get(node.name?.text ?? "");
    return reads?.every(isImported) ?? false;
  }

  #declaring({ referent }: Resolution): LoadStep[] {
    const variable = referent?.kind === "member" ? referent.of : referent;
    return variable?.kind === "binding" && this.members.has(variable.step.module.file) ? [variable.step] : [];
  }

  #neededBy(step: LoadStep): LoadStep[] {
    const { linker } = this.#model;
    const { locals, facts } = step.module;
    const declaring = (name: ts.Identifier): LoadStep[] => {
      const local = locals.get(name.text);
      const read = local && readAt(name);
      if (!local || !read) return [];
      if (local.kind === "binding") return [local.step];
      const target = facts.targets.get(local.specifier) ?? "";
      const imported = local.name === "*" ? (read.member ?? "*") : local.name;
      if (!this.members.has(target)) return [];
      return this.#declaring(linker.resolveExport(this.#model.moduleAt(target), imported));
    };
    return cached(this.#needs, step, () => {
      const needed: LoadStep[] = [];
      const pending: ts.Node[] = [step.node];
      for (let node = pending.pop(); node; node = pending.pop()) {
        if (ts.isIdentifier(node)) needed.push(...declaring(node));
        else ts.forEachChild(node, (child) => void pending.push(child));
      }
      return needed;
    });
  }
}

function movingCosts(snapshot: Snapshot, links: readonly Link[], members: ReadonlySet<string>): Map<Link, number> {
  const declarations = new Declarations(snapshot, members);
  const taken = links.map((link) => declarations.takenBy(link));
  const costs = taken.map((steps) => {
    // One move serves every file that takes nothing else.
    const isAlike = (other: LoadStep[] | undefined): boolean =>
      other?.length === steps?.length && other?.every((step) => steps?.includes(step)) === true;
    return steps && declarations.costOf(steps) / taken.filter(isAlike).length;
  });
  const beyondAll = sumOf(costs.map((cost) => cost ?? 0));
  return new Map(links.map((link, index) => [link, costs[index] ?? beyondAll]));
}

/** For the links of one group, whose members may be files, folders or packages. */
export function suggestedCut(snapshot: Snapshot, links: readonly Link[]): Link[] {
  const members = new Set(links.map(({ from }) => from));
  const areFiles = links.every(({ from, edges }) => edges[0]?.from === from);
  const moves = areFiles && members.size <= largestExact ? movingCosts(snapshot, links, members) : undefined;
  return cheapestCut(links, (link) => sumOf(link.edges.map(({ cost }) => cost)) + (moves?.get(link) ?? 0));
}
