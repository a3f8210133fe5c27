import { ts } from "ts-morph";
import { isAccess } from "../../../program/nodes";
import { exportNamedBy, wholeExport } from "../modules/module";
import { bare, isIncrement } from "../modules/names";
import { evaluateAccess, evaluateCall, evaluateList } from "./calls";
import { defineMethod, makeClass } from "./classes";
import { listOf, makeFunction } from "./functions";
import type { Machine } from "./machine";
import { copyMembers, store } from "./members";
import { assign, evaluateBinary, not, truth } from "./operators";
import { propertyKey } from "./patterns";
import {
  either,
  isTruthy,
  nothing,
  opaque,
  plain,
  thing,
  type Constant,
  type VariableScope,
  type Value,
} from "./values";
import { isDeclared, readExport, readVariable } from "./variables";

const { SyntaxKind } = ts;

const constant = (value: Constant["value"]): Constant => ({ kind: "constant", value });

export function evaluate(machine: Machine, expression: ts.Expression, scope: VariableScope): Value {
  const node = bare(expression);
  if (ts.isIdentifier(node)) return readVariable(machine, node, scope);
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (isAccess(node)) {
    const isOwnExports = exportNamedBy(node) === wholeExport && !isDeclared("module", scope);
    return isOwnExports ? readExport(machine, scope.module, wholeExport, node) : evaluateAccess(machine, node, scope);
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)) {
    return evaluateCall(machine, node, scope);
  }
  if (ts.isBinaryExpression(node)) return evaluateBinary(machine, node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return makeFunction(machine, node, scope);
  if (ts.isClassExpression(node)) return makeClass(machine, node, scope);
  if (ts.isObjectLiteralExpression(node)) return makeObject(machine, node, scope);
  if (ts.isArrayLiteralExpression(node)) return listOf(machine, evaluateList(machine, node.elements, scope));
  if (ts.isConditionalExpression(node)) return choose(machine, node, scope);
  if (ts.isAwaitExpression(node)) return evaluateAwait(machine, node, scope);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
    return truth(not(isTruthy(evaluate(machine, node.operand, scope))));
  }
  if (ts.isTypeOfExpression(node)) return typeOf(evaluate(machine, node.expression, scope));
  if (isIncrement(node) || ts.isDeleteExpression(node)) {
    assign(machine, ts.isDeleteExpression(node) ? node.expression : node.operand, plain, scope);
    return plain;
  }
  return evaluateOther(machine, node, scope);
}

function evaluateOther(machine: Machine, node: ts.Expression, scope: VariableScope): Value {
  switch (node.kind) {
    case SyntaxKind.ThisKeyword:
      return scope.frame.self;
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return constant(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return constant(null);
    case SyntaxKind.OmittedExpression:
      return nothing;
    case SyntaxKind.MetaProperty:
      machine.run.readsOutside ||= ts.isPropertyAccessExpression(node.parent) && node.parent.name.text === "env";
      return opaque(machine.step);
    case SyntaxKind.RegularExpressionLiteral:
      return opaque(machine.step);
    default:
      evaluateParts(machine, node, scope);
      return node.kind === SyntaxKind.VoidExpression ? nothing : plain;
  }
}

/** The operands of an operator, the holes of a template, and the components and values of JSX. */
function evaluateParts(machine: Machine, node: ts.Node, scope: VariableScope): void {
  ts.forEachChild(node, (child) => {
    const isName = ts.isJsxAttribute(node) && node.name === child;
    const isHtmlTag = ts.isJsxOpeningLikeElement(node) && ts.isIdentifier(child) && /^[a-z]/.test(child.text);
    if (isName || isHtmlTag || ts.isJsxClosingElement(child) || ts.isTypeNode(child)) return;
    if (ts.isExpression(child)) evaluate(machine, child, scope);
    else evaluateParts(machine, child, scope);
  });
}

function typeOf(value: Value): Value {
  if (value.kind === "constant") return constant(typeof value.value);
  return value.kind === "thing" && value.code ? constant("function") : plain;
}

function choose(machine: Machine, node: ts.ConditionalExpression, scope: VariableScope): Value {
  const holds = isTruthy(evaluate(machine, node.condition, scope));
  if (holds !== undefined) return evaluate(machine, holds ? node.whenTrue : node.whenFalse, scope);
  const branches = [node.whenTrue, node.whenFalse];
  return either(...branches.map((branch) => machine.maybe(() => evaluate(machine, branch, scope))));
}

function evaluateAwait(machine: Machine, node: ts.AwaitExpression, scope: VariableScope): Value {
  const value = evaluate(machine, node.expression, scope);
  if (machine.stack.length === 0) machine.reachOutside(node);
  else if (machine.stack.some((call) => !call.isAwaited)) machine.mode = { ...machine.mode, isDeferred: true };
  return value.kind === "thing" && value.isOpaque ? either(value, value.items) : value;
}

function makeObject(machine: Machine, node: ts.ObjectLiteralExpression, scope: VariableScope): Value {
  const made = thing(machine.step);
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      copyMembers(machine, evaluate(machine, property.expression, scope), made, property);
    } else if (ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) {
      const key = propertyKey(machine, property.name, scope);
      const value = evaluate(machine, ts.isPropertyAssignment(property) ? property.initializer : property.name, scope);
      if (key === undefined) store(machine, made, key, value, property);
      else made.members.set(key, value);
    } else defineMethod(machine, property, made, scope);
  }
  return made;
}
