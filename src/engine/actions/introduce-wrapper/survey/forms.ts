// The form in which the adapter declares a member: as the package does, or as the project uses it.
import { ts } from "ts-morph";
import { typeOfShape } from "../../../analysis/shape/fit";
import {
  callsOf,
  objectOf,
  partsOf,
  shapesIn,
  typeParametersIn,
  type CallShape,
  type MemberShape,
  type Shape,
} from "../../../analysis/shape/shape";
import { unionParts } from "../../../analysis/symbols";
import { hasBehaviour } from "../../../analysis/types/kinds";
import { callKey, type Boundary, type Member, type Surface } from "./boundary";
import { declaredOverloads, declaredProperty, isMethod, type Overload } from "./declared";
import { isSpellable, isHardProperty, isHardOverload, isOpenGeneric } from "./hardness";
import { makeupOf, simplified, type CallMakeup, type Direction, type Makeup } from "./makeup";

export type Form =
  | { readonly kind: "method"; readonly overloads: readonly Overload[] }
  | { readonly kind: "property"; readonly makeup: Makeup; readonly used?: MemberShape };

/** With more overloads than this, a generic declaration reads better. */
const mostOverloads = 12;

function makeupOfCall(boundary: Boundary, { parameters, result }: CallShape, direction: Direction): CallMakeup {
  const inward = direction === "out" ? "in" : "out";
  return {
    parameters: parameters.map(({ shape, ...rest }) => ({ ...rest, makeup: makeupOfShape(boundary, shape, inward) })),
    result: makeupOfShape(boundary, result, direction),
  };
}

function makeupOfShape(boundary: Boundary, shape: Shape, direction: Direction): Makeup {
  const whole = { type: typeOfShape(boundary.checker, shape), shape };
  const inner = (part: Shape): Makeup => makeupOfShape(boundary, part, direction);
  if (shape.kind === "type") return { ...makeupOf(shape.type, { boundary, direction }), shape };
  const [call, ...overloads] = callsOf(shape);
  if (call && overloads.length === 0 && call.sites.length === 0)
    return simplified({ ...whole, kind: "function", call: makeupOfCall(boundary, call, direction) });
  if (shape.kind === "container") {
    const items = [inner(shape.content)] as const;
    if (shape.name.endsWith("Iterable"))
      return simplified({ ...whole, kind: "iterable", items, isAsync: shape.name === "AsyncIterable" });
    return simplified({ ...whole, kind: shape.name.endsWith("Array") ? "array" : "promise", items });
  }
  // What comes out may be an object with methods of its own, so only what goes in can be copied.
  if (shape.kind === "object" && direction === "in" && shape.calls.length === 0 && !shape.entry) {
    const fields = shape.members.map(({ name, isOptional, shape: part }) => ({
      name,
      isOptional,
      makeup: inner(part),
    }));
    return simplified({ ...whole, kind: "fields", fields: fields.filter(({ makeup }) => makeup.kind !== "plain") });
  }
  return simplified({ ...whole, kind: shape.kind === "union" ? "union" : "other", items: partsOf(shape).map(inner) });
}

function declaredForm(boundary: Boundary, owner: Surface, member: Member): Form {
  return isMethod(boundary, owner, member)
    ? { kind: "method", overloads: declaredOverloads(boundary, owner, member) }
    : { kind: "property", makeup: declaredProperty(boundary, owner, member) };
}

/** Undefined where the uses do not say all that the member has to do. */
function usedShape(boundary: Boundary, owner: Surface, member: Member, declared: Form): MemberShape | undefined {
  const { checker, ground } = boundary;
  const { symbol, type, calls, handlings, holdings } = member;
  const sites = [...calls.keys()].filter(ts.isCallExpression);
  if (
    handlings.has("taken") ||
    handlings.has("named") ||
    sites.length < calls.size ||
    sites.length + holdings.size === 0
  )
    return undefined;
  const reader = ground.reader((part) => boundary.wrappedAs(part) !== undefined);
  const overloads = declared.kind === "method" ? reader.ofCalls(type.getNonNullableType(), sites) : undefined;
  const used =
    declared.kind === "method"
      ? overloads?.length && { name: symbol.name, shape: objectOf([], overloads), isOptional: false, isWritten: false }
      : owner.members.get(callKey) !== member && reader.ofMember(symbol, [...holdings]);
  return used && typeParametersIn(checker, used.shape).length === 0 ? used : undefined;
}

/** Whether a shape would be no easier to fake: it gives the package's objects, or has to be written many times. */
function gainsNothing(boundary: Boundary, shape: Shape): boolean {
  const overloads = callsOf(shape);
  const given = overloads.length > 0 ? overloads.map(({ result }) => result) : [shape];
  const isUnfakeable = (type: ts.Type): boolean =>
    !boundary.wrappedAs(type) &&
    (boundary.ground.isObject(type) || type.getCallSignatures().some((next) => next.typeParameters));
  const leaves = given.flatMap(shapesIn).flatMap((part) => ("type" in part ? unionParts(part.type) : []));
  // A generic result that is needed whole, as a schema is, would only be frozen at the types of today's calls.
  const isWhole = (part: Shape): boolean =>
    part.kind === "type" &&
    !boundary.wrappedAs(part.type) &&
    boundary.ground.declares(part.type.symbol) &&
    overloads.some(({ sites }) =>
      sites.some((site) => boundary.checker.getResolvedSignature(site)?.declaration?.typeParameters),
    ) &&
    hasBehaviour(boundary.checker, part.type);
  return overloads.length > mostOverloads || leaves.some(isUnfakeable) || given.some(isWhole);
}

export function isHard(boundary: Boundary, owner: Surface, member: Member): boolean {
  const declared = declaredForm(boundary, owner, member);
  return declared.kind === "method"
    ? declared.overloads.some((overload) => isHardOverload(boundary, owner, overload))
    : isHardProperty(boundary, owner, member, declared.makeup);
}

export function formOf(boundary: Boundary, owner: Surface, member: Member): Form {
  const { shapeMode } = boundary.ground;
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
    return { kind: "property", used, makeup: makeupOfShape(boundary, used.shape, "out") };
  const overloads = callsOf(used.shape).map((call) => ({
    ...makeupOfCall(boundary, call, "out"),
    used: call,
    calls: call.sites.flatMap((site) => member.calls.get(site) ?? []),
  }));
  return { kind: "method", overloads };
}

/** Every value that passes through a member, with its direction. */
export function trafficOf(form: Form, member: Member): (readonly [Makeup, Direction])[] {
  if (form.kind === "method")
    return form.overloads.flatMap(({ parameters, result }) => [
      ...parameters.map(({ makeup }) => [makeup, "in"] as const),
      [result, "out"] as const,
    ]);
  return (member.handlings.has("written") ? (["out", "in"] as const) : (["out"] as const)).map((way) => [
    form.makeup,
    way,
  ]);
}
