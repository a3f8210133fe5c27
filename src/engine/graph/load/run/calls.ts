import { ts } from "ts-morph";
import { isAccess } from "../../../program/nodes";
import { wholeExport } from "../modules/module";
import { bare } from "../modules/names";
import { construct } from "./classes";
import { anyNumberOf, callFunction } from "./functions";
import { dependsOnOutside } from "./library";
import { callUnseen } from "./library-calls";
import type { ModelledCall, Machine } from "./machine";
import { knownElements, readMember } from "./members";
import { iterate } from "./patterns";
import { either, constantKeyOf, nothing, opaque, plain, type VariableScope, type Value } from "./values";
import { isDeclared, packageExport, readExport } from "./variables";

export function accessedKey(machine: Machine, node: ts.AccessExpression, scope: VariableScope): string | undefined {
  return ts.isPropertyAccessExpression(node)
    ? node.name.text
    : constantKeyOf(machine.evaluate(node.argumentExpression, scope));
}

/** What follows a `?.` may not run, and bears `undefined`. */
function inChain<T>(machine: Machine, node: ts.Node, work: () => T): T {
  return ts.isOptionalChain(node) ? machine.maybe(work) : work();
}

function access(
  machine: Machine,
  node: ts.AccessExpression,
  scope: VariableScope,
): { self: Value; key: string | undefined; value: Value } {
  const isSuper = node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const object = isSuper ? (scope.frame.holder?.parent ?? plain) : machine.evaluate(node.expression, scope);
  const self = isSuper ? scope.frame.self : object;
  return inChain(machine, node, () => {
    const key = accessedKey(machine, node, scope);
    const value = readMember(machine, object, key, node, self);
    return { self, key, value: ts.isOptionalChain(node) ? either(value, plain) : value };
  });
}

export function evaluateAccess(machine: Machine, node: ts.AccessExpression, scope: VariableScope): Value {
  return access(machine, node, scope).value;
}

export function evaluateList(machine: Machine, nodes: readonly ts.Expression[], scope: VariableScope): Value[] {
  return nodes.flatMap((node) => {
    if (!ts.isSpreadElement(node)) return [machine.evaluate(node, scope)];
    const list = machine.evaluate(node.expression, scope);
    return knownElements(machine, list) ?? anyNumberOf(iterate(machine, list, node));
  });
}

export function callValue(machine: Machine, callee: Value, call: ModelledCall): Value {
  return machine.using(callee, "call", (option) => {
    if (option.kind === "plain") return callee === option ? callUnseen(machine, undefined, call) : plain;
    if (option.kind !== "thing") return plain;
    const { code, bound } = option;
    if (bound) return machine.call(bound.callee, { ...call, self: bound.self, args: [...bound.args, ...call.args] });
    if (!code) return callUnseen(machine, option.origin, call);
    if (call.isNew) return construct(machine, option, code, call);
    return ts.isClassLike(code.node) ? plain : callFunction(machine, code, code.node, call);
  });
}

export function evaluateCall(
  machine: Machine,
  node: ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression,
  scope: VariableScope,
): Value {
  const isTagged = ts.isTaggedTemplateExpression(node);
  const target = bare(isTagged ? node.tag : node.expression);
  const argumentsOf = (): Value[] => evaluateList(machine, isTagged ? [node.template] : (node.arguments ?? []), scope);
  if (target.kind === ts.SyntaxKind.SuperKeyword) {
    scope.frame.callSuper?.(argumentsOf(), node);
    return plain;
  }
  if (target.kind === ts.SyntaxKind.ImportKeyword) {
    argumentsOf();
    machine.reachOutside(node);
    return opaque(undefined);
  }
  if (ts.isIdentifier(target) && target.text === "require" && !isDeclared("require", scope)) {
    return required(machine, constantKeyOf(argumentsOf()[0]), node, scope);
  }
  const member = isAccess(target) ? access(machine, target, scope) : undefined;
  const callee = member?.value ?? machine.evaluate(target, scope);
  return inChain(machine, node, () => {
    const call: ModelledCall = {
      at: node,
      self: member?.self ?? nothing,
      method: member?.key,
      args: argumentsOf(),
      isNew: ts.isNewExpression(node),
      isResultUnused: isResultUnused(node, scope),
      isAwaited: ts.isAwaitExpression(node.parent),
    };
    const run = (): Value => machine.call(callee, call);
    return isMarkedPure(node) ? machine.within({ isMuted: true }, run) : run();
  });
}

function required(machine: Machine, specifier: string | undefined, node: ts.Node, scope: VariableScope): Value {
  const { run, mode, stack } = machine;
  const module = specifier === undefined ? undefined : machine.world.linker.targetOf(scope.module, specifier);
  if (specifier !== undefined && !module) {
    if (ts.isExpressionStatement(node.parent)) machine.change("outside", node);
    machine.run.readsOutside ||= dependsOnOutside({ specifier, path: "" });
    return packageExport(specifier, wholeExport);
  }
  if (module && stack.length === 0) {
    if (mode.isCertain) run.requires.add(module.file);
    return readExport(machine, module, wholeExport, node);
  }
  // The import graph does not hold this one, so what it loads is beyond the model.
  run.derails ||= !mode.isDeferred;
  machine.reachOutside(node);
  return opaque(undefined);
}

function isMarkedPure(node: ts.Node): boolean {
  const start = node.getStart();
  return start - node.pos > 8 && /[#@]__PURE__\s*\*\/\s*$/.test(node.getSourceFile().text.slice(node.pos, start));
}

function isResultUnused(node: ts.Node, scope: VariableScope): boolean {
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return scope.frame.isResultUnused === true;
  const isPassedOn =
    ts.isParenthesizedExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) &&
      parent.right === node &&
      /^(?:&&|\|\||\?\?|,)$/.test(parent.operatorToken.getText()));
  return isPassedOn && isResultUnused(parent, scope);
}
