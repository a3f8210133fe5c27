// The structures of declarations that generated files often have.
import { StructureKind, VariableDeclarationKind, type VariableStatementStructure } from "ts-morph";
import type { SpelledParameter } from "./speller/signature";
import { declaredGenerics } from "./speller/type-text";
import { functionDeclaration, print, typeParameterList, type Code } from "./writer";

export const parameter = (name: string, type: string): SpelledParameter => ({
  name,
  type,
  isOptional: false,
  isRest: false,
});

export function constant(
  name: string,
  initializer: string,
  { type = "", isExported = false } = {},
): VariableStatementStructure {
  const declarations = [{ name, type: type || undefined, initializer: initializer || undefined }];
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported,
    declarations,
  };
}

export function classConstant(name: string, real: string, hasValue: boolean, needsType: boolean): Code {
  const type = `typeof ${real}`;
  if (hasValue) return constant(name, real, { type: needsType ? type : "", isExported: true });
  return { ...constant(name, "", { type, isExported: true }), hasDeclareKeyword: true };
}

export function typeAlias(name: string, generics: string, type: string): Code {
  return { kind: StructureKind.TypeAlias, isExported: true, name, typeParameters: typeParameterList(generics), type };
}

/** An empty interface would be no better than `object`, and linters reject it. */
export function interfaceCode(name: string, typeParameters: string, members: readonly Code[]): Code {
  const generics = declaredGenerics(typeParameters, members.map(print).join());
  if (members.length === 0) return typeAlias(name, generics, "object");
  return {
    kind: StructureKind.Interface,
    isExported: true,
    name,
    typeParameters: typeParameterList(generics),
    members,
  };
}

export function propertySignature(name: string, type: string, { isOptional = false, isWritten = false } = {}): Code {
  return { kind: StructureKind.PropertySignature, name, type, hasQuestionToken: isOptional, isReadonly: !isWritten };
}

/** A function of one parameter. */
export function unaryFunction(
  name: string,
  generics: string,
  [taken, from]: [string, string],
  to: string,
  body: readonly Code[],
): Code {
  return functionDeclaration(
    name,
    { doc: "", typeParameters: generics, parameters: [parameter(taken, from)], returns: to },
    body,
  );
}
