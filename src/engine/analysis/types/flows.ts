// What flows where an A is used as a B?
//
//   const store: Store = new DiskStore();
//
// No expression says so, but what `DiskStore.load` returns now becomes the result of `Store.load`, and the argument of
// `Store.save` reaches `DiskStore.save`. Each of those is a flow, and has further flows inside it.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { mostInstances, mostOpened } from "./holds";
import { alternativesOf, areAlike, contentsOf, identityOf, restParameterOf } from "./parts";

/** `declaration` is a property, a parameter, or a signature that stands for its result. */
export interface FlowEnd {
  readonly type: ts.Type;
  readonly declaration?: ts.Declaration;
}

export interface TypeFlow {
  readonly from: FlowEnd;
  readonly to: FlowEnd;
  readonly through: "whole" | "item" | "entry" | "property" | "method" | "argument" | "result";
}

export const flowOfWhole = (from: ts.Type, to: ts.Type): TypeFlow => ({
  from: { type: from },
  to: { type: to },
  through: "whole",
});

/** Whether both ends are one member, which both types inherit. Only their type arguments may differ. */
export const isInherited = ({ from, to }: TypeFlow): boolean =>
  from.declaration !== undefined && from.declaration === to.declaration;

/** Where a function of the signature `given` is called by `expected`: arguments flow in, and the result out. */
export function flowsOfCall(given: ts.Signature, expected: ts.Signature): TypeFlow[] {
  const parameterOf = (signature: ts.Signature, index: number): FlowEnd | undefined => {
    const parameter = signature.parameters[index] ?? restParameterOf(signature);
    return parameter && { declaration: parameter.valueDeclaration, type: signature.getTypeParameterAtPosition(index) };
  };
  const resultOf = (signature: ts.Signature): FlowEnd => ({
    declaration: signature.declaration,
    type: signature.getReturnType(),
  });
  const length = Math.max(given.parameters.length, expected.parameters.length);
  const taken = Array.from({ length }, (_, index): TypeFlow[] => {
    const [from, to] = [parameterOf(expected, index), parameterOf(given, index)];
    return from && to ? [{ from, to, through: "argument" }] : [];
  });
  return [...taken.flat(), { from: resultOf(given), to: resultOf(expected), through: "result" }];
}

/** The flows through the members and entries of an object. */
export function flowsOfMembers(checker: ts.TypeChecker, from: ts.Type, to: ts.Type): TypeFlow[] {
  // The entries of a `Record` have no declaration but the mapped type.
  const mapping = to.getSymbol()?.declarations?.find(ts.isMappedTypeNode);
  const endOf = (member: ts.Symbol, fallback?: ts.Declaration): FlowEnd => ({
    declaration: member.declarations?.[0] ?? fallback,
    type: checker.getTypeOfSymbol(member),
  });
  const flows: TypeFlow[] = [];
  const add = (one: FlowEnd, other: FlowEnd, flags: ts.SymbolFlags): void =>
    void flows.push({ from: one, to: other, through: flags & ts.SymbolFlags.Method ? "method" : "property" });
  for (const { type, declaration = mapping } of checker.getIndexInfosOfType(to)) {
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) continue;
    for (const given of checker.getIndexInfosOfType(from))
      flows.push({ ...flowOfWhole(given.type, type), through: "entry" });
    for (const given of from.getProperties()) add(endOf(given), { declaration, type }, given.flags);
  }
  const members = new Map(from.getProperties().map((member) => [member.escapedName, member]));
  for (const expected of to.getProperties()) {
    const given = members.get(expected.escapedName);
    if (given) add(endOf(given), endOf(expected, mapping), given.flags | expected.flags);
  }
  return flows;
}

/** The flows between the contents of two containers, or of two instances of one generic type. */
export function flowsOfItems(checker: ts.TypeChecker, from: ts.Type, to: ts.Type): TypeFlow[] {
  const expected = contentsOf(checker, to);
  return contentsOf(checker, from).flatMap((type, index): TypeFlow[] => {
    const slot = expected[index] ?? expected[0];
    return slot ? [{ ...flowOfWhole(type, slot), through: "item" }] : [];
  });
}

function flowsOfObject(checker: ts.TypeChecker, from: ts.Type, to: ts.Type): TypeFlow[] {
  if (areAlike(checker, from, to)) return flowsOfItems(checker, from, to);
  const calls = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
    checker
      .getSignaturesOfType(to, kind)
      .flatMap((expected) => checker.getSignaturesOfType(from, kind).flatMap((given) => flowsOfCall(given, expected))),
  );
  return [...calls, ...flowsOfMembers(checker, from, to)];
}

function objectsIn(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const alternatives = alternativesOf(type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? type) : type);
  return alternatives.filter((each) => each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
}

/** The flows directly inside one. Each alternative of a union goes to those that it fits. */
export function flowsInside(checker: ts.TypeChecker, { from, to }: TypeFlow): TypeFlow[] {
  const targets = from.type === to.type ? [] : objectsIn(checker, to.type);
  return objectsIn(checker, from.type)
    .filter((one) => !targets.includes(one))
    .flatMap((one) => {
      const fitting = targets.length > 1 ? targets.filter((each) => checker.isTypeAssignableTo(one, each)) : targets;
      return fitting.flatMap((other) => flowsOfObject(checker, one, other));
    });
}

/**
 * Opens each pair of types once, the nearest first. `open` gives the flows to go on with, as `flowsInside` does.
 * The answer is "unknown" where there were too many, so that some flows were not seen.
 */
export function walkFlows<F extends TypeFlow>(
  start: readonly F[],
  open: (flow: F) => readonly F[],
): "complete" | "unknown" {
  const seen = new Map<ts.Type, Set<ts.Type>>();
  const counters = new Map<object, Map<object, { count: number }>>();
  const queue = start.map((flow) => ({ flow, outer: [] as readonly object[] }));
  let opened = 0;
  for (const { flow, outer } of queue) {
    const [from, to] = [flow.from.type, flow.to.type];
    const targets = cached(seen, from, () => new Set());
    if (targets.has(to)) continue;
    targets.add(to);
    // Two generic types may lead to ever new instances of themselves, with the same flows in each.
    const [one, other] = [from.aliasSymbol ?? identityOf(from), to.aliasSymbol ?? identityOf(to)];
    const instances = cached(
      cached(counters, one, () => new Map<object, { count: number }>()),
      other,
      () => ({ count: 0 }),
    );
    if (outer.includes(instances) && ++instances.count > mostInstances) continue;
    const inner = open(flow);
    if (inner.length > 0 && ++opened > mostOpened) return "unknown";
    const around = [...outer, instances];
    for (const next of inner) queue.push({ flow: next, outer: around });
  }
  return "complete";
}
