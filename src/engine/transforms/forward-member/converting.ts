// Spells one overload, and writes the function that forwards it while it converts the arguments and the result.
import { ts } from "ts-morph";
import { Refusal } from "../../analysis/refusal";
import { shapesIn, type Shape } from "../../analysis/shape/shape";
import { unwrapped } from "../../analysis/syntax";
import { argumentsAt, type Overload } from "../../analysis/types/overloads";
import { isPlain, withoutMissing, type TreeParameter, type TypeTree } from "../../analysis/types/tree";
import { freeName } from "../../edit/names/words";
import { shapeReaderFor } from "../../edit/shapes/shapes";
import { parameterText, type SpelledParameter, type SpelledSignature } from "../../edit/speller/signature";
import { hasName, typeArgumentsFor, typeParametersOf, unionMembers } from "../../edit/speller/type-text";
import { block } from "../../edit/text-edit";
import { adaptInline, convert, returning } from "../convert-value/convert-value";
import { genericsFor, optionalType, ownCall, ownType, shapeWriterAt } from "../convert-value/converted-types";
import { callbackKey, converts } from "../convert-value/limits";
import type { CodePlace } from "../convert-value/place";
import { handedOn, linesOf, spreadName, type Body, type Forwarder } from "./exact-arguments";
import { callText, type CallTarget } from "./forward-member";

/** A member of the inner object, as the new code reaches it. */
export interface InnerMember<T> {
  readonly symbol: ts.Symbol;
  /** The type that has it, unless it is a module's. */
  readonly ownerType?: ts.Type;
  readonly callee: CallTarget;
  readonly place: CodePlace<T>;
  /** Whether it is passed on as a value, and so may get more arguments than it declares. */
  readonly takesAnyCount: boolean;
  /** The library's own type of a member with one plain signature. Through it, a part that has no name is reached. */
  readonly typeOfMember?: () => string;
}

/** A written union with its marked members renamed, so that the aliases among the others stay. */
function rewrittenUnion<T>(place: CodePlace<T>, written: string, tree: TypeTree<T>): string | undefined {
  if (tree.kind !== "union") return isPlain(tree) ? written : undefined;
  const parts = unionMembers(written);
  const own = new Map(
    tree.items.filter((item) => !isPlain(item)).map((item) => [place.speller.type(item.type), ownType(place, item)]),
  );
  return [...own.keys()].every((name) => parts.includes(name))
    ? parts.map((part) => own.get(part) ?? part).join(" | ")
    : undefined;
}

/** The type of a parameter that the file cannot name: as much of it as the project passes. */
function asGiven<T>(
  { place, typeOfMember }: InnerMember<T>,
  overload: Overload<T>,
  { tree, isOptional, isRest }: TreeParameter<T>,
  index: number,
): string {
  const given = argumentsAt(overload, index);
  const declared = (): string => (isOptional ? optionalType : ownType)(place, tree);
  if (!isPlain(tree) || place.speller.tryType(tree.type)) return declared();
  const shape = given.length > 0 ? shapeReaderFor(place.output.file).ofArguments(given) : undefined;
  const isNamed = (part: Shape): boolean => part.kind !== "type" || place.speller.tryType(part.type) !== undefined;
  if (typeOfMember && !isRest && !(shape && shapesIn(shape).every(isNamed)))
    return `Parameters<${typeOfMember()}>[${index}]`;
  return shape ? shapeWriterAt(place).type(shape) : declared();
}

/** In the library's own words, but for the parts that hold a marked type; or else as it is used. */
export function ownSignature<T>(inner: InnerMember<T>, overload: Overload<T>): SpelledSignature {
  const { place, ownerType, typeOfMember } = inner;
  const { parameters, result, signature, used, calls } = overload;
  if (used) return shapeWriterAt(place).signature(ownCall(place, used, "out"));
  let spelled: SpelledSignature | undefined;
  try {
    spelled = signature && place.speller.signature(signature, ownerType);
  } catch (error) {
    if (!(error instanceof Refusal) || signature?.typeParameters) throw error;
  }
  const own = parameters.map((next, index): SpelledParameter => {
    const written = spelled?.parameters[index];
    const type = (written && rewrittenUnion(place, written.type, next.tree)) ?? asGiven(inner, overload, next, index);
    const { name } = written ?? next;
    // The compiler calls a rest parameter `items` where the library has destructured it.
    return {
      name: next.isRest && name !== next.name && name === "items" ? "args" : name,
      // What takes `any` takes `unknown` just as well.
      type: type.replace(/^any(?=(\[\])?$)/, "unknown"),
      isOptional: next.isOptional,
      isRest: next.isRest,
    };
  });
  const isAsWritten = isPlain(result) && signature?.declaration?.type?.kind !== ts.SyntaxKind.ThisType;
  const isNameless = !spelled && isPlain(result) && typeOfMember && !place.speller.tryType(result.type);
  const returns = isNameless
    ? `ReturnType<${typeOfMember()}>`
    : ((isAsWritten ? spelled?.returns : undefined) ?? ownType(place, result));
  const typeParameters = spelled?.typeParameters ?? "";
  const isGeneric =
    calls.some(({ node }) => ts.isCallOrNewExpression(node) && node.typeArguments) ||
    genericsFor({ generics: [typeParameters] }, [...own.map(({ type }) => type), returns].join()) !== "";
  return { doc: spelled?.doc ?? "", typeParameters: isGeneric ? typeParameters : "", parameters: own, returns };
}

/** The number of parameters that all callbacks given here have, if each is an arrow function that nothing could remove. */
function inlineCount<T>(
  { ownerType, symbol, place }: InnerMember<T>,
  overload: Overload<T>,
  index: number,
  tree: TypeTree<T>,
): number | undefined {
  const { checker } = place.output.rules;
  const given = argumentsAt(overload, index).map(unwrapped);
  const counts = new Set(
    given.map((next) =>
      ts.isArrowFunction(next) && next.parameters.every((each) => !each.dotDotDotToken && !each.initializer)
        ? next.parameters.length
        : undefined,
    ),
  );
  const takesSame = (other: ts.Symbol): boolean =>
    other !== symbol &&
    checker
      .getTypeOfSymbol(other)
      .getCallSignatures()
      .some(({ parameters }) =>
        parameters.some(
          (next) => callbackKey(checker, checker.getTypeOfSymbol(next)) === callbackKey(checker, tree.type),
        ),
      );
  const isRemovable = ownerType?.getProperties().some(takesSame);
  return counts.size === 1 && !isRemovable ? [...counts][0] : undefined;
}

/** With `isTyped`, the function declares its own types, rather than taking them from the interface. */
export function forwarder<T>(
  inner: InnerMember<T>,
  overload: Overload<T>,
  signature: SpelledSignature,
  isTyped: boolean,
): Forwarder {
  const { callee, takesAnyCount } = inner;
  const place = { ...inner.place, generics: [...inner.place.generics, signature.typeParameters] };
  const { output } = place;
  const mayGather = takesAnyCount || signature.parameters.some(({ isOptional }) => isOptional);
  const isTaken = (name: string): boolean =>
    ["result", ...output.reserved].includes(name) ||
    (["args", "rest"].includes(name) && mayGather) ||
    hasName(callee.expression, name);
  const isGuard = overload.signature && output.rules.checker.getTypePredicateOfSignature(overload.signature);
  const parameters = signature.parameters.map((next) => ({
    ...next,
    name: isTaken(next.name) && !isGuard ? freeName(`${next.name}Value`, isTaken) : next.name,
  }));
  const typeArguments = isTyped && !overload.used ? typeArgumentsFor(signature.typeParameters) : "";
  const callWith = (given: readonly string[]): Body => {
    const { result } = overload;
    const call = callText({ ...callee, typeArguments }, given);
    const isFresh = callee.isConstructor && result.kind === "marked" && converts(output.rules, result, "out");
    return isFresh
      ? { result: `${output.converterName(result.mark, "out", isFresh)}(${call})` }
      : returning(place, result, "out", call);
  };
  const values = parameters.map(({ name, isOptional }, index) => {
    const tree = overload.parameters[index]?.tree;
    if (!tree || !converts(output.rules, tree, "in")) return name;
    const count = inlineCount(inner, overload, index, tree);
    const present = withoutMissing(output.rules.checker, tree);
    const inline = count === undefined ? undefined : adaptInline(place, present, name, count);
    if (inline) return isOptional || present !== tree ? `${name} && (${inline})` : inline;
    const text = convert(place, tree, "in", name);
    // A shape leaves out the `undefined` of a parameter that is optional.
    return isOptional && tree.kind !== "union" ? `${name} && ${text}` : text;
  });
  return handedOn({ parameters, values, callWith, takesAnyCount, keepsNames: Boolean(isGuard) });
}

/** Whether the compiler could not find a signature's types again from the interface alone. */
function needsOwnTypes<T>(
  { place }: InnerMember<T>,
  { signature, result, used }: Overload<T>,
  spelled: SpelledSignature,
): boolean {
  if (signature && place.output.rules.checker.getTypePredicateOfSignature(signature)) return true;
  const given = spelled.parameters.map(({ type }) => type).join();
  const isHidden = typeParametersOf([spelled.typeParameters]).some(({ name }) => !hasName(given, name));
  return isHidden && !used && !isPlain(result) && result.kind !== "marked";
}

export function convertingArrow<T>(
  inner: InnerMember<T>,
  overload: Overload<T>,
  signature: SpelledSignature,
  hasNoContext = false,
): string {
  const isTyped = hasNoContext || needsOwnTypes(inner, overload, signature);
  const { parameters, body } = forwarder(inner, overload, signature, isTyped);
  const head = isTyped
    ? `${signature.typeParameters}(${parameters.map(parameterText).join(", ")}): ${signature.returns}`
    : `(${parameters.map(spreadName).join(", ")})`;
  return body.result && !body.steps ? `${head} => ${body.result}` : block(`${head} =>`, linesOf(body));
}
