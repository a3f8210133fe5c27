// The type of a function that stands in for some calls or constructions, and the arrow that forwards to the real one.
import { ts } from "ts-morph";
import { isRest, unionParts } from "../../analysis/symbols";
import type { Call } from "../../analysis/syntax";
import { contains } from "../../analysis/types/holds";
import type { FileDraft } from "../../edit/file-draft";
import { camelCase, freeName, wordsOf } from "../../edit/names/words";
import {
  argumentsText,
  signatureText,
  type SpelledParameter,
  type SpelledSignature,
} from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import { isTypeName, orUndefined } from "../../edit/speller/type-text";
import { argumentCount } from "../add-parameter/calls";

export interface CallType {
  readonly spelled: SpelledSignature;
  readonly result: ts.Type;
  /** Whether a generic signature is written at the one set of types that it is called with. */
  readonly isInstantiated: boolean;
  /** Whether the calls differ in how many arguments they pass. */
  readonly varies: boolean;
}

/** An overload, with the calls that use it. */
export interface TypedCalls extends Omit<CallType, "result"> {
  readonly calls: readonly Call[];
}

const primitives = ts.TypeFlags.String | ts.TypeFlags.Number;

/** The resolved signature, if all calls agree on it and its types mean something outside them. */
function sharedInstantiation(
  checker: ts.TypeChecker,
  speller: Speller,
  calls: readonly Call[],
): ts.Signature | undefined {
  const typesOf = (signature: ts.Signature | undefined): ts.Type[] =>
    signature ? [signature.getReturnType(), ...signature.parameters.map((each) => checker.getTypeOfSymbol(each))] : [];
  const [first, ...others] = calls.map((call) => checker.getResolvedSignature(call));
  const types = typesOf(first);
  const isVague = (part: ts.Type): boolean =>
    Boolean(part.flags & (ts.TypeFlags.TypeParameter | ts.TypeFlags.Any | ts.TypeFlags.Unknown)) ||
    Boolean(part.symbol?.flags & ts.SymbolFlags.ObjectLiteral);
  const isFixed = (type: ts.Type): boolean => !contains(checker, type, isVague) && speller.tryType(type) !== undefined;
  const isSame = others.every((other) => typesOf(other).every((type, index) => type === types[index]));
  const freeBefore = speller.freeTypeParameters.size;
  return isSame && types.every(isFixed) && speller.freeTypeParameters.size === freeBefore ? first : undefined;
}

/** A parameter as the calls use it: required if all pass it, and `string` where a library would take much more. */
function asUsed(
  file: FileDraft,
  parameter: SpelledParameter,
  symbol: ts.Symbol,
  given: readonly (ts.Expression | undefined)[],
): SpelledParameter {
  const { project } = file;
  const { checker } = project;
  if (parameter.isRest || !given.every((argument) => argument !== undefined)) return parameter;
  const types = given.map((argument) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(argument)));
  const [first] = types;
  const isLibrary = symbol.valueDeclaration !== undefined && !project.isOwn(symbol.valueDeclaration);
  const isOneOfMany = first && first.flags & primitives && unionParts(checker.getTypeOfSymbol(symbol)).includes(first);
  if (isLibrary && isOneOfMany && types.every((type) => type === first)) {
    return { ...parameter, type: checker.typeToString(first), isOptional: false };
  }
  const isAlwaysSet = types.every((type) => checker.getNonNullableType(type) === type);
  return isAlwaysSet ? { ...parameter, isOptional: false } : parameter;
}

/** `(config: Config)` for `(...[config]: [Config] | [])`, where the calls all pass as many arguments. */
function spreadOut(
  file: FileDraft,
  speller: Speller,
  { parameters: [rest, other] }: ts.Signature,
  [call]: readonly Call[],
): SpelledParameter[] | undefined {
  const { checker } = file.project;
  if (!rest || other || !isRest(rest)) return undefined;
  const choices = unionParts(checker.getTypeOfSymbol(rest));
  if (choices.length < 2 || !choices.every((each) => checker.isTupleType(each))) return undefined;
  const lists = choices.map((each) => checker.getTypeArguments(each as ts.TypeReference));
  const [types, second] = lists.filter(({ length }) => length === (call?.arguments?.length ?? 0));
  const names: string[] = [];
  const parameters = (second ? undefined : types)?.map((each) => {
    const type = speller.tryType(each) ?? "";
    const word = camelCase(wordsOf(isTypeName(type) ? type : "").at(-1) ?? "value");
    const name = freeName(word, (taken) => names.includes(taken));
    names.push(name);
    return { name, type, isOptional: false, isRest: false };
  });
  return parameters?.every(({ type }) => type) ? parameters : undefined;
}

/** `declared` is the one overload that all the calls use, and `owner` the type that has or that it constructs. */
export function callTypeOf(
  file: FileDraft,
  speller: Speller,
  declared: ts.Signature,
  calls: readonly Call[],
  owner: ts.Type | undefined,
): CallType {
  const { checker } = file.project;
  const instantiation = declared.typeParameters ? sharedInstantiation(checker, file.speller(), calls) : undefined;
  const signature = instantiation ?? declared;
  const isConstruction = calls.some(ts.isNewExpression);
  const spelled = speller.signature(signature, isConstruction ? signature.getReturnType() : owner);
  const counts = calls.map((call) => argumentCount(checker, call.arguments ?? []));
  const most = Math.max(...counts.map((count) => count.most));
  const isSpread = calls.some((call) => call.arguments?.some(ts.isSpreadElement));
  const listed =
    isSpread || counts.some(({ least }) => least !== most) ? undefined : spreadOut(file, speller, signature, calls);
  const used =
    listed ??
    spelled.parameters.slice(0, most).map((parameter, index) => {
      const symbol = signature.parameters[index];
      const given = calls.map((call) => call.arguments?.[index]);
      return symbol && !isSpread ? asUsed(file, parameter, symbol, given) : parameter;
    });
  // A required parameter cannot follow an optional one.
  const lastRequired = used.findLastIndex((each) => !each.isOptional && !each.isRest);
  const parameters = used.map((each, index) =>
    each.isOptional && index < lastRequired ? { ...each, type: orUndefined(each.type), isOptional: false } : each,
  );
  return {
    spelled: { ...spelled, parameters, thisType: undefined },
    result: signature.getReturnType(),
    isInstantiated: instantiation !== undefined,
    varies: counts.some(({ least }) => least !== most),
  };
}

/** An arrow that hands on exactly the arguments that it gets. */
export function forwardingArrow(
  { spelled, varies }: Pick<CallType, "spelled" | "varies">,
  callee: string,
  isGuard = false,
): string {
  const taken = callee.match(/[\w$]+/g)?.slice() ?? [];
  const isUneven = varies && spelled.parameters.some(({ isOptional }) => isOptional);
  // A type guard has to name its parameter.
  const isGathered = !isGuard && (isUneven || spelled.parameters.length > 3);
  const wanted = isGathered ? [{ name: "args", type: "", isOptional: false, isRest: true }] : spelled.parameters;
  const parameters = wanted.map((parameter) => {
    const name = freeName(parameter.name, (candidate) => taken.includes(candidate));
    taken.push(name);
    return { ...parameter, name };
  });
  const list = argumentsText({ ...spelled, parameters });
  const head = isGuard ? signatureText({ ...spelled, parameters }) : `(${list})`;
  return `${head} => ${callee}(${list})`;
}

/** The calls, by the overload that each uses. Undefined where one of them uses none of these. */
export function byOverload(
  checker: ts.TypeChecker,
  overloads: readonly ts.Signature[],
  calls: readonly Call[],
): Map<ts.Signature, Call[]> | undefined {
  const uses = (call: Call, overload: ts.Signature): boolean =>
    overloads.length === 1 || checker.getResolvedSignature(call)?.declaration === overload.declaration;
  const groups = overloads.map((overload) => [overload, calls.filter((call) => uses(call, overload))] as const);
  const used = groups.filter(([, own]) => own.length > 0);
  return used.flatMap(([, own]) => own).length === calls.length ? new Map(used) : undefined;
}

/** Where the part of a call ends that the new function replaces. Type arguments are in it if the new function takes none. */
export function calleeEnd(call: Call, { isInstantiated }: Pick<CallType, "isInstantiated">): number {
  const closer = call.getChildren().findLast(({ kind }) => kind === ts.SyntaxKind.GreaterThanToken);
  return isInstantiated && closer ? closer.end : call.expression.end;
}
