import { ts } from "ts-morph";
import { descendants } from "../syntax";
import { contains } from "../types/holds";
import { alternativesOf, memberTypesOf } from "../types/parts";

/** Picks the type parameters, `this` among them, through which a value travels. */
export type Carriers = (parameter: ts.Type) => boolean;

export const anyCarrier: Carriers = () => true;

/** The `this` of a class or interface has the symbol of that class, and any other type parameter has its own. */
export const thisCarrier: Carriers = (parameter) => !(parameter.symbol.flags & ts.SymbolFlags.TypeParameter);

/**
 * The type parameters of whatever a signature belongs to, those of its own that they constrain, and those that it
 * infers from its receiver, as `flat` and `call` do.
 */
export function outerCarriers(checker: ts.TypeChecker, signature: ts.Node): Carriers {
  const first = ts.isFunctionLike(signature) ? signature.parameters[0] : undefined;
  const receiver = first?.name.getText() === "this" ? first.type : undefined;
  const isOuter: Carriers = (parameter) => {
    if (receiver && namesCarrier(checker, receiver, (other) => other === parameter)) return true;
    const declaration = parameter.symbol.declarations?.[0];
    if (!declaration || !ts.isTypeParameterDeclaration(declaration) || declaration.parent !== signature) return true;
    const { constraint } = declaration;
    return (
      constraint !== undefined && namesCarrier(checker, constraint, (other) => other !== parameter && isOuter(other))
    );
  };
  return isOuter;
}

export function annotationOf(declaration: ts.Node): ts.TypeNode | undefined {
  if (ts.isSetAccessor(declaration)) return declaration.parameters[0]?.type;
  return (declaration as { type?: ts.TypeNode }).type;
}

/** Whether the declared type of a value, or the declared result of a signature, depends on one of the carriers. */
export function dependsOn(checker: ts.TypeChecker, declaration: ts.Declaration, carriers: Carriers): boolean {
  const annotation = annotationOf(declaration);
  if (annotation) return namesCarrier(checker, annotation, carriers);
  const literals = new Set<ts.Type>();
  const hasCarrier = (type: ts.Type): boolean =>
    contains(checker, type, (part) => {
      if (isCarrier(part, carriers)) return true;
      const isNew = isLiteralWithin(part, declaration.parent) && !literals.has(part) && literals.add(part);
      return isNew && memberTypesOf(checker, part).some(hasCarrier);
    });
  return hasCarrier(declaredTypeOf(checker, declaration));
}

/** Whether it is the type of an object or function that is written in this scope, where type parameters can reach it. */
function isLiteralWithin(type: ts.Type, scope: ts.Node | undefined): boolean {
  const kinds = ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.Function | ts.SymbolFlags.Method;
  const literal = type.symbol?.flags & kinds ? type.symbol.valueDeclaration : undefined;
  return ts.findAncestor(literal, (node) => node === scope) !== undefined;
}

/** The type of a value or an annotation, or the result of a signature. */
export function declaredTypeOf(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const signature = ts.isFunctionLike(node) ? checker.getSignatureFromDeclaration(node) : undefined;
  return signature?.getReturnType() ?? checker.getTypeAtLocation(node);
}

export function namesCarrier(checker: ts.TypeChecker, annotation: ts.TypeNode, carriers: Carriers): boolean {
  const isName = (node: ts.Node): node is ts.TypeNode => ts.isThisTypeNode(node) || ts.isTypeReferenceNode(node);
  const names = descendants(annotation, isName);
  return names.some((name) => isCarrier(checker.getTypeFromTypeNode(name), carriers));
}

function isCarrier(type: ts.Type, carriers: Carriers): boolean {
  return (type.flags & ts.TypeFlags.TypeParameter) !== 0 && carriers(type);
}

/** The type parameters that a call fills in: a constructor's are those of its class. */
export function ownTypeParameters(signature: ts.Node): readonly ts.TypeParameterDeclaration[] {
  const owner = ts.isConstructorDeclaration(signature) ? signature.parent : signature;
  return ts.isFunctionLike(owner) || ts.isClassLike(owner) ? (owner.typeParameters ?? []) : [];
}

/** Whether a parameter's type is only computed from the type parameters, as `Parameters<T>` is, and so infers none. */
export function infersNothing(checker: ts.TypeChecker, parameter: ts.Declaration): boolean {
  const computed = ts.TypeFlags.Conditional | ts.TypeFlags.IndexedAccess | ts.TypeFlags.Substitution;
  const type = checker.getTypeAtLocation(annotationOf(parameter) ?? parameter);
  return alternativesOf(type).every((each) => each.flags & computed);
}
