// Says why a cycle is left, and what a person could do about it.
import { ts } from "ts-morph";
import type { Action } from "../../actions/action";
import { placeOf } from "../../analysis/refusal";
import { isTestPath } from "../../ecosystem/test-runners";
import type { Edge } from "../../graph/cycle";
import { labelOf, type Unit } from "../../transforms/modules/outline";
import { tieOf } from "../../transforms/move-declarations/ties";
import { verify } from "../../verify/verify";
import { ConfigFault } from "../../workspace/config-fault";
import { isComponent, relativePath } from "../../workspace/paths";
import type { Place } from "../../workspace/place";
import type { Snapshot } from "../../workspace/snapshot";
import { checkedOptions } from "../options";
import { draftAction } from "../plan";
import { allFixes } from "./fixes";
import { isOfOrder, type Failure, type SearchOptions } from "./search";
import { Tangle, type LoadDependency } from "./tangle";

export interface RemainingCycle {
  readonly members: readonly string[];
  /** The declarations of different files that need each other. None where something else keeps the cycle. */
  readonly declarations: readonly { readonly name: string; readonly place: Place }[];
  /** Each is a sentence or two. */
  readonly reasons: readonly string[];
  /** The fixes that `untangle` was not to use, each with an import at which it gives an edit that compiles. */
  readonly fixes: readonly { readonly action: string; readonly title: string; readonly place: Place }[];
  /** What a person can do where no fix was found, as a sentence. */
  readonly advice?: string;
}

const triesOfEach = 2;
const mostAsked = 200;
const manyFiles = 100;
const namesShown = 8;

const shown = (cwd: string, { file, line }: Place): string => `${relativePath(cwd, file)}:${line}`;
const placeOfUnit = ({ nodes, outline }: Unit): Place => placeOf(nodes[0] ?? outline.source);

/** Those of a knot that another of its files uses. The others are only their helpers. */
function endsOf(tangle: Tangle, knot: readonly Unit[]): Unit[] {
  const imported = new Set(knot.flatMap((unit) => tangle.importedBy(unit)));
  const order = (a: Unit, b: Unit): number =>
    a.outline.file.localeCompare(b.outline.file, "en") || placeOfUnit(a).line - placeOfUnit(b).line;
  return knot.filter((unit) => imported.has(unit)).sort(order);
}

function knotSentence(cwd: string, ends: readonly Unit[]): string {
  const names = ends.map((unit) => `${labelOf(unit)} (${shown(cwd, placeOfUnit(unit))})`);
  const last = names.length > namesShown + 1 ? `${names.splice(namesShown).length} more` : names.pop();
  return `${names.join(", ")} and ${last} need each other.`;
}

function obstacleIn(cwd: string, tangle: Tangle, { edge, takes, required }: LoadDependency): string[] {
  if (required) return [];
  const { snapshot } = tangle;
  const [place, target] = [shown(cwd, edge.place), relativePath(cwd, edge.to)];
  if (!takes) return [`${place} takes ${edge.from === edge.to ? "its own file" : target} as a whole.`];
  const needed = tangle.beneath(takes.flatMap(({ isValue, route }) => (isValue && route.origin?.unit) || []));
  return [...needed].flatMap((unit) => {
    const tie = tieOf(snapshot, unit);
    return tie ? `${labelOf(unit)} (${shown(cwd, placeOf(tie.at))}) cannot move. ${tie.cause}` : [];
  });
}

/** A test that comes into the cycle by another file than the program does is the easiest obstacle to remove. */
function testObstacles(cwd: string, tangle: Tangle): string[] {
  return tangle.dependencies.flatMap((dependency) => {
    const entry = tangle.entryOrderedBy(dependency);
    if (!entry || !isTestPath(relativePath(tangle.snapshot.root, entry))) return [];
    const [place, target] = [shown(cwd, dependency.edge.place), relativePath(cwd, dependency.edge.to)];
    return `${relativePath(cwd, entry)} first loads ${target} through ${place}, which sets the order of its load effects.`;
  });
}

/**
 * Giving a class a field means following its instances through the whole project, and a new parameter may have to go
 * through every function of the cycle. Either takes too long for a hint.
 */
function isSlowToTry({ snapshot, needs, members }: Tangle, { id }: Action, { edge }: LoadDependency): boolean {
  const { statements } = needs.modules.outline(edge.from).source;
  const reach = statements.some(ts.isClassDeclaration) ? snapshot.sourceFiles : members;
  return id === "invert-dependency" && reach.length > manyFiles;
}

function applies(snapshot: Snapshot, action: Action, { from, start, place }: Edge): boolean {
  try {
    const drafted = draftAction(snapshot, action, from, start, checkedOptions(snapshot, action, {}));
    return drafted.status === "drafted" && verify(snapshot, drafted, place).status === "planned";
  } catch (error) {
    // This fix reaches a config that the others did not need, which must not cost their result.
    if (error instanceof ConfigFault) return false;
    throw error;
  }
}

function workingFixes(
  tangle: Tangle,
  ends: readonly Unit[],
  { fixes, course }: SearchOptions,
): RemainingCycle["fixes"] {
  const { snapshot, dependencies } = tangle;
  const knotted = new Set(ends);
  const isKnotted = ({ takes }: LoadDependency): number =>
    Number(takes?.some(({ route }) => route.origin && knotted.has(route.origin.unit)) ?? false);
  const found = (action: Action): RemainingCycle["fixes"] => {
    const inTurn = dependencies.toSorted(
      (a, b) => isKnotted(b) - isKnotted(a) || tangle.effortOf(action, a.edge) - tangle.effortOf(action, b.edge),
    );
    let tries = 0;
    for (const dependency of inTurn.slice(0, mostAsked)) {
      const { edge } = dependency;
      if (tries === triesOfEach || course.isOver()) break;
      if (isSlowToTry(tangle, action, dependency) || !tangle.offers(action, edge)) continue;
      tries++;
      if (applies(snapshot, action, edge)) return [{ action: action.id, title: action.title, place: edge.place }];
    }
    return [];
  };
  return allFixes.filter((action) => !fixes.includes(action)).flatMap(found);
}

function adviceWithoutFix({ members, dependencies }: Tangle, { course }: SearchOptions): string {
  if (course.stopped) return "Untangling stopped before it had tried everything here. Run it again on the result.";
  if (members.some(isComponent))
    return "Load one of its components lazily, or accept the cycle with a seamwright-ignore comment.";
  const place = dependencies[0] ? ` at ${shown(course.cwd, dependencies[0].edge.place)}` : "";
  return members.length === 1
    ? `Move the statement${place} into another file, or accept it with \`// seamwright-ignore\` above it.`
    : "No fix that was tried applies. Part the files by hand, or accept an import with `// seamwright-ignore` above it.";
}

export function remainingCycle(
  snapshot: Snapshot,
  members: readonly string[],
  failures: readonly Failure[],
  options: SearchOptions,
): RemainingCycle {
  const { course } = options;
  const { cwd } = course;
  course.tell(`Looking at what is left around ${relativePath(cwd, members[0] ?? cwd)}`);
  const tangle = new Tangle(snapshot, members);
  const knots = tangle.knots.map((knot) => endsOf(tangle, knot));
  // A refusal's advice names fixes that nobody has tried here.
  const refusals = failures.flatMap((failure) =>
    failure.status === "refused"
      ? `A fix was refused at ${shown(cwd, failure.place)}: ${failure.cause ?? failure.reason}`
      : [],
  );
  // A barrel's `export *` is the least to blame.
  const isReExport = ({ statements }: LoadDependency): number => Number(statements.every(ts.isExportDeclaration));
  const dependencies = tangle.dependencies.toSorted((a, b) => isReExport(a) - isReExport(b));
  const obstacles = knots.length > 0 ? [] : dependencies.flatMap((dependency) => obstacleIn(cwd, tangle, dependency));
  const ofTests = failures.some(isOfOrder) ? testObstacles(cwd, tangle).slice(0, 1) : [];
  const others = [...new Set([...ofTests, ...refusals, ...obstacles])].slice(0, knots.length > 0 ? 1 : 2);
  const reasons = [...knots.map((ends) => knotSentence(cwd, ends)), ...others];
  const fallback = course.stopped ? "The search ended early." : "None of the fixes in use cuts an import of it.";
  const fixes = workingFixes(tangle, knots.flat(), options);
  return {
    members,
    declarations: knots.flat().map((unit) => ({ name: unit.names[0] ?? "", place: placeOfUnit(unit) })),
    reasons: reasons.length > 0 ? reasons : [fallback],
    fixes,
    ...(fixes.length === 0 && { advice: adviceWithoutFix(tangle, options) }),
  };
}
