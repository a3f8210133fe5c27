// Finds where a wrapper would leave our sight, and where a real object may come into it unwrapped.
import { ts } from "ts-morph";
import { overriddenBy, publicMemberOf } from "../../../analysis/members";
import { decoratorsOf } from "../../../analysis/syntax";
import { isGlobal, isLoose, nameSymbolOf, packageNameOf } from "../../../analysis/types/kinds";
import { marksOf } from "../../../analysis/types/tree";
import { directUsesOf, type Invocation } from "../../../analysis/uses/direct";
import type { TypedValue } from "../../../analysis/uses/sources";
import { typeTakenFor } from "../../../analysis/uses/takers";
import { isPublished } from "../../../analysis/uses/trail";
import { usesOf, type Use } from "../../../analysis/uses/uses";
import type { Held, WrappedType } from "./boundary";
import { isReal, isServed } from "./crossings";
import { valuesThrough } from "./forms";
import { checkClassTest } from "./member-uses";
import { arrivesUnwrapped, handedToPackage, injectionToken, seenWhole, untracked, type Obstacle } from "./obstacles";
import type { Findings } from "./survey";

/** Whether a call is the adapter's, and unwraps this type. */
function unwraps(findings: Findings, call: Invocation, wrapped: WrappedType): boolean {
  const member = isServed(findings, call) ? findings.served.get(call)?.member : undefined;
  const form = member && findings.forms.get(member);
  if (!member || !form) return member !== undefined || findings.rewrappings.has(call);
  const unwrapped = valuesThrough(form, member).flatMap(([tree, way]) => marksOf(tree, way, "in"));
  return unwrapped.some((next) => next === wrapped || wrapped.bases.has(next));
}

function unseenObstacle(
  findings: Findings,
  wrapped: WrappedType,
  at: ts.Node,
  call: Invocation | undefined,
): Obstacle | undefined {
  const { checker, project, scope } = findings.boundary;
  const declaration = call && checker.getResolvedSignature(call)?.declaration;
  if (call && unwraps(findings, call, wrapped)) return undefined;
  if (!call || !declaration) return untracked(at, wrapped);
  const expected = ts.isExpression(at) ? checker.getContextualType(at) : undefined;
  const isOnAdapter =
    declaration.getSourceFile() === scope.existing?.source || (expected && isOfAdapter(findings, expected));
  if (project.isOwn(declaration)) return isOnAdapter ? undefined : untracked(at, wrapped);
  if (isGlobal(declaration) || scope.isOfPackage(declaration))
    return seenWhole(at, wrapped, `\`${call.expression.getText().replace(/^[^]*[^\w$.]\.?/, "")}\``);
  return handedToPackage(at, wrapped, packageNameOf(declaration));
}

/** Whether a type is one that an earlier run wrote. What happens to its values was looked at then. */
function isOfAdapter({ boundary }: Findings, type: ts.Type): boolean {
  const declaration = nameSymbolOf(type.getNonNullableType())?.declarations?.[0];
  return declaration !== undefined && declaration.getSourceFile() === boundary.scope.existing?.source;
}

/** Looks at one use of a wrapper that is found where its type no longer says what it is. */
function checkUse(findings: Findings, wrapped: WrappedType, use: Use): void {
  const { boundary, obstacles } = findings;
  const isLacking = (name: string): boolean => {
    const symbol = publicMemberOf(wrapped.type, name);
    return symbol ? !wrapped.members.has(symbol.name) : use.kind !== "implied";
  };
  const obstacle = use.kind === "unseen" && unseenObstacle(findings, wrapped, use.at, use.call);
  const isUntyped =
    use.kind === "member" && Boolean(boundary.checker.getTypeAtLocation(use.at).flags & ts.TypeFlags.Any);
  if (obstacle) obstacles.push(obstacle);
  else if (use.kind === "whole") obstacles.push(seenWhole(use.at, wrapped, use.how));
  else if (use.kind === "has") obstacles.push(seenWhole(use.at, wrapped, "`in`"));
  else if (use.kind === "class-test") checkClassTest(findings, wrapped, use.at);
  else if (use.kind === "called" || isUntyped || ("names" in use && use.names.some(isLacking)))
    obstacles.push(untracked(use.at, wrapped));
}

function follow(findings: Findings, start: ts.Node, { wrapped, path }: Held): void {
  const { boundary } = findings;
  const watches = (type: ts.Type): boolean =>
    boundary.wrappedIn(type).includes(wrapped) ||
    isOfAdapter(findings, type) ||
    boundary.wrappedIn(type).some((next) => wrapped.bases.has(next));
  for (const use of usesOf(boundary.project, start, { path, type: wrapped.type, watches }))
    checkUse(findings, wrapped, use);
}

/** An untyped value may be a real object, so it must not be taken for a wrapper, or compared with one. */
function checkUntyped({ boundary, obstacles }: Findings, { node, type }: TypedValue): void {
  const { checker } = boundary;
  if (!ts.isExpression(node)) return;
  const expected = typeTakenFor(checker, node, type);
  for (const wrapped of expected ? boundary.wrappedIn(expected) : []) obstacles.push(arrivesUnwrapped(node, wrapped));
}

/** Looks at a place that is declared with a wrapped type, and that code which is not seen may fill. */
function checkDeclared({ boundary, obstacles }: Findings, node: ts.Node, wrapped: WrappedType): void {
  const written = ts.findAncestor(node.parent, (next) => !ts.isTypeNode(next.parent));
  const holder = written?.parent ?? node;
  const owner = ts.isParameter(holder) && ts.isConstructorDeclaration(holder.parent) ? holder.parent.parent : holder;
  const { project, checker } = boundary;
  const isCalledByPackage =
    ts.isMethodDeclaration(holder.parent) && overriddenBy(checker, holder.parent).some((next) => !project.isOwn(next));
  if ([holder, owner].flatMap(decoratorsOf).length > 0) obstacles.push(injectionToken(node, wrapped));
  else if (isPublished(project, node) || (written && ts.isTypePredicateNode(written)) || isCalledByPackage)
    obstacles.push(arrivesUnwrapped(node, wrapped));
}

/** Runs once the members are known, since it asks which of them a wrapper would lack. */
export function checkEscapes(findings: Findings): void {
  const { boundary, obstacles, crossings } = findings;
  const { checker, scope } = boundary;
  const isOpen = ({ wrapped }: Held): boolean =>
    !boundary.isKept(wrapped) && !obstacles.some((next) => next.wrapped === wrapped && next.needs === "object");
  if (boundary.types.every((wrapped) => boundary.isKept(wrapped))) return;
  for (const [node, move] of findings.moves) if (move.kind === "type") checkDeclared(findings, node, move.wrapped);
  for (const [parameter, type] of findings.untypedParameters)
    for (const held of boundary.heldIn(type)) if (isOpen(held)) follow(findings, parameter, held);
  for (const value of scope.values) {
    const { node, type } = value;
    if (!scope.includes(node) && !findings.outside.has(node)) continue;
    if (isLoose(type) && !ts.isObjectLiteralExpression(node)) checkUntyped(findings, value);
    if (!boundary.search(type).isComplete && !directUsesOf(checker, node))
      obstacles.push(...boundary.types.map((wrapped) => untracked(node, wrapped)));
    const all = boundary.heldIn(type);
    const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    if (all.length === 0 || isLiteral || crossings.get(node)?.direction === "in") continue;
    if (scope.includes(node) && isReal(findings, node) && !crossings.has(node)) continue;
    const isUsedHere = directUsesOf(checker, node) !== undefined;
    for (const held of all) if (isOpen(held) && !(isUsedHere && held.path.length === 0)) follow(findings, node, held);
  }
}
