// The types that a lifted choice could return, the best first.
import { ts } from "ts-morph";
import { supertypesOf } from "../../../analysis/class-family";
import { publicMembers } from "../../../analysis/members";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { unionOf } from "../../../program/internals";
import type { ClassChoice } from "./find-choice";

export type Result =
  /** A type that the code has already. */
  | { readonly kind: "existing"; readonly type: ts.Type }
  /** A new interface of what the classes share. It takes the place of their union in `annotation`. */
  | { readonly kind: "interface"; readonly annotation?: ts.UnionTypeNode }
  | { readonly kind: "union" };

const isNullish = ({ flags }: ts.Type): boolean =>
  Boolean(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Never));

/** The types of the objects that the branches give, and whether one gives `null` or `undefined` instead. */
export function chosenTypes(
  checker: ts.TypeChecker,
  { results }: ClassChoice,
): { objects: ts.Type[]; nullish: string[] } {
  const types = [...new Set(results.flatMap((result) => unionParts(checker.getTypeAtLocation(result))))];
  const gives = (flag: ts.TypeFlags): boolean => types.some(({ flags }) => flags & flag);
  const nullish = [
    ...(gives(ts.TypeFlags.Null) ? ["null"] : []),
    ...(gives(ts.TypeFlags.Undefined) ? ["undefined"] : []),
  ];
  return { objects: types.filter((type) => !isNullish(type)), nullish };
}

export function resultsFor(checker: ts.TypeChecker, choice: ClassChoice, wantsInterface: boolean): Result[] {
  const { objects } = chosenTypes(checker, choice);
  const annotation = annotationOf(checker, choice);
  const retyped = annotation && isUnionOf(checker, annotation, objects) ? annotation : undefined;
  const isShared =
    objects.every(({ flags }) => flags & ts.TypeFlags.Object) &&
    publicMembers(checker, unionOf(checker, objects)).length > 0;
  const fresh: Result[] = isShared ? [{ kind: "interface", annotation: retyped }] : [];
  if (wantsInterface) return fresh;
  const fits = (type: ts.Type): boolean =>
    Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) &&
    type.getProperties().length > 0 &&
    objects.every((object) => checker.isTypeAssignableTo(object, type));
  const known = new Set([
    ...expectedTypes(checker, choice),
    ...objects.slice(0, 1).flatMap((type) => supertypesOf(checker, type)),
  ]);
  const existing = [...known]
    .filter(fits)
    .slice(0, 2)
    .map((type): Result => ({ kind: "existing", type }));
  return [...existing, ...fresh, { kind: "union" }];
}

function expectedTypes(checker: ts.TypeChecker, { results: [first] }: ClassChoice): ts.Type[] {
  const expected = first && checker.getContextualType(first);
  const awaited = expected && checker.getAwaitedType(expected);
  return awaited ? [awaited.getNonNullableType()] : [];
}

/** The written type of what takes the chosen object. */
function annotationOf(checker: ts.TypeChecker, choice: ClassChoice): ts.TypeNode | undefined {
  if (choice.kind === "return") return ts.findAncestor(choice.head, ts.isFunctionLike)?.type;
  const { parent } = choice.head;
  const target = choice.kind === "assign" ? choice.target : ts.isBinaryExpression(parent) ? parent.left : undefined;
  const holder = target ? symbolAt(checker, target)?.valueDeclaration : parent;
  if (holder && ts.isReturnStatement(holder)) return ts.findAncestor(holder, ts.isFunctionLike)?.type;
  const isPlain =
    holder && (ts.isVariableDeclaration(holder) || (ts.isPropertyDeclaration(holder) && !ts.getDecorators(holder)));
  return isPlain && holder.getSourceFile() === choice.head.getSourceFile() ? holder.type : undefined;
}

function isUnionOf(checker: ts.TypeChecker, node: ts.TypeNode, objects: readonly ts.Type[]): node is ts.UnionTypeNode {
  const parts = ts.isUnionTypeNode(node) ? node.types.map((part) => checker.getTypeFromTypeNode(part)) : [];
  return parts.length > 0 && parts.every((part) => isNullish(part) || objects.includes(part));
}
