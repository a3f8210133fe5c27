// What does this code read, change or throw?
//
//   function next() {
//     if (queue.length === 0) throw new Error("empty");     reads `queue.length`, throws
//     taken++;                                              reads a variable that changes, changes it
//     return client.send(queue.shift());                    changes `queue`; `send` is a package's: unseen
//   }
//
// It follows calls into the project's code (code-run.ts). Of the built-ins, only those that ecosystem/ lists are taken
// to change nothing. A function's own variables, and the fields of an object under construction, do not count.
// interference.ts and steadiness.ts answer from this whether code may run earlier, later or more often.
import { ts } from "ts-morph";
import { effectOfBuiltIn } from "../../ecosystem/built-ins";
import type { TypedProject } from "../../program/typed-project";
import { referencesTo } from "../references";
import { symbolAt, unionParts } from "../symbols";
import { isAccess, isLookup, isWritten } from "../syntax";
import { builtInAt, isPrinting } from "../uses/calls";
import { isBuiltIn, iteratedBy, nodesRunBy } from "./code-run";
import { expressionOf, isCall, isThis, runnerOf, type AnyCall } from "./evaluation";

export type EffectKind =
  /** It reads a property, or the contents of an object. */
  | "reads"
  /** It reads what is there to be changed: a variable that is assigned, or a collection through its methods. */
  | "reads-changing"
  | "changes"
  | "throws"
  /** It prints, schedules work, or asks the clock or chance. That has an order, but changes nothing that code reads. */
  | "outside"
  /** It runs or waits for code that cannot be followed, which may do all of these. */
  | "unseen";

export interface Effect {
  readonly kind: EffectKind;
  readonly at: ts.Node;
}

/** The assignments to a variable or property in the project. */
export function writesTo(project: TypedProject, symbol: ts.Symbol): ts.Node[] {
  const declaration = symbol.valueDeclaration;
  const isVariable = symbol.flags & ts.SymbolFlags.Variable;
  if (declaration && isVariable && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return [];
  return referencesTo(project, symbol).map(expressionOf).filter(isWritten);
}

function isLocalAt(project: TypedProject, node: ts.Node): boolean {
  const declaration = ts.isIdentifier(node) ? symbolAt(project.checker, node)?.valueDeclaration : undefined;
  return declaration !== undefined && runnerOf(declaration) === runnerOf(node);
}

/** Whether a node is part of the object under construction, which no other code has seen yet. */
export function isFresh(node: ts.Node): boolean {
  const runner = runnerOf(node);
  const isOnThis = isAccess(node) && isThis(node.expression);
  return isOnThis && (ts.isConstructorDeclaration(runner) || ts.isPropertyDeclaration(runner));
}

function isChangingVariable(project: TypedProject, node: ts.Node): boolean {
  const symbol = ts.isIdentifier(node) && isLookup(node) ? symbolAt(project.checker, node) : undefined;
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Variable) || isLocalAt(project, node)) return false;
  return writesTo(project, symbol).length > 0;
}

/** The operands that a node converts or searches, and the arguments that it gives to code which is not followed. */
function operandsLookedInto(project: TypedProject, node: ts.Node): readonly ts.Expression[] {
  if (ts.isTemplateSpan(node)) return [node.expression];
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.ExclamationToken ? [] : [node.operand];
  if (ts.isBinaryExpression(node))
    return /^([-+*/%<>]|[<>]=|in)$/.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
  if (!ts.isCallOrNewExpression(node)) return [];
  const declaration = project.checker.getResolvedSignature(node)?.declaration;
  return declaration && !project.isOwn(declaration) ? (node.arguments ?? []) : [];
}

function isSharedObject({ checker }: TypedProject, operand: ts.Expression): boolean {
  const parts = ts.isIdentifier(operand) || isAccess(operand) ? unionParts(checker.getTypeAtLocation(operand)) : [];
  return parts.some(({ flags }) => flags & ts.TypeFlags.Object);
}

/** Whether a node looks into an object without naming a property: `new Set(items)`, `{ ...options }`, `+date`. */
function readsContents(project: TypedProject, node: ts.Node): boolean {
  if (iteratedBy(node) || ts.isSpreadAssignment(node) || ts.isObjectBindingPattern(node)) return true;
  return operandsLookedInto(project, node).some((operand) => isSharedObject(project, operand));
}

function isSharedProperty(project: TypedProject, node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
  const member = ts.isPropertyAccessExpression(node) ? symbolAt(project.checker, node.name) : undefined;
  const canChange = !member || member.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Variable);
  return Boolean(canChange) && !isFresh(node);
}

function effectOfCall(project: TypedProject, call: AnyCall): EffectKind | undefined {
  if (isPrinting(call)) return "outside";
  if (!isBuiltIn(project, project.checker.getResolvedSignature(call)?.declaration)) return undefined;
  const builtIn = builtInAt(project.checker, call);
  const effect = builtIn ? effectOfBuiltIn(builtIn) : "changes";
  // `new RegExp("a")` throws always or never.
  const isFixed = ts.isCallOrNewExpression(call) && call.arguments?.every(ts.isLiteralExpression);
  return effect === "none" || (effect === "throws" && isFixed) ? undefined : effect;
}

function* kindsAt(project: TypedProject, node: ts.Node, isUnseen: boolean): Generator<EffectKind> {
  const ofCall = isCall(node) && effectOfCall(project, node);
  if (isUnseen) yield "unseen";
  if (ofCall) yield ofCall;
  if (ts.isThrowStatement(node)) yield "throws";
  if (ts.isExpression(node) && isWritten(node) && !isFresh(node) && !isLocalAt(project, node)) yield "changes";
  if (isChangingVariable(project, node)) yield "reads-changing";
  if (isSharedProperty(project, node) || readsContents(project, node)) yield "reads";
  // Code that is not seen may change the objects that it gets.
  const given = isUnseen && ts.isCallOrNewExpression(node) ? node.arguments : undefined;
  if (given?.some((argument) => isSharedObject(project, argument))) yield "changes";
}

/** They are found as they are asked for, so a caller that stops early pays for little. */
export function* effectsOf(project: TypedProject, code: readonly ts.Node[]): Generator<Effect> {
  for (const { node, isUnseen } of nodesRunBy(project, code))
    for (const kind of kindsAt(project, node, isUnseen)) yield { kind, at: node };
}

/** The first effect of one of these kinds, or the first that is unseen: that may be of any kind. */
export function findEffect(
  project: TypedProject,
  code: readonly ts.Node[],
  kinds: readonly EffectKind[],
): Effect | undefined {
  for (const effect of effectsOf(project, code))
    if (effect.kind === "unseen" || kinds.includes(effect.kind)) return effect;
  return undefined;
}
