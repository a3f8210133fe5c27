// Which overload a call uses, and what it passes.
import { ts } from "ts-morph";
import type { CallShape } from "../shape/shape";
import { isRest, symbolAt } from "../symbols";
import type { Invocation } from "../uses/direct";
import { typeArgumentsOf } from "./kinds";
import { parameterTrees, plainTree, type CallTree } from "./tree";

export interface TypedCall {
  readonly node: ts.Node;
  /** As the compiler resolved it. Undefined where the call is implied by a type that the object has to meet. */
  readonly signature: ts.Signature | undefined;
  readonly arguments: readonly ts.Type[];
  readonly hasSpread: boolean;
}

/** One way to call a member, with its calls. It is either the declared `signature`, or the shape in which it is `used`. */
export interface Overload<T> extends CallTree<T> {
  readonly calls: readonly TypedCall[];
  readonly signature?: ts.Signature;
  readonly used?: CallShape;
}

export function callAt(checker: ts.TypeChecker, node: Invocation | ts.TaggedTemplateExpression): TypedCall {
  const spans =
    ts.isTaggedTemplateExpression(node) && ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
  const given = ts.isTaggedTemplateExpression(node)
    ? [node.template, ...spans.map((span) => span.expression)]
    : (node.arguments ?? []);
  const signature = checker.getResolvedSignature(node);
  const types = given.map((argument) => checker.getTypeAtLocation(argument));
  return { node, signature, arguments: types, hasSpread: given.some(ts.isSpreadElement) };
}

export function accepts(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  given: readonly (ts.Type | undefined)[],
): boolean {
  const parameters = parameterTrees(checker, signature, plainTree);
  const required = parameters.filter((next) => !next.isOptional && !next.isRest).length;
  const fits = given.length <= parameters.length || signature.parameters.some(isRest);
  const takes = (argument: ts.Type | undefined, index: number): boolean =>
    !argument ||
    signature.typeParameters !== undefined ||
    checker.isTypeAssignableTo(argument, signature.getTypeParameterAtPosition(index));
  return given.length >= required && fits && given.every(takes);
}

export function overloadFor(
  checker: ts.TypeChecker,
  all: readonly ts.Signature[],
  call: TypedCall,
): ts.Signature | undefined {
  const same = all.find(({ declaration }) => declaration === call.signature?.declaration);
  return same ?? all.find((signature) => accepts(checker, signature, call.arguments)) ?? all[0];
}

/** Whether a function can only store a value of this type and hand it back. */
export function isOpaque(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.flags & ts.TypeFlags.TypeParameter) return type.getConstraint() === undefined;
  const parts = [...(type.isUnion() ? type.types : []), ...typeArgumentsOf(checker, type)];
  return parts.some((part) => isOpaque(checker, part));
}

export const argumentsAt = <T>({ calls }: Overload<T>, index: number): ts.Expression[] =>
  calls.flatMap(({ node }) => (ts.isCallOrNewExpression(node) && node.arguments?.[index]) || []);

/** `Result<"OK", Context>` is a computation, whose outcome reads better than its name. */
export function isComputedType(checker: ts.TypeChecker, node: ts.TypeNode | undefined): boolean {
  const name = node && ts.isTypeReferenceNode(node) ? node.typeName : undefined;
  const alias = name && symbolAt(checker, name)?.declarations?.find(ts.isTypeAliasDeclaration);
  const definition = alias?.typeParameters ? alias.type : node;
  return definition !== undefined && (ts.isIndexedAccessTypeNode(definition) || ts.isConditionalTypeNode(definition));
}
