// What a new function returns, from how its code ended in the old one.
import { ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import type { Control } from "../../analysis/region/control";
import type { Output } from "../../analysis/region/outputs";
import { isTypeReference } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import { Speller } from "../../edit/speller/speller";
import { InputTypes } from "./input-types";

function plainResult(checker: ts.TypeChecker, speller: Speller, control: Control): string {
  const [first] = control.replaced;
  if (ts.isExpression(first)) {
    const expected = checker.getContextualType(first);
    const type = checker.getTypeAtLocation(first);
    const base = checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
    return speller.type(!expected || checker.isTypeAssignableTo(base, expected) ? base : type);
  }
  const runner = runnerOf(first);
  const signature =
    ts.isFunctionLike(runner) && control.returned.length > 0 ? checker.getSignatureFromDeclaration(runner) : undefined;
  if (!signature || !ts.isFunctionLike(runner)) return "void";
  const type = signature.getReturnType();
  if ("asteriskToken" in runner && runner.asteriskToken)
    return speller.type((isTypeReference(type) && checker.getTypeArguments(type)[1]) || checker.getUnknownType());
  if (hasModifier(runner, ts.SyntaxKind.AsyncKeyword)) return speller.type(checker.getAwaitedType(type) ?? type);
  return runner.type && !ts.isTypePredicateNode(runner.type) ? speller.typeNode(runner.type) : speller.type(type);
}

export function resultTypeOf(
  checker: ts.TypeChecker,
  types: InputTypes,
  control: Control,
  output: Output | undefined,
): string {
  const { speller } = types;
  const plain = output ? types.input(output.input) : plainResult(checker, speller, control);
  const runner = runnerOf(control.replaced[0]);
  if (control.suspension !== "yield" || !ts.isFunctionLike(runner))
    return control.suspension ? `Promise<${plain}>` : plain;
  const generator = checker.getSignatureFromDeclaration(runner)?.getReturnType();
  const [yielded, , sent] = generator && isTypeReference(generator) ? checker.getTypeArguments(generator) : [];
  const isSent = sent && !(sent.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  const rest = isSent ? [plain, speller.type(sent)] : plain === "void" ? [] : [plain];
  return `Generator<${[yielded ? speller.type(yielded) : "unknown", ...rest].join(", ")}>`;
}
