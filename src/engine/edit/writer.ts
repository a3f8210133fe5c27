// New code is data until it is written: ts-morph structures, printed here in the style that `FileDraft` takes.
// Any text inside a structure may span lines. It is written as if it started at column 0, and is indented here.
import {
  printStructure,
  StructureKind,
  type CallSignatureDeclarationStructure,
  type ClassDeclarationStructure,
  type FunctionDeclarationStructure,
  type InterfaceDeclarationStructure,
  type MethodDeclarationStructure,
  type MethodSignatureStructure,
  type ParameterDeclarationStructure,
  type Structures,
} from "ts-morph";
import type { SpelledSignature } from "./speller/signature";
import { block, indentAt } from "./text-edit";

/** ts-morph sorts members by their kind. These stay in the order given. */
interface WithMembers {
  readonly members: readonly Code[];
}

export type InterfaceCode = InterfaceDeclarationStructure & WithMembers;
export type ClassCode = ClassDeclarationStructure & WithMembers;

/** A structure, or text that is finished already. */
export type Code = Structures | InterfaceCode | ClassCode | string;

/** What every structure with a signature has. */
export interface SignatureParts {
  readonly leadingTrivia: string;
  readonly typeParameters: string[];
  readonly parameters: ParameterDeclarationStructure[];
  readonly returnType: string;
}

/**
 * ts-morph gives later lines a hanging indent, and loses its place after a quote in a regular expression. So it
 * prints a marker in place of such text. Doc comments are its own to lay out.
 */
function masked<Value>(value: Value, texts: string[]): Value;
function masked(value: unknown, texts: string[]): unknown {
  if (typeof value === "string") return /[\n"'`/]/.test(value) ? `\uE000${texts.push(value) - 1}\uE001` : value;
  if (Array.isArray(value)) return value.map((item: unknown) => masked(item, texts));
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, part]) => [key, key === "docs" ? part : masked(part, texts)]);
  return Object.fromEntries(entries);
}

function printed(structure: Structures): string {
  const texts: string[] = [];
  const outline = printStructure(masked(structure, texts), { indentNumberOfSpaces: 2 })
    .replace(/\{\n *\}/g, "{}")
    .trimEnd();
  return outline.replace(/\uE000(\d+)\uE001/g, (_marker, index: string, offset: number) =>
    (texts[Number(index)] ?? "").replace(/\n(?!\n)/g, `\n${indentAt(outline, offset)}`),
  );
}

function typeMemberText(member: Code): string {
  const isAccessor =
    typeof member !== "string" &&
    (member.kind === StructureKind.GetAccessor || member.kind === StructureKind.SetAccessor);
  return isAccessor ? `${print(member).slice(0, -" {}".length)};` : print(member);
}

export function print(code: Code): string {
  if (typeof code === "string") return code;
  if (!("members" in code) || code.kind === StructureKind.Enum) return printed(code);
  const { members, ...declaration } = code;
  const head = printed(declaration).slice(0, -" {}".length);
  return code.kind === StructureKind.Class
    ? block(head, members.map(print), "\n\n")
    : block(head, members.map(typeMemberText));
}

/** Declarations with a blank line between them. */
export function printAll(declarations: readonly Code[]): string {
  return declarations.map(print).join("\n\n");
}

/** `{ … }` with a member on each line. */
export function typeLiteral(members: readonly Code[]): string {
  return block("", members.map(typeMemberText));
}

/** `{ a: A; b: B }`, which the formatter opens up if it is too long. A member of several lines opens it up at once. */
export function inlineTypeLiteral(members: readonly Code[]): string {
  const lines = members.map(typeMemberText);
  const isOpen = lines.length === 0 || lines.some((line) => line.includes("\n"));
  return isOpen ? block("", lines) : `{ ${lines.join(" ").replace(/;$/, "")} }`;
}

/** `{ … }` with a property, method or accessor on each line. */
export function objectLiteral(entries: readonly Code[]): string {
  return block(
    "",
    entries.map((entry) => `${print(entry)},`),
  );
}

/** The `typeParameters` of a structure, from the speller's `<T, K>` or nothing. */
export function typeParameterList(angled: string): string[] {
  return angled ? [angled.slice(1, -1)] : [];
}

export function signatureParts(signature: SpelledSignature): SignatureParts {
  const { doc, typeParameters, thisType, parameters, returns } = signature;
  const self = thisType ? [{ name: "this", type: thisType }] : [];
  const others = parameters.map(({ name, type, isOptional, isRest, initializer }) => ({
    name,
    type: type || undefined,
    hasQuestionToken: isOptional && initializer === undefined,
    isRestParameter: isRest,
    initializer,
  }));
  return {
    leadingTrivia: doc,
    typeParameters: typeParameterList(typeParameters),
    parameters: [...self, ...others].map((parameter) => ({ kind: StructureKind.Parameter, ...parameter })),
    returnType: returns,
  };
}

/** A method of an interface or type literal. Each overload is a member of its own. */
export function methodSignature(
  name: string,
  signature: SpelledSignature,
  { isOptional = false } = {},
): MethodSignatureStructure {
  return { kind: StructureKind.MethodSignature, name, hasQuestionToken: isOptional, ...signatureParts(signature) };
}

export function callSignature(signature: SpelledSignature): CallSignatureDeclarationStructure {
  return { kind: StructureKind.CallSignature, ...signatureParts(signature) };
}

/** A method of a class or object literal. Spread it to add `isAsync`, or `overloads` made by `signatureParts`. */
export function methodDeclaration(
  name: string,
  signature: SpelledSignature,
  statements: readonly Code[],
): MethodDeclarationStructure {
  return { kind: StructureKind.Method, name, ...signatureParts(signature), statements: statements.map(print) };
}

/** Spread it to add `isExported`, `isAsync`, or `overloads` made by `signatureParts`. */
export function functionDeclaration(
  name: string,
  signature: SpelledSignature,
  statements: readonly Code[],
): FunctionDeclarationStructure {
  return { kind: StructureKind.Function, name, ...signatureParts(signature), statements: statements.map(print) };
}
