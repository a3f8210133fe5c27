// Who takes a value next: a parameter, a field or a variable, one step away.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { symbolAt, unionParts } from "../symbols";
import { isAssignment } from "../syntax";
import { isLoose } from "../types/kinds";
import { accessOn, directUsesOf, isReceiverArgument, type Invocation } from "./direct";

/** The expression that gives this one's value on as it is, or in a list. */
function carrierOf(node: ts.Node): ts.Node {
  const { parent } = node;
  const isChoice = ts.isBinaryExpression(parent) && /^(\?\?|\|\||&&)$/.test(parent.operatorToken.getText());
  const isCarried =
    isChoice ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node);
  return isCarried ? carrierOf(parent) : node;
}

/** Whether an expression only gathers others, which are looked at one by one. */
export function isGathering(node: ts.Node): boolean {
  const isChoice = ts.isBinaryExpression(node) && !isAssignment(node);
  return (
    isChoice ||
    ts.isConditionalExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isParenthesizedExpression(node)
  );
}

/** The call that gets a value, as an argument or in a literal that is one. */
export function callTaking(value: ts.Node): { call: Invocation; argument: ts.Node } | undefined {
  const node = carrierOf(value);
  const { parent } = node;
  if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent))
    return callTaking(parent.parent);
  return ts.isCallOrNewExpression(parent) && parent.expression !== node ? { call: parent, argument: node } : undefined;
}

export interface NextTaker {
  readonly declaration: ts.Node;
  /** The call, where the value is its argument. */
  readonly call?: Invocation;
  /** The left side, where the value is assigned. */
  readonly target?: ts.Expression;
}

/** The calls, and the types of object literals, whose parameters and fields do not count as takers. */
export interface Exemptions {
  call(call: Invocation): boolean;
  type(type: ts.Type): boolean;
}

/** The declaration that takes a value. What a callback returns goes to whoever takes the callback. */
export function nextTakerOf(checker: ts.TypeChecker, value: ts.Node, isExempt: Exemptions): NextTaker | undefined {
  const node = carrierOf(value);
  const { parent } = node;
  const taking = callTaking(node);
  if (taking && isExempt.call(taking.call)) return undefined;
  if (taking?.argument === node) {
    const { call } = taking;
    const callee = checker.getResolvedSignature(call)?.declaration;
    const parameters =
      callee && !ts.isJSDocSignature(callee) ? callee.parameters.filter(({ name }) => name.getText() !== "this") : [];
    const declaration = parameters[call.arguments?.findIndex((next) => next === node) ?? 0] ?? parameters.at(-1);
    return declaration && { declaration, call };
  }
  if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent) && parent.name) {
    const [whole, key] = [checker.getContextualType(parent.parent), parent.name.getText()];
    const owners = (whole ? unionParts(whole) : []).filter((part) => !isExempt.type(part));
    const [declaration] = owners.flatMap((part) => part.getProperty(key)?.declarations ?? []);
    // A literal's own field says that the callee has inferred its type from it.
    return !declaration || declaration === parent ? nextTakerOf(checker, parent.parent, isExempt) : { declaration };
  }
  if (isAssignment(parent) && parent.right === node) {
    const target = parent.left;
    const declaration = symbolAt(
      checker,
      ts.isPropertyAccessExpression(target) ? target.name : target,
    )?.valueDeclaration;
    return declaration && { declaration, target };
  }
  const isReturned = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node);
  const owner = isReturned ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  return owner && ts.isExpression(owner) && !owner.type ? nextTakerOf(checker, owner, isExempt) : undefined;
}

/** Whether a parameter or field would take any object. */
export function takesAnything(checker: ts.TypeChecker, taker: ts.Node, value: ts.Expression): boolean {
  const expected = checker.getContextualType(value);
  const declared = checker.getTypeAtLocation(taker);
  const isOpen = (type: ts.Type): boolean => {
    // A rest parameter may be generic as a whole: `<Args extends unknown[]>(...args: Args)`.
    const list = (type.isTypeParameter() && checker.getBaseConstraintOfType(type)) || type;
    const item = checker.isArrayType(list) ? (list.getNumberIndexType() ?? type) : type;
    const bound = item.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(item) : item;
    return !bound || unionParts(bound).some((part) => isLoose(part) && !part.getStringIndexType());
  };
  const returned = declared.getNonNullableType().getCallSignatures()[0]?.getReturnType();
  const isResult = returned && checker.getTypeAtLocation(value).getCallSignatures().length === 0;
  const result = isResult ? unionParts(returned).map((part) => checker.getAwaitedType(part) ?? part) : [];
  return !expected || [expected, declared, ...result].some(isOpen);
}

/** The values in an object literal, or else the argument itself. */
export function valuesPassedIn(argument: ts.Expression): ts.Expression[] {
  if (!ts.isObjectLiteralExpression(argument)) return [argument];
  return argument.properties.flatMap((next) =>
    ts.isPropertyAssignment(next) ? next.initializer : ts.isShorthandPropertyAssignment(next) ? next.name : [],
  );
}

/** The members that an object is asked for where it is indexed, taken apart or passed. Undefined where it may be all. */
export function keysAskedOf(project: TypedProject, node: ts.Node): (readonly [string, ts.Node])[] | undefined {
  const { checker } = project;
  const { parent } = node;
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  if (pattern || accessOn(node)) {
    const uses = directUsesOf(checker, pattern ?? node) ?? [];
    if (!uses.every((use) => use.kind === "member")) return undefined;
    return uses.flatMap(({ names, at }) => names.map((name) => [name, at] as const));
  }
  if (isReceiverArgument(node)) return [];
  const expected = ts.isExpression(node) ? checker.getContextualType(node)?.getNonNullableType() : undefined;
  const isOwn = expected && !isLoose(expected) && expected.symbol?.declarations?.some((next) => project.isOwn(next));
  return isOwn ? expected.getProperties().map(({ name }) => [name, node]) : undefined;
}

/** The type that a value of a loose type is taken for, or compared with. Nothing has checked that it is one. */
export function typeTakenFor(checker: ts.TypeChecker, node: ts.Expression, type: ts.Type): ts.Type | undefined {
  const [use] = directUsesOf(checker, node) ?? [];
  if (use) return use.kind === "compared" && use.other ? checker.getTypeAtLocation(use.other) : undefined;
  return type.flags & ts.TypeFlags.Any || ts.isAssertionExpression(node.parent)
    ? checker.getContextualType(node)
    : undefined;
}
