// Writes one member twice: as the interface declares it, and as the wrapper forwards it.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { forwardingText, type Callee } from "../../../edit/forwarding";
import { accessOf } from "../../../edit/names";
import { signatureText } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";
import type { Member, Surface } from "../survey/boundary";
import { nameSymbolOf } from "../survey/kinds";
import { isMethod, overloadsOf, propertyShapeOf } from "../survey/overloads";
import { isPlain } from "../survey/shape";
import type { Adapter, Place } from "./adapter";
import { convert, returning } from "./conversions";
import { branchesOf, dispatchLines } from "./dispatch";
import { arrowText, forwarder, forwardingArrow, needsOwnTypes, type Spelled } from "./forwarders";
import { ownSignature } from "./own-signature";
import { optionalType, ownType } from "./own-types";
import { keyText } from "./real-names";

/** A member of the package, as the adapter reaches it. */
export interface Reached {
  readonly owner: Surface;
  readonly member: Member;
  /** As it stands in an interface. */
  readonly key: string;
  readonly place: Place;
  readonly callee: Callee;
}

export interface MemberText {
  readonly declarations: readonly string[];
  readonly implementations: readonly string[];
}

export function reach(adapter: Adapter, owner: Surface, name: string, member: Member, real = "real"): Reached {
  const isConstructor = owner.kind === "type" && owner.construction === member;
  const place = adapter.place(member.at, owner);
  const { origin } = member;
  const key = origin ? keyText(name) : place.speller.memberName(member.symbol);
  if (!origin) return { owner, member, key, place, callee: { expression: real + accessOf(key), receiver: real } };
  const expression = adapter.real.value(origin);
  const receiver = /^(.+)(?:\.[^.]+|\[.+\])$/.exec(expression)?.[1];
  return {
    owner,
    member,
    key,
    place: isConstructor ? { ...place, generics: [] } : place,
    callee: { expression, receiver, isConstructor },
  };
}

export function spelledOverloads({ owner, member, place }: Reached): Spelled[] {
  const all = overloadsOf(place.adapter.boundary, owner, member).map((overload) => {
    const signature = ownSignature(place, overload, owner.kind === "type" ? owner.type : undefined);
    return [signatureText(signature), { overload, signature }] as const;
  });
  return [...new Map(all).values()];
}

export function signatureLine({ key, member }: Reached, { signature }: Spelled): string {
  return `${signature.doc}${key}${isOptionalMember(member.symbol) ? "?" : ""}${signatureText(signature)};`;
}

function methodText(reached: Reached): MemberText {
  const { place, key, callee, member } = reached;
  const all = spelledOverloads(reached);
  const [only] = all;
  const arrow =
    only && all.length === 1
      ? forwardingArrow(place, only, callee, { isTyped: needsOwnTypes(only), takesAnyCount: member.uses.has("taken") })
      : arrowText("(...args: unknown[])", dispatchLines(place, branchesOf(place, all, callee, key), key));
  const declarations = all.map((spelled) => signatureLine(reached, spelled));
  if (!isOptionalMember(member.symbol) && !member.uses.has("tested"))
    return { declarations, implementations: [`${key}: ${arrow}`] };
  // Where the real object lacks the method, so does the wrapper.
  const own = `${place.adapter.typeName(reached.owner)}${reached.owner.kind === "type" ? place.adapter.typeArguments(reached.owner) : ""}`;
  const isOptional = isOptionalMember(member.symbol);
  const bound = isOptional
    ? arrow.replaceAll(`${callee.expression}(`, "method(").replaceAll(`${callee.expression},`, "method,")
    : arrow;
  const lines = isOptional
    ? [`const method = ${callee.expression}?.bind(${callee.receiver});`, `return method && (${bound});`]
    : [`return ${callee.expression} && (${bound});`];
  const type = key.startsWith("[") ? `typeof ${key.slice(1, -1)}` : JSON.stringify(member.symbol.name);
  return { declarations, implementations: [block(`get ${key}(): ${own}[${type}]`, lines)] };
}

export function propertyText({ owner, member, place, key, callee }: Reached): MemberText {
  const { adapter, speller } = place;
  const { symbol, uses, origin } = member;
  const shape = propertyShapeOf(adapter.boundary, owner, member);
  const isOptional = isOptionalMember(symbol);
  const isNameless = shape.type.flags & ts.TypeFlags.Object && !nameSymbolOf(shape.type);
  const plainType = (): string => {
    if (owner.kind === "type") return speller.property(owner.type, symbol);
    return (origin && isNameless ? undefined : speller.tryType(shape.type)) ?? adapter.memberType(owner, member);
  };
  const type = isPlain(shape) ? plainType() : (isOptional ? optionalType : ownType)(place, shape);
  const isWritten = uses.has("written");
  const isExact = isOptional && adapter.boundary.project.options.exactOptionalPropertyTypes;
  const declaration = `${isWritten ? "" : "readonly "}${key}${isOptional ? "?" : ""}: ${type}${isExact ? " | undefined" : ""};`;
  const getter = block(`get ${key}()`, returning(place, shape, "out", callee.expression));
  const setter = isWritten
    ? [block(`set ${key}(value)`, [`${callee.expression} = ${convert(place, shape, "in", "value")};`])]
    : [];
  return { declarations: [declaration], implementations: [getter, ...setter] };
}

export function memberText(reached: Reached): MemberText {
  return isMethod(reached.place.adapter.boundary, reached.owner, reached.member)
    ? methodText(reached)
    : propertyText(reached);
}

/** A constructor or a function of the package, as a function that the adapter exports. */
export function functionText(reached: Reached, name: string): string {
  const { place, callee } = reached;
  const head = `export function ${name}`;
  const all = spelledOverloads(reached);
  const [only] = all;
  if (!only || all.length > 1) {
    const signatures = all.map(({ signature }) => signature);
    return forwardingText({
      head,
      signatures,
      body: () => dispatchLines(place, branchesOf(place, all, callee, name), name),
    });
  }
  const { parameters, lines } = forwarder(place, only, callee, { isTyped: true });
  return only.signature.doc + block(head + signatureText({ ...only.signature, parameters }), lines);
}
