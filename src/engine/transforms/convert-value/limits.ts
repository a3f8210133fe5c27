// Which values can be converted in plain code that the compiler checks.
import { ts } from "ts-morph";
import { partsGoing, type Direction, type TypeTree } from "../../analysis/types/tree";
import { squeezedSignature } from "../../edit/speller/type-text";

export interface ConversionRules<T> {
  readonly checker: ts.TypeChecker;
  /** Whether a marked object needs any code on its way. */
  isConverted(mark: T, direction: Direction): boolean;
  /** The class for which such an object can be tested with `instanceof`. */
  classOf(mark: T): ts.Symbol | undefined;
}

/** How to tell one member of a union from the others at run time. */
export type RuntimeTest = "function" | "object" | "Array" | "Promise" | ts.Symbol;

/** Whether a value needs any code. */
export function converts<T>(rules: ConversionRules<T>, tree: TypeTree<T>, direction: Direction): boolean {
  if (tree.kind === "marked") return rules.isConverted(tree.mark, direction);
  return partsGoing(tree, direction).some(([part, way]) => converts(rules, part, way));
}

function isFalsy<T>(checker: ts.TypeChecker, { type }: TypeTree<T>): boolean {
  const absent = ts.TypeFlags.Undefined | ts.TypeFlags.Null;
  const parts = type.isUnion() ? type.types : [type];
  return parts.every((part) => part.flags & absent || checker.typeToString(part) === "false");
}

function testFor<T>(
  rules: ConversionRules<T>,
  part: TypeTree<T>,
  others: readonly TypeTree<T>[],
  direction: Direction,
): RuntimeTest | undefined {
  const { checker } = rules;
  const types = others.flatMap(({ type }) => (type.isUnion() ? type.types : [type]));
  const functions = types.filter((type) => type.getCallSignatures().length > 0);
  const objects = types.filter(
    (type) =>
      !functions.includes(type) &&
      type.flags &
        (ts.TypeFlags.Object |
          ts.TypeFlags.Intersection |
          ts.TypeFlags.Instantiable |
          ts.TypeFlags.Any |
          ts.TypeFlags.NonPrimitive),
  );
  if (part.type.getCallSignatures().length > 0) return functions.length === 0 ? "function" : undefined;
  if (objects.length === 0) return "object";
  if (part.kind === "array") return objects.some((type) => checker.isArrayLikeType(type)) ? undefined : "Array";
  if (part.kind === "promise") return objects.some((type) => type.getProperty("then")) ? undefined : "Promise";
  // A subclass has to be tested before its base.
  const isBase = objects.some((type) => checker.isTypeAssignableTo(type, part.type));
  return part.kind === "marked" && direction === "out" && !isBase ? rules.classOf(part.mark) : undefined;
}

/** The members of a union that need code, each with its test, in the order to try. The last may need none. */
export function branchesOf<T>(
  rules: ConversionRules<T>,
  items: readonly TypeTree<T>[],
  direction: Direction,
): { part: TypeTree<T>; test?: RuntimeTest }[] | undefined {
  const converted = items.filter((item) => converts(rules, item, direction));
  const present = items.filter((item) => !isFalsy(rules.checker, item));
  if (converted.length === 0 || present.length === 1) return converted.map((part) => ({ part }));
  for (const part of converted) {
    const others = items.filter((item) => item !== part);
    const test = testFor(rules, part, others, direction);
    const rest = test && branchesOf(rules, others, direction);
    if (rest) return [{ part, test }, ...rest];
  }
  return undefined;
}

export function canConvert<T>(rules: ConversionRules<T>, tree: TypeTree<T>, direction: Direction): boolean {
  if (!converts(rules, tree, direction)) return true;
  if (tree.kind === "other" || (tree.kind === "function" && direction === "out")) return false;
  if (tree.kind === "union" && !branchesOf(rules, tree.items, direction)) return false;
  return partsGoing(tree, direction).every(([part, way]) => canConvert(rules, part, way));
}

/** What callbacks must have in common to share a stand-in, whatever they call their parameters. */
export function callbackKey(checker: ts.TypeChecker, type: ts.Type): string {
  const flags = ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation;
  return squeezedSignature(checker.typeToString(type.getNonNullableType(), undefined, flags));
}
