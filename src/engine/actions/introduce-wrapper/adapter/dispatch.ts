// Forwards a member with several overloads. No one typed call fits them all, so calls go through `Reflect`, and where
// overloads need different conversions, a test of the arguments picks one.
import { refuse } from "../../../analysis/refusal";
import { unionParts } from "../../../analysis/symbols";
import { reflectedCall, type Callee } from "../../../edit/forwarding";
import { camelCase, freeName } from "../../../edit/names";
import { cached } from "../../../workspace/cached";
import type { Overload } from "../survey/overloads";
import { isPlain, type Parameter } from "../survey/shape";
import type { Place } from "./adapter";
import { convert } from "./conversions";
import { convertsArguments, forwardingArrow, type Spelled } from "./forwarders";
import { testBetween } from "./overload-tests";

/** Overloads that the same code forwards. */
export interface Branch {
  readonly overloads: readonly (readonly Parameter[])[];
  readonly result: string;
  readonly declaration?: string;
}

/** What forwarding an overload does at run time, whatever its types are. */
function conductOf(outer: Place, { overload, signature }: Spelled): string {
  const place = { ...outer, generics: [...outer.generics, signature.typeParameters] };
  const conversions = overload.parameters.flatMap(({ shape, isOptional, isRest }, index) => {
    const text = convert(place, shape, "in", "argument");
    const firstOptional = isOptional ? overload.parameters.findIndex((next) => next.isOptional) : "";
    return text === "argument" ? [] : [`${index} ${isRest} ${firstOptional} ${text}`];
  });
  return [...conversions, convert(place, overload.result, "out", "result")].join("\n");
}

/** `onMessage`, `connectWithCallback` */
function localNameOf(name: string, { parameters }: Overload): string {
  const [event] = parameters[0] ? unionParts(parameters[0].shape.type) : [];
  const last =
    parameters.findLast(({ shape }) => !isPlain(shape)) ?? parameters.findLast(({ isOptional }) => !isOptional);
  return camelCase(`${name} ${event?.isStringLiteral() ? event.value : last ? `with ${last.name}` : "plain"}`);
}

export function branchesOf(place: Place, all: readonly Spelled[], callee: Callee, name: string): Branch[] {
  const groups = new Map<string, Spelled[]>();
  for (const spelled of all) cached(groups, conductOf(place, spelled), () => []).push(spelled);
  const locals = new Set<string>();
  return [...groups.values()].flatMap((group): Branch[] => {
    const [first] = group;
    if (!first) return [];
    const { result } = first.overload;
    const overloads = group.map(({ overload }) => overload.parameters);
    const isDirect = isPlain(result) || result.kind === "wrapped" || !place.adapter.boundary.forwards;
    if (isDirect && !convertsArguments(place, first.overload)) {
      return [{ overloads, result: convert(place, result, "out", reflectedCall(callee)) }];
    }
    const local = freeName(
      localNameOf(name, first.overload),
      (taken) => locals.has(taken) || place.adapter.file.names.isNew(taken),
    );
    locals.add(local);
    const takesAnyCount = group.some(({ overload }) => overload.parameters.length !== first.overload.parameters.length);
    const declaration = `const ${local} = ${forwardingArrow(place, first, callee, { isTyped: true, takesAnyCount })};`;
    return [{ overloads, declaration, result: reflectedCall({ expression: local }) }];
  });
}

function conditionOf({ adapter }: Place, branch: Branch, others: readonly Branch[]): string | undefined {
  const rivals = others.flatMap(({ overloads }) => overloads);
  const tests = branch.overloads.map((own) => [
    ...new Set(rivals.map((other) => testBetween(adapter.boundary.checker, own, other))),
  ]);
  if (tests.flat().includes(undefined)) return undefined;
  return [...new Set(tests.map((all) => all.join(" && ")))].join(" || ").replace(/^\(([^()]*)\)$/, "$1");
}

/** The body of a function that takes `...args`. */
export function dispatchLines(place: Place, branches: readonly Branch[], name: string): string[] {
  const [only, second] = branches;
  const declared = ({ declaration }: Branch): string[] => (declaration ? [declaration] : []);
  if (!only || !second) return only ? [...declared(only), `return ${only.result};`] : [];
  for (const branch of branches.toSorted((a, b) => declared(b).length - declared(a).length)) {
    const others = branches.filter((other) => other !== branch);
    const condition = conditionOf(place, branch, others);
    if (condition)
      return [...declared(branch), `if (${condition}) return ${branch.result};`, ...dispatchLines(place, others, name)];
  }
  const cause = `The overloads of \`${name}\` in use need different wrapping, and their arguments do not tell them apart at run time.`;
  throw refuse("ambiguous-overloads", place.at, cause, "Call it in one way only, or use `forward=false`.");
}
