// What a fake does with each member of its interface, at every level.
import { ts } from "ts-morph";
import { isOptionalMember, isPublic, isWritable } from "../../analysis/members";
import { unionParts } from "../../analysis/symbols";
import { isClassInstance, nameSymbolOf } from "../../analysis/types/kinds";
import type { TypedProject } from "../../program/typed-project";
import { methodSignatures, returnsThis } from "../../transforms/named-type";

/** The interface, or an object that a path leads to from it. */
export interface FakeObject {
  readonly type: ts.Type;
  readonly members: readonly FakeMember[];
  /** The ways to call the object itself, with or without `new`. */
  readonly signatures: readonly ts.Signature[];
  readonly isIndexed: boolean;
}

/** A "chain" is a method that may return the object that has it. */
export type FakeMember = { readonly symbol: ts.Symbol; readonly isOptional: boolean } & (
  | { readonly kind: "value" }
  | { readonly kind: "method" | "chain"; readonly signatures: readonly ts.Signature[] }
  | { readonly kind: "object"; readonly object: FakeObject }
);

/** A named type with more members than this, at all its levels, is better off with a fake of its own. */
const mostMembersOfNamedType = 25;

/** Members are nested no deeper, since a generic type can unfold for ever. */
const deepestPath = 8;

/** The test of an object and of each object below it. */
export function someLevel(object: FakeObject, test: (level: FakeObject) => boolean): boolean {
  return test(object) || object.members.some((member) => member.kind === "object" && someLevel(member.object, test));
}

/** Whether it has nothing but required methods and values, with plain names. */
export function isFlat({ members, signatures, isIndexed }: FakeObject): boolean {
  const isPlain = ({ symbol, kind, isOptional }: FakeMember): boolean =>
    !isOptional &&
    (kind === "method" || kind === "value") &&
    !/^(?:calls$|__)/.test(symbol.name) &&
    !(symbol.name in Object.prototype);
  return signatures.length === 0 && !isIndexed && members.every(isPlain);
}

function sizeOf({ members }: FakeObject): number {
  return members.reduce((size, member) => size + (member.kind === "object" ? sizeOf(member.object) : 1), 0);
}

function hasCalls({ members, signatures }: FakeObject): boolean {
  return signatures.length > 0 || members.some(({ kind }) => kind !== "value");
}

/** Whether the project wrote a type as a list of members, which an object literal can have. */
function isOwnObjectType(project: TypedProject, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => isOwnObjectType(project, part));
  const declarations = (type.flags & ts.TypeFlags.Object && type.symbol?.declarations) || [];
  return (
    declarations.length > 0 &&
    declarations.every((node) => project.isOwn(node) && !ts.isEnumDeclaration(node) && !ts.isClassLike(node)) &&
    !isClassInstance(type) &&
    !project.checker.isArrayLikeType(type) &&
    type.getProperties().every(isPublic)
  );
}

/** A property's type without the `undefined` of an optional one, if that is one of the project's object types. */
function objectTypeOf(project: TypedProject, member: ts.Symbol): ts.Type | undefined {
  const parts = unionParts(project.checker.getTypeOfSymbol(member));
  const [type, other] = parts.filter(({ flags }) => !(isOptionalMember(member) && flags & ts.TypeFlags.Undefined));
  return type && !other && isOwnObjectType(project, type) ? type : undefined;
}

/**
 * The object under a property that is only a step on the way to methods: one whose type is written in place, or a
 * read-only one of a small type that holds no data. Any other is a value, which keeps its identity.
 */
function nestedObject(project: TypedProject, member: ts.Symbol, path: readonly ts.Type[]): FakeObject | undefined {
  const type = objectTypeOf(project, member);
  if (!type || path.includes(type) || path.length > deepestPath) return undefined;
  const isNamed = nameSymbolOf(type) !== undefined;
  const isData = (symbol: ts.Symbol): boolean =>
    methodSignatures(project.checker, symbol).length === 0 && !objectTypeOf(project, symbol);
  // This spares most named types the walk through all that they lead to.
  if (isNamed && (isWritable(member) || type.getProperties().some(isData))) return undefined;
  const object = fakeObjectOf(project, type, path);
  const holdsData = someLevel(object, ({ members }) => members.some(({ kind }) => kind === "value"));
  const isValue = isNamed && (holdsData || sizeOf(object) > mostMembersOfNamedType);
  return hasCalls(object) && !isValue ? object : undefined;
}

/** `above` holds the types on the path to this one. */
export function fakeObjectOf(project: TypedProject, type: ts.Type, above: readonly ts.Type[] = []): FakeObject {
  const { checker } = project;
  const mayReturnOwner = (signature: ts.Signature): boolean =>
    returnsThis(checker, signature) || signature.getReturnType() === type;
  const members = type.getProperties().map((symbol): FakeMember => {
    // `await` reads `then` of whatever it gets, and calls it if it is there.
    const isOptional = isOptionalMember(symbol) || symbol.name === "then";
    const signatures = methodSignatures(checker, symbol);
    if (signatures.length > 0) {
      return { symbol, isOptional, signatures, kind: signatures.some(mayReturnOwner) ? "chain" : "method" };
    }
    const object = nestedObject(project, symbol, [...above, type]);
    return object ? { symbol, isOptional, kind: "object", object } : { symbol, isOptional, kind: "value" };
  });
  return {
    type,
    members,
    signatures: [...type.getCallSignatures(), ...type.getConstructSignatures()],
    isIndexed: checker.getIndexInfosOfType(type).length > 0,
  };
}
