// Run-time tests of `args` that tell one overload from another.
import { ts } from "ts-morph";
import { isOptionalMember } from "../../../analysis/members";
import { unionParts } from "../../../analysis/symbols";
import { accessOf, keyText } from "../../../edit/names";
import { isLoose } from "../../../analysis/types/kinds";
import type { Parameter } from "../survey/shape";

type Parameters = readonly Parameter[];

const least = (parameters: Parameters): number =>
  parameters.filter(({ isOptional, isRest }) => !isOptional && !isRest).length;
const most = (parameters: Parameters): number =>
  parameters.some(({ isRest }) => isRest) ? Infinity : parameters.length;

function typeAt(parameters: Parameters, index: number): ts.Type | undefined {
  const rest = parameters.findIndex(({ isRest }) => isRest);
  const type = parameters[rest >= 0 ? Math.min(index, rest) : index]?.shape.type;
  return rest >= 0 && index >= rest ? (type?.getNumberIndexType() ?? type) : type;
}

/** What `typeof` may say of a type's values. */
function tagsOf(checker: ts.TypeChecker, type: ts.Type | undefined): Set<string> {
  const tagOf = (part: ts.Type): string[] => {
    if (isLoose(part) || part.flags & ts.TypeFlags.Instantiable)
      return ["string", "number", "boolean", "function", "object"];
    if (part.flags & ts.TypeFlags.StringLike) return ["string"];
    if (part.flags & ts.TypeFlags.NumberLike) return ["number"];
    if (part.flags & ts.TypeFlags.BooleanLike) return ["boolean"];
    if (part.flags & ts.TypeFlags.Undefined) return ["undefined"];
    return [part.getCallSignatures().length > 0 ? "function" : "object"];
  };
  return new Set(type ? unionParts(checker.getBaseConstraintOfType(type) ?? type).flatMap(tagOf) : ["undefined"]);
}

function literalOf(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return JSON.stringify(type.value);
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) : undefined;
}

const either = (tests: readonly string[]): string => (tests.length > 1 ? `(${tests.join(" || ")})` : tests.join());

function byLiteral(
  checker: ts.TypeChecker,
  own: ts.Type,
  other: ts.Type | undefined,
  value: string,
): string | undefined {
  const literals = unionParts(own).map((part) => literalOf(checker, part));
  const shared = (other ? unionParts(other) : []).some((part) => literals.includes(literalOf(checker, part)));
  return literals.includes(undefined) || shared ? undefined : either(literals.map((text) => `${value} === ${text}`));
}

function byTag(checker: ts.TypeChecker, own: ts.Type, other: ts.Type | undefined, value: string): string | undefined {
  const [tags, others] = [[...tagsOf(checker, own)], tagsOf(checker, other)];
  return tags.some((tag) => others.has(tag)) ? undefined : either(tags.map((tag) => `typeof ${value} === "${tag}"`));
}

/** `{ withFileTypes: true }` */
function byField(checker: ts.TypeChecker, own: ts.Type, other: ts.Type | undefined, value: string): string | undefined {
  const fields = tagsOf(checker, own).has("object")
    ? own.getProperties().filter((field) => !isOptionalMember(field))
    : [];
  return fields
    .map((field) => {
      const type = checker.getTypeOfSymbol(field);
      const rivals = (other ? unionParts(other) : []).flatMap((part) => part.getProperty(field.name) ?? []);
      const isShared = rivals.some((rival) => checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(rival)));
      return isShared
        ? undefined
        : byLiteral(checker, type, undefined, `Object(${value})${accessOf(keyText(field.name))}`);
    })
    .find(Boolean);
}

/** A test that holds for every call of `own`, and for none that is meant for `other`. */
export function testBetween(checker: ts.TypeChecker, own: Parameters, other: Parameters): string | undefined {
  const by = (test: typeof byTag): string | undefined =>
    own
      .slice(0, least(own))
      .map(({ shape }, index) => test(checker, shape.type, typeAt(other, index), `args[${index}]`))
      .find(Boolean);
  const byCount =
    least(own) > most(other)
      ? `args.length > ${most(other)}`
      : most(own) < least(other)
        ? `args.length ${least(other) === 1 ? "=== 0" : `< ${least(other)}`}`
        : undefined;
  const isNamed = own[0] && unionParts(own[0].shape.type).every((part) => part.isStringLiteral());
  return (isNamed ? by(byLiteral) : undefined) ?? byCount ?? by(byTag) ?? by(byLiteral) ?? by(byField);
}
