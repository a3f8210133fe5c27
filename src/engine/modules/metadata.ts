import { ts } from "ts-morph";
import { constructorIn, namesTypeParameter } from "../program/nodes";

/** Of a rest parameter, metadata records the elements' type. */
function typeOfParameter({ type, dotDotDotToken }: ts.ParameterDeclaration): ts.TypeNode | undefined {
  if (!type || !dotDotDotToken) return type;
  if (ts.isArrayTypeNode(type)) return type.elementType;
  return ts.isTypeReferenceNode(type) && type.typeArguments?.length === 1 ? type.typeArguments[0] : undefined;
}

function typeOfAccessor(accessor: ts.AccessorDeclaration): ts.TypeNode | undefined {
  return ts.isGetAccessor(accessor) ? accessor.type : accessor.parameters.at(-1)?.type;
}

function recordedTypes(decorated: ts.Node): (ts.TypeNode | undefined)[] {
  const ofSignature = ({ parameters, type }: ts.SignatureDeclaration): (ts.TypeNode | undefined)[] => [
    ...parameters.map(typeOfParameter),
    type,
  ];
  if (ts.isParameter(decorated)) return ofSignature(decorated.parent);
  if (ts.isMethodDeclaration(decorated)) return ofSignature(decorated);
  if (ts.isPropertyDeclaration(decorated)) return [decorated.type];
  if (ts.isClassDeclaration(decorated)) {
    const constructor = constructorIn(decorated);
    return constructor ? ofSignature(constructor) : [];
  }
  if (!ts.isAccessor(decorated) || !ts.isClassLike(decorated.parent)) return [];
  const pair = decorated.parent.members
    .filter(ts.isAccessor)
    .filter(({ name }) => name.getText() === decorated.name.getText());
  return [[decorated, ...pair].map(typeOfAccessor).find((type) => type)];
}

/** The types that a union, intersection or conditional type chooses from. */
function alternativesOf(type: ts.TypeNode): ts.TypeNode[] {
  if (ts.isParenthesizedTypeNode(type)) return alternativesOf(type.type);
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) return type.types.flatMap(alternativesOf);
  return ts.isConditionalTypeNode(type) ? [type.trueType, type.falseType].flatMap(alternativesOf) : [type];
}

/** The names that `emitDecoratorMetadata` turns into values for a decorated declaration. */
export function namesInMetadata(decorated: ts.Node, hasStrictNulls: boolean): ts.EntityName[] {
  const isPassedOver = (type: ts.TypeNode): boolean =>
    type.kind === ts.SyntaxKind.NeverKeyword || (!hasStrictNulls && /^(?:null|undefined)$/.test(type.getText()));
  return recordedTypes(decorated).flatMap((type) => {
    const [first, ...others] = type ? alternativesOf(type).filter((choice) => !isPassedOver(choice)) : [];
    if (!first || !ts.isTypeReferenceNode(first)) return [];
    const { typeName } = first;
    const isSame = (other: ts.TypeNode): boolean =>
      ts.isIdentifier(typeName) && ts.isTypeReferenceNode(other) && other.typeName.getText() === typeName.text;
    return others.every(isSame) && !namesTypeParameter(typeName) ? [typeName] : [];
  });
}
