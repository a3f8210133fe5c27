import { ts } from "ts-morph";
import { contains } from "../types/holds";
import { identityOf, viewedBy } from "../types/parts";

export function isAmong(type: ts.Type, providers: readonly ts.Type[]): boolean {
  return providers.some((provider) => identityOf(provider) === identityOf(type));
}

/** Whether a value of this type may be the provider itself, rather than something that holds it. */
export function isProvider(type: ts.Type, providers: readonly ts.Type[]): boolean {
  if (isAmong(type, providers)) return true;
  if (type.isUnionOrIntersection()) return type.types.some((part) => isProvider(part, providers));
  const inner = type.flags & ts.TypeFlags.TypeParameter ? type.getConstraint() : viewedBy(type);
  return inner !== undefined && isProvider(inner, providers);
}

/** Whether the type is the provider, or a shell such as an array or a promise with the provider in it. */
export function carries(checker: ts.TypeChecker, type: ts.Type, providers: readonly ts.Type[]): boolean {
  return contains(checker, type, (part) => isProvider(part, providers));
}

export function isClass(type: ts.Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
}

/** The provider's name in a message. */
export function describeTypes(checker: ts.TypeChecker, types: readonly ts.Type[]): string {
  const nameOf = (type: ts.Type): string => checker.typeToString(type).replace(/<.*/s, "");
  return types.map(nameOf).join(" | ");
}
