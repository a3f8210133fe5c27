// A package's generic code may be constrained to one of its own types, which no interface of the adapter meets.
import { ts } from "ts-morph";
import { genericDeclarationOf, symbolAt } from "../../../analysis/symbols";
import type { Boundary, Member, WrappedType } from "./boundary";
import type { Findings } from "./findings";
import { boundByPackage } from "./obstacles";
import type { Overload } from "./overloads";
import { needsUnwrapping } from "./shape";

function wrappedInConstraint(boundary: Boundary, parameter: ts.Type): readonly WrappedType[] {
  const constraint = parameter.getConstraint();
  return constraint ? boundary.wrappedIn(constraint) : [];
}

/** Refuses a wrapper that a call would pass as it is, under such a type parameter. */
export function checkBoundCalls({ boundary, obstacles }: Findings, member: Member, overload: Overload): void {
  const bound = (overload.signature.typeParameters ?? []).flatMap((next) => wrappedInConstraint(boundary, next));
  const converted = overload.parameters.flatMap(({ shape }) => needsUnwrapping(shape, "in"));
  for (const { node, arguments: given } of bound.length > 0 ? overload.calls : []) {
    const held = given.flatMap((type) => boundary.wrappedIn(type));
    const slipped = held.find((wrapped) => bound.includes(wrapped) && !converted.includes(wrapped));
    if (slipped) obstacles.push(boundByPackage(node, slipped, member.symbol.name));
  }
}

/** Refuses an interface of the adapter as such a type argument, where the package's generic type stays as it is. */
export function checkBoundReference({ boundary, obstacles, isInScope }: Findings, node: ts.TypeReferenceNode): void {
  const { checker } = boundary;
  const symbol = isInScope(node) ? symbolAt(checker, node.typeName) : undefined;
  if (!symbol || !boundary.declares(symbol) || boundary.named(symbol) || boundary.aliases.has(symbol)) return;
  genericDeclarationOf(symbol)?.typeParameters?.forEach((parameter, index) => {
    const argument = node.typeArguments?.[index];
    const [given] = argument ? boundary.wrappedAmong(checker.getTypeFromTypeNode(argument)) : [];
    if (given && wrappedInConstraint(boundary, checker.getTypeAtLocation(parameter)).includes(given))
      obstacles.push(boundByPackage(node, given, symbol.name));
  });
}
