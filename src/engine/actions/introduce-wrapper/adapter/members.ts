// Writes one member twice: as the interface declares it, and as the wrapper forwards it.
import { StructureKind, ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { shapesIn } from "../../../analysis/shape/shape";
import { isFunctionType, isLoose, nameSymbolOf } from "../../../analysis/types/kinds";
import { accessOf, keyText } from "../../../edit/names/words";
import { signatureText } from "../../../edit/speller/signature";
import { objectType } from "../../../edit/speller/type-writer";
import { callSignature, methodSignature, type Code } from "../../../edit/writer";
import { callKey, type Member, type Surface } from "../survey/boundary";
import type { Overload } from "../survey/declared";
import { trafficOf, type Form } from "../survey/forms";
import { isUnreadable } from "../survey/hardness";
import { canConvert, converts } from "../survey/limits";
import { isPlain } from "../survey/makeup";
import type { Adapter } from "./adapter";
import { convert, returning } from "./conversions";
import { forwardingArrow, ownSignature, type Reached } from "./forwarders";
import { optionalType, ownShape, ownType, shapeWriterAt } from "./own-types";

export interface MemberCode {
  readonly declarations: readonly Code[];
  /** Asked for only where there is a wrapper, since writing them calls for helpers. */
  implementations(): Code[];
}

export function reach(adapter: Adapter, owner: Surface, name: string, member: Member): Reached {
  const real = owner.home?.wrap?.parameters[0]?.name.getText() ?? "real";
  const isConstructor = owner.kind === "type" && owner.construction === member;
  const place = adapter.place(owner);
  const { origin, symbol } = member;
  if (!origin) {
    if (name === callKey) return { owner, member, key: "", place, callee: { expression: real } };
    const own = place.speller.memberName(symbol);
    const callee = { expression: real + accessOf(own), receiver: real };
    return { owner, member, key: name === symbol.name ? own : name, place, callee };
  }
  const isMember = origin.route.length > 1 || (origin.route.length === 1 && origin.route[0] !== "default");
  const expression = adapter.real.value(origin);
  const receiver = isMember ? expression.slice(0, -accessOf(keyText(origin.route.at(-1) ?? "")).length) : undefined;
  return {
    owner,
    member,
    key: name === callKey ? "" : keyText(name),
    place: isConstructor ? { ...place, generics: [] } : place,
    callee: { expression, receiver, isConstructor },
  };
}

const getter = (name: string, statements: string[], returnType?: string): Code => ({
  kind: StructureKind.GetAccessor,
  name,
  statements,
  returnType,
});

function property(name: string, type: string, { isOptional = false, isWritten = false } = {}): Code {
  return { kind: StructureKind.PropertySignature, name, type, hasQuestionToken: isOptional, isReadonly: !isWritten };
}

/** The package's own type of a member, for where nothing shorter can be written. */
function realTypeOf({ owner, member, place: { adapter }, callee }: Reached): string {
  if (member.origin || owner.kind !== "type") return `typeof ${callee.expression}`;
  return `${adapter.realName(owner)}[${JSON.stringify(member.symbol.name)}]`;
}

/** The real method, bound. It serves all overloads at once, and the compiler checks it against each. */
function bound({ key, callee, member }: Reached): Code {
  const isMissing = key && (isOptionalMember(member.symbol) || member.handlings.has("tested"));
  const text = `${callee.expression}${isMissing ? "?" : ""}.bind(${callee.receiver ?? "undefined"})`;
  return key ? getter(key, [`return ${text};`]) : text;
}

function methodCode(reached: Reached, overloads: readonly Overload[]): MemberCode {
  const { place, key, callee, member, owner } = reached;
  const { adapter } = place;
  const { boundary } = adapter;
  const traffic = trafficOf({ kind: "method", overloads }, member);
  if (
    key &&
    traffic.every(([makeup]) => isPlain(makeup)) &&
    overloads.some((next) => isUnreadable(boundary, owner, next))
  ) {
    adapter.unwritten.add(member);
    return { declarations: [property(key, realTypeOf(reached))], implementations: () => [bound(reached)] };
  }
  const signatures = overloads.map((overload) => ownSignature(reached, overload));
  const isOptional = key !== "" && isOptionalMember(member.symbol);
  const distinct = [...new Map(signatures.map((next) => [signatureText(next), next])).values()];
  // Under this option, an optional method cannot be `undefined`, as the wrapper's getter may be.
  const declarations =
    isOptional && boundary.project.options.exactOptionalPropertyTypes
      ? [property(key, `${objectType(distinct.map((next) => signatureText(next)))} | undefined`, { isOptional })]
      : distinct.map((next) => (key ? methodSignature(key, next, { isOptional }) : callSignature(next)));
  const [[only, other], [signature]] = [overloads, signatures];
  const mayBeMissing = isOptional || (key !== "" && member.handlings.has("tested"));
  const implementations = (): Code[] => {
    const isWhole = other || traffic.some(([makeup, way]) => !canConvert(boundary, makeup, way));
    const needsCode = traffic.some(([makeup, way]) => converts(boundary, makeup, way));
    // A call could not pass on what the project gives as just any value, though the real method takes that.
    const isVague = only?.used?.parameters
      .flatMap(({ shape }) => shapesIn(shape))
      .some((part) => part.kind === "type" && isLoose(part.type));
    const isPicky = member.type.getCallSignatures().some((next) => next.typeParameters);
    if (!only || !signature || isWhole || (!needsCode && (mayBeMissing || (isVague && isPicky))))
      return [bound(reached)];
    if (!key) return [forwardingArrow(reached, only, signature, owner.kind === "type" || owner.members.size > 1)];
    if (!mayBeMissing)
      return [
        { kind: StructureKind.PropertyAssignment, name: key, initializer: forwardingArrow(reached, only, signature) },
      ];
    // Where the real object lacks the method, so does the wrapper.
    const arrow = forwardingArrow({ ...reached, callee: { expression: "method" } }, only, signature);
    const own = adapter.typeName(owner) + (owner.kind === "type" ? adapter.typeArguments(owner) : "");
    const lines = [`const method = ${callee.expression}?.bind(${callee.receiver});`, `return method && (${arrow});`];
    return [getter(key, lines, `${own}[${JSON.stringify(key.replace(/^"|"$/g, ""))}]`)];
  };
  return { declarations, implementations };
}

function propertyCode(reached: Reached, { makeup, used }: Form & { kind: "property" }): MemberCode {
  const { owner, member, place, key, callee } = reached;
  const { adapter, speller } = place;
  const [isOptional, isWritten] = [isOptionalMember(member.symbol), member.handlings.has("written")];
  const { type } = makeup;
  const plainType = (): string => {
    if (owner.kind === "type") return speller.property(owner.type, member.symbol);
    const isNameless = type.flags & ts.TypeFlags.Object && !nameSymbolOf(type);
    const isSimple = isFunctionType(type) && type.getCallSignatures().length === 1;
    const [signature] = isSimple && isNameless ? type.getCallSignatures() : [];
    if (
      signature &&
      !signature.typeParameters &&
      adapter.boundary.ground.scratch.speller().tryType(signature.getReturnType())
    )
      return signatureText(speller.signature(signature), " => ");
    return (isNameless ? undefined : speller.tryType(type)) ?? realTypeOf(reached);
  };
  const isExact = isOptional && adapter.boundary.project.options.exactOptionalPropertyTypes;
  const own = (): string =>
    used
      ? shapeWriterAt(place).type(ownShape(place, used.shape, "out"))
      : isPlain(makeup)
        ? plainType()
        : (isOptional ? optionalType : ownType)(place, makeup);
  const setter = (): Code => ({
    kind: StructureKind.SetAccessor,
    name: key,
    parameters: [{ name: "value" }],
    statements: [`${callee.expression} = ${convert(place, makeup, "in", "value")};`],
  });
  const present =
    used && isOptional && makeup.kind !== "union"
      ? {
          ...makeup,
          kind: "union" as const,
          items: [makeup, { kind: "plain" as const, type: adapter.boundary.checker.getUndefinedType() }],
        }
      : makeup;
  return {
    declarations: [property(key, own() + (isExact ? " | undefined" : ""), { isOptional, isWritten })],
    implementations: () => [
      getter(key, returning(place, present, "out", callee.expression)),
      ...(isWritten ? [setter()] : []),
    ],
  };
}

export function memberCode(reached: Reached): MemberCode {
  const form = reached.place.adapter.findings.forms.get(reached.member);
  if (!form) throw new Error(`The survey has not read ${reached.member.symbol.name}.`);
  return form.kind === "method" ? methodCode(reached, form.overloads) : propertyCode(reached, form);
}
