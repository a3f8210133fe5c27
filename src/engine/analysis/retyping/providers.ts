import { ts } from "ts-morph";
import { heldBySignal } from "../../ecosystem/angular/signals";
import { mostInstances } from "../types/holds";
import { alternativesOf, contentsOf, identityOf, isInStandardLibrary, isStandard } from "../types/parts";
import { isProvider } from "./provider-types";

/** The library types that hold a value and keep their place around its interface. */
const SHELL =
  /^(Readonly)?(Array|Set|Map)$|^(Weak(Set|Map|Ref)|Promise(Like)?|ArrayLike|(Async)?(Iterable|Iterator|IterableIterator|Generator))$/;

/** The object types that an interface can stand in for in `type`: itself, its alternatives, or what its shell holds. */
export function providersIn(checker: ts.TypeChecker, type: ts.Type, shells: readonly ts.Type[] = []): ts.Type[] {
  // A type can hold itself, as JSON does, or ever new instances of itself.
  if (shells.includes(type) || shells.filter((shell) => identityOf(shell) === identityOf(type)).length > mostInstances)
    return [];
  const found = alternativesOf(type).flatMap((alternative) => {
    const inner = innerTypes(checker, alternative).map((each) => providersIn(checker, each, [...shells, type]));
    const held = inner.findLast((providers) => providers.length > 0);
    return held ?? (hasMembers(checker, alternative) ? [alternative] : []);
  });
  return [...new Set(found)];
}

function innerTypes(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.flags & ts.TypeFlags.TypeParameter) {
    const constraint = type.symbol.flags & ts.SymbolFlags.TypeParameter ? type.getConstraint() : undefined;
    return constraint ? [constraint] : [];
  }
  const held = heldBySignal(checker, type);
  const isPlainList = (each: ts.Type): boolean =>
    checker.isArrayType(each) &&
    !contentsOf(checker, each)
      .flatMap(alternativesOf)
      .some((item) => hasMembers(checker, item));
  if (held) return alternativesOf(held).some(isPlainList) ? [] : [held];
  const viewed = type.aliasTypeArguments ?? [];
  if (viewed.length === 1 && isProvider(type, viewed)) return viewed;
  const isShell = checker.isTupleType(type) || (isStandard(checker, type) && SHELL.test(type.symbol.name));
  const isDictionary = type.getProperties().length === 0 && checker.getIndexInfosOfType(type).length > 0;
  return isShell || isDictionary ? contentsOf(checker, type) : [];
}

/** A value of the type `Function` can be called, which none of its members says. */
function isBareFunction({ symbol }: ts.Type): boolean {
  return /^(Callable|Newable)?Function$/.test(symbol?.name ?? "") && !!symbol.declarations?.some(isInStandardLibrary);
}

function hasMembers(checker: ts.TypeChecker, type: ts.Type): boolean {
  const parts = type.isIntersection() ? type.types : [type];
  return (
    parts.every((part) => part.flags & ts.TypeFlags.Object) &&
    !checker.isTupleType(type) &&
    // `Array.isArray` adds an `any[]` to what it narrows.
    !(checker.isArrayType(type) && contentsOf(checker, type).some(({ flags }) => flags & ts.TypeFlags.Any)) &&
    !isBareFunction(type) &&
    type.getProperties().length > 0
  );
}

/** Whether a type is an object with behaviour, rather than data or one of the language's own values. */
export function isService(type: ts.Type): boolean {
  const isBuiltIn = type.getSymbol()?.declarations?.some(isInStandardLibrary) ?? false;
  const isData =
    ["Buffer", "URL", "URLSearchParams"].includes(type.getSymbol()?.name ?? "") || type.getProperty("stack");
  return !isBuiltIn && !isData && type.getProperties().some((member) => member.flags & ts.SymbolFlags.Method);
}
