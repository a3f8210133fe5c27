import { ts } from "ts-morph";
import type { Call } from "../syntax";
import { alternativesOf, memberOf, restParameterOf } from "../types/parts";
import type { Destination } from "./landing";
import { isHandedOver } from "./meetings";
import { originsOf, originsOfDeclaration, originsOfParameter, type Origin } from "./origins";
import { annotationOf, anyCarrier, dependsOn, type Carriers } from "./type-parameters";

/** The parameter that an argument is given for. */
export interface Taker extends Destination {
  readonly declaration: ts.Declaration | undefined;
}

export function takerOf(checker: ts.TypeChecker, call: Call, argument: ts.Expression): Taker | undefined {
  const position = call.arguments?.indexOf(argument) ?? -1;
  const indirect = indirectCallee(checker, call);
  const signature = indirect ?? checker.getResolvedSignature(call);
  return signature && takerIn(checker, call, signature, indirect ? position - 1 : position, argument);
}

/** A call through a union of functions gives its argument to each of them. */
export function takersOf(checker: ts.TypeChecker, call: Call, argument: ts.Expression): Taker[] {
  const position = call.arguments?.indexOf(argument) ?? -1;
  const signatures = alternativesOf(checker.getTypeAtLocation(call.expression)).map((type) => type.getCallSignatures());
  const isUnion = signatures.length > 1 && signatures.every((own) => own.length === 1 && !own[0]?.typeParameters);
  const takers = isUnion
    ? signatures.flat().map((signature) => takerIn(checker, call, signature, position, argument))
    : [takerOf(checker, call, argument)];
  return takers.filter((taker) => taker !== undefined);
}

/** The `this` parameter that takes the `f` of `f.apply(…)`. */
export function selfTakerOf(checker: ts.TypeChecker, call: Call): Taker | undefined {
  const signature = checker.getResolvedSignature(call);
  const callee = call.expression;
  return signature && ts.isPropertyAccessExpression(callee)
    ? takerIn(checker, call, signature, -1, callee.expression)
    : undefined;
}

/** An index of -1 stands for `this`. */
function takerIn(
  checker: ts.TypeChecker,
  call: Call,
  signature: ts.Signature,
  index: number,
  at: ts.Node,
): Taker | undefined {
  const parameter = index < 0 ? signature.thisParameter : (signature.parameters[index] ?? restParameterOf(signature));
  if (!parameter) return undefined;
  const declaration = parameter.valueDeclaration;
  const type = index < 0 ? checker.getTypeOfSymbol(parameter) : signature.getTypeParameterAtPosition(index);
  return { declaration, type, origins: () => originsOfParameter(checker, call, at, declaration), at };
}

/** The signature of `f` in `f.call(self, …)` and `f.bind(self, …)`. */
export function indirectCallee(checker: ts.TypeChecker, { expression: callee }: Call): ts.Signature | undefined {
  if (!ts.isPropertyAccessExpression(callee) || !["call", "bind"].includes(callee.name.text)) return undefined;
  const type = checker.getTypeAtLocation(callee.expression).getNonNullableType();
  return memberOf(type, callee.name.text) ? undefined : type.getCallSignatures().at(-1);
}

/** The origins of the type that is expected where an expression is handed over. */
export function originsExpectedAt(checker: ts.TypeChecker, site: ts.Node): Origin[] {
  const { parent } = site;
  if (!isHandedOver(site)) return [];
  if (ts.isCallOrNewExpression(parent)) return takerOf(checker, parent, site)?.origins() ?? [];
  if (ts.isBinaryExpression(parent)) return originsOf(checker, parent.left);
  const isResult = ts.isReturnStatement(parent) || ts.isYieldExpression(parent);
  const declaration = isResult ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  return declaration ? [...originsOfDeclaration(checker, declaration), ...originsOfInferred(checker, declaration)] : [];
}

/** What a generic call expects its callback to return may be settled in the call. */
function originsOfInferred(checker: ts.TypeChecker, callback: ts.Node): Origin[] {
  const { parent: call } = callback;
  if (!ts.isCallOrNewExpression(call) || !ts.isExpression(callback) || annotationOf(callback)) return [];
  return [...(call.typeArguments ?? []), ...originsThatFix(checker, call, callback, anyCarrier)];
}

/** To type a callback's parameter, the compiler settles on what the other arguments say, as with the seed of `reduce`. */
export function originsThatFix(
  checker: ts.TypeChecker,
  call: Call,
  callback: ts.Expression,
  carriers: Carriers,
): Origin[] {
  const isCarried = (declaration: ts.Declaration | undefined): boolean =>
    declaration !== undefined && dependsOn(checker, declaration, carriers);
  const [model] = takerOf(checker, call, callback)?.type.getNonNullableType().getCallSignatures() ?? [];
  const isFixed =
    ts.isFunctionLike(callback) &&
    callback.parameters.some(({ type }, index) => !type && isCarried(model?.parameters[index]?.valueDeclaration));
  const others = isFixed ? (call.arguments ?? []).filter((each) => !ts.isFunctionLike(each)) : [];
  return others
    .filter((each) => isCarried(takerOf(checker, call, each)?.declaration))
    .flatMap((each) => originsOf(checker, each));
}

/** The variable that a name refers to, if it takes the type of whatever is put into it, as `let x;` and `x = []` do. */
export function evolvingVariable(checker: ts.TypeChecker, name: ts.Expression): ts.VariableDeclaration | undefined {
  const declaration = ts.isIdentifier(name) ? checker.getSymbolAtLocation(name)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
  if (ts.isForOfStatement(declaration.parent.parent)) return undefined;
  const start = declaration.initializer?.getText() ?? "undefined";
  return /^(undefined|null|\[\s*\])$/.test(start) ? declaration : undefined;
}
