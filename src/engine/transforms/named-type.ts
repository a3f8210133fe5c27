// What the fake and the delegate share: a type at the cursor, and code written about it in some file.
import { ts } from "ts-morph";
import { Unavailable } from "../analysis/refusal";
import { symbolAt, unionParts } from "../analysis/symbols";
import { descendants, hasModifier } from "../analysis/syntax";
import type { FileDraft } from "../edit/file-draft";
import { isJavaScript, nameOf } from "../workspace/paths";
import type { PlanContext, Site } from "./context";

export type NamedType = (ts.InterfaceDeclaration | ts.ClassDeclaration | ts.TypeAliasDeclaration) & {
  name: ts.Identifier;
};

function isObjectAlias(node: ts.Node): node is ts.TypeAliasDeclaration {
  return ts.isTypeAliasDeclaration(node) && ts.isTypeLiteralNode(node.type);
}

/** The interface, class or object type whose name or keyword is under the cursor, unless a function holds it. */
export function namedTypeAt({ node, offset, source }: Site): NamedType | undefined {
  const declaration = ts.isIdentifier(node) || ts.isModifier(node) ? node.parent : node;
  if (!ts.isInterfaceDeclaration(declaration) && !ts.isClassDeclaration(declaration) && !isObjectAlias(declaration))
    return undefined;
  const isReachable =
    ts.isSourceFile(declaration.parent) ||
    (ts.isModuleBlock(declaration.parent) && hasModifier(declaration, ts.SyntaxKind.ExportKeyword));
  const { name } = declaration;
  return name && isReachable && offset <= name.end && !isJavaScript(source.fileName)
    ? (declaration as NamedType)
    : undefined;
}

export interface SpelledType {
  readonly declaration: NamedType;
  readonly type: ts.Type;
  /** As the file of the new code writes it, with its type parameters as arguments: `Deck<Card>`. */
  readonly reference: string;
  readonly typeParameters: string;
  readonly typeArguments: string;
}

/** Makes the type at the cursor known in `file`, exporting it if that is what it takes. */
export function subjectIn(file: FileDraft, context: PlanContext): SpelledType {
  const { project, draft, source } = context;
  const declaration = namedTypeAt(context);
  const symbol = declaration && symbolAt(project.checker, declaration.name);
  if (!declaration || !symbol) throw new Unavailable("There is no interface or class here.");
  let name = file.imports.symbol(symbol);
  if (name === undefined) {
    if (!ts.isSourceFile(declaration.parent))
      throw new Unavailable(`\`${symbol.name}\` is in a namespace that is not exported.`);
    for (const part of symbol.declarations ?? []) if (part.parent === source) draft.file(source).export(part);
    draft.note(`${symbol.name} is now exported, so that ${nameOf(file.path)} can name it.`);
    name = file.imports.named(source.fileName, symbol.name);
  }
  const speller = file.speller();
  const typeArguments = speller.typeArguments(declaration);
  const type = project.checker.getDeclaredTypeOfSymbol(symbol);
  return {
    declaration,
    type,
    reference: name + typeArguments,
    typeParameters: speller.typeParameters(declaration),
    typeArguments,
  };
}

/** The signatures of a member that is a plain function, such as a method. Empty for anything else. */
export function methodSignatures(checker: ts.TypeChecker, member: ts.Symbol): readonly ts.Signature[] {
  const declared = checker.getTypeOfSymbol(member);
  const type = member.flags & ts.SymbolFlags.Optional ? checker.getNonNullableType(declared) : declared;
  const isPlain =
    !unionParts(declared).some(({ flags }) => flags & ts.TypeFlags.Null) &&
    type.flags & ts.TypeFlags.Object &&
    type.getProperties().length + type.getConstructSignatures().length === 0;
  return isPlain && !(member.flags & ts.SymbolFlags.Accessor) ? type.getCallSignatures() : [];
}

/** A member's name as a value and, with `typeof` before a symbol, as a type: `"size"` or `Symbol.iterator`. */
export function keyOf(memberName: string): { value: string; type: string } {
  if (memberName.startsWith("[")) return { value: memberName.slice(1, -1), type: `typeof ${memberName.slice(1, -1)}` };
  const literal = /^["\d]/.test(memberName) ? memberName : `"${memberName}"`;
  return { value: literal, type: literal };
}

/** A script is none. An `export` there would hide the file's globals from the others. */
export function isModule({ source }: FileDraft): boolean {
  return source.statements.length === 0 || ts.isExternalModule(source);
}

export function returnsThis(checker: ts.TypeChecker, { declaration }: ts.Signature): boolean {
  const declared =
    declaration && !ts.isJSDocSignature(declaration) ? checker.getSignatureFromDeclaration(declaration) : undefined;
  const returned = declared?.getReturnType();
  return Boolean(
    returned?.isTypeParameter() && returned.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface),
  );
}

/** Whether a member's type depends on the type of the object that has it. */
export function usesThisType(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  const isWritten = (member.declarations ?? []).some(
    (declaration) => descendants(declaration, ts.isThisTypeNode).length > 0,
  );
  return isWritten || methodSignatures(checker, member).some((signature) => returnsThis(checker, signature));
}
