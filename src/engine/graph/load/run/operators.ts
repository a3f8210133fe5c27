import { ts } from "ts-morph";
import { isAccess, isAssignment } from "../../../program/nodes";
import { exportNamedBy } from "../modules/module";
import { assignedTargets, bare } from "../modules/names";
import { accessedKey } from "./calls";
import type { Machine } from "./machine";
import { writeMember } from "./members";
import { iterate } from "./patterns";
import { either, isNullish, isTruthy, plain, type VariableScope, type Value } from "./values";
import { isDeclared, writeVariable } from "./variables";

const { SyntaxKind } = ts;

export function assign(machine: Machine, left: ts.Expression, value: Value, scope: VariableScope): void {
  const target = bare(left);
  const isOwnExport = scope.module === machine.step.module && !isDeclared("exports", scope);
  const exported = isOwnExport ? exportNamedBy(target) : undefined;
  if (exported !== undefined) machine.run.values.set(`.${exported}`, value);
  else if (ts.isIdentifier(target)) writeVariable(machine, target, value, scope);
  else if (isAccess(target)) {
    const isSuper = target.expression.kind === SyntaxKind.SuperKeyword;
    const object = isSuper ? scope.frame.self : machine.evaluate(target.expression, scope);
    writeMember(machine, object, accessedKey(machine, target, scope), value, target);
  } else {
    const parts = assignedTargets(target).filter((part) => part !== target);
    for (const part of parts) assign(machine, part, iterate(machine, value, target), scope);
  }
}

/** Walks down the left side in a loop, since a long sum or list of conditions nests as deep as it is long. */
export function evaluateBinary(machine: Machine, node: ts.BinaryExpression, scope: VariableScope): Value {
  if (isAssignment(node)) return evaluateAssignment(machine, node, scope);
  const chain: ts.BinaryExpression[] = [];
  let leftmost: ts.Expression = node;
  for (; ts.isBinaryExpression(leftmost); leftmost = leftmost.left) chain.push(leftmost);
  const first = machine.evaluate(leftmost, scope);
  return chain.reduceRight((left, link) => combine(machine, link, left, scope), first);
}

function evaluateAssignment(machine: Machine, node: ts.BinaryExpression, scope: VariableScope): Value {
  const operator = node.operatorToken.kind;
  const old = operator === SyntaxKind.EqualsToken ? undefined : machine.evaluate(node.left, scope);
  const write = (): Value => {
    const value = machine.evaluate(node.right, scope);
    assign(machine, node.left, old ? either(value, plain) : value, scope);
    return value;
  };
  if (!old) return write();
  const isLogical = operator >= SyntaxKind.BarBarEqualsToken && operator <= SyntaxKind.QuestionQuestionEqualsToken;
  return either(old, isLogical ? machine.maybe(write) : write(), plain);
}

function combine(machine: Machine, node: ts.BinaryExpression, left: Value, scope: VariableScope): Value {
  const right = (): Value => machine.evaluate(node.right, scope);
  const goOnIf = (goesOn: boolean | undefined): Value => {
    if (goesOn === undefined) return either(left, machine.maybe(right), plain);
    return goesOn ? right() : left;
  };
  const operator = node.operatorToken.kind;
  switch (operator) {
    case SyntaxKind.AmpersandAmpersandToken:
      return goOnIf(isTruthy(left));
    case SyntaxKind.BarBarToken:
      return goOnIf(not(isTruthy(left)));
    case SyntaxKind.QuestionQuestionToken:
      return goOnIf(isNullish(left));
    case SyntaxKind.CommaToken:
      return right();
    case SyntaxKind.InstanceOfKeyword:
    case SyntaxKind.InKeyword:
      return machine.using(right(), "dereference", () => plain);
    case SyntaxKind.EqualsEqualsEqualsToken:
      return truth(isSame(left, right()));
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return truth(not(isSame(left, right())));
    default:
      return truth(compared(operator, left, right()));
  }
}

function compared(operator: ts.SyntaxKind, left: Value, right: Value): boolean | undefined {
  if (left.kind !== "constant" || right.kind !== "constant") return undefined;
  const [a, b] = [left.value, right.value];
  if (typeof a !== "number" || typeof b !== "number") return undefined;
  if (operator === SyntaxKind.LessThanToken) return a < b;
  if (operator === SyntaxKind.LessThanEqualsToken) return a <= b;
  if (operator === SyntaxKind.GreaterThanToken) return a > b;
  return operator === SyntaxKind.GreaterThanEqualsToken ? a >= b : undefined;
}

export function isSame(left: Value, right: Value): boolean | undefined {
  if (left.kind === "constant" && right.kind === "constant") return left.value === right.value;
  const isObject = (value: Value): boolean => value.kind !== "constant" && isTruthy(value) === true;
  return (left.kind === "constant" && isObject(right)) || (right.kind === "constant" && isObject(left))
    ? false
    : undefined;
}

export function not(fact: boolean | undefined): boolean | undefined {
  return fact === undefined ? undefined : !fact;
}

export function truth(fact: boolean | undefined): Value {
  return fact === undefined ? plain : { kind: "constant", value: fact };
}
