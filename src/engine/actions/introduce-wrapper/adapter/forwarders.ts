// Spells one overload, and writes the function that forwards it with exactly the arguments that it is given.
import { ts } from "ts-morph";
import { Refusal } from "../../../analysis/refusal";
import { unwrapped } from "../../../analysis/syntax";
import { typeArgumentsText, type Callee } from "../../../edit/forwarding";
import { freeName } from "../../../edit/names/words";
import { shapeReaderFor } from "../../../edit/shapes/shapes";
import { parameterText, type SpelledParameter, type SpelledSignature } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";
import type { Member, Surface } from "../survey/boundary";
import type { Overload } from "../survey/declared";
import { callbackKey } from "../survey/fallback";
import { converts } from "../survey/limits";
import { isPlain, plain, type Makeup, type Parameter } from "../survey/makeup";
import type { Place } from "./adapter";
import { adaptInline, convert, returning } from "./conversions";
import { handedOn, spreadName, type Forwarder } from "./exact-arguments";
import {
  defined,
  genericsFor,
  mentions,
  optionalType,
  ownCall,
  ownType,
  shapeWriterAt,
  typeParametersIn,
} from "./own-types";

/** A member of the package, as the adapter reaches it. */
export interface Reached {
  readonly owner: Surface;
  readonly member: Member;
  /** As it stands in an interface. Empty for the call of the object itself. */
  readonly key: string;
  readonly place: Place;
  readonly callee: Callee;
}

const argumentsAt = ({ calls }: Overload, index: number): ts.Expression[] =>
  calls.flatMap(({ node }) => (ts.isCallOrNewExpression(node) && node.arguments?.[index]) || []);

/** A written union with its wrapped members renamed, so that the aliases among the others stay. */
function rewrittenUnion(place: Place, written: string, makeup: Makeup): string | undefined {
  if (makeup.kind !== "union") return isPlain(makeup) ? written : undefined;
  const parts = written.split(" | ");
  const own = new Map(
    makeup.items.filter((item) => !isPlain(item)).map((item) => [place.speller.type(item.type), ownType(place, item)]),
  );
  return [...own.keys()].every((name) => parts.includes(name))
    ? parts.map((part) => own.get(part) ?? part).join(" | ")
    : undefined;
}

/** The type of a parameter that the adapter cannot name: as much of it as the project passes. */
function asGiven(place: Place, overload: Overload, { makeup, isOptional }: Parameter, index: number): string {
  const given = argumentsAt(overload, index);
  if (!isPlain(makeup) || given.length === 0 || place.speller.tryType(makeup.type))
    return (isOptional ? optionalType : ownType)(place, makeup);
  return shapeWriterAt(place).type(shapeReaderFor(place.adapter.file).ofArguments(given));
}

/** In the package's own words, but for the parts that hold a wrapped type; or else as it is used. */
export function ownSignature({ place, owner }: Reached, overload: Overload): SpelledSignature {
  const { parameters, result, signature, used, calls } = overload;
  if (used) return shapeWriterAt(place).signature(ownCall(place, used, "out"));
  let spelled: SpelledSignature | undefined;
  try {
    spelled = signature && place.speller.signature(signature, owner.kind === "type" ? owner.type : undefined);
  } catch (error) {
    if (!(error instanceof Refusal) || signature?.typeParameters) throw error;
  }
  const own = parameters.map((next, index): SpelledParameter => {
    const written = spelled?.parameters[index];
    const type = (written && rewrittenUnion(place, written.type, next.makeup)) ?? asGiven(place, overload, next, index);
    const { name } = written ?? next;
    // The compiler calls a rest parameter `items` where the package has destructured it.
    return {
      name: next.isRest && name !== next.name && name === "items" ? "args" : name,
      type,
      isOptional: next.isOptional,
      isRest: next.isRest,
    };
  });
  const isAsWritten = isPlain(result) && signature?.declaration?.type?.kind !== ts.SyntaxKind.ThisType;
  const returns = (isAsWritten ? spelled?.returns : undefined) ?? ownType(place, result);
  const typeParameters = spelled?.typeParameters ?? "";
  const isGeneric =
    calls.some(({ node }) => ts.isCallOrNewExpression(node) && node.typeArguments) ||
    genericsFor({ generics: [typeParameters] }, [...own.map(({ type }) => type), returns].join()) !== "";
  return { doc: spelled?.doc ?? "", typeParameters: isGeneric ? typeParameters : "", parameters: own, returns };
}

/** The number of parameters that all callbacks given here have, if each is an arrow function that nothing could remove. */
function inlineCount(
  { owner, member, place }: Reached,
  overload: Overload,
  index: number,
  makeup: Makeup,
): number | undefined {
  const { checker } = place.adapter.boundary;
  const given = argumentsAt(overload, index).map(unwrapped);
  const counts = new Set(
    given.map((next) =>
      ts.isArrowFunction(next) && next.parameters.every((each) => !each.dotDotDotToken && !each.initializer)
        ? next.parameters.length
        : undefined,
    ),
  );
  const takesSame = (other: ts.Symbol): boolean =>
    other !== member.symbol &&
    checker
      .getTypeOfSymbol(other)
      .getCallSignatures()
      .some(({ parameters }) =>
        parameters.some(
          (next) => callbackKey(checker, plain(checker.getTypeOfSymbol(next))) === callbackKey(checker, makeup),
        ),
      );
  const isRemovable = owner.kind === "type" && owner.type.getProperties().some(takesSame);
  return counts.size === 1 && !isRemovable ? [...counts][0] : undefined;
}

/** With `isTyped`, the function declares its own types, rather than taking them from the interface. */
export function forwarder(
  reached: Reached,
  overload: Overload,
  signature: SpelledSignature,
  isTyped: boolean,
): Forwarder {
  const { callee, member } = reached;
  const place = { ...reached.place, generics: [...reached.place.generics, signature.typeParameters] };
  const { adapter } = place;
  const mayGather = member.handlings.has("taken") || signature.parameters.some(({ isOptional }) => isOptional);
  const isTaken = (name: string): boolean =>
    /^(result|real)$/.test(name) || (/^(args|rest)$/.test(name) && mayGather) || mentions(callee.expression, name);
  const isGuard = overload.signature && adapter.boundary.checker.getTypePredicateOfSignature(overload.signature);
  const parameters = signature.parameters.map((next) => ({
    ...next,
    name: isTaken(next.name) && !isGuard ? freeName(`${next.name}Value`, isTaken) : next.name,
  }));
  const typeArguments = isTyped && !overload.used ? typeArgumentsText(signature) : "";
  const callWith = (given: readonly string[]): string[] => {
    const { result } = overload;
    const call = `${callee.isConstructor ? "new " : ""}${callee.expression}${typeArguments}(${given.join(", ")})`;
    const isFresh = callee.isConstructor && result.kind === "wrapped" && converts(adapter.boundary, result, "out");
    return isFresh
      ? [`return ${adapter.wrapName(result.wrapped, { isFresh })}(${call});`]
      : returning(place, result, "out", call);
  };
  const values = parameters.map(({ name, isOptional }, index) => {
    const makeup = overload.parameters[index]?.makeup;
    if (!makeup || !converts(adapter.boundary, makeup, "in")) return name;
    const count = inlineCount(reached, overload, index, makeup);
    const present = defined(adapter.boundary.checker, makeup);
    const inline = count === undefined ? undefined : adaptInline(place, present, name, count);
    if (inline) return isOptional || present !== makeup ? `${name} && (${inline})` : inline;
    const text = convert(place, makeup, "in", name);
    // A shape leaves out the `undefined` of a parameter that is optional.
    return isOptional && makeup.kind !== "union" ? `${name} && ${text}` : text;
  });
  // A type guard has to name its parameter.
  if (isGuard)
    return {
      parameters,
      lines: callWith(parameters.map(({ isRest }, index) => (isRest ? "..." : "") + values[index])),
    };
  return handedOn({ parameters, values, callWith, takesAnyCount: member.handlings.has("taken") });
}

/** Whether the compiler could not find a signature's types again from the interface alone. */
function needsOwnTypes({ place }: Reached, { signature, result, used }: Overload, spelled: SpelledSignature): boolean {
  if (signature && place.adapter.boundary.checker.getTypePredicateOfSignature(signature)) return true;
  const given = spelled.parameters.map(({ type }) => type).join();
  const isHidden = typeParametersIn([spelled.typeParameters]).some(({ name }) => !mentions(given, name));
  return isHidden && !used && !isPlain(result) && result.kind !== "wrapped";
}

export function forwardingArrow(
  reached: Reached,
  overload: Overload,
  signature: SpelledSignature,
  hasNoContext = false,
): string {
  const isTyped = hasNoContext || needsOwnTypes(reached, overload, signature);
  const { parameters, lines } = forwarder(reached, overload, signature, isTyped);
  const head = isTyped
    ? `${signature.typeParameters}(${parameters.map(parameterText).join(", ")}): ${signature.returns}`
    : `(${parameters.map(spreadName).join(", ")})`;
  const [only, ...more] = lines;
  return only && more.length === 0 ? `${head} => ${only.slice("return ".length, -1)}` : block(`${head} =>`, lines);
}
