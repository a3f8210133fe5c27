import { ts } from "ts-morph";

const NULLISH = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;
export const MAX_NESTING = 5;

export function objectFlagsOf(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : ts.ObjectFlags.None;
}

/** The alternatives of a union, without `null` and `undefined`. */
export function alternativesOf(type: ts.Type): ts.Type[] {
  return (type.isUnion() ? type.types : [type]).filter((each) => !(each.flags & NULLISH));
}

/** What the instantiations of one class or interface share. */
export function identityOf(type: ts.Type): object {
  return objectFlagsOf(type) & ts.ObjectFlags.Mapped ? type : (type.getSymbol() ?? type);
}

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

/** The `T` of `Readonly<T>` and its like, which have the members of `T`. */
export function viewedBy(type: ts.Type): ts.Type | undefined {
  const isView = objectFlagsOf(type) & ts.ObjectFlags.Mapped && type.aliasTypeArguments?.length === 1;
  return isView ? type.aliasTypeArguments?.[0] : undefined;
}

/** The type arguments of a generic type, or the values of a dictionary. */
export function contentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (objectFlagsOf(type) & ts.ObjectFlags.Reference) {
    const reference = type as ts.TypeReference;
    // The last argument of a reference can be its `this`.
    const given = checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
    if (given.length > 0) return given;
  }
  const entries = type.flags & ts.TypeFlags.Object ? checker.getIndexInfosOfType(type).map((info) => info.type) : [];
  return entries.length > 0 ? entries : (type.aliasTypeArguments ?? []);
}

/** Whether `test` holds for the type, or for one that was filled into it. */
export function contains(checker: ts.TypeChecker, type: ts.Type, test: (part: ts.Type) => boolean, depth = 0): boolean {
  if (test(type)) return true;
  return depth < MAX_NESTING && partsOf(checker, type).some((part) => contains(checker, part, test, depth + 1));
}

function partsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isUnionOrIntersection()) return type.types;
  const contents = contentsOf(checker, type);
  const isFilledIn = contents.length === 0 && objectFlagsOf(type) & ts.ObjectFlags.Instantiated;
  return isFilledIn ? memberTypesOf(checker, type) : contents;
}

/** The types of an object's properties, and those that a function takes and gives. */
export function memberTypesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const typeOf = (symbol: ts.Symbol): ts.Type => checker.getTypeOfSymbol(symbol);
  return [
    ...type.getProperties().map(typeOf),
    ...type
      .getCallSignatures()
      .flatMap((signature) => [signature.getReturnType(), ...signature.parameters.map(typeOf)]),
  ];
}

/** Whether the type is the provider, or a shell such as an array or a promise with the provider in it. */
export function carries(checker: ts.TypeChecker, type: ts.Type, providers: readonly ts.Type[]): boolean {
  return contains(checker, type, (part) => isProvider(part, providers));
}

/** The member of an escaped name, which also finds those that a symbol names. */
export function memberOf(type: ts.Type, key: string): ts.Symbol | undefined {
  return type.getProperties().find((member) => member.escapedName === key);
}

export function isClass(type: ts.Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
}

/** The provider's name in a message. */
export function describeTypes(checker: ts.TypeChecker, types: readonly ts.Type[]): string {
  const nameOf = (type: ts.Type): string => checker.typeToString(type).replace(/<.*/s, "");
  return types.map(nameOf).join(" | ");
}
