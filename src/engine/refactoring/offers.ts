import { ts } from "ts-morph";
import type { Action, Form, Merit, Site } from "../actions/action";
import { descendants, nodeAt } from "../analysis/syntax";
import { isInScript } from "../program/components";
import { parseFile } from "../program/parse";
import type { PlanRequest } from "../workspace/outcome";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { unknownName } from "../workspace/suggest";
import { actions } from "./catalogue";
import type { ActionPart, ComposedAction } from "./composed-action";
import { isTooLargeToEdit } from "./large-files";
import { withinLimits } from "./limits";

export interface Offer extends Form {
  readonly action: string;
  readonly kind: string;
}

export function actionNamed(id: string): Action | ComposedAction {
  const action = actions.find((candidate) => candidate.id === id);
  if (action) return action;
  throw unknownName(
    "action",
    id,
    actions.map((known) => known.id),
  );
}

export function siteIn(snapshot: Snapshot, source: ts.SourceFile, offset: number): Site {
  return { snapshot, source, offset, node: nodeAt(source, offset) };
}

function offersOf(action: Omit<Action, "plan">, site: Site): Offer[] {
  return action.offer(site).map((form) => ({ ...form, action: action.id, kind: action.kind }));
}

function editableSource(snapshot: Snapshot, file: string): ts.SourceFile | undefined {
  if (!holdsCode(file) || !snapshot.isEditable(file) || isTooLargeToEdit(snapshot, file)) return undefined;
  return withinLimits(snapshot, () => parseFile(snapshot, file));
}

/** What applies at a cursor and has at least this merit: by default, what the lightbulb shows. It asks no type checker. */
export function offersAt(snapshot: Snapshot, file: string, offset: number, least: Merit = "useful"): Offer[] {
  const source = editableSource(snapshot, file);
  if (!source || !isInScript(source, offset)) return [];
  const site = siteIn(snapshot, source, offset);
  const isWanted = (action: Omit<Action, "plan">, form: Form): boolean =>
    least === "pointless" || [least, "useful"].includes(action.merit?.(site, form) ?? "useful");
  return actions.flatMap((action) => offersOf(action, site).filter((offer) => isWanted(action, offer)));
}

/** Every place in a file where an action applies, with its first form there. */
export function targetsIn(snapshot: Snapshot, file: string, id: string): Offer[] {
  const action = actionNamed(id);
  const source = editableSource(snapshot, file);
  if (!source) return [];
  const isCursor = (node: ts.Node): boolean =>
    ts.isMemberName(node) || ts.isStatement(node) || ts.isNewExpression(node) || ts.isConditionalExpression(node);
  const targets = new Map<number, Offer>();
  for (const node of descendants(source, isCursor)) {
    const offset = node.getStart();
    if (!isInScript(source, offset)) continue;
    const [offer] = offersOf(
      action,
      ts.isMemberName(node) ? { snapshot, source, offset, node } : siteIn(snapshot, source, offset),
    );
    if (offer && !targets.has(offer.span.start)) targets.set(offer.span.start, offer);
  }
  return [...targets.values()].sort((a, b) => a.span.start - b.span.start);
}

/** What an action's option `except` can name at a place. This asks the type checker. */
export function partsAt(snapshot: Snapshot, { action: id, file, offset }: PlanRequest): ActionPart[] {
  const action = actionNamed(id);
  if (!("partsAt" in action) || !editableSource(snapshot, file)) return [];
  return withinLimits(snapshot, () => action.partsAt(snapshot, snapshot.realPath(file), offset));
}
