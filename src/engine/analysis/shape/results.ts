// Cuts a type down to what the project asks of its values.
import { ts } from "ts-morph";
import { unionOf } from "../../program/internals";
import { isOptionalMember, isPublic } from "../members";
import { isTypeReference, unionParts } from "../symbols";
import { alternativesOf, contentsOf, isThenable } from "../types/parts";
import { Demand, type Mark } from "./demand";
import { isEasyToWrite, isPlatformType, isPrimitive, isTypeParameter } from "./effort";
import type { Reading } from "./reading";
import { asIs, combined, objectOf, type MemberShape, type Shape } from "./shape";
import { canWriteWhole, presentTypeOf, wholeShape } from "./whole";

const hasMark = (demands: readonly Demand[], ...marks: Mark[]): boolean =>
  demands.some((demand) => marks.some((mark) => demand.marks.has(mark)));
const namesIn = (demands: readonly Demand[]): string[] => [
  ...new Set(demands.flatMap((each) => [...each.members.keys()])),
];
const ofMember = (demands: readonly Demand[], name: string): Demand[] =>
  demands.flatMap((each) => each.members.get(name) ?? []);
const isCalled = (demands: readonly Demand[]): boolean => demands.some(({ calls }) => calls.size > 0);
const expectedIn = (demands: readonly Demand[]): ts.Type[] => [
  ...new Set(demands.flatMap((each) => [...each.expected])),
];

/** What only passes from one member of a package to another, and has no type to write, is `unknown` at both. */
function isNeededWhole(reading: Reading, type: ts.Type, demands: readonly Demand[]): boolean {
  if (hasMark(demands, "whole", "written")) return true;
  return hasMark(demands, "handed-back") && (reading.isForwarded === true || canWriteWhole(reading, type));
}

export function cut(reading: Reading, type: ts.Type, demands: readonly Demand[]): Shape {
  if (isPrimitive(type) || isTypeParameter(type) || reading.keeps?.(type)) return asIs(type);
  if (type.flags & ts.TypeFlags.Any) return cutAny(reading, type, demands);
  const { checker } = reading;
  const objects = unionParts(type).filter((part) => !isPrimitive(part));
  const primitives = unionParts(type).filter(isPrimitive);
  const isMany = objects.length > 1;
  if (isMany && isNeededWhole(reading, type, demands)) return wholeShape(reading, type);
  const shapes = objects.map((part) => cutObject(reading, part, demands));
  if (shapes.every((shape) => shape === undefined)) {
    if (primitives.length === 0) return asIs(checker.getUnknownType());
    return combined("union", [asIs(checker.getNonPrimitiveType()), asIs(unionOf(checker, primitives))]);
  }
  // Only its own type tells an alternative that nothing is asked of from the others.
  const told = objects.map((part, index) => shapes[index] ?? distinguishing(reading, part));
  if (told.every((shape, index) => shape.kind === "type" && shape.type === objects[index]) && reading.canName(type))
    return asIs(type);
  const rest = primitives.length > 0 ? [asIs(unionOf(checker, primitives))] : [];
  return combined("union", [...withTagsJoined(checker, told), ...rest]);
}

/** An alternative by one member that it is sure to have. */
function distinguishing(reading: Reading, type: ts.Type): Shape {
  const member = type
    .getProperties()
    .find((each) => isPublic(each) && !isOptionalMember(each) && isPrimitive(reading.checker.getTypeOfSymbol(each)));
  if (!member) return wholeShape(reading, type);
  const shape = asIs(reading.checker.getTypeOfSymbol(member));
  return objectOf([{ name: member.name, shape, isOptional: false, isWritten: false }]);
}

/** `{ type: "a" } | { type: "b" }` as `{ type: "a" | "b" }`. */
function withTagsJoined(checker: ts.TypeChecker, shapes: readonly Shape[]): Shape[] {
  const tagOf = (shape: Shape): (MemberShape & { type: ts.Type }) | undefined => {
    const [only, ...others] = shape.kind === "object" && shape.calls.length === 0 ? shape.members : [];
    const isTag =
      only?.shape.kind === "type" && others.length === 0 && !only.isOptional && isPrimitive(only.shape.type);
    return isTag ? { ...only, type: only.shape.type } : undefined;
  };
  return shapes.map((shape) => {
    const tag = tagOf(shape);
    if (!tag) return shape;
    const types = shapes.flatMap((other) => tagOf(other) ?? []).filter(({ name }) => name === tag.name);
    return objectOf([
      {
        ...tag,
        shape: asIs(
          unionOf(
            checker,
            types.map(({ type }) => type),
          ),
        ),
      },
    ]);
  });
}

/** What a package leaves untyped has the type that the project takes it for. */
function cutAny(reading: Reading, any: ts.Type, demands: readonly Demand[]): Shape {
  const { checker } = reading;
  const expected = narrowest(checker, expectedIn(demands));
  const names = namesIn(demands);
  const isOpen =
    isCalled(demands) || demands.some(({ ofElement }) => ofElement) || names.some((name) => /^\d/.test(name));
  const hasMethods = names.some((name) => isCalled(ofMember(demands, name)));
  const [only] = expected;
  if (only && expected.length === 1 && names.every((name) => only.getProperty(name))) return wholeShape(reading, only);
  if (isOpen || hasMethods || hasMark(demands, "whole") || (expected.length > 1 && expected.some(isPrimitive)))
    return asIs(any);
  const members = names.map((name) => ({
    name,
    shape: cutAny(reading, any, ofMember(demands, name)),
    isOptional: false,
    isWritten: hasMark(ofMember(demands, name), "written"),
  }));
  // Half a description would fix today's fields, and still leave an `any`.
  if (members.some(({ shape }) => shape.kind === "type" && shape.type === any)) return asIs(any);
  const parts = [
    ...expected.map((type) => wholeShape(reading, type)),
    ...(names.length > 0 ? [objectOf(members)] : []),
  ];
  return parts.length > 0 ? combined("intersection", parts) : asIs(checker.getUnknownType());
}

/** Those of some types that no other one implies. */
function narrowest(checker: ts.TypeChecker, types: readonly ts.Type[]): ts.Type[] {
  return types.reduce<ts.Type[]>(
    (kept, type) =>
      kept.some((other) => checker.isTypeAssignableTo(other, type))
        ? kept
        : [...kept.filter((other) => !checker.isTypeAssignableTo(type, other)), type],
    [],
  );
}

/** What the demands of a container imply for its contents. */
function ofContents(demands: readonly Demand[], expected: readonly (ts.Type | undefined)[]): Demand {
  const inner = new Demand();
  for (const mark of ["whole", "handed-on", "handed-back"] as const) if (hasMark(demands, mark)) inner.mark(mark);
  if (hasMark(demands, "written")) inner.mark("whole");
  for (const type of expected) {
    if (type) inner.expect(type);
    else inner.mark("whole");
  }
  return inner;
}

/** Undefined where nothing is asked of it. */
function cutObject(reading: Reading, type: ts.Type, demands: readonly Demand[]): Shape | undefined {
  const { checker, project } = reading;
  if (reading.keeps?.(type)) return asIs(type);
  const expected = narrowest(
    checker,
    expectedIn(demands).flatMap((each) => {
      const taking = alternativesOf(each).filter((part) => checker.isTypeAssignableTo(type, part));
      return taking.find((part) => part === type) ?? taking[0] ?? [];
    }),
  );
  if (checker.isArrayType(type) || checker.isTupleType(type)) return cutList(reading, type, demands, expected);
  const promise = isThenable(type) ? cutPromise(reading, type, demands, expected) : undefined;
  if (promise && !namesIn(demands).some((name) => type.getProperty(name))) return promise;
  const isWhole =
    isNeededWhole(reading, type, demands) ||
    expected.some((each) => !reading.canName(each) && !reading.follower.annotations.has(each));
  if (isWhole || (hasMark(demands, "handed-on") && isEasyToWrite(project, type) && reading.canName(type)))
    return wholeShape(reading, type);
  const iteration = demands.find((demand) => demand.iteration)?.iteration;
  if (isPlatformType(project, type) && !promise) {
    const isUsed = demands.some((demand) => demand.members.size + demand.expected.size > 0 || demand.ofElement);
    if (!iteration || namesIn(demands).length + expected.length > 0 || isEasyToWrite(project, type))
      return isUsed ? wholeShape(reading, type) : undefined;
  }
  const isCovered = (name: string): boolean =>
    expected.some((each) => {
      const [given, real] = [each.getProperty(name), type.getProperty(name)];
      return given && real && checker.isTypeAssignableTo(checker.getTypeOfSymbol(given), checker.getTypeOfSymbol(real));
    });
  const own = cutMembers(reading, type, demands, isCovered);
  if (!own) return wholeShape(reading, type);
  const elements = demands.flatMap((demand) => demand.ofElement ?? []);
  const items: Shape | undefined = iteration && {
    kind: "container",
    name: iteration.isAsync && hasWellKnown(type, "asyncIterator") ? "AsyncIterable" : "Iterable",
    content: cut(reading, iteration.type, elements),
  };
  const parts = [promise, items, ...(promise ? [] : expected.map((each) => wholeShape(reading, each))), ...own].filter(
    (part) => part !== undefined,
  );
  return parts.length > 0 ? combined("intersection", parts) : undefined;
}

function hasWellKnown(type: ts.Type, name: string): boolean {
  return type.getProperties().some((member) => member.name.startsWith(`__@${name}@`));
}

/** The members and calls that are asked for, as one shape or none. Undefined where they cannot be written alone. */
function cutMembers(
  reading: Reading,
  type: ts.Type,
  demands: readonly Demand[],
  isCovered: (name: string) => boolean,
): Shape[] | undefined {
  const { checker } = reading;
  const names = namesIn(demands).filter((name) => !isCovered(name));
  const entryType = type.getStringIndexType();
  const byKey = demands.flatMap((demand) => (demand.iteration ? [] : (demand.ofElement ?? [])));
  const unlisted = names.filter((name) => !type.getProperty(name)).flatMap((name) => ofMember(demands, name));
  const isIndexed = namesIn(demands).some((name) => /^\d/.test(name) && !type.getProperty(name));
  if ((byKey.length > 0 || isIndexed) && !entryType) return undefined;
  if (entryType && byKey.length + unlisted.length > 0) {
    const all = [...byKey, ...names.flatMap((name) => ofMember(demands, name))];
    const types = [entryType, ...names.flatMap((name) => type.getProperty(name) ?? []).map(checker.getTypeOfSymbol)];
    return [{ ...objectOf([]), entry: cut(reading, unionOf(checker, types), all) }];
  }
  const listed = type.getProperties().filter(({ name }) => names.includes(name));
  const calls = isCalled(demands) ? reading.overloads(type, demands) : [];
  if (!calls || !listed.every(isPublic)) return undefined;
  const members = listed.map((member) => cutMember(reading, member, ofMember(demands, member.name)));
  return members.length + calls.length > 0 ? [objectOf(members, calls)] : [];
}

export function cutMember(reading: Reading, member: ts.Symbol, demands: readonly Demand[]): MemberShape {
  const { checker } = reading;
  const [present = checker.getUnknownType(), ...empty] = presentTypeOf(reading, member);
  const shape = cut(reading, unionOf(checker, [present, ...empty]), demands);
  const [call] = demands.flatMap(({ calls }) => [...calls.keys()]);
  const misfit = shape.kind === "type" && !reading.canName(shape.type) ? call : undefined;
  return {
    name: member.name,
    shape,
    isOptional: isOptionalMember(member),
    isWritten: hasMark(demands, "written"),
    misfit,
  };
}

function cutList(reading: Reading, type: ts.Type, demands: readonly Demand[], expected: readonly ts.Type[]): Shape {
  const { checker } = reading;
  const shared = [
    ofContents(
      demands,
      expected.map((each) => each.getNumberIndexType()),
    ),
    ...demands.flatMap((demand) => demand.ofElement ?? []),
  ];
  const contents = contentsOf(checker, type);
  if (checker.isTupleType(type)) {
    const { combinedFlags } = (type as ts.TupleTypeReference).target;
    if (combinedFlags & ~ts.ElementFlags.Required || expected.length > 0) return wholeShape(reading, type);
    const parts = contents.map((part, index) => cut(reading, part, [...shared, ...ofMember(demands, String(index))]));
    return { kind: "tuple", parts };
  }
  const positions = namesIn(demands).flatMap((name) => ofMember(demands, name));
  const content = cut(reading, contents[0] ?? checker.getUnknownType(), [...shared, ...positions]);
  return { kind: "container", name: type.symbol.name === "Array" ? "Array" : "ReadonlyArray", content };
}

function isRealPromise(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some((part) => isRealPromise(checker, part));
  const target = isTypeReference(type) ? type.target : type;
  const bases = target.isClassOrInterface() ? checker.getBaseTypes(target) : [];
  return type.symbol?.name === "Promise" || bases.some((base) => isRealPromise(checker, base));
}

/** Undefined for a query that could be awaited, but is only built further. */
function cutPromise(
  reading: Reading,
  type: ts.Type,
  demands: readonly Demand[],
  expected: readonly ts.Type[],
): Shape | undefined {
  const { checker } = reading;
  const awaited = demands.flatMap((demand) => demand.ofAwaited ?? []);
  const isReal = isRealPromise(checker, type);
  const isOnlyBuilt = namesIn(demands).some((name) => type.getProperty(name)) && expected.length === 0;
  if (awaited.length === 0 && isOnlyBuilt && !hasMark(demands, "whole")) return undefined;
  // A query that goes on to other code is needed as the query that it is.
  if (!expected.every(({ symbol }) => /^Promise(Like)?$/.test(symbol?.name ?? ""))) return wholeShape(reading, type);
  const needsMore = hasMark(demands, "promise", "whole") || expected.some(({ symbol }) => symbol.name === "Promise");
  const isFull =
    isReal || (needsMore && type.getProperty("finally") !== undefined && hasWellKnown(type, "toStringTag"));
  const inner = ofContents(
    demands,
    expected.map((each) => checker.getAwaitedType(each)),
  );
  const settled = checker.getAwaitedType(type) ?? checker.getUnknownType();
  // Of a type parameter the checker makes `Awaited<T>`, which a `Promise<T>` does not fit.
  const value = (settled.aliasSymbol?.name === "Awaited" && settled.aliasTypeArguments?.[0]) || settled;
  const content = isIgnored([...awaited, inner]) ? ignored(checker, value) : cut(reading, value, [...awaited, inner]);
  return { kind: "container", name: isFull ? "Promise" : "PromiseLike", content };
}

function ignored(checker: ts.TypeChecker, type: ts.Type): Shape {
  return asIs(type.flags & ts.TypeFlags.Void ? type : checker.getUnknownType());
}

/** Whether nothing at all is done with a value. */
export function isIgnored(demands: readonly Demand[]): boolean {
  return demands.every(
    ({ members, calls, expected, marks, ofElement, ofAwaited }) =>
      members.size + calls.size + expected.size + marks.size === 0 && !ofElement && !ofAwaited,
  );
}
