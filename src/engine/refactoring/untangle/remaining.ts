// Says why a cycle is left, and what a person could do about it.
import { ts } from "ts-morph";
import { singleActions } from "../../actions/list";
import { placeOf } from "../../analysis/refusal";
import { labelOf, type Unit } from "../../transforms/modules/outline";
import { tieOf } from "../../transforms/move-declarations/ties";
import { Cancelled, type Monitor } from "../../workspace/outcome";
import { isComponent, relativePath } from "../../workspace/paths";
import type { Place } from "../../workspace/place";
import type { Snapshot } from "../../workspace/snapshot";
import { checkedOptions } from "../options";
import { draftAction } from "../plan";
import type { Failure } from "./search";
import { Tangle, type LoadDependency } from "./tangle";

export interface RemainingCycle {
  readonly members: readonly string[];
  /** The declarations of different files that need each other. None where something else keeps the cycle. */
  readonly declarations: readonly { readonly name: string; readonly place: Place }[];
  /** Whole sentences. */
  readonly reason: string;
  /** The fixes that change more than `untangle` may, each with an import at which it could be planned. */
  readonly fixes: readonly { readonly action: string; readonly place: Place }[];
  /** What a person can do, as a sentence. */
  readonly advice: string;
}

export interface Telling {
  /** The folder that paths in sentences start from. */
  readonly cwd: string;
  readonly monitor: Monitor;
}

const choices = ["register-at-startup", "invert-dependency", "merge-modules", "defer-import"];
const triesOfEach = 2;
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

function obstacleIn(cwd: string, tangle: Tangle, { edge, takes }: LoadDependency): string[] {
  const { snapshot } = tangle;
  const [place, target] = [shown(cwd, edge.place), relativePath(cwd, edge.to)];
  if (!takes) return [`${place} takes ${target} as a whole.`];
  const needed = tangle.beneath(takes.flatMap(({ isValue, route }) => (isValue && route.origin?.unit) || []));
  return [...needed].flatMap((unit) => {
    const tie = tieOf(snapshot, unit);
    return tie ? `${labelOf(unit)} (${shown(cwd, placeOf(tie.at))}) cannot move. ${tie.cause}` : [];
  });
}

function workingFixes(tangle: Tangle, ends: readonly Unit[], monitor: Monitor): RemainingCycle["fixes"] {
  const { snapshot, dependencies } = tangle;
  const isKnotted = ({ takes }: LoadDependency): number =>
    Number(takes?.some(({ route }) => route.origin && ends.includes(route.origin.unit)) ?? false);
  return choices
    .flatMap((id) => singleActions.filter((known) => known.id === id))
    .flatMap((action) => {
      const works = ({ edge }: LoadDependency): boolean => {
        if (monitor.isCancelled?.()) throw new Cancelled();
        return (
          draftAction(snapshot, action, edge.from, edge.start, checkedOptions(snapshot, action, {})).status ===
          "drafted"
        );
      };
      const found = dependencies
        .filter(({ edge }) => tangle.offers(action, edge))
        .sort(
          (a, b) => isKnotted(b) - isKnotted(a) || tangle.effortOf(action, a.edge) - tangle.effortOf(action, b.edge),
        )
        .slice(0, triesOfEach)
        .find(works);
      return found ? { action: action.id, place: found.edge.place } : [];
    });
}

export function remainingCycle(
  snapshot: Snapshot,
  members: readonly string[],
  failures: readonly Failure[],
  { cwd, monitor }: Telling,
): RemainingCycle {
  const tangle = new Tangle(snapshot, members);
  const knots = tangle.knots.map((knot) => endsOf(tangle, knot));
  const refusals = failures.flatMap((failure) =>
    failure.status === "refused" ? `A fix was refused at ${shown(cwd, failure.place)}: ${failure.reason}` : [],
  );
  // A barrel's `export *` is the least to blame.
  const isReExport = ({ statements }: LoadDependency): number => Number(statements.every(ts.isExportDeclaration));
  const dependencies = tangle.dependencies.toSorted((a, b) => isReExport(a) - isReExport(b));
  const obstacles = knots.length > 0 ? [] : dependencies.flatMap((dependency) => obstacleIn(cwd, tangle, dependency));
  const others = [...new Set([...refusals, ...obstacles])].slice(0, knots.length > 0 ? 1 : 2);
  const sentences = [...knots.map((ends) => knotSentence(cwd, ends)), ...others];
  const fixes = workingFixes(tangle, knots.flat(), monitor);
  const options = fixes.map(({ action, place }) => `${action} at ${shown(cwd, place)}:${place.column}`);
  return {
    members,
    declarations: knots.flat().map((unit) => ({ name: unit.names[0] ?? "", place: placeOfUnit(unit) })),
    reason: sentences.join(" ") || "No import of it can be cut by a type import, a direct import or a move.",
    fixes,
    advice:
      fixes.length > 0
        ? `You could apply ${options.join(", or ")}.`
        : members.some(isComponent)
          ? "Load one of its components lazily, or accept the cycle with a seamwright-ignore comment."
          : "Pass one side to the other as a parameter (invert-dependency), or keep both in one file (merge-modules).",
  };
}
