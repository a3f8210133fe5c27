// A member as its package declares it: the overloads that the project calls, and where wrapped types sit in them.
import { ts } from "ts-morph";
import { unionParts } from "../../../analysis/symbols";
import { isFunctionType, isLoose, nameSymbolOf } from "../../../analysis/types/kinds";
import { isOpaque, overloadFor, type Overload, type TypedCall } from "../../../analysis/types/overloads";
import { isPlain, marksOf, parameterTrees, plainTree, simplified } from "../../../analysis/types/tree";
import { accessOn } from "../../../analysis/uses/direct";
import { defaultNamespaceOf, exportPath } from "../../../edit/imports/routes";
import { cached } from "../../../workspace/cached";
import { callKey, type Boundary, type Member, type Surface, type Tree, type WrappedType } from "./boundary";

/** The tree of a parameter. Where its declared type would let a wrapper slip in, it is that of what is passed. */
export function parameterTree(boundary: Boundary, type: ts.Type, given: readonly ts.Type[], discovers = false): Tree {
  const { checker } = boundary;
  const read = (next: ts.Type): Tree => boundary.treeOf(next, "in", { discovers, given });
  const tree = read(type);
  const covered = marksOf(tree);
  const slipsIn = (argument: ts.Type): boolean =>
    boundary.wrappedIn(argument).some((held) => !covered.some((known) => known === held || held.bases.has(known)));
  if (!given.some(slipsIn) || isOpaque(checker, type)) return tree;
  const items = [...new Set(given.map((argument) => checker.getWidenedType(argument)).flatMap(unionParts))].map(read);
  return items.length === 1 && items[0] ? items[0] : simplified({ kind: "union", type, items });
}

function overloadOf(
  boundary: Boundary,
  signature: ts.Signature,
  calls: readonly TypedCall[],
  isOwn: boolean,
): Overload<WrappedType> {
  const { checker, scope } = boundary;
  const most = Math.max(...calls.map((call) => (call.hasSpread ? Infinity : call.arguments.length)));
  const isGiven = (index: number): boolean => calls.length === 0 || index < most;
  const parameters = parameterTrees(checker, signature, (type, index, takesRest) => {
    const given = calls.flatMap((call) => call.arguments.slice(index, takesRest ? undefined : index + 1));
    const discovers = isOwn && isGiven(index);
    const element = takesRest && checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    if (!element) return parameterTree(boundary, type, given, discovers);
    return simplified({ kind: "array", type, items: [parameterTree(boundary, element, given, discovers)] });
  });
  // An optional parameter that nobody passes is left out where it would need code, or name one of the package's objects.
  const isCostly = ({ kind, type }: Tree): boolean =>
    kind !== "plain" ||
    !scope.scratch.speller().tryType(type.getNonNullableType()) ||
    unionParts(type).some((part) => scope.isObject(part) || (isLoose(part) && !(part.flags & ts.TypeFlags.Unknown)));
  const unused = parameters.findIndex(
    (next, index) => (next.isOptional || next.isRest) && !isGiven(index) && isCostly(next.tree),
  );
  const result = boundary.treeOf(signature.getReturnType(), "out", { discovers: isOwn });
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
  const { parameters = [], result = plainTree(type) } = signature ? overloadOf(boundary, signature, [], true) : {};
  return !isPlain(result) || parameters.some(({ tree }) => !isPlain(tree));
}

/** Reading a member's trees is what discovers the wrapped types that it yields. */
export function declaredOverloads(boundary: Boundary, owner: Surface, member: Member): Overload<WrappedType>[] {
  const all = signaturesIn(owner, member);
  const used = new Map<ts.Signature, TypedCall[]>(member.handlings.has("taken") ? all.map((next) => [next, []]) : []);
  for (const call of member.calls.values()) {
    const declared = overloadFor(boundary.checker, all, call);
    // Each instance of a generic class has a constructor of its own.
    const isResolved = owner.kind === "type" && owner.written && isConstruction(owner, member);
    const signature = isResolved ? call.signature : declared;
    if (signature) cached(used, signature, () => []).push(call);
  }
  if (all[0] && used.size === 0) used.set(all[0], []);
  const isOwn = owner !== boundary.functions || boundary.scope.declares(member.symbol);
  return [...used]
    .sort(([a], [b]) => all.indexOf(a) - all.indexOf(b))
    .map(([signature, calls]) => overloadOf(boundary, signature, member.handlings.has("taken") ? [] : calls, isOwn));
}

/** Whether a property is only a step on a path, as `chat` is in `client.chat.create()`, and of a type that nobody names. */
function isStep({ checker, scope }: Boundary, { holdings, type }: Member): boolean {
  const { moduleSymbol } = scope;
  const symbol = nameSymbolOf(type.getNonNullableType());
  if (!symbol || !moduleSymbol || ![...holdings].every(accessOn)) return false;
  const roots = [moduleSymbol, defaultNamespaceOf(checker, moduleSymbol)];
  const isNamed = [...scope.mentions.values()].some((mention) => mention.symbol === symbol);
  return !isNamed && !roots.some((root) => root && exportPath(checker, root, symbol)?.length === 1);
}

export function declaredProperty(boundary: Boundary, owner: Surface, member: Member): Tree {
  const { type, handlings } = member;
  const isFunction = type.getNonNullableType().getCallSignatures().length > 0;
  if (owner.kind === "module" && isFunction) return plainTree(type);
  const direction = isFunction && handlings.has("written") ? "in" : "out";
  return boundary.treeOf(type, direction, { discovers: !isStep(boundary, member) });
}
