// May a variable or property be read earlier, later or less often than the code says?
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { ancestorsOf } from "../class-family";
import { lastNameOf, stepsOf, type NamePath } from "../name-paths";
import { symbolAt } from "../symbols";
import { isWritten } from "../syntax";
import { mayBeObject } from "../uses/paths";
import { thisExpressionsOf } from "../uses/trail";
import { usesOf, usesOfSymbol, type Use } from "../uses/uses";
import { nodesRunBy } from "./code-run";
import { writesTo } from "./effects";
import { evaluatedBefore, isEvaluatedOnce, runnerOf } from "./evaluation";
import { canGoFirst, mayChangeAnything, mayRun } from "./interference";

/** What can change a path's value: assignments in the project, anything at all, or the very reading of a getter. */
export type Changers = readonly ts.Node[] | "anything" | "reading";

/** Whether a property of an object may be set by code that is not seen, or under another type of the object. */
function isSetElsewhere(project: TypedProject, { expression, name }: ts.PropertyAccessExpression): boolean {
  const holder = symbolAt(project.checker, ts.isPropertyAccessExpression(expression) ? expression.name : expression);
  const member = symbolAt(project.checker, name);
  const sets = (use: Use): boolean => {
    if (use.kind === "unseen") return !use.isExported;
    // A copy shares the objects in it.
    if (use.kind === "whole" && mayBeObject(project.checker.getTypeAtLocation(name))) return true;
    if (use.kind !== "whole" && !(use.kind === "member" && use.names.includes(name.text))) return false;
    const isOwnName = ts.isPropertyAccessExpression(use.at) && symbolAt(project.checker, use.at.name) === member;
    return isWritten(use.at) && !isOwnName;
  };
  if (holder && usesOfSymbol(project, holder, expression).some(sets)) return true;
  // The object's own methods have it as `this`, and may hand that on or give it another type.
  const owner = project.checker.getTypeAtLocation(expression).symbol?.valueDeclaration;
  if (!owner || !(ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner))) return false;
  return [owner, ...(ts.isClassLike(owner) ? ancestorsOf(project.checker, owner) : [])]
    .flatMap(thisExpressionsOf)
    .some((self) => !ts.isConstructorDeclaration(runnerOf(self)) && usesOf(project, self).some(sets));
}

function isReadonly(declaration: ts.Declaration): boolean {
  const assertion = ts.findAncestor(declaration, ts.isAssertionExpression);
  const isConstant = assertion !== undefined && ts.isConstTypeReference(assertion.type);
  return isConstant || Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
}

function changesUnseen(
  project: TypedProject,
  access: ts.PropertyAccessExpression,
  symbol: ts.Symbol | undefined,
): boolean {
  const declaration = symbol?.valueDeclaration;
  if (symbol && declaration && project.isOwn(declaration) && !declaration.getSourceFile().isDeclarationFile) {
    if (symbol.flags & ts.SymbolFlags.Accessor) return true;
    return !isReadonly(declaration) && isSetElsewhere(project, access);
  }
  // A library's numbers and strings change by themselves: `window.innerWidth`, `list.length`.
  return !(project.checker.getTypeAtLocation(access).flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
}

function isWork(node: ts.Node): boolean {
  const isMade = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  return (
    isMade || ts.isCallLikeExpression(node) || ts.isThrowStatement(node) || (ts.isExpression(node) && isWritten(node))
  );
}

/** Whether a member's getter does more than look values up, so that it matters when and how often it is read. */
export function isComputedOnRead(project: TypedProject, member: ts.Symbol): boolean {
  const bodies = member.declarations?.filter(ts.isGetAccessor).flatMap(({ body }) => body ?? []) ?? [];
  for (const { node, isUnseen } of nodesRunBy(project, bodies)) if (isUnseen || isWork(node)) return true;
  return false;
}

/** The member that a step reads where its object's annotation has another: that of `impl` in `const view: View = impl`. */
function memberBehind({ checker }: TypedProject, step: NamePath): ts.Symbol[] {
  if (!ts.isPropertyAccessExpression(step)) return [];
  const holder = symbolAt(checker, step.expression)?.valueDeclaration;
  const value = holder && ts.isVariableDeclaration(holder) && holder.type ? holder.initializer : undefined;
  const member = value && checker.getTypeAtLocation(value).getProperty(step.name.text);
  return member ? [member] : [];
}

export function changersOf(project: TypedProject, path: NamePath): Changers {
  const behind = stepsOf(path).flatMap((step) => memberBehind(project, step));
  const named = stepsOf(path).flatMap((step) => symbolAt(project.checker, lastNameOf(step)) ?? []);
  if ([...named, ...behind].some((member) => isComputedOnRead(project, member))) return "reading";
  if (behind.some(({ flags }) => flags & ts.SymbolFlags.Accessor)) return "anything";
  const isInitial = (write: ts.Node): boolean =>
    ts.isConstructorDeclaration(runnerOf(write)) && write.getText().startsWith("this.");
  const writes = behind.flatMap((member) => writesTo(project, member));
  for (const step of stepsOf(path)) {
    const symbol = symbolAt(project.checker, lastNameOf(step));
    const flags = symbol?.flags ?? ts.SymbolFlags.Property;
    if (!(flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.PropertyOrAccessor))) continue;
    const isProperty = ts.isPropertyAccessExpression(step) && !(flags & ts.SymbolFlags.Variable);
    if (isProperty && changesUnseen(project, step, symbol)) return "anything";
    if (symbol?.declarations?.length) writes.push(...writesTo(project, symbol));
  }
  return writes.filter((write) => !isInitial(write));
}

export function neverChanges(changers: Changers): boolean {
  return typeof changers !== "string" && changers.length === 0;
}

/** Whether each mention gets what `runner` would get at its start. */
export function holdsStill(
  project: TypedProject,
  changers: Changers,
  runner: ts.Node,
  mentions: readonly ts.Node[],
): boolean {
  if (neverChanges(changers)) return true;
  const { body, asteriskToken, parameters } = runner as ts.FunctionLikeDeclaration;
  if (!body || asteriskToken || mentions.some((mention) => runnerOf(mention) !== runner || mention.pos < body.pos))
    return false;
  // A caller's argument is evaluated before the default values of the other parameters.
  const earlier = [...parameters, ...mentions.flatMap((mention) => evaluatedBefore(mention, body))];
  if (changers === "reading") {
    const [only, second] = mentions;
    return !!only && !second && isEvaluatedOnce(only, body) && canGoFirst(project, only, earlier);
  }
  return changers === "anything" ? !mayChangeAnything(project, earlier) : !mayRun(project, earlier, changers);
}
