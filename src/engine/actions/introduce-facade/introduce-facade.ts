// Whoever imports a facade loads all that it exports. Hazards:
// - It can close a cycle through an outsider that the folder itself imports. Such an import stays as it is.
// - It can bring load effects forward, or to a program that did without them. Imports of such files stay as they are.
// - Two files may export one name, and a default export has none.
// - A namespace object or an `export *` must go on showing the names of its own file alone.
import { ts } from "ts-morph";
import { isRefused, refuse, Unavailable } from "../../analysis/refusal";
import { spanOf, statementAt } from "../../analysis/syntax";
import { Draft } from "../../edit/draft";
import { compareNames } from "../../edit/style/order";
import { cycleGroupOf, cycleGroups } from "../../graph/exact-cycles";
import { resolvedImport } from "../../graph/imports";
import { makesPackageValues, reachesLoadEffects } from "../../graph/load/effects";
import { entryPointsLoading, filesLoadedBy } from "../../graph/load/order";
import { existingIndexOf, folderReachedInto } from "../../modules/index-files";
import { writtenImportAt } from "../../modules/written-imports";
import { Barrel } from "../../transforms/modules/barrel";
import type { Crossing } from "../../transforms/modules/crossing";
import { redirectToBarrel } from "../../transforms/modules/redirect-to-barrel";
import { settle } from "../../verify/settle";
import { cached } from "../../workspace/cached";
import { InputError } from "../../workspace/input-error";
import { placeAt } from "../../workspace/lines";
import { childOf, isDeclarationFile, isInside, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { Action, PlanContext, Site } from "../action";
import { crossingsInto, type Crossings } from "./crossings";

interface Reach {
  readonly statement: ts.Statement;
  readonly target: string;
  readonly folder: string;
}

const placesListed = 5;

function reachAt({ snapshot, source, offset }: Site): Reach | undefined {
  const statement = statementAt(source, offset);
  const takesNames =
    statement && (ts.isImportDeclaration(statement) ? statement.importClause : ts.isExportDeclaration(statement));
  if (!takesNames) return undefined;
  const written = writtenImportAt(statement);
  const target = written && resolvedImport(snapshot, source.fileName, written).target;
  const folder = target && folderReachedInto(snapshot, source.fileName, target);
  return target && folder ? { statement, target, folder } : undefined;
}

export const introduceFacade: Action = {
  id: "introduce-facade",
  title: "Introduce Facade",
  kind: "refactor.rewrite",
  summary: "Gives a folder an index with exactly what outsiders use, from an import that reaches into it.",
  options: [{ name: "folder", type: "path", description: "The folder that gets the facade" }],
  offer(site) {
    const reach = reachAt(site);
    return reach ? [{ title: `Introduce facade for ${nameOf(reach.folder)}/`, span: spanOf(reach.statement) }] : [];
  },
  plan,
};

function plan(context: PlanContext): void {
  const { project, snapshot, draft, source, options } = context;
  const reach = reachAt(context);
  if (!reach) throw new Unavailable("This is no import that reaches into a folder.");
  const folder = options.folder ?? reach.folder;
  if (!isInside(folder, reach.target) || folder === reach.target || isInside(folder, source.fileName)) {
    const [inner, outer] = [reach.target, source.fileName].map((file) => snapshot.shown(file));
    throw new InputError(`The option folder has to name a folder that holds ${inner}, but not ${outer}.`);
  }
  const extension = isDeclarationFile(reach.target) ? "ts" : (/[cm]?[jt]s(?=x?$)/.exec(reach.target)?.[0] ?? "ts");
  const index = existingIndexOf(snapshot, folder) ?? childOf(folder, `index.${extension}`);
  const model = project.sourceOf(reach.target) ?? source;
  const { movable, others } = crossingsInto(project, folder, index);
  const chosen = movable.find(({ statement }) => statement === reach.statement);
  if (!chosen) throw new Unavailable("This import takes no named exports that a facade could pass on.");
  requireModule(draft.open(index, model).source);

  const acyclic = withoutCycles(snapshot, index, chosen, movable);
  const write = (into: Draft, crossings: readonly Crossing[]): Draft => {
    const facade = new Barrel(into.open(index, model));
    const byOutsider = new Map<ts.SourceFile, Crossing[]>();
    for (const crossing of crossings) cached(byOutsider, crossing.statement.getSourceFile(), () => []).push(crossing);
    for (const [outsider, own] of byOutsider) redirectToBarrel(into.file(outsider), own, facade);
    facade.write(fileOrder(snapshot, chosen, crossings));
    return into;
  };
  const choices = fewerAndFewer(snapshot, index, chosen, acyclic);
  const loadsAlike = (crossings: readonly Crossing[]): boolean =>
    !isRefused(() => settle(write(new Draft(project), crossings)));
  const moved = (choices.length > 1 && choices.find(loadsAlike)) || acyclic;
  write(draft, moved);

  const placesOf = (all: readonly Crossing[], taken: readonly Crossing[]): Crossings["others"] =>
    all
      .filter((crossing) => !taken.includes(crossing) && crossing.target !== index)
      .map(({ outsider, statement }) => ({ file: outsider, start: statement.getStart() }));
  const [looping, loud] = [placesOf(movable, acyclic), placesOf(acyclic, moved)];
  const shown = snapshot.shown(index);
  if (looping.length > 0)
    draft.note(`These imports stay, since through ${shown} they would form a cycle: ${listed(snapshot, looping)}.`);
  if (loud.length > 0)
    draft.note(
      `These imports stay, since through ${shown} they would change what runs while the program loads: ${listed(snapshot, loud)}.`,
    );
  if (others.length > 0)
    draft.note(
      `These imports stay, since they load a file itself, or come from another package: ${listed(snapshot, others)}.`,
    );
}

function requireModule(index: ts.SourceFile): void {
  const assigned = index.statements.find((node) => ts.isExportAssignment(node) && node.isExportEquals);
  const obstacle = assigned ?? (ts.isExternalModule(index) ? undefined : index.statements[0]);
  if (!obstacle) return;
  const cause = `${nameOf(index.fileName)} exists, and does not export by name.`;
  throw refuse("not-a-module", obstacle, cause, "Rename it, or turn it into an ES module.");
}

const sourceOfValues = ({ taken, members, target }: Crossing): string[] =>
  (members ?? taken).some(({ needsValue }) => needsValue) ? [target] : [];

/** The crossings that can go through the facade without it loading one of their own files, `chosen` first of all. */
function withoutCycles(snapshot: Snapshot, index: string, chosen: Crossing, all: readonly Crossing[]): Crossing[] {
  const reached = new Map<string, readonly string[]>();
  const loadedBy = (file: string): readonly string[] => cached(reached, file, () => filesLoadedBy(snapshot, file));
  const loaded = new Set(loadedBy(index));
  // Those that load the index already are none the worse for importing more of it.
  const known = new Set(cycleGroupOf(snapshot, index));
  const loaders = new Set(all.filter(({ target, loads }) => loads && target === index).map(({ outsider }) => outsider));
  const accepted = new Set<Crossing>();
  for (const crossing of [chosen, ...all.filter(({ outsider }) => outsider === chosen.outsider), ...all]) {
    const more = sourceOfValues(crossing).flatMap(loadedBy);
    const isLoader = (file: string): boolean =>
      file === index || loaders.has(file) || (crossing.loads && file === crossing.outsider);
    const closesLoop = (file: string): boolean => isLoader(file) && !known.has(file);
    const wouldLoop = more.some(closesLoop) || (loaded.has(crossing.outsider) && closesLoop(crossing.outsider));
    if (wouldLoop && crossing === chosen) {
      const cause = `The files behind the facade load ${nameOf(more.find(closesLoop) ?? crossing.outsider)}, so importing the facade here would put it in a cycle.`;
      const advice = "Remove that dependency of the folder first, or start from another import.";
      throw refuse("new-cycle", crossing.statement, cause, advice);
    }
    if (wouldLoop && crossing.target !== index) continue;
    accepted.add(crossing);
    if (crossing.loads) loaders.add(crossing.outsider);
    for (const file of more) loaded.add(file);
  }
  return all.filter((crossing) => accepted.has(crossing));
}

/** All the crossings, and then those that are left without the files that have load effects, or that call a package. */
function fewerAndFewer(snapshot: Snapshot, index: string, chosen: Crossing, all: Crossing[]): Crossing[][] {
  const targets = [...new Set(all.flatMap(sourceOfValues))].filter((file) => file !== index);
  const loud = targets.filter((file) => reachesLoadEffects(snapshot, file));
  const calling = targets.filter((file) =>
    filesLoadedBy(snapshot, file).some((one) => makesPackageValues(snapshot, one)),
  );
  const without = (files: readonly string[]): Crossing[] =>
    all.filter(
      (crossing) => crossing.target === chosen.target || !sourceOfValues(crossing).some((file) => files.includes(file)),
    );
  const quiet = without([...loud, ...calling]);
  // Where the chosen file is itself such a one, only those that load it already can have the facade.
  const loadsChosen = ({ outsider, loads }: Crossing): boolean =>
    !loads || filesLoadedBy(snapshot, outsider).includes(chosen.target);
  const isQuiet = ![...loud, ...calling].includes(chosen.target);
  const choices = [
    all,
    without(loud),
    quiet,
    isQuiet ? quiet : quiet.filter((one) => one === chosen || loadsChosen(one)),
  ];
  return choices.filter((choice, at) => choice.length !== choices[at - 1]?.length);
}

/** By name where it cannot matter, and otherwise as the files load now. */
function fileOrder(snapshot: Snapshot, chosen: Crossing, moved: readonly Crossing[]): (a: string, b: string) => number {
  const inCycles = new Set(cycleGroups(snapshot).flat());
  const matters = moved
    .flatMap(sourceOfValues)
    .some((file) => inCycles.has(file) || reachesLoadEffects(snapshot, file));
  const order = matters
    ? filesLoadedBy(snapshot, entryPointsLoading(snapshot, chosen.outsider)[0] ?? chosen.outsider)
    : [];
  const rank = (file: string): number => order.indexOf(file) + 1 || order.length + 1;
  return (a, b) => rank(a) - rank(b) || compareNames(a, b);
}

function listed(snapshot: Snapshot, places: Crossings["others"]): string {
  const shown = places.slice(0, placesListed).map(({ file, start }) => {
    return `${snapshot.shown(file)}:${placeAt(file, snapshot.read(file) ?? "", start).line}`;
  });
  return shown.join(", ") + (places.length > shown.length ? ` and ${places.length - shown.length} more` : "");
}
