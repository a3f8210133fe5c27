// Sorts the calls of one function into as few overloads as serve them, since a fake has to serve them all at once.
import { ts } from "ts-morph";
import { parameterAt, unionOf } from "../../program/internals";
import { unionParts } from "../symbols";
import type { Call } from "../syntax";
import { contains } from "../types/holds";
import { isThenable } from "../types/parts";
import { isCallback, shapeOfGiven, shapeOfList, type Closeness } from "./arguments";
import { generalized, isUnchosen, type Choice } from "./choices";
import type { Demand } from "./demand";
import { isTypeParameter } from "./effort";
import { fits, typeOfShape } from "./fit";
import type { Reading } from "./reading";
import { isIgnored } from "./results";
import {
  asIs,
  callsOf,
  constructs,
  idOf,
  shapeKeyOf,
  objectOf,
  shapesIn,
  type CallShape,
  type ParameterShape,
  type Shape,
} from "./shape";

/** One call, with what is asked of its result. */
interface Site {
  readonly call: Call;
  readonly given: readonly ts.Expression[];
  readonly signature: ts.Signature;
  readonly demands: readonly Demand[];
}

/** Calls that can share an overload. */
interface Group {
  readonly sites: readonly Site[];
  readonly result: Shape;
  readonly choices: readonly Choice[];
}

function groupedBy<T>(items: readonly T[], keyFor: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = keyFor(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Calls can share parameters if they pass callbacks of the same kind in the same places. */
function callbackKey({ checker }: Reading, { call, given }: Site): string {
  const typesOf = (argument: ts.Expression, index: number): string =>
    isCallback(argument)
      ? `${index}:${argument.parameters.map((each) => idOf(checker.getTypeAtLocation(each))).join()};`
      : "";
  return `${call.kind} ${given.map(typesOf).join("")}`;
}

function chosenBy({ checker }: Reading, { call }: Site): ts.Type[] {
  return call.typeArguments?.map((node) => checker.getTypeFromTypeNode(node)) ?? [];
}

/** What a call gives, without the `undefined` that a `?.` before it adds. */
function ownResultOf(checker: ts.TypeChecker, { call, signature }: Site): ts.Type {
  const type = signature.getReturnType();
  if (!ts.isOptionalChain(call)) return type;
  const overloads = checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures();
  const declared = overloads.find(({ declaration }) => declaration === signature.declaration)?.getReturnType();
  const isEmpty = ({ flags }: ts.Type): boolean => Boolean(flags & ts.TypeFlags.Undefined);
  if (!declared || unionParts(declared).some((part) => isEmpty(part) || isTypeParameter(part))) return type;
  return unionOf(
    checker,
    unionParts(type).filter((part) => !isEmpty(part)),
  );
}

function resultOf(reading: Reading, site: Site, sharing: readonly Site[]): Shape {
  const { checker } = reading;
  const type = ownResultOf(checker, site);
  const demands = sharing.flatMap((each) => each.demands);
  if (reading.givesItself?.(site.call)) return { kind: "word", text: "this" };
  if (isIgnored(demands) && !isThenable(type) && !reading.keeps?.(type) && !(type.flags & ts.TypeFlags.Never))
    return asIs(checker.getVoidType());
  // What the caller has chosen is the project's word for the result.
  return reading.keeping(chosenBy(reading, site)).cut(type, demands);
}

/** One generic overload for calls that differ in their type arguments. */
function genericGroup(reading: Reading, sites: readonly [Site, ...Site[]]): Group | undefined {
  const { checker } = reading;
  const chosen = sites.map((site) => chosenBy(reading, site));
  const names = sites[0].signature.declaration?.typeParameters?.filter(ts.isTypeParameterDeclaration) ?? [];
  const choices = (chosen[0] ?? []).flatMap((first, position): Choice[] => {
    const types = chosen.flatMap((each) => each[position] ?? []);
    const isOpen = types.some((type) => type !== first || contains(checker, type, (part) => part.isTypeParameter()));
    return isOpen ? [{ name: names[position]?.name.text ?? `T${position + 1}`, position, chosen: types }] : [];
  });
  if (choices.length === 0) return undefined;
  const results = sites.map((site) => resultOf(reading, site, sites));
  const result = generalized(checker, results, choices);
  const isMentioned = ({ name }: Choice): boolean =>
    !!result && shapesIn(result).some((part) => part.kind === "word" && part.text === name);
  return result && { sites, result, choices: choices.filter(isMentioned) };
}

function groupsOf(reading: Reading, sites: readonly Site[]): Group[] {
  const formOf = (site: Site): string =>
    `${idOf(site.signature.declaration)} ${callbackKey(reading, site)} ${site.call.typeArguments?.length}`;
  return groupedBy(sites, formOf).flatMap((alike) => {
    const generic = genericGroup(reading, alike);
    if (generic) return [generic];
    return groupedBy(alike, ({ signature }) => String(idOf(signature.getReturnType()))).map((same): Group => ({
      sites: same,
      result: resultOf(reading, same[0], same),
      choices: [],
    }));
  });
}

/** A call with no type arguments needs no overload of its own where the generic one gives it the same. */
function withUnchosen(reading: Reading, groups: readonly Group[]): Group[] {
  const formOf = ({ sites: [first] }: Group): string =>
    `${first && callbackKey(reading, first)} ${idOf(first?.signature.declaration)}`;
  const hostOf = (group: Group): Group => {
    const choosesNothing = group.sites.every(({ call }) => !call.typeArguments);
    const serves = (other: Group): boolean =>
      other.choices.length > 0 &&
      formOf(other) === formOf(group) &&
      isUnchosen(other.result, group.result, other.choices);
    return (choosesNothing && groups.find(serves)) || group;
  };
  return [...new Set(groups.map(hostOf))].map((host) => ({
    ...host,
    sites: groups.filter((group) => hostOf(group) === host).flatMap(({ sites }) => sites),
  }));
}

/** Different results can come to one shape, as all do that are only awaited. */
function joinedByResult(reading: Reading, groups: readonly Group[], isAcrossOverloads: boolean): Group[] {
  const keyFor = ({ sites: [first], result }: Group): string =>
    `${first && callbackKey(reading, first)} ${isAcrossOverloads || idOf(first?.signature.declaration)} ${shapeKeyOf(result)}`;
  return groupedBy(groups, keyFor).map((same) => ({ ...same[0], sites: same.flatMap((group) => group.sites) }));
}

function parametersOf(reading: Reading, sites: readonly Site[], closeness: Closeness): ParameterShape[] | undefined {
  const longest = sites.reduce((most, site) => (site.given.length > most.given.length ? site : most));
  const parameters: ParameterShape[] = [];
  for (let position = 0; position < longest.given.length; position++) {
    const declared = parameterAt(reading.checker, longest.signature, position);
    const wanted = declared?.parameterName.replace(/^_+(?=[a-z])/i, "") ?? "options";
    const name = parameters.some((other) => other.name === wanted) ? `${wanted}${position + 1}` : wanted;
    if (declared?.isRestParameter) {
      const rest = sites.flatMap(({ given }) => given.slice(position));
      // The payloads of all events in one union would say nothing, and have to grow with each new one.
      const takesAnything =
        longest.signature.getTypeParameterAtPosition(position).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
      const shape: Shape = takesAnything
        ? { kind: "container", name: "Array", content: asIs(reading.checker.getUnknownType()) }
        : shapeOfList(reading, rest, closeness);
      return [...parameters, { name, shape, isOptional: false, isRest: true }];
    }
    const given = sites.flatMap((site) => site.given[position] ?? []);
    if (given.some(ts.isSpreadElement)) return undefined;
    const shape = shapeOfGiven(reading, given, closeness);
    parameters.push({ name, shape, isOptional: given.length < sites.length, isRest: false });
  }
  return parameters;
}

/** Two commands may each be assignable to the other. The compiler looks for a subtype first, which tells them apart. */
function areUnrelatedClasses(one: Shape, other: Shape): boolean {
  if (one.kind !== "type" || other.kind !== "type" || !one.type.isClass() || !other.type.isClass()) return false;
  return one.type !== other.type && !other.type.getBaseTypes()?.includes(one.type);
}

/** Whether the compiler would take `first` for calls that are meant for `second`. */
function captures(checker: ts.TypeChecker, first: CallShape, second: CallShape): boolean {
  if (constructs(first) !== constructs(second)) return false;
  if (first.typeParameters.length !== second.typeParameters.length && second.typeParameters.length > 0) return false;
  return second.sites.some(({ arguments: given = [] }) => {
    const least = first.parameters.filter(({ isOptional, isRest }) => !isOptional && !isRest).length;
    const takes = (_: unknown, index: number): boolean => {
      const [mine, theirs] = [first.parameters[index], second.parameters[index]];
      if (!mine || !theirs) return first.parameters.at(-1)?.isRest ?? false;
      if (callsOf(mine.shape).length > 0 && callsOf(theirs.shape).length > 0) return true;
      if (areUnrelatedClasses(mine.shape, theirs.shape)) return false;
      return fits(checker, typeOfShape(checker, theirs.shape), mine.shape);
    };
    return given.length >= least && given.every(takes);
  });
}

/** Puts each overload before those that would capture its calls. Undefined where two capture each other's. */
function inOrder(checker: ts.TypeChecker, overloads: readonly CallShape[]): CallShape[] | undefined {
  if (overloads.length === 0) return [];
  const next = overloads.find((one) => overloads.every((other) => other === one || !captures(checker, one, other)));
  const rest =
    next &&
    inOrder(
      checker,
      overloads.filter((other) => other !== next),
    );
  return next && rest && [next, ...rest];
}

export function overloadsFor(reading: Reading, callee: ts.Type, demands: readonly Demand[]): CallShape[] | undefined {
  const { checker } = reading;
  const calls = [...new Set(demands.flatMap((demand) => [...demand.calls.keys()]))];
  const sites = calls.flatMap((call): Site[] => {
    const signature = checker.getResolvedSignature(call);
    return signature
      ? [
          {
            call,
            given: call.arguments ?? [],
            signature,
            demands: demands.flatMap((demand) => demand.calls.get(call) ?? []),
          },
        ]
      : [];
  });
  if (sites.length < calls.length || sites.some(({ signature }) => checker.getTypePredicateOfSignature(signature)))
    return undefined;
  const groups = withUnchosen(reading, groupsOf(reading, sites));
  for (const closeness of ["merged", "apart", "exact"] as const) {
    const overloads = joinedByResult(reading, groups, closeness === "merged").map((group) => {
      const parameters = parametersOf(reading, group.sites, closeness);
      const typeParameters = group.choices.map(({ name, position }) => ({ name, position }));
      return (
        parameters && { parameters, result: group.result, typeParameters, sites: group.sites.map(({ call }) => call) }
      );
    });
    const ordered = overloads.every((each) => each !== undefined) ? inOrder(checker, overloads) : undefined;
    if (ordered && fits(checker, callee, objectOf([], ordered))) return ordered;
  }
  return undefined;
}
