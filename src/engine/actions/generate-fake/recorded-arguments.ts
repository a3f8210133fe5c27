// The type of one recorded call.
import { ts } from "ts-morph";
import { Refusal } from "../../analysis/refusal";
import { descendants, spanOf } from "../../analysis/syntax";
import { signatureText, tupleText, type SpelledParameter } from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import { editedSpan } from "../../edit/text-edit";
import { parseText } from "../../program/parse";

const containers = new Set(["Array", "ReadonlyArray", "Promise", "Record", "Map", "Set"]);

function parsedType(text: string): ts.TypeNode | undefined {
  return parseText("type.ts", `type T = ${text}`).statements.find(ts.isTypeAliasDeclaration)?.type;
}

function mentions(node: ts.Node | undefined, names: ReadonlySet<string>): boolean {
  const isMention = (part: ts.Node): boolean => ts.isTypeReferenceNode(part) && names.has(part.typeName.getText());
  return node !== undefined && (isMention(node) || descendants(node, isMention).length > 0);
}

function typeParametersOf({ typeParameters = [] }: ts.Signature): ts.TypeParameterDeclaration[] {
  return typeParameters.flatMap(({ symbol }) => symbol.declarations?.filter(ts.isTypeParameterDeclaration) ?? []);
}

/** `Parameters<…>` fills a type parameter in with its constraint. One built on another can come out as `never`. */
function hasDependentTypeParameters(signature: ts.Signature): boolean {
  const declared = typeParametersOf(signature);
  const names = new Set(declared.map(({ name }) => name.text));
  return declared.some(({ constraint }) => mentions(constraint, names));
}

/** A type with `unknown` for each `any`. Undefined if it has a `{}`, or an `any` that may have to meet a constraint. */
function checkedType(text: string): string | undefined {
  const type = parsedType(text);
  if (!type) return undefined;
  const nodes = [...new Set([type, ...descendants(type, ts.isTypeNode)])];
  const loose = nodes.filter(({ kind }) => kind === ts.SyntaxKind.AnyKeyword);
  const isConstrained = ({ parent }: ts.Node): boolean =>
    ts.isTypeReferenceNode(parent) && (!containers.has(parent.typeName.getText()) || isRecordKey(parent));
  const isRecordKey = ({ typeName, typeArguments }: ts.TypeReferenceNode): boolean =>
    typeName.getText() === "Record" && typeArguments?.[0]?.kind === ts.SyntaxKind.AnyKeyword;
  const isRestType = ({ parent }: ts.Node): boolean => ts.isParameter(parent) && parent.dotDotDotToken !== undefined;
  if (loose.some(isConstrained) || nodes.some((node) => ts.isTypeLiteralNode(node) && node.members.length === 0)) {
    return undefined;
  }
  const edits = loose.map((node) => ({ ...spanOf(node), text: isRestType(node) ? "unknown[]" : "unknown" }));
  return editedSpan(type.getSourceFile().text, spanOf(type), edits);
}

function withType(parameter: SpelledParameter, type: string | undefined): SpelledParameter {
  const isUnknown = type === undefined || type === "unknown";
  return { ...parameter, type: isUnknown ? (parameter.isRest ? "unknown[]" : "unknown") : type };
}

function spelledArguments(speller: Speller, signature: ts.Signature, owner: ts.Type): string {
  const spelled = speller.signature(signature, owner);
  const parameters = spelled.parameters.map((parameter) => withType(parameter, checkedType(parameter.type)));
  const generic = parsedType(`${spelled.typeParameters}() => void`);
  const names =
    (generic && ts.isFunctionTypeNode(generic) && generic.typeParameters?.map(({ name }) => name.text)) || [];
  const isOpen = ({ type }: SpelledParameter, among = names): boolean => mentions(parsedType(type), new Set(among));
  if (!parameters.some((parameter) => isOpen(parameter))) return tupleText({ ...spelled, parameters });
  const isEachUsed = names.every((name) => parameters.some((parameter) => isOpen(parameter, [name])));
  const text = signatureText({ ...spelled, thisType: undefined, parameters, returns: "void" }, " => ");
  if (isEachUsed && !hasDependentTypeParameters(signature) && checkedType(text) === text) return `Parameters<${text}>`;
  const closed = parameters.map((parameter) => (isOpen(parameter) ? withType(parameter, undefined) : parameter));
  return tupleText({ ...spelled, parameters: closed });
}

/** The type of a list of calls to any of these overloads. `callee` is a type that has just these, if there is one. */
export function callsType(
  speller: Speller,
  signatures: readonly ts.Signature[],
  owner: ts.Type,
  callee?: string,
): string {
  const [only, second] = signatures;
  if (callee && only && !second && !hasDependentTypeParameters(only)) return `Parameters<${callee}>[]`;
  try {
    const either = [...new Set(signatures.map((signature) => spelledArguments(speller, signature, owner)))].join(" | ");
    const type = parsedType(either);
    const isBare = type && (ts.isTupleTypeNode(type) || ts.isArrayTypeNode(type) || ts.isTypeReferenceNode(type));
    return isBare ? `${either}[]` : `(${either})[]`;
  } catch (error) {
    // A type that cannot be named makes the record less exact, and the fake no less useful.
    if (error instanceof Refusal) return "unknown[][]";
    throw error;
  }
}
