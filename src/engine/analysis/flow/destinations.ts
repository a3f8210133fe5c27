import { ts } from "ts-morph";
import type { Destination } from "./landing";
import { type Call, isCall, type Origin, originsOf, originsOfDeclaration, originsOfParameter } from "./origins";
import { restParameterOf } from "./passages";

/** The parameter that an argument is given for. */
export interface Taker extends Destination {
  readonly declaration: ts.Declaration | undefined;
}

export function takerOf(checker: ts.TypeChecker, call: Call, argument: ts.Expression): Taker | undefined {
  const position = call.arguments?.indexOf(argument) ?? -1;
  const indirect = indirectCallee(checker, call);
  const signature = indirect ?? checker.getResolvedSignature(call);
  if (!signature) return undefined;
  const index = indirect ? position - 1 : position;
  const parameter = index < 0 ? signature.thisParameter : (signature.parameters[index] ?? restParameterOf(signature));
  if (!parameter) return undefined;
  const declaration = parameter.valueDeclaration;
  const type = index < 0 ? checker.getTypeOfSymbol(parameter) : signature.getTypeParameterAtPosition(index);
  // A call through a union of functions has one parameter for all of theirs.
  const origins = (): Origin[] => originsOfParameter(checker, call, declaration);
  return { declaration, type, origins, at: argument };
}

/** The signature of `f` in `f.call(self, …)` and `f.bind(self, …)`. */
export function indirectCallee(checker: ts.TypeChecker, { expression: callee }: Call): ts.Signature | undefined {
  if (!ts.isPropertyAccessExpression(callee) || !["call", "bind"].includes(callee.name.text)) return undefined;
  const type = checker.getTypeAtLocation(callee.expression).getNonNullableType();
  return type.getProperty(callee.name.text) ? undefined : type.getCallSignatures().at(-1);
}

/** The origins of the type that is expected where an expression is handed over, or of a base type's arguments. */
export function originsExpectedAt(checker: ts.TypeChecker, site: ts.Expression): Origin[] {
  const { parent } = site;
  if (ts.isExpressionWithTypeArguments(site)) return [];
  if (isCall(parent)) return takerOf(checker, parent, site)?.origins() ?? [];
  if (ts.isBinaryExpression(parent)) return originsOf(checker, parent.left);
  const isResult = ts.isReturnStatement(parent) || ts.isYieldExpression(parent);
  const declaration = isResult ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  return declaration ? originsOfDeclaration(checker, declaration) : [];
}
