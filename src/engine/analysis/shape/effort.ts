// How much a test has to write to fake a type.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { isOptionalMember, isPublic } from "../members";
import { symbolAt } from "../symbols";
import { descendants } from "../syntax";
import { contains } from "../types/holds";
import { isGlobal, nameSymbolOf, packageNameOf } from "../types/kinds";
import { contentsOf } from "../types/parts";

/** The most values that a test should have to write for one result. */
const mostValues = 6;
const deepest = 4;

export function isTypeParameter({ flags }: ts.Type): boolean {
  return Boolean(flags & ts.TypeFlags.TypeParameter);
}

export function isPrimitive(type: ts.Type): boolean {
  if (type.isUnion()) return type.types.every(isPrimitive);
  if (type.isIntersection()) return type.types.some(isPrimitive);
  return !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Any | ts.TypeFlags.TypeParameter));
}

/** A class or interface of the language or the platform, such as `Date`, `Map`, `Buffer` or a stream of Node. */
export function isPlatformType(project: TypedProject, type: ts.Type): boolean {
  const symbol = type.isIntersection() ? undefined : nameSymbolOf(type);
  const [declaration] = symbol && !(symbol.flags & ts.SymbolFlags.TypeAlias) ? (symbol.declarations ?? []) : [];
  if (!declaration) return false;
  if (project.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return true;
  return (
    packageNameOf(declaration) === "node" &&
    (isGlobal(declaration) || /^(Readable|Writable|URL\w*)$/.test(symbol?.name ?? ""))
  );
}

/** Whether a package declares a node, rather than the project or the compiler's library. */
export function isOfPackage(project: TypedProject, node: ts.Node): boolean {
  return !project.isOwn(node) && !project.program.isSourceFileDefaultLibrary(node.getSourceFile());
}

export function isOwnType(project: TypedProject, type: ts.Type): boolean {
  return nameSymbolOf(type)?.declarations?.some((declaration) => project.isOwn(declaration)) ?? false;
}

/** `containers` are the lists, maps and promises that hold `type` directly. */
function valuesIn(project: TypedProject, type: ts.Type, depth: number, containers: readonly ts.Type[] = []): number {
  const { checker } = project;
  const count = (part: ts.Type): number => valuesIn(project, part, depth + 1);
  if (type.flags & ts.TypeFlags.Any || depth > deepest || containers.length > deepest) return Infinity;
  if (isPrimitive(type) || isTypeParameter(type) || isOwnType(project, type)) return 1;
  // One that holds itself, as JSON or a `ReactNode` does, can be left empty.
  if (containers.includes(type)) return 1;
  if (type.isUnion()) return Math.max(...type.types.map((part) => valuesIn(project, part, depth, containers)));
  if (isPlatformType(project, type) || checker.isTupleType(type))
    return Math.max(
      1,
      ...contentsOf(checker, type).map((part) => valuesIn(project, part, depth, [...containers, type])),
    );
  const members = type.getProperties();
  if (!members.every(isPublic)) return Infinity;
  const required = members.filter((member) => !isOptionalMember(member));
  if (required.length > mostValues) return Infinity;
  const signatures = type.getCallSignatures();
  if (signatures.length > 1 || signatures[0]?.typeParameters) return Infinity;
  return [
    ...required.map((member) => checker.getTypeOfSymbol(member)),
    ...signatures.map((signature) => signature.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((info) => info.type),
  ].reduce((sum, part) => (sum > mostValues ? sum : sum + count(part)), 0);
}

/** Whether a test can write a value of a type in a line or two, with no cast and no class of a package. */
export function isEasyToWrite(project: TypedProject, type: ts.Type): boolean {
  return valuesIn(project, type, 0) <= mostValues;
}

/** Whether a test could fake a signature as it is declared. It has to make the result, and a callback's arguments. */
export function isEasyToFake(project: TypedProject, signature: ts.Signature): boolean {
  const { checker } = project;
  // A package's generic type, such as `FindOptions<User>`, is its machinery rather than plain data.
  const isMachinery = ({ typeName, typeArguments }: ts.TypeReferenceNode): boolean =>
    typeArguments !== undefined &&
    symbolAt(checker, typeName)?.declarations?.some((node) => !project.isOwn(node) && !isGlobal(node)) === true;
  const written = [...(signature.declaration?.parameters ?? [])].flatMap((node) =>
    descendants(node, ts.isTypeReferenceNode),
  );
  const isEasyToTake = (type: ts.Type): boolean =>
    !contains(checker, type, (part) => Boolean(part.flags & ts.TypeFlags.Any)) &&
    type
      .getNonNullableType()
      .getCallSignatures()
      .every(({ parameters }) => parameters.every((each) => isEasyToWrite(project, checker.getTypeOfSymbol(each))));
  const givesItself = signature.declaration?.type?.kind === ts.SyntaxKind.ThisType;
  return (
    !signature.typeParameters &&
    !written.some(isMachinery) &&
    (givesItself || isEasyToWrite(project, signature.getReturnType())) &&
    signature.parameters.every((parameter) => isEasyToTake(checker.getTypeOfSymbol(parameter)))
  );
}
