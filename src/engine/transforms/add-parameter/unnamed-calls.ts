// A host can be called without being named: by the language, or under another type that its owner passes for.
import { ts } from "ts-morph";
import { callOf } from "../../analysis/effects/evaluation";
import { lastingAnswers } from "../../analysis/lasting";
import { refuse } from "../../analysis/refusal";
import { filesThatSee } from "../../analysis/seers";
import { unionParts } from "../../analysis/symbols";
import { descendants, isAccess, isLookup, unwrapped } from "../../analysis/syntax";
import { flowOfWhole, flowsInside, walkFlows } from "../../analysis/types/flows";
import { mayHoldAny, typeFinder, unkeyed, type TypePart } from "../../analysis/types/holds";
import { contentsOf } from "../../analysis/types/parts";
import type { TypedProject } from "../../program/typed-project";
import { mostArguments } from "./callbacks";
import { requireNoSurplus } from "./calls";
import { nameOfHost, type FunctionHost, type Host } from "./host";

export interface ExtendedFunction {
  readonly host: Host;
  /** How many parameters it has before the new one. */
  readonly count: number;
  readonly isRequired: boolean;
  /** The expressions that name it. Those are dealt with one by one. */
  readonly mentions: readonly ts.Node[];
  /** Whether a type is that of the function or class itself. */
  isItself(type: ts.Type): boolean;
}

const advice = "Move its body into a function of its own, and try again there.";

/** The most arguments with which the language calls a member of this name. */
function implicitArguments(name: string): number | undefined {
  if (/^(then|\[Symbol\.(replace|split)\])$/.test(name)) return 2;
  if (/^(toJSON|\[Symbol\.(toPrimitive|hasInstance|match|matchAll|search)\])$/.test(name)) return 1;
  return /^(toString|valueOf|\[Symbol\.\w+\])$/.test(name) ? 0 : undefined;
}

export function requireNoImplicitCall(host: FunctionHost, count: number, isRequired: boolean): void {
  const name = nameOfHost(host);
  const given = implicitArguments(name);
  if (given === undefined || (!isRequired && given <= count)) return;
  const cause = `The language itself calls \`${name}\`, with arguments of its own choice.`;
  throw refuse("callback", host, cause, advice);
}

/** A library's own members hold no host. */
function ownPartsOf(project: TypedProject, type: ts.Type): TypePart[] {
  const { checker } = project;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  const members = type.getProperties().filter(({ declarations }) => declarations?.some((node) => project.isOwn(node)));
  return unkeyed([...contentsOf(checker, type), ...members.map((member) => checker.getTypeOfSymbol(member))]);
}

/**
 * Finds the other types under which a place that expects `target` would know the host, given a value of `type`.
 * Undefined where they are unknown.
 */
function viewFinder(
  project: TypedProject,
  { isItself }: ExtendedFunction,
  mayHoldHost: (type: ts.Type) => boolean,
): (type: ts.Type, target: ts.Type) => ts.Type[] | undefined {
  const { checker } = project;
  return (type, target) => {
    const views: ts.Type[] = [];
    const answer = walkFlows([flowOfWhole(type, target)], (flow) => {
      if (flow.from.type === flow.to.type || !mayHoldHost(flow.from.type)) return [];
      const targets = unionParts(flow.to.type);
      const parts = unionParts(flow.from.type).filter((part) => !targets.includes(part));
      if (parts.some(isItself)) views.push(...targets);
      // A cast may name a type that the value does not fit, so each alternative counts.
      return parts
        .filter((part) => !isItself(part))
        .flatMap((part) => targets.flatMap((each) => flowsInside(checker, flowOfWhole(part, each))));
    });
    return answer === "unknown" ? undefined : views;
  };
}

const isValue = (node: ts.Node): node is ts.Expression =>
  ts.isIdentifier(node)
    ? isLookup(node)
    : ts.isPropertyAccessExpression(node) ||
      ts.isElementAccessExpression(node) ||
      ts.isCallExpression(node) ||
      ts.isAwaitExpression(node);

/** `(owner as any).member` is that member all the same. */
function typeBehindCast(checker: ts.TypeChecker, node: ts.Expression): ts.Type {
  const type = checker.getTypeAtLocation(node);
  if (!(type.flags & ts.TypeFlags.Any) || !ts.isPropertyAccessExpression(node)) return type;
  const member = checker.getTypeAtLocation(unwrapped(node.expression)).getProperty(node.name.text);
  return member ? checker.getTypeOfSymbol(member) : type;
}

/** Whether the syntax leaves it open that a place expects a type of this value. */
function mayBeExpected(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isAwaitExpression(parent) || ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent))
    return mayBeExpected(parent);
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name);
  if (isAccess(parent) || ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  return !ts.isExpressionStatement(parent);
}

/** The fewest arguments that no such caller is known to exceed. */
const argumentBounds = lastingAnswers<{ most: number }>();

/** Refuses where such a caller would fill the new parameter, or leave out a required one. */
export function requireNoUnnamedCall(project: TypedProject, callee: ExtendedFunction): void {
  const bound = argumentBounds(project, callee.host, () => ({ most: Infinity }));
  if (!callee.isRequired && bound.most <= callee.count) return;
  searchUnnamedCalls(project, callee);
  bound.most = Math.min(bound.most, callee.count);
}

function searchUnnamedCalls(project: TypedProject, callee: ExtendedFunction): void {
  const { checker } = project;
  const { host, count, isRequired, mentions, isItself } = callee;
  const hostIn = typeFinder(checker, {
    matches: isItself,
    partsOf: (type) => ownPartsOf(project, type),
    stopsAtFirst: true,
  });
  const mayHoldHost = (type: ts.Type): boolean => mayHoldAny(hostIn(type));
  const viewsOf = viewFinder(project, callee, mayHoldHost);
  const isClass = ts.isClassLike(host);
  const refusal = (code: string, at: ts.Node, how: string): Error =>
    isClass
      ? refuse(
          "class-as-value",
          at,
          `Through this value, \`${nameOfHost(host)}\` ${how}.`,
          "Hand on a function that constructs it instead.",
        )
      : refuse(code, at, `Through this value, \`${nameOfHost(host)}\` ${how}.`, advice);
  const sources = filesThatSee(project, host.getSourceFile());
  for (const node of sources.flatMap((source) => descendants(source, isValue))) {
    const call = isClass ? undefined : callOf(node);
    const isExpected = mayBeExpected(node);
    if (!(call || isExpected) || mentions.includes(node) || ts.findAncestor(node, ts.isTypeNode)) continue;
    // A value's own type costs far less than the expected one, for which a call has to be resolved.
    const type = typeBehindCast(checker, node);
    if (!mayHoldHost(type)) continue;
    const target = isExpected ? checker.getContextualType(node) : undefined;
    const isCalled = call !== undefined && unionParts(type).some(isItself);
    if (isCalled) requireNoSurplus(checker, call, count);
    const views = target ? viewsOf(type, target) : [];
    if (!views) throw refusal("handed-on", node, "may be called under a type that is too large to follow");
    const signatures = views.flatMap((view) => (isClass ? view.getConstructSignatures() : view.getCallSignatures()));
    const most = signatures.length > 0 ? mostArguments(checker, signatures) : 0;
    // `new (...args: any[])` says that the arguments are the class's own.
    if (most > count && !(isClass && most === Infinity))
      throw refusal("extra-argument", node, "gets an argument that would fill the new parameter");
    if (isRequired && (isCalled || signatures.length > 0))
      throw refusal("handed-on", node, "can be called without the new argument");
  }
}
