// Makes types that no source declares, through functions of the checker that its declarations leave out.
import { ts } from "ts-morph";
import { unionOf } from "./internals";

interface MadeSymbol extends ts.Symbol {
  readonly links: { type?: ts.Type };
}

interface MakingChecker {
  createSymbol(flags: ts.SymbolFlags, name: ts.__String): MadeSymbol;
  createIndexInfo(key: ts.Type, type: ts.Type, isReadonly: boolean): ts.IndexInfo;
  createPromiseType(value: ts.Type): ts.Type;
  createArrayType(element: ts.Type): ts.Type;
  createAnonymousType(
    symbol: ts.Symbol,
    members: ts.SymbolTable,
    calls: readonly ts.Signature[],
    constructions: readonly ts.Signature[],
    indexes: readonly ts.IndexInfo[],
  ): ts.Type;
  createSignature(
    declaration: ts.SignatureDeclaration,
    typeParameters: undefined,
    thisParameter: undefined,
    parameters: readonly ts.Symbol[],
    result: ts.Type,
    predicate: undefined,
    leastArguments: number,
    flags: number,
  ): ts.Signature;
}

interface Named {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
  readonly isRest?: boolean;
}

export interface TypeMaker {
  union(types: readonly ts.Type[]): ts.Type;
  array(element: ts.Type): ts.Type;
  promise(value: ts.Type): ts.Type;
  object(
    members: readonly Named[],
    calls: readonly ts.Signature[],
    constructions: readonly ts.Signature[],
    entry: ts.Type | undefined,
  ): ts.Type;
  /** A signature whose parameters are compared as a method's are. */
  method(parameters: readonly Named[], result: ts.Type): ts.Signature;
}

const hasRestParameter = 1;

export function typeMakerOf(checker: ts.TypeChecker): TypeMaker {
  const maker = checker as unknown as MakingChecker;
  const symbolOf = (flags: ts.SymbolFlags, { name, type, isOptional }: Named): ts.Symbol => {
    const symbol = maker.createSymbol(
      flags | (isOptional ? ts.SymbolFlags.Optional : 0),
      ts.escapeLeadingUnderscores(name),
    );
    symbol.links.type = isOptional ? unionOf(checker, [type, checker.getUndefinedType()]) : type;
    return symbol;
  };
  return {
    union: (types) => unionOf(checker, types),
    array: (element) => maker.createArrayType(element),
    promise: (value) => maker.createPromiseType(value),
    object(members, calls, constructions, entry) {
      const symbols = members.map((member) => symbolOf(ts.SymbolFlags.Property, member));
      // Only a type literal's members can stand for an index signature.
      const literal = maker.createSymbol(ts.SymbolFlags.TypeLiteral, ts.InternalSymbolName.Type);
      const indexes = entry ? [maker.createIndexInfo(checker.getStringType(), entry, false)] : [];
      return maker.createAnonymousType(
        literal,
        new Map(symbols.map((each) => [each.escapedName, each])),
        calls,
        constructions,
        indexes,
      );
    },
    method: (parameters, result) =>
      maker.createSignature(
        ts.factory.createMethodSignature(undefined, "made", undefined, undefined, [], undefined),
        undefined,
        undefined,
        parameters.map((parameter) => symbolOf(ts.SymbolFlags.FunctionScopedVariable, parameter)),
        result,
        undefined,
        parameters.filter(({ isOptional, isRest }) => !isOptional && !isRest).length,
        parameters.at(-1)?.isRest ? hasRestParameter : 0,
      ),
  };
}
