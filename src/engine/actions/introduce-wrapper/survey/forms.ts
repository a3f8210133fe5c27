// The form in which the adapter declares a member: as the package does, or as the project uses it.
import { ts } from "ts-morph";
import {
  callsOf,
  objectOf,
  shapeKeyOf,
  shapesIn,
  typeParametersIn,
  type MemberShape,
  type Shape,
} from "../../../analysis/shape/shape";
import { unionParts } from "../../../analysis/symbols";
import { hasBehaviour } from "../../../analysis/types/kinds";
import type { Overload } from "../../../analysis/types/overloads";
import { treeOfCall, treeOfShape } from "../../../analysis/types/read-tree";
import type { Direction } from "../../../analysis/types/tree";
import { callKey, type Boundary, type Member, type Surface, type Tree, type WrappedType } from "./boundary";
import { declaredOverloads, declaredProperty, isMethod } from "./declared";
import { isHardOverload, isHardProperty, isOpenGeneric, isSpellable } from "./hard-to-fake";

export type MemberForm =
  | { readonly kind: "method"; readonly overloads: readonly Overload<WrappedType>[] }
  | { readonly kind: "property"; readonly tree: Tree; readonly used?: MemberShape };

/** With more overloads than this, a generic declaration reads better. */
const mostOverloads = 12;

function declaredForm(boundary: Boundary, owner: Surface, member: Member): MemberForm {
  return isMethod(boundary, owner, member)
    ? { kind: "method", overloads: declaredOverloads(boundary, owner, member) }
    : { kind: "property", tree: declaredProperty(boundary, owner, member) };
}

/** Undefined where the uses do not say all that the member has to do. */
function usedShape(boundary: Boundary, owner: Surface, member: Member, declared: MemberForm): MemberShape | undefined {
  const { checker, scope } = boundary;
  const { symbol, type, calls, handlings, holdings } = member;
  const sites = [...calls.keys()].filter(ts.isCallExpression);
  if (
    handlings.has("taken") ||
    handlings.has("named") ||
    sites.length < calls.size ||
    sites.length + holdings.size === 0
  )
    return undefined;
  const reader = scope.reader({
    keeps: (part) => boundary.wrappedAs(part) !== undefined,
    isForwarded: owner.kind === "module",
  });
  const overloads = declared.kind === "method" ? reader.ofCalls(type.getNonNullableType(), sites) : undefined;
  const used =
    declared.kind === "method"
      ? overloads?.length && { name: symbol.name, shape: objectOf([], overloads), isOptional: false, isWritten: false }
      : owner.members.get(callKey) !== member && reader.ofMember(symbol, [...holdings]);
  if (!used || typeParametersIn(checker, used.shape).length > 0) return undefined;
  const isNameless = (part: Shape): boolean =>
    part.kind === "type" && boundary.wrappedIn(part.type).length === 0 && !scope.scratch.speller().tryType(part.type);
  return shapesIn(used.shape).some(isNameless) ? undefined : used;
}

/** Whether a shape would be no easier to fake: it gives the package's objects, or has to be written many times. */
function gainsNothing(boundary: Boundary, shape: Shape): boolean {
  const overloads = callsOf(shape);
  const given = overloads.length > 0 ? overloads.map(({ result }) => result) : [shape];
  const isUnfakeable = (type: ts.Type): boolean =>
    !boundary.wrappedAs(type) &&
    (boundary.scope.isObject(type) || type.getCallSignatures().some((next) => next.typeParameters));
  const leaves = given.flatMap(shapesIn).flatMap((part) => ("type" in part ? unionParts(part.type) : []));
  // A generic result that is needed whole, as a schema is, would only be frozen at the types of today's calls.
  const isWhole = (part: Shape): boolean =>
    part.kind === "type" &&
    !boundary.wrappedAs(part.type) &&
    boundary.scope.declares(part.type.symbol) &&
    overloads.some(({ sites }) =>
      sites.some((site) => boundary.checker.getResolvedSignature(site)?.declaration?.typeParameters),
    ) &&
    hasBehaviour(boundary.checker, part.type);
  // One generic overload says what these would list: each gives an instance of the same interface.
  const wrapped = new Set(given.map((part) => (part.kind === "type" ? boundary.wrappedAs(part.type) : undefined)));
  const isListing = new Set(given.map(shapeKeyOf)).size > 1 && wrapped.size === 1 && !wrapped.has(undefined);
  return isListing || overloads.length > mostOverloads || leaves.some(isUnfakeable) || given.some(isWhole);
}

export function isHard(boundary: Boundary, owner: Surface, member: Member): boolean {
  const declared = declaredForm(boundary, owner, member);
  return declared.kind === "method"
    ? declared.overloads.some((overload) => isHardOverload(boundary, owner, overload))
    : isHardProperty(boundary, owner, member, declared.tree);
}

export function formOf(boundary: Boundary, owner: Surface, member: Member): MemberForm {
  const { shapeMode } = boundary.scope;
  const declared = declaredForm(boundary, owner, member);
  // The uses of a generic type are those of several instances.
  if (shapeMode === "declared" || isOpenGeneric(boundary, owner)) return declared;
  if (shapeMode === "auto" && !isHard(boundary, owner, member)) return declared;
  const used = usedShape(boundary, owner, member, declared);
  if (!used) return declared;
  const canDeclare = (): boolean =>
    declared.kind === "property" || declared.overloads.every((overload) => isSpellable(boundary, owner, overload));
  if (shapeMode === "auto" && gainsNothing(boundary, used.shape) && canDeclare()) return declared;
  if (declared.kind === "property")
    return { kind: "property", used, tree: treeOfShape(boundary.marks, used.shape, "out") };
  const overloads = callsOf(used.shape).map((call) => ({
    ...treeOfCall(boundary.marks, call, "out"),
    used: call,
    calls: call.sites.flatMap((site) => member.calls.get(site) ?? []),
  }));
  return { kind: "method", overloads };
}

/** Every value that passes through a member, with its direction. */
export function valuesThrough(form: MemberForm, member: Member): (readonly [Tree, Direction])[] {
  if (form.kind === "method")
    return form.overloads.flatMap(({ parameters, result }) => [
      ...parameters.map(({ tree }) => [tree, "in"] as const),
      [result, "out"] as const,
    ]);
  return (member.handlings.has("written") ? (["out", "in"] as const) : (["out"] as const)).map((way) => [
    form.tree,
    way,
  ]);
}
