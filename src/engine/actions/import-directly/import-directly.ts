// Hazards:
// - The barrel may have been all that loaded a module with effects, and it set the order in which modules load.
// - The layers, or a package's entry points, may close the declaring file to the importer.
// - A test that mocks the barrel no longer replaces what the importer uses.
import type { ts } from "ts-morph";
import { isRefused, refuse, Unavailable } from "../../analysis/refusal";
import { Draft } from "../../edit/draft";
import { loadsBehind, type BarrelLoad } from "../../graph/load/barrel-loads";
import { reachesLoadEffects } from "../../graph/load/effects";
import type { Hop } from "../../modules/route";
import { homeOf, redirectRequired, requiredTakesOf, type RequiredTake } from "../../transforms/commonjs/takes";
import { Modules } from "../../transforms/modules/modules";
import { canSortIn, redirect, type Ways } from "../../transforms/modules/redirect";
import { holdsMoreThanUses, takesOnlyNames, redirectAsWritten } from "../../transforms/modules/redirect-as-written";
import { directHop, isDirect, pastStatics, takesOf, type Take } from "../../transforms/modules/takes";
import { settle } from "../../verify/settle";
import { nameOf } from "../../workspace/paths";
import type { Action, PlanContext, Site } from "../action";
import { cycleFix, type CycleFix, type ImportEdge } from "../cycle-fix";

/** Whether the target declares none of what has to stop coming from it. */
function passesAllOn(takes: readonly Take[], { importer, target, isCyclic }: ImportEdge): boolean {
  const going = takes.filter(({ isValue }) => isValue || !isCyclic);
  return going.length > 0 && (importer === target || !going.some(isDirect));
}

function waysOf(modules: Modules, edge: ImportEdge, takes: readonly Take[], loads: readonly BarrelLoad[]): Ways {
  const ways = takes.flatMap((take): [Take, Hop][] => {
    const hop = directHop(modules, edge.importer, take);
    if (hop || (edge.isCyclic && !take.isValue)) return hop ? [[take, hop]] : [];
    const home = nameOf(take.route.hops.at(-1)?.module ?? edge.target);
    const cause = `\`${take.name}\` comes from ${home}, which the layers or its package's entry points close to ${nameOf(edge.importer)}.`;
    throw refuse("closed-module", take.statement, cause, "Open that module to it, or cut another import.");
  });
  const turnOf = ({ module }: Hop): number => loads.findIndex((load) => load.module === module) + 1 || loads.length + 1;
  return new Map(ways.sort(([, a], [, b]) => turnOf(a) - turnOf(b)));
}

/** Writes the imports in the order in which the barrel loaded them, with bare ones for the effects between them. */
function writeWithEffects(draft: Draft, edge: ImportEdge, takes: Take[], ways: Ways, loads: BarrelLoad[]): void {
  const file = draft.file(edge.statement);
  const pending = [...loads];
  const keepEffects = (count: number, after: ts.Statement): void => {
    for (const load of pending.splice(0, count)) if (load.hasEffects) file.imports.bare(load.module, { after });
  };
  const beforeImport = (module: string, after: ts.Statement): void =>
    keepEffects(
      pending.findIndex((load) => load.module === module),
      after,
    );
  redirect(file, takes, ways, { staysInPlace: true, beforeImport });
  keepEffects(pending.length, edge.statement);
}

const canStayAsWritten = (edge: ImportEdge): boolean =>
  edge.importer !== edge.target && takesOnlyNames(edge.statements);
const loadsAlike = (draft: Draft): boolean => !isRefused(() => settle(draft));

/** The takes of a `require`, if its target only passes all of them on. */
function passedRequires(modules: Modules, { importer, statements }: ImportEdge): RequiredTake[] | undefined {
  const takes = requiredTakesOf(modules, importer, statements);
  return takes?.every((take) => homeOf(modules, importer, take)) ? takes : undefined;
}

function planRequires(
  { snapshot, project, draft }: PlanContext,
  edge: ImportEdge,
  takes: RequiredTake[],
  isAlone: boolean,
): void {
  const modules = new Modules(snapshot, project);
  const loads = loadsBehind(snapshot, edge.importer, edge.target);
  const order = loads.map(({ module }) => module);
  const write = (into: Draft, bare: string[]): Draft => {
    redirectRequired(modules, into.file(edge.statement), takes, (take) => homeOf(modules, edge.importer, take), {
      order,
      bare,
    });
    return into;
  };
  const isPlain = !isAlone || !reachesLoadEffects(snapshot, edge.target) || loadsAlike(write(new Draft(project), []));
  write(draft, isPlain ? [] : loads.flatMap(({ module, hasEffects }) => (hasEffects ? module : [])));
}

/** Only an import that is fixed `alone` can be tried out, and gain bare imports for the effects behind its barrel. */
function plan(context: PlanContext, edge: ImportEdge, manner: "alone" | "as-written" | "among-many"): void {
  const { snapshot, project, draft } = context;
  const isAsWritten = manner === "as-written";
  const modules = new Modules(snapshot, project);
  const required = passedRequires(modules, edge);
  if (required) return planRequires(context, edge, required, manner === "alone");
  const written = takesOf(modules, edge.importer, edge.statements);
  if (!written) throw new Unavailable("The import takes the module as a whole.");
  const takes = isAsWritten ? written : pastStatics(modules, written);
  const loads = loadsBehind(snapshot, edge.importer, edge.target);
  const ways = waysOf(modules, edge, takes, loads);
  const canStay =
    canStayAsWritten(edge) &&
    takes.length === written.length &&
    [...ways.values()].every(({ module }) => module !== edge.importer);
  if (isAsWritten && !canStay) throw new Unavailable("The file takes one of its own declarations from the barrel.");
  const writePlainly = (into: Draft): Draft => {
    const file = into.file(edge.statement);
    into.cutEdge(edge.importer, edge.target);
    if (isAsWritten || (canStay && holdsMoreThanUses(file, takes))) redirectAsWritten(file, takes, ways);
    else redirect(file, takes, ways, { staysInPlace: !canSortIn(file, edge.statements) });
    return into;
  };
  const isPlain =
    manner !== "alone" || !reachesLoadEffects(snapshot, edge.target) || loadsAlike(writePlainly(new Draft(project)));
  if (isPlain) writePlainly(draft);
  else writeWithEffects(draft, edge, takes, ways, loads);
}

function titleAt({ snapshot }: Site, edge: ImportEdge, isAsWritten: boolean): string | undefined {
  const modules = new Modules(snapshot);
  if (passedRequires(modules, edge)) return `Require directly, not through ${nameOf(edge.target)}`;
  const takes = takesOf(modules, edge.importer, edge.statements);
  if (!takes || !passesAllOn(isAsWritten ? takes : pastStatics(modules, takes), edge)) return undefined;
  return edge.importer === edge.target
    ? "Use the file's own declarations directly"
    : `Import directly, not through ${nameOf(edge.target)}`;
}

const fix: CycleFix = {
  id: "import-directly",
  title: "Import Directly",
  keepsExports: true,
  summary: "Replaces an import of a barrel, in a cycle or against a layer, with imports of the declaring files.",
  options: [],

  titleAt: (site, edge) => titleAt(site, edge, false),
  plan: (context, edge) => plan(context, edge, "alone"),
};

export const importDirectly: Action = cycleFix(fix);

export function planDirectImport(context: PlanContext, edge: ImportEdge): void {
  plan(context, edge, "among-many");
}

/** For a save: it changes only where the names of the import come from, and adds no import for an effect. */
export const importDirectlyAsWritten: Action = cycleFix({
  ...fix,
  titleAt: (site, edge) => (canStayAsWritten(edge) ? titleAt(site, edge, true) : undefined),
  plan: (context, edge) => plan(context, edge, "as-written"),
});
