// Decides what becomes of each wrapped type. It is forwarded where that is safe. Otherwise the project keeps the real
// object under the new interface, and failing that the type is left with the package. The type that was asked for
// cannot be left, so there the action refuses.
import { ts } from "ts-morph";
import { refuse, type Refusal } from "../../../analysis/refusal";
import { unwrapped } from "../../../analysis/syntax";
import { givesPromise, marksOf } from "../../../analysis/types/tree";
import { isHandledAtOnce } from "../../../analysis/uses/promises";
import { callbackKey, canConvert, converts } from "../../../transforms/convert-value/limits";
import { cached } from "../../../workspace/cached";
import type { Member, Surface, WrappedType } from "./boundary";
import { valuesThrough, type MemberForm } from "./forms";
import {
  hardToConvert,
  implemented,
  keptWith,
  mocked,
  mockedBothWays,
  needsWholeType,
  obstacleCodes,
  overloaded,
  unhandledPromise,
  type Obstacle,
} from "./obstacles";
import type { Findings } from "./survey";

/** What earlier surveys have decided. The next one starts from it. */
export class Choices {
  readonly kept = new Map<ts.Symbol, Obstacle>();
  /** With no obstacle where an interface would only have been of no use. */
  readonly left = new Map<ts.Symbol, Obstacle | undefined>();
  /** Whether the generic type that was asked for gets an interface for each instance in use. */
  byInstance = false;
  readonly keepsAll: boolean;
  readonly forwardsAll: boolean;

  constructor(forward: string | undefined) {
    this.keepsAll = forward === "false";
    this.forwardsAll = forward === "true";
  }
}

export const isInline = (node: ts.Expression): boolean => ts.isFunctionLike(unwrapped(node));

function formsOf({ forms }: Findings, owner: Surface): [Member, MemberForm][] {
  const members = [
    ...owner.members.values(),
    ...(owner.kind === "type" && owner.construction ? [owner.construction] : []),
  ];
  return members.flatMap((member) => {
    const form = forms.get(member);
    return form ? [[member, form] as [Member, MemberForm]] : [];
  });
}

function memberObstacles(findings: Findings, owner: Surface, member: Member, form: MemberForm): Obstacle[] {
  const { boundary } = findings;
  const { name } = member.symbol;
  const passing = valuesThrough(form, member);
  const all = passing.flatMap(([tree]) => marksOf(tree));
  // Each overload of a constructor or of a lone function becomes a function of its own.
  const isFunction = owner === boundary.functions || (owner.kind === "type" && owner.construction === member);
  if (owner.kind === "type" && !isFunction && boundary.isKept(owner))
    return all.map((wrapped) => keptWith(member.at, wrapped, owner.name));
  if (form.kind === "method" && form.overloads.length > 1 && !isFunction)
    return all.map((wrapped) => overloaded(member.at, wrapped, name));
  const stuck = passing.filter(([tree, way]) => !canConvert(boundary, tree, way)).flatMap(([tree]) => marksOf(tree));
  // A method of real objects is forwarded whole, which a function or a setter cannot be.
  if (
    stuck.length > 0 &&
    stuck.every((wrapped) => boundary.isKept(wrapped)) &&
    (isFunction || form.kind === "property")
  )
    return stuck.map((wrapped) => needsWholeType(member.at, wrapped, boundary.scope.specifier));
  if (stuck.length > 0) return all.map((wrapped) => hardToConvert(member.at, wrapped, name));
  const results = form.kind === "method" ? form.overloads.map(({ result }) => result) : [form.tree];
  const promised = results.filter(givesPromise).flatMap((result) => marksOf(result));
  const places = form.kind === "method" && !member.handlings.has("taken") ? member.calls.keys() : member.holdings;
  const isLoose = (node: ts.Node): boolean => ts.isExpression(node) && !isHandledAtOnce(boundary.project, node);
  const loose = promised.some((wrapped) => !boundary.isKept(wrapped)) ? [...places].find(isLoose) : undefined;
  return loose ? promised.map((wrapped) => unhandledPromise(loose, wrapped)) : [];
}

/** A listener that gets a stand-in in one call has to get the same in each other, or it could not be removed. */
function listenerObstacles(findings: Findings, owner: Surface): Obstacle[] {
  const { boundary } = findings;
  const { checker } = boundary;
  const byKey = new Map<string, Obstacle[]>();
  for (const [member, form] of formsOf(findings, owner)) {
    for (const { parameters, calls } of form.kind === "method" ? form.overloads : []) {
      for (const [index, { tree }] of parameters.entries()) {
        const given = calls.flatMap(({ node }) => (ts.isCallOrNewExpression(node) && node.arguments?.[index]) || []);
        const named = given.find(
          (next) => !isInline(next) && checker.getTypeAtLocation(next).getCallSignatures().length > 0,
        );
        if (!named) continue;
        const key = converts(boundary, tree, "in") ? callbackKey(checker, tree.type) : "";
        const found = marksOf(tree).map((wrapped) => hardToConvert(named, wrapped, member.symbol.name));
        cached(byKey, key, () => []).push(...found);
      }
    }
  }
  return byKey.size > 1 ? [...byKey.values()].flat() : [];
}

function typeObstacles(findings: Findings, wrapped: WrappedType): Obstacle[] {
  const { boundary, forms, crossings } = findings;
  const { scope } = boundary;
  const related = [...wrapped.bases].flatMap((base) => {
    const isOneKind = boundary.isKept(base) || boundary.isKept(wrapped) || !boundary.classOf(wrapped);
    const at =
      boundary.choices.kept.get(base.symbol)?.at ??
      boundary.choices.kept.get(wrapped.symbol)?.at ??
      scope.target.mention.node;
    return isOneKind ? [keptWith(at, base, wrapped.name), keptWith(at, wrapped, base.name)] : [];
  });
  const own = findings.implemented.get(wrapped);
  const passing = [
    ...[...forms].flatMap(([member, form]) => valuesThrough(form, member)),
    ...[...crossings.values()].map(({ tree, direction }) => [tree, direction] as const),
  ];
  const goesBack = passing.some(([tree, way]) => marksOf(tree, way, "in").includes(wrapped));
  // No check on the way back could tell what a mock gave from a fake.
  const isIdle = goesBack && wrapped.symbol !== findings.root?.symbol;
  const ofMock = scope.mock && !wrapped.existing ? [(isIdle ? mockedBothWays : mocked)(scope.mock.at, wrapped)] : [];
  return [...related, ...(own && goesBack ? [implemented(own, wrapped)] : []), ...ofMock];
}

function refusalOf({ code, at, cause, advice }: Obstacle): Refusal {
  return refuse(code, at, cause, advice);
}

/** Records the choices that a survey calls for, or refuses. True if there are new ones, and so a new survey is due. */
export function fallBack(findings: Findings): boolean {
  const { boundary, root } = findings;
  const { choices, scope } = boundary;
  const rank = ({ code }: Obstacle): number => obstacleCodes.indexOf(code) + 1 || obstacleCodes.length + 1;
  const obstacles = [
    ...findings.obstacles.toSorted((a, b) => rank(a) - rank(b)),
    ...boundary.surfaces.flatMap((owner) => [
      ...formsOf(findings, owner).flatMap(([member, form]) => memberObstacles(findings, owner, member, form)),
      ...listenerObstacles(findings, owner),
    ]),
    ...boundary.types.flatMap((wrapped) => typeObstacles(findings, wrapped)),
  ].filter(({ needs, wrapped }) => needs !== "object" || !boundary.isKept(wrapped));
  const isFixed = ({ symbol, existing }: WrappedType): boolean => symbol === root?.symbol || existing !== undefined;

  // A type that is left takes its obstacles with it, so those are dealt with first.
  const hard = obstacles.filter(({ needs }) => needs !== "object");
  const toLeave = hard.filter(
    ({ needs, wrapped }) => !isFixed(wrapped) && (needs === "type" || !root || boundary.isKept(wrapped)),
  );
  for (const obstacle of toLeave.toReversed()) choices.left.set(obstacle.wrapped.symbol, obstacle);
  if (toLeave.length > 0) return true;
  const isOfClassTest = ({ code, wrapped }: Obstacle): boolean =>
    code === "instanceof" && hard.some((next) => next.wrapped === wrapped);
  const soft = obstacles.filter((next) => next.needs === "object" && !isOfClassTest(next));
  const unavoidable = hard.find(({ wrapped }) => isFixed(wrapped)) ?? (soft.length === 0 ? hard[0] : undefined);
  if (unavoidable) throw refusalOf(unavoidable);
  const [first] = soft;
  if (first && choices.forwardsAll) throw refusalOf(hard[0] ?? first);
  const settled = soft.find(({ wrapped }) => wrapped.existing);
  if (settled)
    throw refusalOf({
      ...settled,
      advice: "The package's adapter forwards it already. Give this use an adapter of its own with `file`.",
    });
  // Data has an interface only so that the objects in it can be converted.
  const named = new Set([...findings.moves.values()].flatMap((move) => ("wrapped" in move ? move.wrapped : [])));
  const data = soft.filter(({ wrapped: next }) => !isFixed(next) && !named.has(next) && !scope.isObject(next.type));
  for (const { wrapped } of data) choices.left.set(wrapped.symbol, undefined);
  if (data.length > 0) return true;
  for (const obstacle of soft.toReversed()) choices.kept.set(obstacle.wrapped.symbol, obstacle);
  return soft.length > 0;
}
