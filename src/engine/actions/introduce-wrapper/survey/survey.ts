// Finds what an adapter has to hold. It walks the project until it finds no more wrapped types or members, and again
// after each fallback. Asked to wrap `Pool` in
//
//   import { Pool } from "pg";
//   const client = await new Pool().connect();
//   migrate(client);                                a function of another package
//
// - the scope is what stays fixed: the package, the files to move, and each mention of the package, here `Pool`
// - the boundary is what the adapter will declare. `Pool` is a wrapped type, and `connect` makes `PoolClient` one too.
//   A wrapped type or a module of functions is a surface: something that has members and gets an interface
// - a move is what a mention becomes: `new Pool()` turns into `createPool()`
// - a member's form is its signatures, as declared or as used, each value with a tree of the wrapped types in it
// - a crossing is a value that is converted outside the adapter: `migrate(unwrapPoolClient(client))`
// - widening is the use of a wrapped type as another type, which may ask for members
// - an obstacle is code that could tell a wrapper from the real object. Its type then falls back: it is kept, which
//   means real objects under the new interface, or left, which means no interface at all
import { ts } from "ts-morph";
import { objectOf, shapesIn, type Shape } from "../../../analysis/shape/shape";
import { descendants, outermost } from "../../../analysis/syntax";
import { isGlobal, nameSymbolOf, packageNameOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { marksOf, type Direction } from "../../../analysis/types/tree";
import { directUsesOf } from "../../../analysis/uses/direct";
import type { TypedValue } from "../../../analysis/uses/sources";
import { callTaking, isGathering, takesAnything } from "../../../analysis/uses/takers";
import { Boundary, type Member, type Surface, type Tree, type WrappedType } from "./boundary";
import { handBack, isReal, isServed, realTakerOf, receive } from "./crossings";
import { declaredOverloads, declaredProperty, isMethod } from "./declared";
import { checkEscapes } from "./escapes";
import { fallBack, type Choices } from "./fallback";
import { formOf, isHard, valuesThrough, type MemberForm } from "./forms";
import { isOpenGeneric } from "./hard-to-fake";
import { requireMember, useObject } from "./member-uses";
import { movesOf, type MentionChange } from "./moves";
import { arrivesUnwrapped, boundByPackage, handedToPackage, type Obstacle } from "./obstacles";
import { surveyOutside } from "./outside";
import type { SurveyScope } from "./scope";
import { instancesOf, seed } from "./seed";
import { isTypeUse, surveyTypeUse } from "./type-uses";
import { widen } from "./widening";

/** What one pass over the project has found. */
export class Findings {
  /** By the mention's node. A mention with no move stays as it is. */
  readonly moves = new Map<ts.Node, MentionChange>();
  /** The calls and `new`s of the adapter's members. */
  readonly served = new Map<ts.Node, { readonly owner: Surface; readonly member: Member }>();
  /** The expressions of the project that are converted where they stand. */
  readonly crossings = new Map<ts.Node, { readonly tree: Tree; readonly direction: Direction }>();
  /** The calls of a `wrapX` whose argument becomes a wrapper, so that they go. */
  readonly rewrappings = new Set<ts.CallExpression | ts.NewExpression>();
  /** The accesses of a member that an existing adapter gets under another name. */
  readonly renames = new Map<ts.Node, string>();
  /** The calls of an existing member that takes no type arguments. */
  readonly plainCalls = new Set<ts.Node>();
  /** Where the project gives an object of its own as a wrapped type. */
  readonly implemented = new Map<WrappedType, ts.Node>();
  /** The parameters that get a value of this type, and are declared with one that does not show its wrappers. */
  readonly untypedParameters = new Map<ts.Node, ts.Type>();
  /** The wrappers in files that are not moved. */
  readonly outside = new Set<ts.Node>();
  /** The package's functions that are passed on as values, and that the adapter forwards. */
  readonly forwardedFunctions = new Set<ts.Symbol>();
  readonly obstacles: Obstacle[] = [];

  constructor(
    readonly boundary: Boundary,
    readonly root: WrappedType | undefined,
    readonly forms: ReadonlyMap<Member, MemberForm>,
    /** The accesses and calls whose values are written as used. */
    readonly asUsed: ReadonlySet<ts.Node>,
  ) {}
}

/** Notes a pattern or loop that takes wrapped types out of one of the package's objects that is not wrapped. */
function checkTakenApart({ boundary, obstacles }: Findings, whole: ts.Type, parts: readonly ts.Node[]): void {
  const declaration = nameSymbolOf(whole)?.declarations?.[0];
  if (
    !declaration ||
    boundary.project.isOwn(declaration) ||
    isGlobal(declaration) ||
    boundary.wrappedIn(whole).length > 0
  )
    return;
  for (const part of parts)
    for (const wrapped of boundary.wrappedIn(boundary.checker.getTypeAtLocation(part)))
      obstacles.push(arrivesUnwrapped(part, wrapped));
}

/** Records what a value needs in order to have the type of the place that takes it. */
function passOn(findings: Findings, node: ts.Expression, type: ts.Type): void {
  const { boundary } = findings;
  const { checker, project } = boundary;
  const { parent } = node;
  if (handBack(findings, node, type) || isGathering(node)) return;
  const isPattern = ts.isVariableDeclaration(parent) && !parent.type;
  const expected = isPattern ? undefined : checker.getContextualType(node);
  if (!expected) return;
  const call = callTaking(node)?.call;
  const taker = type.getCallSignatures().length > 0 ? realTakerOf(findings, node) : undefined;
  const within = taker && !project.isOwn(taker) ? packageNameOf(taker) : undefined;
  const isForAdapter = call !== undefined && isServed(findings, call);
  if (isForAdapter && boundary.wrappedAmong(type).length > 0 && boundary.wrappedAmong(expected).length === 0) return;
  // A callback's result is looked at where it is returned.
  const offered = type.getCallSignatures()[0];
  if (within && offered && ts.isFunctionLike(node) && !node.type) {
    for (const wrapped of offered.parameters.flatMap((next) => boundary.wrappedIn(checker.getTypeOfSymbol(next))))
      findings.obstacles.push(arrivesUnwrapped(node, wrapped));
  } else if (taker && within && takesAnything(checker, taker, node)) {
    // It may call the function with anything, but asks nothing of the result.
    const given = type.getCallSignatures().flatMap(({ parameters }) => parameters.map(checker.getTypeOfSymbol));
    for (const wrapped of given.flatMap((next) => boundary.wrappedIn(next)))
      findings.obstacles.push(arrivesUnwrapped(node, wrapped));
    for (const wrapped of type.getCallSignatures().flatMap((next) => boundary.wrappedIn(next.getReturnType())))
      findings.obstacles.push(handedToPackage(node, wrapped, within));
    widen(findings, node, type, expected);
  } else widen(findings, node, type, expected, { isServed: isForAdapter, within });
  // A generic function asks for what its constraint does, and a spy for the member that it is told of.
  const declaration = call && call === parent ? checker.getResolvedSignature(call)?.declaration : undefined;
  const parameter = declaration?.parameters[call?.arguments?.indexOf(node) ?? -1];
  const declared =
    parameter && !isForAdapter && !ts.isRestParameter(parameter) ? checker.getTypeAtLocation(parameter) : undefined;
  if (!declared?.isTypeParameter()) return;
  widen(findings, node, type, declared);
  for (const wrapped of boundary.wrappedAmong(type))
    for (const key of call?.arguments?.filter(ts.isStringLiteralLike) ?? [])
      requireMember(findings, wrapped, key.text, key);
}

function surveyValue(findings: Findings, { node, type }: TypedValue): void {
  const { boundary } = findings;
  const { parent } = node;
  if (!(type.flags & ~(ts.TypeFlags.Any | ts.TypeFlags.Unknown))) return;
  if (ts.isObjectBindingPattern(node)) checkTakenApart(findings, type, node.elements);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    checkTakenApart(findings, type, parent.initializer.declarations);
  const uses = directUsesOf(boundary.checker, node);
  const objects = boundary.wrappedAmong(type);
  const isSpread = ts.isSpreadElement(outermost(node).parent);
  if (uses && !isSpread && boundary.wrappedIn(type).length === 0) return;
  if (isReal(findings, node) && !receive(findings, node, type)) return;
  for (const wrapped of objects) for (const use of uses ?? []) useObject(findings, wrapped, node, use);
  if ((!uses || isSpread) && ts.isExpression(node)) passOn(findings, node, type);
}

function inheritMembers(findings: Findings, wrapped: WrappedType): void {
  const { boundary } = findings;
  for (const base of boundary.types)
    if (base !== wrapped && boundary.extendsType(wrapped.type, base)) boundary.add(wrapped.bases, base);
  for (const base of wrapped.bases) {
    for (const further of base.bases) if (further !== wrapped) boundary.add(wrapped.bases, further);
    for (const { symbol, at, calls, handlings, holdings } of base.members.values()) {
      const member = requireMember(findings, wrapped, symbol.name, at);
      if (!member) continue;
      for (const call of calls.values()) boundary.addCall(member, call);
      for (const handling of handlings) boundary.add(member.handlings, handling);
      for (const holding of holdings) member.holdings.add(holding);
    }
  }
  // A promise looks for `then` in whatever it is resolved with.
  requireMember(findings, wrapped, "then", boundary.scope.source);
}

export function membersOf(owner: Surface): Member[] {
  return [...(owner.kind === "type" && owner.construction ? [owner.construction] : []), ...owner.members.values()];
}

function pass(findings: Findings): void {
  const { boundary } = findings;
  const { scope, checker } = boundary;
  movesOf(findings);
  if (boundary.types.length > 0) {
    for (const [node, symbol] of scope.implementations) {
      const wrapped = boundary.named(symbol);
      if (wrapped) findings.implemented.set(wrapped, node);
      const keys = wrapped && ts.isObjectLiteralExpression(node) ? checker.getTypeAtLocation(node).getProperties() : [];
      for (const { name } of keys) if (wrapped) requireMember(findings, wrapped, name, node);
    }
    for (const node of scope.reached.flatMap((source) => descendants(source, isTypeUse))) surveyTypeUse(findings, node);
    for (const value of scope.values) (scope.includes(value.node) ? surveyValue : surveyOutside)(findings, value);
  }
  for (const owner of boundary.surfaces) {
    if (owner.kind === "type") inheritMembers(findings, owner);
    for (const member of membersOf(owner))
      (isMethod(boundary, owner, member) ? declaredOverloads : declaredProperty)(boundary, owner, member);
  }
}

/** A generic call that stays as declared may be constrained to the real type, which no interface meets. */
function checkConstraints({ boundary, obstacles, forms }: Findings): void {
  for (const [member, form] of forms) {
    for (const { signature, parameters, calls } of form.kind === "method" ? form.overloads : []) {
      const converted = parameters.flatMap(({ tree }) => marksOf(tree));
      const isBound = signature?.typeParameters?.some((next) => next.getConstraint());
      const named = (signature?.typeParameters ?? []).flatMap((next) => boundary.wrappedIn(next));
      for (const { node, arguments: given } of isBound ? calls : []) {
        const held = given.flatMap((type) => boundary.wrappedIn(type));
        const returned = typeArgumentsOf(boundary.checker, signature?.getReturnType() ?? member.type).some(
          (next) => next.flags & ts.TypeFlags.Instantiable,
        );
        for (const wrapped of [...held.filter((next) => returned || !converted.includes(next)), ...named])
          obstacles.push(boundByPackage(node, wrapped, member.symbol.name));
      }
    }
  }
}

/** The shapes of the members that are written as used. */
export function usedShapesOf(form: MemberForm): Shape[] {
  if (form.kind === "property") return form.used ? [form.used.shape] : [];
  return form.overloads.flatMap(({ used }) => (used ? [objectOf([], [used])] : []));
}

function settled(boundary: Boundary, root: WrappedType | undefined, forms: Findings["forms"] = new Map()): Findings {
  const asUsed = [...forms].flatMap(([member, form]) => {
    const shapes = usedShapesOf(form).flatMap(shapesIn);
    const sites = shapes.flatMap((shape) => (shape.kind === "object" ? shape.calls.flatMap((call) => call.sites) : []));
    return [...sites, ...(form.kind === "property" && form.used ? member.holdings : [])];
  });
  for (;;) {
    const { revision } = boundary;
    const findings = new Findings(boundary, root, forms, new Set(asUsed));
    pass(findings);
    if (boundary.revision === revision) return findings;
  }
}

/** Decides how generic types are written, and leaves the types that an interface would do nothing for. */
function reconsider({ boundary, root, moves }: Findings): boolean {
  const { scope, choices } = boundary;
  const named = new Set([...moves.values()].flatMap((move) => ("wrapped" in move ? move.wrapped : [])));
  const hasHardMember = (wrapped: WrappedType): boolean =>
    scope.shapeMode !== "declared" &&
    scope.target.kind !== "function-type" &&
    isOpenGeneric(boundary, wrapped) &&
    !wrapped.existing &&
    [...wrapped.members.values()].some((member) => scope.shapeMode === "used" || isHard(boundary, wrapped, member));
  if (root && !choices.byInstance && hasHardMember(root) && instancesOf(scope).length > 0)
    return (choices.byInstance = true);
  const idle = boundary.types.filter(
    (wrapped) => wrapped.symbol !== root?.symbol && !named.has(wrapped) && hasHardMember(wrapped),
  );
  for (const { symbol } of idle) choices.left.set(symbol, undefined);
  return idle.length > 0;
}

/** A type with no member in use needs an interface only as a handle: one that the adapter gives and takes back. */
function leaveUnused({ boundary, root, moves, forms, crossings }: Findings): boolean {
  const passing = [...forms].flatMap(([member, form]) => valuesThrough(form, member));
  const isMade = (member: Member): boolean =>
    root !== undefined && boundary.types.some(({ construction }) => construction === member);
  const given = [...forms].flatMap(([member, form]) => (isMade(member) ? [] : valuesThrough(form, member)));
  const handedOut = new Set(given.flatMap(([tree, way]) => marksOf(tree, way, "out")));
  const needed = new Set([
    ...[...moves.values()].flatMap((move) => ("wrapped" in move ? move.wrapped : [])),
    ...passing.flatMap(([tree, way]) => marksOf(tree, way, "in")),
    ...[...crossings.values()].flatMap(({ tree, direction }) => marksOf(tree, direction, "in")),
  ]);
  const isHandle = (wrapped: WrappedType): boolean =>
    [wrapped, ...wrapped.bases].some((next) => handedOut.has(next) && (needed.has(next) || next !== wrapped));
  const isFixed = ({ symbol, existing, isInstance }: WrappedType): boolean =>
    symbol === root?.symbol || existing !== undefined || isInstance;
  const unused = boundary.types.filter((next) => next.members.size === 0 && !isFixed(next) && !isHandle(next));
  if (boundary.scope.target.kind === "function-type") return false;
  for (const { symbol } of unused) boundary.choices.left.set(symbol, undefined);
  return unused.length > 0;
}

/** Finds what the adapter has to hold and what has to change in the project, or refuses. */
export function survey(scope: SurveyScope, choices: Choices): Findings {
  for (;;) {
    const boundary = new Boundary(scope, choices);
    const first = settled(boundary, seed(boundary));
    if (reconsider(first)) continue;
    const formsNow = (): Map<Member, MemberForm> =>
      new Map(
        boundary.surfaces.flatMap((owner) =>
          membersOf(owner).map((member) => [member, formOf(boundary, owner, member)] as const),
        ),
      );
    // What is written as used changes which values are real, and that can bring more members to light.
    let [findings, revision] = [first, -1];
    while (revision !== boundary.revision) {
      revision = boundary.revision;
      findings = settled(boundary, first.root, formsNow());
    }
    if (leaveUnused(findings)) continue;
    checkConstraints(findings);
    checkEscapes(findings);
    if (!fallBack(findings)) return findings;
  }
}
