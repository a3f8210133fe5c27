// Everything that calls a host, and what it takes for each to go on working.
import { ts } from "ts-morph";
import { instanceTypeOf, subclassesOf } from "../../analysis/class-family";
import { callsOfConstructor, constructorOf, symbolOfClass, usesOfClass } from "../../analysis/constructions";
import { callOf, expressionOf } from "../../analysis/effects/evaluation";
import { calledByFramework, frameworkRoleOf } from "../../analysis/framework-callers";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { standsIn, stubsIn } from "../../analysis/stubs";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { isAssignment, constructorIn, isWritten, outermost, type Call } from "../../analysis/syntax";
import { mayBeCalledFrom } from "../../analysis/uses/direct";
import { isComponentInstance } from "../../ecosystem/react";
import { boundSymbol } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import type { Snapshot } from "../../workspace/snapshot";
import type { PlanContext } from "../context";
import { shownStub } from "../mocks/mocks";
import { requireNoAddedArgument, requireUnreadLength } from "./arity";
import { mostArguments, renderedByFramework, wrapCallbacks } from "./callbacks";
import { isCountable, passing, requireNoSurplus } from "./calls";
import { inheritedSignature } from "./constructor";
import {
  declarationOf,
  holderOfLiteral,
  isJsxComponent,
  isStatic,
  isWithinReach,
  nameOfHost,
  type FunctionHost,
  type Host,
  type Rewrite,
} from "./host";
import { isOwnerHandedOn } from "./owners";
import { requireRoomForParameter, valueParameters } from "./signature";
import { requireNoImplicitCall, requireNoUnnamedCall } from "./unnamed-calls";
import { requireNoUntypedConstruction } from "./untyped-constructions";

/** A call, and the index that the new argument has in it. */
type Site = readonly [call: Call, position: number];

/** The expressions that name a host. */
export function mentionsOfHost(project: TypedProject, host: Host): ts.Node[] {
  const symbols = [...new Set([declarationOf(host), host])].flatMap((declaration) => {
    if (!declaration || (ts.isExpression(declaration) && !declaration.name)) return [];
    return (declaration.name ? symbolAt(project.checker, declaration.name) : boundSymbol(declaration)) ?? [];
  });
  return [...new Set(symbols.flatMap((symbol) => mentionsOf(project, symbol)))];
}

/** A member that is destructured has the function's own type, so its uses are mentions too. */
function mentionsOf(project: TypedProject, symbol: ts.Symbol): ts.Node[] {
  return referencesTo(project, symbol).flatMap((name) => {
    const { parent } = name;
    const isTaken = ts.isBindingElement(parent) && !parent.initializer && ts.isIdentifier(parent.name);
    const local = isTaken ? symbolAt(project.checker, parent.name) : undefined;
    if (!local) return [expressionOf(name)];
    // What is taken from a `require` is an import, so its uses are among the references already.
    return local === symbol ? [] : mentionsOf(project, local);
  });
}

/** The annotation or cast by which callers know a function, in place of its own signature. */
export function fixedTypeOf(host: FunctionHost): ts.TypeNode | undefined {
  const declaration = declarationOf(host) ?? host;
  const object = ts.isObjectLiteralExpression(declaration.parent) ? holderOfLiteral(declaration.parent) : undefined;
  const holder = object ?? declaration;
  const written = ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) ? holder.type : undefined;
  const asserted = ts.findAncestor(host, (node) =>
    node === holder ? "quit" : ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type),
  );
  return written ?? (asserted as ts.AssertionExpression | undefined)?.type;
}

/** Refuses where callers know the function by a type that the new parameter would not be in. */
function requireOwnType(project: TypedProject, host: FunctionHost, isRequired: boolean): void {
  const declaration = declarationOf(host) ?? host;
  const name = nameOfHost(host);
  const cast = outermost(host);
  const offered = ts.isSatisfiesExpression(cast)
    ? project.checker.getTypeFromTypeNode(cast.type).getCallSignatures()
    : [];
  const isBound =
    ts.isSatisfiesExpression(cast) && (isRequired || mostArguments(project.checker, offered) > host.parameters.length);
  const fixed = fixedTypeOf(host) ?? (isBound ? cast.type : undefined);
  if (fixed) {
    const cause = `\`${name}\` has its type from \`${fixed.getText()}\`, which has no room for another parameter.`;
    throw refuse("fixed-type", fixed, cause, "Move its body into a function of its own, and try again there.");
  }
  const heirs = ts.isClassLike(declaration.parent) ? subclassesOf(project, declaration.parent) : [];
  const override = heirs
    .flatMap((heir) => heir.members)
    .find((each) => isStatic(each) && each.name?.getText() === name);
  const isLonger = override && (!ts.isFunctionLike(override) || override.parameters.length > host.parameters.length);
  if (override && (isRequired || isLonger)) {
    const cause = `A subclass overrides \`${name}\`, and its parameters would no longer match.`;
    throw refuse("override", override, cause, "Rename the override, or move the shared code into a function.");
  }
}

export function requireNoFrameworkCall(snapshot: Snapshot, host: ts.Node): void {
  const role = frameworkRoleOf(snapshot, host);
  if (role) throw calledByFramework(host, declarationOf(host)?.name?.getText(), role);
}

function functionCallers(context: PlanContext, host: FunctionHost, isRequired: boolean): [Site[], Rewrite[]] {
  requireNoFrameworkCall(context.snapshot, host);
  if (isJsxComponent(host)) throw renderedByFramework(host, host);
  requireRoomForParameter(host);
  requireOwnType(context.project, host, isRequired);
  const position = valueParameters(host).length;
  const sites: Site[] = [];
  const handedOn: ts.Node[] = [];
  const mentions = mentionsOfHost(context.project, host);
  requireNoAddedArgument(context.project, host);
  if (isRequired) requireUnreadLength(context.project, host, mentions);
  // `exports.f = f` gives the function a second name, whose uses are among the mentions.
  const isExporting = ({ parent }: ts.Node): boolean =>
    isAssignment(parent) && mentions.includes(parent.left) && mentions.includes(parent.right);
  for (const mention of mentions.filter((each) => mayBeCalledFrom(each) && !isExporting(each))) {
    if (isWritten(mention)) {
      const cause = `\`${nameOfHost(host)}\` is replaced here by another function.`;
      throw refuse("reassigned", mention, cause, "Give the function a name of its own that is never assigned.");
    }
    const { parent } = outermost(mention);
    const direct = callOf(mention);
    const indirect = ts.isPropertyAccessExpression(parent) && parent.name.text === "call" ? callOf(parent) : undefined;
    if (direct) sites.push([direct, position]);
    else if (indirect) sites.push([indirect, position + 1]);
    else handedOn.push(mention);
  }
  const declaration = declarationOf(host) ?? host;
  if (ts.isObjectLiteralExpression(declaration.parent) || ts.isClassLike(declaration.parent))
    requireNoImplicitCall(host, position, isRequired);
  if (isOwnerHandedOn(context.project, declaration)) {
    const own = context.project.checker.getTypeAtLocation(declaration.name ?? host);
    const isItself = (type: ts.Type): boolean => type.symbol !== undefined && type.symbol === own.symbol;
    requireNoUnnamedCall(context.project, { host, count: position, isRequired, mentions, isItself });
  }
  return [sites, wrapCallbacks(context, host, handedOn, isRequired)];
}

/** A class, and the subclasses that inherit its constructor. */
export function classesConstructedAs(project: TypedProject, host: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const { implementation } = constructorOf(project.checker, host);
  const inherits = (heir: ts.ClassLikeDeclaration): boolean =>
    constructorOf(project.checker, heir).implementation === implementation;
  return [host, ...subclassesOf(project, host).filter(inherits)];
}

/** The index of a new last argument of a class's constructor. Refuses where there is no room for one. */
export function constructorPosition({ checker }: TypedProject, host: ts.ClassLikeDeclaration): number {
  const own = constructorIn(host);
  if (own) requireRoomForParameter(own);
  return own?.parameters.length ?? inheritedSignature(checker, host)?.parameters.length ?? 0;
}

function classCallers({ project }: PlanContext, host: ts.ClassLikeDeclaration, isRequired: boolean): Site[] {
  const { checker } = project;
  if (isComponentInstance(instanceTypeOf(checker, host))) throw renderedByFramework(host, host.name ?? host);
  const position = constructorPosition(project, host);
  const classes = classesConstructedAs(project, host);
  const values = classes.flatMap((each) => usesOfClass(project, each).values);
  requireNoAddedArgument(project, host);
  if (isRequired) requireUnreadLength(project, host, mentionsOfHost(project, host));
  for (const value of values) {
    const expected = checker.getContextualType(value);
    const signatures = expected ? unionParts(expected).flatMap((part) => part.getConstructSignatures()) : [];
    const most = mostArguments(checker, signatures);
    // `new (...args: any[])` says that the arguments are the class's own, and a call through `typeof X` is known.
    const isOwnType = expected === undefined || expected === checker.getTypeAtLocation(value);
    if (isRequired ? signatures.length === 0 || isOwnType : most <= position || most === Infinity) continue;
    const cause = `\`${value.getText()}\` is handed on here, to code that constructs it with arguments of its own choice.`;
    throw refuse("class-as-value", value, cause, "Hand on a function that constructs it instead.");
  }
  if (isRequired) requireNoUntypedConstruction(project, host, values);
  if (values.length > 0 || classes.some((each) => isOwnerHandedOn(project, declarationOf(each) ?? each))) {
    const types = classes.map((each) => checker.getTypeOfSymbol(symbolOfClass(checker, each)));
    const isItself = (type: ts.Type): boolean => types.includes(type);
    requireNoUnnamedCall(project, { host, count: position, isRequired, mentions: values, isItself });
  }
  return callsOfConstructor(project, host).map((call) => [call, position]);
}

/** A test that mocks the host may say which arguments it expects. */
function noteMocksOf({ snapshot, draft }: PlanContext, host: Host): void {
  const name = nameOfHost(host);
  for (const stub of stubsIn(snapshot).filter((each) =>
    standsIn(each, [{ module: host.getSourceFile().fileName, name }]),
  ))
    draft.note(`${shownStub(snapshot, stub)} mocks \`${name}\`, which now gets one more argument.`);
}

/** The rewrites with which every caller passes a new last argument. */
export function updatedCallers(context: PlanContext, host: Host): Rewrite[] {
  const [sites, wrapped] = ts.isClassLike(host)
    ? [classCallers(context, host, true), []]
    : functionCallers(context, host, true);
  noteMocksOf(context, host);
  return [...sites.map((site) => passing(context.project.checker, ...site)), ...wrapped];
}

/**
 * Makes sure that no caller fills a new optional parameter by accident. Returns the rewrites with which a function
 * passes it on to itself.
 */
export function keepCallers(context: PlanContext, host: Host): Rewrite[] {
  const { checker } = context.project;
  const [sites, wrapped] = ts.isClassLike(host)
    ? [classCallers(context, host, false), []]
    : functionCallers(context, host, false);
  for (const site of sites) requireNoSurplus(checker, ...site);
  for (const { at, edits } of wrapped) for (const edit of edits("")) context.draft.file(at).edit(edit);
  const recursive = sites.filter(
    ([call]) => !ts.isClassLike(host) && isWithinReach(host, call) && isCountable(checker, call),
  );
  return recursive.map((site) => passing(checker, ...site));
}
