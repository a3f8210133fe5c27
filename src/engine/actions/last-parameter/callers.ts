// Everything that calls a host, and what it takes for each to go on working.
import { ts } from "ts-morph";
import { subclassesOf } from "../../analysis/class-family";
import { callsOfConstructor, constructorOf, usesOfClass } from "../../analysis/constructions";
import { callOf, expressionOf } from "../../analysis/evaluation";
import { signaturesOf } from "../../analysis/members";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { constructorIn, isWritten, outermost } from "../../analysis/syntax";
import { boundSymbol } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import type { PlanContext } from "../action";
import { isHandedOnOrCalled, mostArguments, wrapCallbacks } from "./callbacks";
import { isCountable, passing, requireNoSurplus, type Call } from "./calls";
import { inheritedSignature } from "./constructor";
import {
  declarationOf,
  holderOfLiteral,
  isStatic,
  isWithinReach,
  nameOfHost,
  type FunctionHost,
  type Host,
  type Rewrite,
} from "./host";
import { requireRoomForParameter, valueParameters } from "./signature";

/** A call, and the index that the new argument has in it. */
type Site = readonly [call: Call, position: number];

/** The expressions that name a host. */
export function mentionsOfHost(project: TypedProject, host: Host): ts.Node[] {
  const symbols = [...new Set([declarationOf(host), host])].flatMap((declaration) => {
    if (!declaration || (ts.isExpression(declaration) && !declaration.name)) return [];
    return (declaration.name ? symbolAt(project.checker, declaration.name) : boundSymbol(declaration)) ?? [];
  });
  return symbols.flatMap((symbol) => mentionsOf(project, symbol));
}

/** A name that is destructured, as from `await import(…)`, has the function's own type, so its uses are mentions too. */
function mentionsOf(project: TypedProject, symbol: ts.Symbol): ts.Node[] {
  return referencesTo(project, symbol).flatMap((name) => {
    const { parent } = name;
    const isTaken = ts.isBindingElement(parent) && !parent.initializer && ts.isIdentifier(parent.name);
    const local = isTaken ? symbolAt(project.checker, parent.name) : undefined;
    return local && local !== symbol ? mentionsOf(project, local) : [expressionOf(name)];
  });
}

/** Refuses where callers know the function by a type that the new parameter would not be in. */
function requireOwnType(project: TypedProject, host: FunctionHost, isRequired: boolean): void {
  const declaration = declarationOf(host) ?? host;
  const name = nameOfHost(host);
  const object = ts.isObjectLiteralExpression(declaration.parent) ? holderOfLiteral(declaration.parent) : undefined;
  const holder = object ?? declaration;
  const cast = outermost(host);
  const written = ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) ? holder.type : undefined;
  const offered = ts.isSatisfiesExpression(cast)
    ? project.checker.getTypeFromTypeNode(cast.type).getCallSignatures()
    : [];
  const isBound =
    ts.isSatisfiesExpression(cast) && (isRequired || mostArguments(project.checker, offered) > host.parameters.length);
  const asserted = ts.findAncestor(host, (node) =>
    node === holder ? "quit" : ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type),
  );
  const fixed = written ?? (asserted as ts.AssertionExpression | undefined)?.type ?? (isBound ? cast.type : undefined);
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
  if (object?.name) requireCalledByName(project, host, object.name, isRequired);
}

/** A method can also be called through another type that its object passes for, or by a key that is worked out. */
function requireCalledByName(project: TypedProject, host: FunctionHost, object: ts.Node, isRequired: boolean): void {
  const { checker } = project;
  const name = nameOfHost(host);
  const symbol = symbolAt(checker, object);
  for (const use of (symbol ? referencesTo(project, symbol) : []).map((each) => outermost(expressionOf(each)))) {
    const { parent } = use;
    const isKeyed = ts.isElementAccessExpression(parent) && !ts.isStringLiteralLike(parent.argumentExpression);
    const call = isKeyed ? callOf(parent) : undefined;
    if (call) requireNoSurplus(checker, call, valueParameters(host).length);
    const wanted = ts.isExpression(use)
      ? checker.getContextualType(use)?.getNonNullableType().getProperty(name)
      : undefined;
    const isDestructured = ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name);
    const expected = wanted && !isDestructured ? signaturesOf(checker, wanted) : [];
    if (expected.length > 0 && mostArguments(checker, expected) > valueParameters(host).length) {
      const cause = `Through this use of its object, \`${name}\` is called with an argument that the new parameter would get.`;
      throw refuse("extra-argument", use, cause, "Move its body into a function of its own, and try again there.");
    }
    if (!isRequired || !(isKeyed || (wanted && !isDestructured))) continue;
    const cause = `Through this use of its object, \`${name}\` can be called without the new argument.`;
    throw refuse("handed-on", use, cause, "Move its body into a function of its own, and try again there.");
  }
}

function functionCallers(context: PlanContext, host: FunctionHost, isRequired: boolean): [Site[], Rewrite[]] {
  requireRoomForParameter(host);
  requireOwnType(context.project, host, isRequired);
  const position = valueParameters(host).length;
  const sites: Site[] = [];
  const handedOn: ts.Node[] = [];
  for (const mention of mentionsOfHost(context.project, host).filter(isHandedOnOrCalled)) {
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
  return [sites, wrapCallbacks(context, host, handedOn, isRequired)];
}

/** A class, and the subclasses that inherit its constructor. */
export function classesConstructedAs(project: TypedProject, host: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const { implementation } = constructorOf(project.checker, host);
  const inherits = (heir: ts.ClassLikeDeclaration): boolean =>
    constructorOf(project.checker, heir).implementation === implementation;
  return [host, ...subclassesOf(project, host).filter(inherits)];
}

function classCallers({ project }: PlanContext, host: ts.ClassLikeDeclaration, isRequired: boolean): Site[] {
  const { checker } = project;
  const own = constructorIn(host);
  if (own) requireRoomForParameter(own);
  const position = own?.parameters.length ?? inheritedSignature(checker, host)?.parameters.length ?? 0;
  for (const value of classesConstructedAs(project, host).flatMap((each) => usesOfClass(project, each).values)) {
    const expected = checker.getContextualType(value);
    const signatures = expected ? unionParts(expected).flatMap((part) => part.getConstructSignatures()) : [];
    const most = mostArguments(checker, signatures);
    // `new (...args: any[])` says that the arguments are the class's own, and a call through `typeof X` is known.
    const isOwnType = expected === undefined || expected === checker.getTypeAtLocation(value);
    if (isRequired ? signatures.length === 0 || isOwnType : most <= position || most === Infinity) continue;
    const cause = `\`${value.getText()}\` is handed on here, to code that constructs it with arguments of its own choice.`;
    throw refuse("class-as-value", value, cause, "Hand on a function that constructs it instead.");
  }
  return callsOfConstructor(project, host).map((call) => [call, position]);
}

/** The rewrites with which every caller passes a new last argument. */
export function updatedCallers(context: PlanContext, host: Host): Rewrite[] {
  const [sites, wrapped] = ts.isClassLike(host)
    ? [classCallers(context, host, true), []]
    : functionCallers(context, host, true);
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
