// The parts of one type, one step deep. `holds` and `flows` go further.
import { ts } from "ts-morph";
import { isRest, unionParts } from "../symbols";

const NULLISH = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;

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

/** The member of an escaped name, which also finds those that a symbol names. */
export function memberOf(type: ts.Type, key: string): ts.Symbol | undefined {
  return type.getProperties().find((member) => member.escapedName === key);
}

export function restParameterOf(signature: ts.Signature): ts.Symbol | undefined {
  const last = signature.parameters.at(-1);
  return last && isRest(last) ? last : undefined;
}

/** Whether two types differ only in what they contain, so that their members need no comparing. */
export function areAlike(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  const isGeneric = objectFlagsOf(one) & objectFlagsOf(other) & ts.ObjectFlags.Reference;
  return (
    (isGeneric && identityOf(one) === identityOf(other)) || (isStandard(checker, one) && isStandard(checker, other))
  );
}

/** A generic type of the language's library: a collection, a promise or an iterator. */
export function isStandard(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (checker.isTupleType(type)) return true;
  const declarations = objectFlagsOf(type) & ts.ObjectFlags.Reference ? type.getSymbol()?.declarations : undefined;
  return declarations?.some(isInStandardLibrary) ?? false;
}

export function isInStandardLibrary(declaration: ts.Node): boolean {
  return /(^|\/)lib\.[\w.]+\.d\.ts$/.test(declaration.getSourceFile().fileName);
}

export function isThenable(type: ts.Type): boolean {
  return unionParts(type).some((part) => part.getProperty("then") !== undefined);
}
