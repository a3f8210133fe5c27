// Files that are not moved onto the adapter, but import one that is. They keep their real objects.
import { ts } from "ts-morph";
import { isLoose } from "../../../analysis/types/kinds";
import { isPlain } from "../../../analysis/types/tree";
import { directUsesOf } from "../../../analysis/uses/direct";
import { comesFrom, inferredFrom, type TypedValue } from "../../../analysis/uses/sources";
import { canConvert, converts } from "../../../transforms/convert-value/limits";
import { useObject } from "./member-uses";
import { arrivesUnwrapped, leavesScope } from "./obstacles";
import type { Findings } from "./survey";
import { widen } from "./widening";

/** Records what such a file does with a wrapper that it gets, and where it passes a real object in instead. */
export function surveyOutside(findings: Findings, { node, type }: TypedValue): void {
  const { boundary, obstacles } = findings;
  const { checker } = boundary;
  const { parent } = node;
  const held = boundary.wrappedIn(type);
  if (held.length === 0) return;
  const comesFromScope = (next: ts.Expression): boolean =>
    comesFrom(checker, next, (declaration) => boundary.scope.includes(declaration));
  const origins = ts.isExpression(node) ? [node] : inferredFrom(parent);
  const call = ts.isCallOrNewExpression(parent) && parent.expression !== node ? parent : undefined;
  const goesIn = call !== undefined && comesFromScope(call.expression);
  if (!origins.some(comesFromScope)) {
    const tree = boundary.treeOf(type, "out");
    if (!goesIn || !converts(boundary, tree, "out")) return;
    // Only to forward everything is a file edited that was to stay as it is.
    if ((boundary.choices.forwardsAll || held.some(({ existing }) => existing)) && canConvert(boundary, tree, "out"))
      findings.crossings.set(node, { tree, direction: "out" });
    else obstacles.push(...held.map((wrapped) => arrivesUnwrapped(node, wrapped)));
    return;
  }
  findings.outside.add(node);
  const uses = directUsesOf(checker, node);
  for (const wrapped of boundary.wrappedAmong(type))
    for (const use of uses ?? []) useObject(findings, wrapped, node, use);
  const isTakenApart = ts.isVariableDeclaration(parent) && !parent.type;
  if (uses || goesIn || isTakenApart || !ts.isExpression(node) || ts.isAwaitExpression(parent)) return;
  const expected = checker.getContextualType(node);
  if (!expected || isLoose(expected)) return;
  if (isPlain(boundary.treeOf(expected, "in", { given: [type] }))) widen(findings, node, type, expected);
  else obstacles.push(...held.map((wrapped) => leavesScope(node, wrapped)));
}
