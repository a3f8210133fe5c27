// Says why a cycle is left, and what a person could do about it.
import type { Action } from "../../actions/action";
import { labelOf } from "../../actions/fixes/move-declaration/move-declaration";
import type { Unit } from "../../actions/fixes/modules/outline";
import { tieOf } from "../../actions/fixes/move-declaration/ties";
import { actions } from "../../actions/list";
import { placeOf } from "../../analysis/refusal";
import { Cancelled, type Monitor } from "../../workspace/outcome";
import { relativePath } from "../../workspace/paths";
import type { Place } from "../../workspace/place";
import type { Snapshot } from "../../workspace/snapshot";
import { siteIn } from "../offers";
import { checkedOptions } from "../options";
import { draftAction } from "../plan";
import type { Failure } from "./search";
import { Tangle, type Dependency } from "./tangle";

export interface RemainingCycle {
  readonly members: readonly string[];
  /** The declarations of different files that need each other. None where something else keeps the cycle. */
  readonly declarations: readonly { readonly name: string; readonly place: Place }[];
  /** Whole sentences, with paths from the workspace's root. */
  readonly reason: string;
  /** A fix that changes more than `untangle` may, and that was tried at this import. */
  readonly fix?: { readonly action: string; readonly place: Place };
  /** What a person can do, as a sentence. */
  readonly advice: string;
}

const choices = ["register-at-startup", "invert-dependency", "merge-modules", "defer-import"];
const triesOfEach = 3;
const namesShown = 8;

const shown = ({ root }: Snapshot, { file, line }: Place): string => `${relativePath(root, file)}:${line}`;
const placeOfUnit = ({ nodes, outline }: Unit): Place => placeOf(nodes[0] ?? outline.source);

/** Those of a knot that another of its files uses. The others are only their helpers. */
function endsOf(tangle: Tangle, knot: readonly Unit[]): Unit[] {
  const imported = new Set(knot.flatMap((unit) => tangle.importedBy(unit)));
  const order = (a: Unit, b: Unit): number =>
    a.outline.file.localeCompare(b.outline.file, "en") || placeOfUnit(a).line - placeOfUnit(b).line;
  return knot.filter((unit) => imported.has(unit)).sort(order);
}

function knotSentence({ snapshot }: Tangle, ends: readonly Unit[]): string {
  const names = ends.map((unit) => `${labelOf(unit)} (${shown(snapshot, placeOfUnit(unit))})`);
  const last = names.length > namesShown + 1 ? `${names.splice(namesShown).length} more` : names.pop();
  return `${names.join(", ")} and ${last} need each other.`;
}

function obstacleIn(tangle: Tangle, { edge, takes }: Dependency): string[] {
  const { snapshot } = tangle;
  const [place, target] = [shown(snapshot, edge.place), relativePath(snapshot.root, edge.to)];
  if (!takes) return [`${place} takes ${target} as a whole.`];
  const needed = tangle.beneath(takes.flatMap(({ isValue, route }) => (isValue && route.origin?.unit) || []));
  return [...needed].flatMap((unit) => {
    const tie = tieOf(snapshot, unit);
    return tie ? `${labelOf(unit)} (${shown(snapshot, placeOf(tie.at))}) cannot move. ${tie.cause}` : [];
  });
}

function workingFix(tangle: Tangle, ends: readonly Unit[], monitor: Monitor): RemainingCycle["fix"] {
  const { snapshot, needs } = tangle;
  const isKnotted = ({ takes }: Dependency): number =>
    Number(takes?.some(({ route }) => route.origin && ends.includes(route.origin.unit)) ?? false);
  const edges = tangle.dependencies
    .toSorted((a, b) => isKnotted(b) - isKnotted(a) || a.edge.cost - b.edge.cost)
    .map(({ edge }) => edge);
  const works = (action: Action, { from, start }: (typeof edges)[number]): boolean => {
    if (monitor.isCancelled?.()) throw new Cancelled();
    return draftAction(snapshot, action, from, start, checkedOptions(snapshot, action, {})).status === "drafted";
  };
  for (const action of choices.flatMap((id) => actions.filter((known) => known.id === id))) {
    const offered = edges.filter(
      ({ from, start }) => action.offer(siteIn(snapshot, needs.modules.outline(from).source, start)).length > 0,
    );
    const edge = offered.slice(0, triesOfEach).find((candidate) => works(action, candidate));
    if (edge) return { action: action.id, place: edge.place };
  }
  return undefined;
}

export function remainingCycle(
  snapshot: Snapshot,
  members: readonly string[],
  failures: readonly Failure[],
  monitor: Monitor,
): RemainingCycle {
  const tangle = new Tangle(snapshot, members);
  const knots = tangle.knots.map((knot) => endsOf(tangle, knot));
  const refusals = failures.flatMap((failure) =>
    failure.status === "refused" ? `A fix was refused at ${shown(snapshot, failure.place)}: ${failure.reason}` : [],
  );
  const obstacles = knots.length > 0 ? [] : tangle.dependencies.flatMap((dependency) => obstacleIn(tangle, dependency));
  const others = [...new Set([...refusals, ...obstacles])].slice(0, knots.length > 0 ? 1 : 2);
  const sentences = [...knots.map((ends) => knotSentence(tangle, ends)), ...others];
  const fix = workingFix(tangle, knots.flat(), monitor);
  return {
    members,
    declarations: knots.flat().map((unit) => ({ name: unit.names[0] ?? "", place: placeOfUnit(unit) })),
    reason: sentences.join(" ") || "No import of it can be cut by a type import, a direct import or a move.",
    fix,
    advice: fix
      ? `You could choose ${fix.action} at ${shown(snapshot, fix.place)}.`
      : "Pass one side to the other as a parameter (invert-dependency), or keep both in one file (merge-modules).",
  };
}
