import { ts } from "ts-morph";
import { isOptionalMember, isPublic } from "../members";
import { isLoose } from "../types/kinds";
import { isOwnType, isPrimitive } from "./effort";
import type { Reading } from "./reading";
import { asIs, combined, objectOf, shapesIn, type Shape } from "./shape";

const mostMembers = 40;
const deepest = 4;

/** A member's type, without the `undefined` that only says that it is optional. */
export function presentTypeOf({ checker, project }: Reading, member: ts.Symbol): ts.Type[] {
  const type = checker.getTypeOfSymbol(member);
  if (!isOptionalMember(member) || !type.isUnion()) return [type];
  const isExact = project.options.exactOptionalPropertyTypes;
  const others = type.types.filter(
    (part) => part.flags & ts.TypeFlags.Null || (isExact && part === checker.getUndefinedType()),
  );
  return [type.getNonNullableType(), ...others];
}

/** The type of the value `{}`. As a type, `{}` would mean something else. */
export function emptyObject(checker: ts.TypeChecker): Shape {
  return { ...objectOf([]), entry: asIs(checker.getNeverType()) };
}

/** Whether `wholeShape` is something that a file can write, and a reader read. */
export function canWriteWhole(reading: Reading, type: ts.Type): boolean {
  return shapesIn(wholeShape(reading, type)).every(
    (part) =>
      part.kind !== "type" || isPrimitive(part.type) || reading.keeps?.(part.type) || reading.canName(part.type),
  );
}

/** All of a type: by its name, or else written out as data. What is neither stays for the speller to refuse. */
export function wholeShape(reading: Reading, type: ts.Type, depth = 0): Shape {
  const { checker } = reading;
  if (isPrimitive(type) || depth > deepest || reading.keeps?.(type) || reading.canName(type)) return asIs(type);
  const node = reading.follower.annotations.get(type);
  if (node) return { kind: "written", type, node };
  const inner = (part: ts.Type): Shape => wholeShape(reading, part, depth + 1);
  if (type.isUnion())
    return combined(
      "union",
      type.types.map((part) => wholeShape(reading, part, depth)),
    );
  // Of a document that a package has made from one of the project's types, that type is what code relies on.
  if (type.isIntersection() && type.types.some((part) => isOwnType(reading.project, part) && reading.canName(part)))
    return combined("intersection", type.types.filter(reading.canName).map(asIs));
  const element = checker.isArrayType(type) && type.getNumberIndexType();
  if (element) return { kind: "container", name: "Array", content: inner(element) };
  if (isLoose(type) && type.flags & ts.TypeFlags.Object && !type.getStringIndexType())
    return type.symbol?.flags & ts.SymbolFlags.ObjectLiteral
      ? emptyObject(checker)
      : asIs(checker.getNonPrimitiveType());
  const members = type.getProperties();
  const isData =
    type.getCallSignatures().length === 0 &&
    checker.getIndexInfosOfType(type).length === 0 &&
    members.every((member) => isPublic(member) && !member.name.startsWith("__@"));
  if (!isData || members.length === 0 || members.length > mostMembers) return asIs(type);
  return objectOf(
    members.map((member) => ({
      name: member.name,
      shape: combined("union", presentTypeOf(reading, member).map(inner)),
      isOptional: isOptionalMember(member),
      isWritten: true,
    })),
  );
}
