// A member as its package declares it: the overloads that the project calls, and where wrapped types sit in them.
import { ts } from "ts-morph";
import type { CallShape } from "../../../analysis/shape/shape";
import { isRest, unionParts } from "../../../analysis/symbols";
import { isFunctionType, isLoose, nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { accessOn } from "../../../analysis/uses/direct";
import { defaultNamespaceOf, exportPath } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import { callKey, type Boundary, type Call, type Member, type Surface } from "./boundary";
import {
  isPlain,
  makeupOf,
  parametersOf,
  plain,
  simplified,
  wrappedTypesOf,
  type CallMakeup,
  type Makeup,
  type Reading,
} from "./makeup";

/** One signature of the adapter. It is either the package's `signature`, or the shape in which it is `used`. */
export interface Overload extends CallMakeup {
  readonly calls: readonly Call[];
  readonly signature?: ts.Signature;
  readonly used?: CallShape;
}

export function accepts(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  given: readonly (ts.Type | undefined)[],
): boolean {
  const parameters = parametersOf(checker, signature, plain);
  const required = parameters.filter((next) => !next.isOptional && !next.isRest).length;
  const fits = given.length <= parameters.length || signature.parameters.some(isRest);
  const takes = (argument: ts.Type | undefined, index: number): boolean =>
    !argument ||
    signature.typeParameters !== undefined ||
    checker.isTypeAssignableTo(argument, signature.getTypeParameterAtPosition(index));
  return given.length >= required && fits && given.every(takes);
}

export function declaredFor(
  checker: ts.TypeChecker,
  all: readonly ts.Signature[],
  call: Call,
): ts.Signature | undefined {
  const same = all.find(({ declaration }) => declaration === call.signature?.declaration);
  return same ?? all.find((signature) => accepts(checker, signature, call.arguments)) ?? all[0];
}

/** Whether the package can only store a value of this type and hand it back. */
function isOpaque(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.flags & ts.TypeFlags.TypeParameter) return type.getConstraint() === undefined;
  const parts = [...(type.isUnion() ? type.types : []), ...typeArgumentsOf(checker, type)];
  return parts.some((part) => isOpaque(checker, part));
}

/** The makeup of a parameter. Where its declared type would let a wrapper slip in, it is that of what is passed. */
export function parameterMakeup(type: ts.Type, given: readonly ts.Type[], reading: Reading): Makeup {
  const { boundary } = reading;
  const { checker } = boundary;
  const read = (next: ts.Type): Makeup => makeupOf(next, { ...reading, direction: "in", given });
  const makeup = read(type);
  const covered = wrappedTypesOf(makeup);
  const slipsIn = (argument: ts.Type): boolean =>
    boundary.wrappedIn(argument).some((held) => !covered.some((known) => known === held || held.bases.has(known)));
  if (!given.some(slipsIn) || isOpaque(checker, type)) return makeup;
  const items = [...new Set(given.map((argument) => checker.getWidenedType(argument)).flatMap(unionParts))].map(read);
  return items.length === 1 && items[0] ? items[0] : simplified({ kind: "union", type, items });
}

function overloadOf(boundary: Boundary, signature: ts.Signature, calls: readonly Call[], isOwn: boolean): Overload {
  const { checker, ground } = boundary;
  const most = Math.max(...calls.map((call) => (call.hasSpread ? Infinity : call.arguments.length)));
  const isGiven = (index: number): boolean => calls.length === 0 || index < most;
  const parameters = parametersOf(checker, signature, (type, index, takesRest) => {
    const given = calls.flatMap((call) => call.arguments.slice(index, takesRest ? undefined : index + 1));
    const reading = { boundary, direction: "in", discovers: isOwn && isGiven(index) } as const;
    const element = takesRest && checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    if (!element) return parameterMakeup(type, given, reading);
    return simplified({ kind: "array", type, items: [parameterMakeup(element, given, reading)] });
  });
  // An optional parameter that nobody passes is left out where it would need code, or name one of the package's objects.
  const isCostly = ({ kind, type }: Makeup): boolean =>
    kind !== "plain" ||
    !ground.scratch.speller().tryType(type.getNonNullableType()) ||
    unionParts(type).some((part) => ground.isObject(part) || (isLoose(part) && !(part.flags & ts.TypeFlags.Unknown)));
  const unused = parameters.findIndex(
    (next, index) => (next.isOptional || next.isRest) && !isGiven(index) && isCostly(next.makeup),
  );
  const result = makeupOf(signature.getReturnType(), { boundary, direction: "out", discovers: isOwn });
  return { signature, calls, parameters: unused < 0 ? parameters : parameters.slice(0, unused), result };
}

const isConstruction = (owner: Surface, member: Member): boolean =>
  owner.kind === "type" && owner.construction === member;

function signaturesIn(owner: Surface, member: Member): readonly ts.Signature[] {
  const type = member.type.getNonNullableType();
  return isConstruction(owner, member) ? type.getConstructSignatures() : type.getCallSignatures();
}

/** Whether the adapter forwards calls of a member, rather than handing out its value. */
export function isMethod(boundary: Boundary, owner: Surface, member: Member): boolean {
  const { symbol, type, handlings, calls } = member;
  if (owner.members.get(callKey) === member || isConstruction(owner, member)) return true;
  if (handlings.has("written") || signaturesIn(owner, member).length === 0) return false;
  if (!handlings.has("taken"))
    return calls.size > 0 || Boolean(symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function));
  if (symbol.flags & ts.SymbolFlags.Method) return true;
  // Any other function keeps its identity and its properties, such as the one that `promisify` looks for.
  const [signature] = isFunctionType(type) && type.getCallSignatures().length === 1 ? type.getCallSignatures() : [];
  const { parameters = [], result = plain(type) } = signature ? overloadOf(boundary, signature, [], true) : {};
  return !isPlain(result) || parameters.some(({ makeup }) => !isPlain(makeup));
}

/** Reading a member's makeups is what discovers the wrapped types that it yields. */
export function declaredOverloads(boundary: Boundary, owner: Surface, member: Member): Overload[] {
  const all = signaturesIn(owner, member);
  const used = new Map<ts.Signature, Call[]>(member.handlings.has("taken") ? all.map((next) => [next, []]) : []);
  for (const call of member.calls.values()) {
    const declared = declaredFor(boundary.checker, all, call);
    // Each instance of a generic class has a constructor of its own.
    const isResolved = owner.kind === "type" && owner.written && isConstruction(owner, member);
    const signature = isResolved ? call.signature : declared;
    if (signature) cached(used, signature, () => []).push(call);
  }
  if (all[0] && used.size === 0) used.set(all[0], []);
  const isOwn = owner !== boundary.functions || boundary.ground.declares(member.symbol);
  return [...used]
    .sort(([a], [b]) => all.indexOf(a) - all.indexOf(b))
    .map(([signature, calls]) => overloadOf(boundary, signature, member.handlings.has("taken") ? [] : calls, isOwn));
}

/** Whether a property is only a step on a path, as `chat` is in `client.chat.create()`, and of a type without fame. */
function isStep({ checker, ground }: Boundary, { holdings, type }: Member): boolean {
  const { moduleSymbol } = ground;
  const symbol = nameSymbolOf(type.getNonNullableType());
  if (!symbol || !moduleSymbol || ![...holdings].every(accessOn)) return false;
  const roots = [moduleSymbol, defaultNamespaceOf(checker, moduleSymbol)];
  const isNamed = [...ground.mentions.values()].some((mention) => mention.symbol === symbol);
  return !isNamed && !roots.some((root) => root && exportPath(checker, root, symbol)?.length === 1);
}

export function declaredProperty(boundary: Boundary, owner: Surface, member: Member): Makeup {
  const { type, handlings } = member;
  const isFunction = type.getNonNullableType().getCallSignatures().length > 0;
  if (owner.kind === "module" && isFunction) return plain(type);
  const direction = isFunction && handlings.has("written") ? "in" : "out";
  return makeupOf(type, { boundary, direction, discovers: !isStep(boundary, member) });
}
