// Where a followed value sits in the value of an expression.
import { ts } from "ts-morph";
import { isContainerName } from "../../ecosystem/built-ins";
import { isOptionalMember } from "../members";
import { unionParts } from "../symbols";
import { isGlobal, isLoose, nameSymbolOf, typeArgumentsOf } from "../types/kinds";

/** Field names and the marks below, outermost first. It is empty where the expression is the value itself. */
export type Path = readonly string[];

/** An item of an array, a set, a map, a promise or an iterator, or of several of those inside each other. */
export const ITEM = "[]";
/** What a function returns, or a class constructs. */
export const RESULT = "()";
/** A field whose name is not known. */
export const SOME_FIELD = "*";

export const inItem = (path: Path): Path => (path[0] === ITEM ? path : [ITEM, ...path]);

export function isContainer(checker: ts.TypeChecker, type: ts.Type): boolean {
  const symbol = nameSymbolOf(type);
  return (
    checker.isTupleType(type) || Boolean(symbol && isContainerName(symbol.name) && symbol.declarations?.some(isGlobal))
  );
}

const objectFlags = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

const saysNothing = (type: ts.Type): boolean => isLoose(type) || Boolean(type.flags & ts.TypeFlags.Instantiable);

export function mayBeObject(type: ts.Type): boolean {
  return unionParts(type).some((part) => saysNothing(part) || part.flags & objectFlags);
}

/** Whether something of this type, taken from among others, may hold a `value` at this path. */
export function mayHold(checker: ts.TypeChecker, type: ts.Type, path: Path, value: ts.Type): boolean {
  const [key] = path;
  const mayBeValue = (part: ts.Type): boolean =>
    saysNothing(value) ||
    unionParts(value).some(
      (own) =>
        checker.isTypeAssignableTo(part, own) ||
        part.getProperties().every((member) => isOptionalMember(member) || own.getProperty(member.name)),
    );
  return unionParts(type).some((part) => {
    if (saysNothing(part)) return true;
    if (!(part.flags & objectFlags)) return false;
    if (key === undefined) return mayBeValue(part);
    if (key === RESULT) return part.getCallSignatures().length + part.getConstructSignatures().length > 0;
    if (key !== ITEM || !isContainer(checker, part)) return key !== ITEM && !isContainer(checker, part);
    return typeArgumentsOf(checker, part).some(mayBeObject);
  });
}
