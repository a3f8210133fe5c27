// The shape of what the project passes: widened, unless the package needs the literal.
import { ts } from "ts-morph";
import { unionOf } from "../../program/internals";
import { isOptionalMember } from "../members";
import { annotationOf } from "../retyping/type-parameters";
import { symbolAt, unionParts } from "../symbols";
import { contains } from "../types/holds";
import { isLoose } from "../types/kinds";
import { alternativesOf } from "../types/parts";
import { Demand } from "./demand";
import { isEasyToWrite, isPrimitive, isTypeParameter } from "./effort";
import type { Reading } from "./reading";
import { asIs, combined, objectOf, type MemberShape, type ParameterShape, type Shape } from "./shape";
import { canWriteWhole, emptyObject, presentTypeOf, wholeShape } from "./whole";

/**
 * How closely a shape follows the values: `merged` makes one object of several literals, `apart` leaves them as
 * alternatives, and `exact` also keeps every literal string and number.
 */
export type Closeness = "merged" | "apart" | "exact";

export type Callback = ts.ArrowFunction | ts.FunctionExpression | ts.MethodDeclaration;

export function isCallback(node: ts.Node): node is Callback {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isMethodDeclaration(node);
}

type Given = ts.Expression | ts.MethodDeclaration;

/** The values that an expression can have, as they are written. */
function valuesOf(node: Given): Given[] {
  if (ts.isParenthesizedExpression(node)) return valuesOf(node.expression);
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(valuesOf) : [node];
}

/** One shape that takes each of the values. */
export function shapeOfGiven(reading: Reading, given: readonly Given[], closeness: Closeness): Shape {
  const { checker } = reading;
  const values = given.flatMap(valuesOf);
  const objects = values.filter(ts.isObjectLiteralExpression).filter(({ properties }) => properties.every(isNamed));
  const arrays = values.filter(ts.isArrayLiteralExpression);
  const tuples = arrays.filter((array) => checker.isTupleType(checker.getTypeAtLocation(array)));
  const lists = arrays.filter((array) => !tuples.includes(array));
  const callbacks = values.filter(isCallback);
  const literals: readonly ts.Node[] = [...objects, ...arrays, ...callbacks];
  const others = values.filter((value) => !literals.includes(value)).filter(ts.isExpression);
  const groups = closeness === "merged" ? [objects] : objects.map((object) => [object]);
  const shapes = [
    ...others.map((value) => shapeOfValue(reading, value, closeness)),
    ...groups.filter((group) => group.length > 0).map((group) => shapeOfObjects(reading, group, closeness)),
    ...tuples.map((tuple): Shape => {
      if (tuple.elements.some(ts.isSpreadElement)) return shapeOfValue(reading, tuple, closeness);
      return { kind: "tuple", parts: tuple.elements.map((element) => shapeOfGiven(reading, [element], closeness)) };
    }),
    ...(lists.length > 0
      ? [
          shapeOfList(
            reading,
            lists.flatMap(({ elements }) => elements),
            closeness,
          ),
        ]
      : []),
    ...(callbacks.length > 0 ? [shapeOfCallbacks(reading, callbacks, closeness)] : []),
  ];
  return joined(reading, shapes);
}

export function shapeOfList(reading: Reading, elements: readonly ts.Expression[], closeness: Closeness): Shape {
  const content =
    elements.length > 0 ? shapeOfGiven(reading, elements, closeness) : asIs(reading.checker.getNeverType());
  return { kind: "container", name: "Array", content };
}

/** A union in which the compiler has made `string` of `string | "a"`. */
function joined({ checker }: Reading, shapes: readonly Shape[]): Shape {
  const types = shapes.flatMap((shape) => (shape.kind === "type" && isPrimitive(shape.type) ? shape.type : []));
  const others = shapes.filter((shape) => shape.kind !== "type" || !types.includes(shape.type));
  return combined("union", [...others, ...(types.length > 0 ? [asIs(unionOf(checker, types))] : [])]);
}

function isNamed(property: ts.ObjectLiteralElementLike): boolean {
  return ts.isSpreadAssignment(property) || (!ts.isComputedPropertyName(property.name) && !ts.isAccessor(property));
}

/** What a generic function would take for an argument. Its parameter `Key extends string` expects just what it got. */
function boundsOf(checker: ts.TypeChecker, value: ts.Expression): ts.Type[] {
  const call = value.parent;
  if (!ts.isCallExpression(call)) return [];
  const { declaration } = checker.getResolvedSignature(call) ?? {};
  const overloads = checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures();
  const parameter = overloads.find((next) => next.declaration === declaration)?.parameters[
    call.arguments.indexOf(value)
  ];
  const parts = parameter ? unionParts(checker.getTypeOfSymbol(parameter)) : [];
  return parts.filter(isTypeParameter).flatMap((part) => checker.getBaseConstraintOfType(part) ?? []);
}

/** Whether a value is `Color.Red` where any `Color` is taken. The next call may well pass another. */
function isChosenFrom(value: ts.Expression, choices: ts.Type): boolean {
  const owner = ts.isPropertyAccessExpression(value) ? value.expression : undefined;
  const name = owner && ts.isPropertyAccessExpression(owner) ? owner.name : owner;
  return choices.isUnion() && name !== undefined && name.getText() === (choices.aliasSymbol ?? choices.symbol)?.name;
}

function shapeOfValue(reading: Reading, value: ts.Expression, closeness: Closeness): Shape {
  const { checker, project } = reading;
  const type = checker.getTypeAtLocation(value);
  const expected = checker.getContextualType(value);
  if (isPrimitive(type)) {
    const choices = expected?.getNonNullableType();
    if (choices && closeness !== "exact" && isChosenFrom(value, choices) && reading.canName(choices))
      return asIs(choices);
    const base = checker.getBaseTypeOfLiteralType(type);
    const isWritten = ts.isLiteralExpression(value) || !type.aliasSymbol;
    const takers = expected ? [expected, ...boundsOf(checker, value)] : [base];
    const canWiden = takers.some((taker) => checker.isTypeAssignableTo(base, taker));
    return asIs(canWiden && isWritten && (closeness !== "exact" || type.isUnion()) ? base : type);
  }
  const isVague = contains(checker, type, (part) => isTypeParameter(part) || Boolean(part.flags & ts.TypeFlags.Any));
  const takesAnything = !expected || unionParts(expected).some(isLoose);
  if (takesAnything && (isVague || !isEasyToWrite(project, type)) && !reading.keeps?.(type)) {
    const isObject = expected && !(expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
    return asIs(isObject ? checker.getNonPrimitiveType() : checker.getUnknownType());
  }
  if (isVague && expected && type.flags & (ts.TypeFlags.Any | ts.TypeFlags.TypeParameter) && reading.canName(expected))
    return asIs(expected);
  if (reading.keeps?.(type) || reading.canName(type)) return asIs(type);
  const declaration = symbolAt(checker, ts.isPropertyAccessExpression(value) ? value.name : value)?.valueDeclaration;
  const node = declaration && project.isOwn(declaration) ? annotationOf(declaration) : undefined;
  if (node && checker.getTypeFromTypeNode(node) === type) return { kind: "written", type, node };
  // What a package gives for passing on, such as a plugin, is best called what the parameter is.
  if (declaration && !project.isOwn(declaration) && expected && reading.canName(expected)) return asIs(expected);
  const query = typeQueryFor(checker, value, type);
  if (query) return query;
  return canWriteWhole(reading, type) ? wholeShape(reading, type) : asIs(checker.getUnknownType());
}

/** `typeof users.id`, for a constant at the top of a module or a member of one. */
function typeQueryFor(
  checker: ts.TypeChecker,
  value: ts.Expression,
  type: ts.Type,
  path: string[] = [],
): Shape | undefined {
  const root = symbolAt(checker, ts.isPropertyAccessExpression(value) ? value.name : value);
  const declaration = root?.valueDeclaration;
  if (root && declaration && ts.isVariableDeclaration(declaration) && ts.isSourceFile(declaration.parent.parent.parent))
    return { kind: "typeof", type, root, path };
  if (!ts.isPropertyAccessExpression(value)) return undefined;
  return typeQueryFor(checker, value.expression, type, [value.name.text, ...path]);
}

function shapeOfObjects(reading: Reading, objects: readonly ts.ObjectLiteralExpression[], closeness: Closeness): Shape {
  const { checker } = reading;
  const typesOf = (object: ts.Node): ts.Type[] =>
    alternativesOf(checker.getWidenedType(checker.getTypeAtLocation(object)));
  const types = objects.flatMap(typesOf);
  const names = [...new Set(types.flatMap((type) => type.getProperties().map(({ name }) => name)))];
  if (names.length === 0) {
    return objects.some(({ properties }) => properties.length > 0)
      ? asIs(checker.getNonPrimitiveType())
      : emptyObject(checker);
  }
  const members = names.map((name): MemberShape => {
    const written = objects.flatMap(({ properties }) =>
      properties.flatMap((property) => (nameOf(property) === name ? (givenBy(property) ?? []) : [])),
    );
    const spread = objects
      .flatMap(({ properties }) => properties.filter(ts.isSpreadAssignment))
      .flatMap(({ expression }) => typesOf(expression))
      .flatMap((type) => type.getProperty(name) ?? [])
      .flatMap((member) => presentTypeOf(reading, member))
      .filter(({ flags }) => !(flags & ts.TypeFlags.Never))
      .map((type) => wholeShape(reading, type));
    const isGiven = (type: ts.Type): boolean => {
      const member = type.getProperty(name);
      return member !== undefined && !isOptionalMember(member);
    };
    const shapes = [...(written.length > 0 ? [shapeOfGiven(reading, written, closeness)] : []), ...spread];
    const shape = shapes.length > 0 ? joined(reading, shapes) : asIs(checker.getUndefinedType());
    return { name, shape, isOptional: !types.every(isGiven), isWritten: true };
  });
  return objectOf(members);
}

function nameOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

function givenBy(property: ts.ObjectLiteralElementLike): Given | undefined {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isMethodDeclaration(property) ? property : undefined;
}

/** A callback's parameters come from the package, so they are cut down like results. */
function shapeOfCallbacks(reading: Reading, callbacks: readonly Callback[], closeness: Closeness): Shape {
  const { checker, follower } = reading;
  const count = Math.max(...callbacks.map(({ parameters }) => parameters.length));
  const parameters = Array.from({ length: count }, (_, index): ParameterShape => {
    const declared = callbacks.flatMap((callback) => callback.parameters[index] ?? []);
    const demand = new Demand();
    for (const each of declared) follower.bind(each, demand);
    const type = unionOf(checker, declared.map(checker.getTypeAtLocation));
    const name = declared
      .map((each) => each.name)
      .find(ts.isIdentifier)
      ?.text.replace(/^_(?=\w)/, "");
    return {
      name: name ?? (index === 0 ? "value" : `value${index + 1}`),
      shape: declared.some((each) => each.type) ? wholeShape(reading, type) : reading.cut(type, [demand]),
      isOptional: false,
      isRest: declared.some((each) => each.dotDotDotToken),
    };
  });
  const results = callbacks.map((callback) => resultOf(reading, callback, closeness));
  return objectOf([], [{ parameters, result: joined(reading, results), typeParameters: [], sites: [] }]);
}

function resultOf(reading: Reading, callback: Callback, closeness: Closeness): Shape {
  const { checker } = reading;
  const context = ts.isMethodDeclaration(callback) ? undefined : checker.getContextualType(callback);
  const expected = alternativesOf(context ?? checker.getNeverType())
    .flatMap((type) => type.getCallSignatures())[0]
    ?.getReturnType();
  if (expected && expected.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
    return asIs(expected.flags & ts.TypeFlags.Void ? expected : checker.getUnknownType());
  }
  const given = checker.getSignatureFromDeclaration(callback)?.getReturnType() ?? checker.getUnknownType();
  const isAsync = given.symbol?.name === "Promise";
  if (callback.body && ts.isExpression(callback.body) && !isAsync && !callback.type)
    return shapeOfGiven(reading, [callback.body], closeness);
  const value = wholeShape(reading, (isAsync && checker.getAwaitedType(given)) || given);
  return isAsync ? { kind: "container", name: "Promise", content: value } : value;
}
