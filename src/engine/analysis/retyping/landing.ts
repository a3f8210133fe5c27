import { ts } from "ts-morph";
import { isJavaScript } from "../../workspace/paths";
import { isOptionalMember, isPublic } from "../members";
import { refuse, type Refusal } from "../refusal";
import { alternativesOf, areAlike, contentsOf, isStandard, memberOf, viewedBy } from "../types/parts";
import { seamsBehind } from "./derived";
import { changeOf, type Flow } from "./flow";
import { slotsIn } from "./mentions";
import { originsOfDeclaration, type Origin } from "./origins";
import { passagesBetween, type Passage } from "./passages";
import { carries, describeTypes, isAmong, isClass, isProvider } from "./provider-types";
import { CALL, CONSTRUCT, INDEX, type Inferring, type Seam } from "./seam";
import { anyCarrier, declaredTypeOf, dependsOn } from "./type-parameters";

const MAX_SHELLS = 5;
const MAX_HOPS = 2;

/** A place that a value is put into. */
export interface Destination {
  readonly type: ts.Type;
  /** Where `type` comes from. Searched only if it has to change. */
  readonly origins: () => Origin[];
  /** The code that puts the value there. */
  readonly at: ts.Node;
  /** How many passages have led here. A type that holds itself opens ever more. */
  readonly hops?: number;
}

/** Makes a destination accept a value of type `source`, once the seam's interface has replaced the provider in it. */
export function land(flow: Flow, seam: Seam, source: ts.Type, destination: Destination, depth = 0): void {
  const alternatives = alternativesOf(source);
  const values = alternatives.filter((type) => isProvider(type, seam.types));
  if (values.length > 0) landValue(flow, seam, values, destination, depth > 0);
  if (depth > MAX_SHELLS || (destination.hops ?? 0) > MAX_HOPS) return;
  for (const shell of alternatives.filter((type) => !values.includes(type) && flow.carries(type, seam))) {
    for (const type of accepting(flow.checker, shell, destination.type)) {
      landShell(flow, seam, shell, { ...destination, type }, depth + 1);
    }
  }
}

/** Takes a value through a passage. `outer` gives the origins of the type that the passage's end belongs to. */
export function deliver(flow: Flow, seam: Seam, { from, to }: Passage, outer: Omit<Destination, "type">): void {
  const { declaration } = to;
  if (
    ts.isParameter(declaration) &&
    !declaration.type &&
    flow.carries(to.type, seam) &&
    isCallback(declaration.parent)
  ) {
    flow.add({ kind: "declaration", node: declaration }, seam);
    return;
  }
  // A method may take less than the one that it overrides, and what it takes then fits the interface as it is.
  const isNarrowing = (type: ts.Type): boolean =>
    !isAmong(type, seam.types) &&
    flow.checker.isTypeAssignableTo(type, from.type) &&
    !flow.checker.isTypeAssignableTo(from.type.getNonNullableType(), type);
  if (isProvider(from.type, seam.types) && alternativesOf(to.type).every(isNarrowing)) return;
  const origins = (): Origin[] => [
    ...originsOfDeclaration(flow.checker, declaration),
    ...(dependsOn(flow.checker, declaration, anyCarrier) ? outer.origins() : []),
  ];
  const at = flow.project.isOwn(declaration) ? declaration : outer.at;
  land(flow, seam, from.type, { type: to.type, origins, at, hops: (outer.hops ?? 0) + 1 });
}

function isCallback(node: ts.Node): boolean {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isObjectLiteralExpression(node.parent);
}

function accepting(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): ts.Type[] {
  const alternatives = alternativesOf(target);
  if (alternatives.length === 1) return alternatives;
  const same = alternatives.filter((type) => isAmong(type, [source]));
  return same.length > 0 ? same : alternatives.filter((type) => checker.isTypeAssignableTo(source, type));
}

function landShell(flow: Flow, seam: Seam, shell: ts.Type, destination: Destination, depth: number): void {
  const { checker } = flow;
  const expected = contentsOf(checker, destination.type);
  const isDictionary = expected.length > 0 && destination.type.getProperties().length === 0 && !isCallable(shell);
  if (!areAlike(checker, shell, destination.type) && !isStandard(checker, destination.type) && !isDictionary) {
    for (const passage of passagesBetween(checker, shell, destination.type, { withInherited: true })) {
      const isFilledIn =
        flow.carries(passage.from.type, seam) && dependsOn(checker, passage.from.declaration, anyCarrier);
      if (isFilledIn) deliver(flow, seam, passage, destination);
    }
    return;
  }
  const given = contentsOf(checker, shell);
  // A map is iterable as pairs, so its contents lie one level deeper there.
  const [first] = expected;
  const isPairs = first && checker.isTupleType(first) && given.length === 2 && !checker.isTupleType(shell);
  const targets = isPairs && !isAmong(shell, [destination.type]) ? contentsOf(checker, first) : expected;
  given.forEach((content, index) => {
    const type = checker.isTupleType(shell) && !checker.isTupleType(destination.type) ? first : targets[index];
    if (type) land(flow, seam, content, { ...destination, type }, depth);
  });
}

function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0;
}

function landValue(flow: Flow, seam: Seam, values: ts.Type[], destination: Destination, isInShell: boolean): void {
  const { checker } = flow;
  const chosen = values.flatMap((value) => leastDemanding(flow, seam, value, destination.type) ?? []);
  const parts = [...new Set(chosen)].flatMap((type) =>
    type.isIntersection() && !isAmong(type, seam.types) ? type.types : [type],
  );
  const demanding: ts.Type[] = [];
  for (const type of parts) {
    const target = type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : type;
    if (!target || !(target.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) continue;
    const viewed = viewedBy(target);
    if (viewed && isAmong(viewed, seam.types)) demanding.push(viewed);
    else if (demandsItself(flow, seam, target)) demanding.push(target);
    else satisfy(flow, seam, target, destination.at);
  }
  if (demanding.length === 0 && new Set(chosen).size > 1) requireOneFits(flow, seam, values, destination);
  if (demanding.length > 0) retypeDestination(flow, seam, demanding, destination, isInShell);
}

/** One interface for the alternatives of a union no longer tells which alternative of another union it fits. */
export function requireOneFits(
  flow: Flow,
  seam: Seam,
  values: readonly ts.Type[],
  { type, at }: Omit<Destination, "origins">,
): void {
  const takesAll = (target: ts.Type): boolean =>
    values.every((value) => flow.checker.isTypeAssignableTo(value, target));
  if (seam.types.length < 2 || alternativesOf(type).some(takesAll)) return;
  throw refuse(
    "not-common",
    at,
    `This goes where it matters which of \`${flow.nameOf(seam)}\` it is, and their common interface would not tell.`,
    "Extract the interface further along, where only common members are used.",
  );
}

/** Of the alternatives that take a value, one that can stay as it is, if there is any. */
function leastDemanding(flow: Flow, seam: Seam, value: ts.Type, target: ts.Type): ts.Type | undefined {
  const canStay = (type: ts.Type): boolean =>
    type.getProperties().some((member) => !isOptionalMember(member)) &&
    !type.isIntersection() &&
    !demandsItself(flow, seam, type) &&
    flow.checker.isTypeAssignableTo(value, type);
  const alternatives = alternativesOf(target);
  return (alternatives.length > 1 && alternatives.find(canStay)) || accepting(flow.checker, value, target)[0];
}

/** Whether a narrower interface cannot stand in for this type, or only by copying the whole provider. */
function demandsItself(flow: Flow, seam: Seam, target: ts.Type): boolean {
  if (isAmong(target, seam.types) || !target.getProperties().every(isPublic)) return true;
  if (flow.checker.isArrayType(target)) return seam.types.some((type) => flow.checker.isTypeAssignableTo(type, target));
  // A library may rely on more of its class than the declarations show.
  return isClass(target) && !target.symbol.declarations?.some((declaration) => flow.project.isOwn(declaration));
}

/** Leaves a structural type as it is: the interface gets the members that it asks for. */
function satisfy(flow: Flow, seam: Seam, target: ts.Type, at: ts.Node): void {
  for (const member of flow.checker.getPropertiesOfType(target)) {
    const key = member.escapedName as string;
    const isOffered = (type: ts.Type): boolean => memberOf(type, key) !== undefined;
    if (isOptionalMember(member) ? seam.types.every(isOffered) : seam.types.some(isOffered))
      seam.uses.push({ key, at, expected: flow.checker.getTypeOfSymbol(member) });
  }
  const isIndexed = (type: ts.Type): boolean =>
    flow.checker.getIndexInfosOfType(type).some((info) => !(info.type.flags & ts.TypeFlags.Any));
  if (isIndexed(target) && seam.types.every(isIndexed)) seam.uses.push({ key: INDEX, at });
  if (isCallable(target)) seam.uses.push({ key: CALL, at });
  if (target.getConstructSignatures().length > 0) seam.uses.push({ key: CONSTRUCT, at });
}

function retypeDestination(
  flow: Flow,
  seam: Seam,
  types: ts.Type[],
  destination: Destination,
  isInShell: boolean,
): void {
  const origins = destination.origins();
  const isInferredHere = (origin: Origin): origin is Inferring =>
    !ts.isTypeNode(origin) &&
    flow.project.isOwn(origin) &&
    !isJavaScript(origin.getSourceFile().fileName) &&
    carries(flow.checker, declaredTypeOf(flow.checker, origin), types);
  // A variable gets a type of its own. A shell may be shared, so it changes where it was made.
  const [nearest] = origins;
  if (nearest && !isInShell && isInferredHere(nearest) && isProvider(declaredTypeOf(flow.checker, nearest), types)) {
    return annotate(flow, seam, nearest, types);
  }
  for (const origin of origins.filter((each) => ts.isTypeNode(each))) {
    const slots = slotsIn(flow.project, origin, types);
    for (const slot of slots) seam.feeds.add(flow.retype(slot));
    if (slots.length > 0) return;
  }
  const inferred = origins.findLast(isInferredHere);
  if (inferred) return annotate(flow, seam, inferred, types);
  flow.postpone(() => {
    const present = seamsBehind(flow, destination.at, origins);
    if (present.length === 0) throw demandRefusal(flow, types, destination.at, origins);
    for (const other of present) seam.feeds.add(other);
  });
}

/** A declaration that infers its type from a retyped value needs no annotation. */
function annotate(flow: Flow, seam: Seam, inferred: Inferring, types: ts.Type[]): void {
  flow.postpone(() => {
    const present = flow.seamsAt(inferred, changeOf(inferred).kind);
    for (const other of present.length > 0 ? present : [flow.retype({ inferred, types })]) seam.feeds.add(other);
  });
}

function demandRefusal(flow: Flow, types: readonly ts.Type[], at: ts.Node, origins: readonly Origin[]): Refusal {
  const name = describeTypes(flow.checker, types);
  const isLibrary = (origin: Origin): boolean =>
    !flow.project.isOwn(origin) && carries(flow.checker, declaredTypeOf(flow.checker, origin), types);
  if (origins.some(isLibrary)) {
    const callee = ts.isCallExpression(at.parent) || ts.isNewExpression(at.parent) ? at.parent.expression : undefined;
    return refuse(
      "library-needs-class",
      at,
      `The value reaches library code${callee ? `, \`${callee.getText()}\`,` : ""} that demands a whole \`${name}\`.`,
      "Move such calls behind an interface (Introduce wrapper, with `style=gateway`), or move this use out to the caller.",
    );
  }
  return refuse(
    "untyped-destination",
    at,
    `The value goes where a whole \`${name}\` is expected, and no annotation there can be changed to accept less.`,
    `Write out the type of what receives it, with \`${name}\` in it, and try again.`,
  );
}
