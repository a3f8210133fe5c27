// Writes one member twice: as the interface declares it, and as the wrapper forwards it.
import { StructureKind, ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { shapesIn } from "../../../analysis/shape/shape";
import { isFunctionType, isLoose, nameSymbolOf } from "../../../analysis/types/kinds";
import type { Overload } from "../../../analysis/types/overloads";
import { isPlain } from "../../../analysis/types/tree";
import { propertySignature } from "../../../edit/declarations";
import { accessOf, capitalized, keyText } from "../../../edit/names/words";
import { spelledBy } from "../../../edit/shapes/shapes";
import { signatureText } from "../../../edit/speller/signature";
import { objectType } from "../../../edit/speller/type-writer";
import { callSignature, methodSignature, type Code } from "../../../edit/writer";
import { isSameModule, type PackagePath } from "../../../modules/package-exports";
import { convert, returning } from "../../../transforms/convert-value/convert-value";
import { optionalType, ownShape, ownType, shapeWriterAt } from "../../../transforms/convert-value/converted-types";
import { canConvert, converts } from "../../../transforms/convert-value/limits";
import { convertingArrow, ownSignature, type InnerMember } from "../../../transforms/forward-member/converting";
import { boundText, getter, setter } from "../../../transforms/forward-member/forward-member";
import { keyOf } from "../../../transforms/named-type";
import { callKey, type Member, type Surface, type WrappedType } from "../survey/boundary";
import { valuesThrough, type MemberForm } from "../survey/forms";
import { isUnreadable } from "../survey/hard-to-fake";
import type { Adapter } from "./adapter";

/** A member of the package, as the adapter reaches it. */
export interface Reached extends InnerMember<WrappedType> {
  readonly adapter: Adapter;
  readonly owner: Surface;
  readonly member: Member;
  /** As it stands in an interface. Empty for the call of the object itself. */
  readonly key: string;
}

export interface MemberCode {
  readonly declarations: readonly Code[];
  /** For the call of the object itself, where that has one signature. */
  readonly functionType?: string;
  /** Asked for only where there is a wrapper, since writing them calls for helpers. */
  implementations(): Code[];
}

/** A function of another module is imported by its name, which reads better than a namespace for each. */
function importedAlone({ boundary, file }: Adapter, { specifier, route }: PackagePath): string | undefined {
  const [name = "default", ...rest] = route;
  const isAlone = name !== "default" && rest.length === 0 && !isSameModule(specifier, boundary.scope.specifier);
  return isAlone ? file.imports.named(specifier, name, { as: `real${capitalized(name)}` }) : undefined;
}

function locate(adapter: Adapter, owner: Surface, name: string, member: Member): Reached {
  const real = owner.existing?.wrap?.parameters[0]?.name.getText() ?? "real";
  const isConstructor = owner.kind === "type" && owner.construction === member;
  const place = adapter.place(owner);
  const { origin, symbol } = member;
  const ownerType = owner.kind === "type" ? owner.type : undefined;
  const known = { adapter, owner, member, symbol, ownerType, takesAnyCount: member.handlings.has("taken") };
  if (!origin) {
    if (name === callKey) return { ...known, key: "", place, callee: { expression: real } };
    const own = place.speller.memberName(symbol);
    const callee = { expression: real + accessOf(own), receiver: real };
    return { ...known, key: name === symbol.name ? own : name, place, callee };
  }
  const isMember = origin.route.length > 1 || (origin.route.length === 1 && origin.route[0] !== "default");
  const alone = owner === adapter.boundary.functions ? importedAlone(adapter, origin) : undefined;
  const expression = alone ?? adapter.real.value(origin);
  const receiver =
    isMember && !alone ? expression.slice(0, -accessOf(keyText(origin.route.at(-1) ?? "")).length) : undefined;
  return {
    ...known,
    key: name === callKey ? "" : keyText(name),
    place: isConstructor ? { ...place, generics: [] } : place,
    callee: { expression, receiver, isConstructor },
  };
}

export function reach(adapter: Adapter, owner: Surface, name: string, member: Member): Reached {
  const reached = locate(adapter, owner, name, member);
  const [only, other] = reached.callee.isConstructor ? [] : member.type.getCallSignatures();
  const isSimple = only && !other && !only.typeParameters && (member.origin ?? reached.key);
  return isSimple ? { ...reached, typeOfMember: () => realTypeOf(reached) } : reached;
}

/** The package's own type of a member, for where nothing shorter can be written. */
function realTypeOf({ owner, member, adapter, callee }: Reached): string {
  if (member.origin || owner.kind !== "type") return `typeof ${callee.expression}`;
  return `${adapter.realName(owner)}[${JSON.stringify(member.symbol.name)}]`;
}

/** The real method, bound. It serves all overloads at once, and the compiler checks it against each. */
function bound({ key, callee, member }: Reached): Code {
  const text = boundText(callee, key !== "" && (isOptionalMember(member.symbol) || member.handlings.has("tested")));
  return key ? getter(key, { result: text }) : text;
}

function methodCode(reached: Reached, overloads: readonly Overload<WrappedType>[]): MemberCode {
  const { adapter, key, callee, member, owner } = reached;
  const { boundary } = adapter;
  const passing = valuesThrough({ kind: "method", overloads }, member);
  const isUnwritten = (overload: Overload<WrappedType>): boolean => isUnreadable(boundary, owner, overload);
  const isNameless = (overload: Overload<WrappedType>): boolean =>
    !spelledBy(() => signatureText(ownSignature(reached, overload)));
  if (key && passing.every(([tree]) => isPlain(tree)) && (overloads.some(isUnwritten) || overloads.some(isNameless))) {
    adapter.unwritten.add(member);
    return { declarations: [propertySignature(key, realTypeOf(reached))], implementations: () => [bound(reached)] };
  }
  const signatures = overloads.map((overload) => ownSignature(reached, overload));
  const isOptional = key !== "" && isOptionalMember(member.symbol);
  const distinct = [...new Map(signatures.map((next) => [signatureText(next), next])).values()];
  // Under this option, an optional method cannot be `undefined`, as the wrapper's getter may be.
  const declarations =
    isOptional && boundary.project.options.exactOptionalPropertyTypes
      ? [
          propertySignature(key, `${objectType(distinct.map((next) => signatureText(next)))} | undefined`, {
            isOptional,
          }),
        ]
      : distinct.map((next) => (key ? methodSignature(key, next, { isOptional }) : callSignature(next)));
  const [[only, other], [signature]] = [overloads, signatures];
  const mayBeMissing = isOptional || (key !== "" && member.handlings.has("tested"));
  const implementations = (): Code[] => {
    const isWhole = other || passing.some(([tree, way]) => !canConvert(boundary, tree, way));
    const needsCode = passing.some(([tree, way]) => converts(boundary, tree, way));
    // A call could not pass on what the project gives as just any value, though the real method takes that.
    const isVague = only?.used?.parameters
      .flatMap(({ shape }) => shapesIn(shape))
      .some((part) => part.kind === "type" && isLoose(part.type));
    const isPicky = member.type.getCallSignatures().some((next) => next.typeParameters);
    if (!only || !signature || isWhole || (!needsCode && (mayBeMissing || (isVague && isPicky))))
      return [bound(reached)];
    if (!key) return [convertingArrow(reached, only, signature, owner.kind === "type" || owner.members.size > 1)];
    if (!mayBeMissing)
      return [
        { kind: StructureKind.PropertyAssignment, name: key, initializer: convertingArrow(reached, only, signature) },
      ];
    // Where the real object lacks the method, so does the wrapper.
    const arrow = convertingArrow({ ...reached, callee: { expression: "method" } }, only, signature);
    const own = adapter.typeName(owner) + (owner.kind === "type" ? adapter.typeArguments(owner) : "");
    const body = { steps: [`const method = ${boundText(callee, true)};`], result: `method && (${arrow})` };
    return [getter(key, body, `${own}[${keyOf(key).type}]`)];
  };
  const functionType = !key && signature && distinct.length === 1 ? signatureText(signature, " => ") : undefined;
  return { declarations, functionType, implementations };
}

function propertyCode(reached: Reached, { tree, used }: MemberForm & { kind: "property" }): MemberCode {
  const { owner, member, adapter, place, key, callee } = reached;
  const { speller } = place;
  const [isOptional, isWritten] = [isOptionalMember(member.symbol), member.handlings.has("written")];
  const { type } = tree;
  const plainType = (): string => {
    if (owner.kind === "type") return speller.property(owner.type, member.symbol);
    const isNameless = type.flags & ts.TypeFlags.Object && !nameSymbolOf(type);
    const isSimple = isFunctionType(type) && type.getCallSignatures().length === 1;
    const [signature] = isSimple && isNameless ? type.getCallSignatures() : [];
    if (
      signature &&
      !signature.typeParameters &&
      adapter.boundary.scope.scratch.speller().tryType(signature.getReturnType())
    )
      return signatureText(speller.signature(signature), " => ");
    return (isNameless ? undefined : speller.tryType(type)) ?? realTypeOf(reached);
  };
  const isExact = isOptional && adapter.boundary.project.options.exactOptionalPropertyTypes;
  const own = (): string =>
    used
      ? shapeWriterAt(place).type(ownShape(place, used.shape, "out"))
      : isPlain(tree)
        ? plainType()
        : (isOptional ? optionalType : ownType)(place, tree);
  const present =
    used && isOptional && tree.kind !== "union"
      ? {
          ...tree,
          kind: "union" as const,
          items: [tree, { kind: "plain" as const, type: adapter.boundary.checker.getUndefinedType() }],
        }
      : tree;
  return {
    declarations: [propertySignature(key, own() + (isExact ? " | undefined" : ""), { isOptional, isWritten })],
    implementations: () => [
      getter(key, returning(place, present, "out", callee.expression)),
      ...(isWritten ? [setter(key, callee, { value: convert(place, tree, "in", "value") })] : []),
    ],
  };
}

export function memberCode(reached: Reached): MemberCode {
  const form = reached.adapter.findings.forms.get(reached.member);
  if (!form) throw new Error(`The survey has not read ${reached.member.symbol.name}.`);
  return form.kind === "method" ? methodCode(reached, form.overloads) : propertyCode(reached, form);
}
