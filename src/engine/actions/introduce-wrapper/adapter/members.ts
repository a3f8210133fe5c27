// Writes one member twice: as the interface declares it, and as the wrapper forwards it.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { forwardingText, type Callee } from "../../../edit/forwarding";
import { accessOf, keyText } from "../../../edit/names";
import { signatureText } from "../../../edit/speller/signature";
import { objectType } from "../../../edit/speller/type-writer";
import { block } from "../../../edit/text-edit";
import { isCallOf, type Member, type Surface } from "../survey/boundary";
import { nameSymbolOf } from "../../../analysis/types/kinds";
import { isMethod, overloadsOf, propertyShapeOf } from "../survey/overloads";
import { isPlain } from "../survey/shape";
import type { Adapter, Place } from "./adapter";
import { convert, returning } from "./conversions";
import { branchesOf, dispatchLines } from "./dispatch";
import { arrowText, forwarder, forwardingArrow, needsOwnTypes, type Spelled } from "./forwarders";
import { ownSignature } from "./own-signature";
import { optionalType, ownType } from "./own-types";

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
  if (isCallOf(owner, member)) return { owner, member, key: "", place, callee: { expression: real } };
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
  const { place, key, callee, member, owner } = reached;
  const all = spelledOverloads(reached);
  const [only] = all;
  const arrowTo = (target: Callee): string =>
    only && all.length === 1
      ? forwardingArrow(place, only, target, {
          isTyped: !key || needsOwnTypes(only),
          takesAnyCount: member.uses.has("taken"),
        })
      : arrowText(
          "(...args: unknown[])",
          dispatchLines(place, branchesOf(place, all, target, key || "call"), key || owner.name),
        );
  const isOptional = isOptionalMember(member.symbol);
  // Under this option, an optional method cannot be `undefined`, as the wrapper's getter may be.
  const isProperty = isOptional && place.adapter.boundary.project.options.exactOptionalPropertyTypes;
  const declarations = isProperty
    ? [`readonly ${key}?: ${objectType(all.map(({ signature }) => signatureText(signature)))} | undefined;`]
    : all.map((spelled) => signatureLine(reached, spelled));
  if (!key) return { declarations, implementations: [arrowTo(callee)] };
  if (!isOptional && !member.uses.has("tested"))
    return { declarations, implementations: [`${key}: ${arrowTo(callee)}`] };
  // Where the real object lacks the method, so does the wrapper.
  const lines = isOptional
    ? [
        `const method = ${callee.expression}?.bind(${callee.receiver});`,
        `return method && (${arrowTo({ expression: "method" })});`,
      ]
    : [`return ${callee.expression} && (${arrowTo(callee)});`];
  const own = place.adapter.typeName(owner) + (owner.kind === "type" ? place.adapter.typeArguments(owner) : "");
  const index = key.startsWith("[") ? `typeof ${key.slice(1, -1)}` : JSON.stringify(key.replace(/^"|"$/g, ""));
  return { declarations, implementations: [block(`get ${key}(): ${own}[${index}]`, lines)] };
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
