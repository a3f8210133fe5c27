import { ts } from "ts-morph";
import { isRest } from "../symbols";
import { alternativesOf, contentsOf, identityOf, objectFlagsOf } from "./provider-types";

/** A property, a parameter, or a signature that stands for its result. */
export interface End {
  readonly declaration: ts.Declaration;
  readonly type: ts.Type;
}

/** A way that values take because one object or function is used as another, with no expression that moves them. */
export interface Passage {
  readonly from: End;
  readonly to: End;
}

const MAX_DEPTH = 4;

/**
 * The passages that open when a `source` is used as a `target`: results and properties go out, and arguments in.
 * A member that both inherit opens one only `withInherited`, for the sake of the type arguments that each fills in.
 */
export function passagesBetween<T extends ts.Type | ts.Signature>(
  checker: ts.TypeChecker,
  source: T,
  target: T,
  { withInherited = false } = {},
): Passage[] {
  const passages: Passage[] = [];
  const compared = new Map<ts.Type, Set<ts.Type>>();

  function link(from: Partial<End>, to: Partial<End>, depth: number): void {
    if (!from.type || !to.type) return;
    if (from.declaration && to.declaration && (withInherited || from.declaration !== to.declaration)) {
      passages.push({
        from: { declaration: from.declaration, type: from.type },
        to: { declaration: to.declaration, type: to.type },
      });
    }
    compare(from.type, to.type, depth + 1);
  }

  function compare(from: ts.Type, to: ts.Type, depth: number): void {
    const earlier = compared.get(from) ?? new Set();
    if (from === to || depth > MAX_DEPTH || earlier.has(to)) return;
    compared.set(from, earlier.add(to));
    const targets = objectsIn(checker, to);
    for (const one of objectsIn(checker, from).filter((each) => !targets.includes(each))) {
      const fitting = targets.length > 1 ? targets.filter((each) => checker.isTypeAssignableTo(one, each)) : targets;
      for (const other of fitting) compareObjects(one, other, depth);
    }
  }

  function compareObjects(from: ts.Type, to: ts.Type, depth: number): void {
    if (areAlike(checker, from, to)) {
      const expected = contentsOf(checker, to);
      contentsOf(checker, from).forEach((type, index) =>
        link({ type }, { type: expected[index] ?? expected[0] }, depth),
      );
      return;
    }
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      for (const expected of checker.getSignaturesOfType(to, kind)) {
        for (const given of checker.getSignaturesOfType(from, kind)) compareSignatures(given, expected, depth);
      }
    }
    // The entries of a `Record` have no declaration but the mapped type.
    const mapping = to.getSymbol()?.declarations?.find(ts.isMappedTypeNode);
    for (const { type, declaration = mapping } of checker.getIndexInfosOfType(to)) {
      if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) continue;
      for (const given of checker.getIndexInfosOfType(from)) compare(given.type, type, depth + 1);
      for (const given of from.getProperties())
        link(endOf(given), given.flags & ts.SymbolFlags.Method ? { type } : { declaration, type }, depth);
    }
    const members = new Map(from.getProperties().map((member) => [member.escapedName, member]));
    for (const expected of to.getProperties()) {
      const given = members.get(expected.escapedName);
      if (!given || (given.declarations?.[0] === expected.declarations?.[0] && !(withInherited && depth === 0)))
        continue;
      // A method's declaration stands for its result, and must not be linked as a property too.
      if ((given.flags | expected.flags) & ts.SymbolFlags.Method) {
        compare(checker.getTypeOfSymbol(given), checker.getTypeOfSymbol(expected), depth);
      } else link(endOf(given), endOf(expected, mapping), depth);
    }
  }

  function compareSignatures(given: ts.Signature, expected: ts.Signature, depth: number): void {
    const parameterOf = (signature: ts.Signature, index: number): Partial<End> => {
      const parameter = signature.parameters[index] ?? restParameterOf(signature);
      return {
        declaration: parameter?.valueDeclaration,
        type: parameter && signature.getTypeParameterAtPosition(index),
      };
    };
    const count = Math.max(given.parameters.length, expected.parameters.length);
    for (let index = 0; index < count; index++) link(parameterOf(expected, index), parameterOf(given, index), depth);
    const resultOf = (signature: ts.Signature): Partial<End> => ({
      declaration: signature.declaration,
      type: signature.getReturnType(),
    });
    link(resultOf(given), resultOf(expected), depth);
  }

  function endOf(member: ts.Symbol, mapping?: ts.Declaration): Partial<End> {
    return { declaration: member.declarations?.[0] ?? mapping, type: checker.getTypeOfSymbol(member) };
  }

  if ("parameters" in source && "parameters" in target) compareSignatures(source, target, 0);
  else compare(source as ts.Type, target as ts.Type, 0);
  return passages;
}

export function restParameterOf(signature: ts.Signature): ts.Symbol | undefined {
  const last = signature.parameters.at(-1);
  return last && isRest(last) ? last : undefined;
}

function objectsIn(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const alternatives = alternativesOf(type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? type) : type);
  return alternatives.filter((each) => each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
}

/** Whether two types differ only in what they contain, so that their members need no comparing. */
export function areAlike(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  const isGeneric = objectFlagsOf(one) & objectFlagsOf(other) & ts.ObjectFlags.Reference;
  return (
    (isGeneric && identityOf(one) === identityOf(other)) || (isStandard(checker, one) && isStandard(checker, other))
  );
}

/** A generic type of the language's library: a collection, a promise or an iterator. */
export function isStandard(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (checker.isTupleType(type)) return true;
  const declarations = objectFlagsOf(type) & ts.ObjectFlags.Reference ? type.getSymbol()?.declarations : undefined;
  return declarations?.some(isInStandardLibrary) ?? false;
}

export function isInStandardLibrary(declaration: ts.Node): boolean {
  return /(^|\/)lib\.[\w.]+\.d\.ts$/.test(declaration.getSourceFile().fileName);
}
