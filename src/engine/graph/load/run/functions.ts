import { ts } from "ts-morph";
import { boundNames, hasModifier } from "../../../program/nodes";
import { hoistedNames } from "../modules/names";
import { Ends, type ModelledCall, type Machine } from "./machine";
import { bindPattern, withDefault } from "./patterns";
import {
  either,
  innerScope,
  nothing,
  opaque,
  plain,
  thing,
  type Closure,
  type Frame,
  type VariableScope,
  type Thing,
  type Value,
} from "./values";

const deepestCall = 32;
/** Past this many calls in one step, each function is followed only once. */
const callBudget = 400;

export function makeFunction(
  machine: Machine,
  node: ts.FunctionLikeDeclaration,
  scope: VariableScope,
  holder?: Thing,
): Thing {
  const ownName = ts.isFunctionExpression(node) ? node.name?.text : undefined;
  const inner = ownName === undefined ? scope : innerScope(scope, machine.step);
  const made = thing(machine.step, { code: { node, scope: inner, holder } });
  if (ownName !== undefined) inner.variables.set(ownName, made);
  return made;
}

/** Follows a call into `code`, unless that would go on for too long. */
export function enter(machine: Machine, code: Closure, call: ModelledCall, work: () => Value): Value {
  const { stack, entered, step } = machine;
  const isRecursive = stack.filter(({ callee }) => callee === code.node).length > 1;
  if (isRecursive || (machine.calls > callBudget && entered.has(code.node))) return opaque(step);
  if (stack.length >= deepestCall) {
    machine.reachOutside(call.at);
    return opaque(step);
  }
  machine.calls++;
  entered.add(code.node);
  machine.run.basis.modules.add(code.scope.module);
  const isAsync = hasModifier(code.node, ts.SyntaxKind.AsyncKeyword);
  stack.push({ at: call.at, callee: code.node, isAwaited: !isAsync || call.isAwaited === true });
  const result = work();
  stack.pop();
  return result;
}

export function callFunction(
  machine: Machine,
  code: Closure,
  node: ts.FunctionLikeDeclaration,
  call: ModelledCall,
): Value {
  const { isResultUnused } = call;
  const frame: Frame = ts.isArrowFunction(node)
    ? { ...code.scope.frame, isResultUnused, results: [] }
    : { self: call.self, holder: code.holder, isResultUnused, results: [] };
  const run = (): Value => enter(machine, code, call, () => runBody(machine, node, code.scope, frame, call.args));
  const isAsync = hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  if (!node.asteriskToken && (!isAsync || call.isAwaited)) return run();
  // An async function turns an error into a rejection, and a generator runs only as far as it is iterated.
  const result = node.asteriskToken
    ? machine.within({ isCertain: false, isMuted: true, isDeferred: machine.mode.isDeferred }, run)
    : machine.maybe(run);
  return { ...opaque(machine.step), items: result };
}

export function runBody(
  machine: Machine,
  node: ts.FunctionLikeDeclaration,
  outer: VariableScope,
  frame: Frame,
  args: readonly Value[],
  afterParameters?: (scope: VariableScope) => void,
): Value {
  const { body } = node;
  if (!body) return plain;
  const scope = innerScope(outer, machine.step, frame);
  const parameters = node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
  for (const name of [...hoistedNames(body), ...parameters.flatMap((parameter) => boundNames(parameter.name))]) {
    scope.variables.set(name, plain);
  }
  if (!ts.isArrowFunction(node)) scope.variables.set("arguments", listOf(machine, args));
  parameters.forEach(({ name, dotDotDotToken, initializer }, index) => {
    const given = dotDotDotToken ? listOf(machine, args.slice(index)) : (args[index] ?? nothing);
    bindPattern(machine, name, withDefault(machine, given, initializer, scope), scope);
  });
  afterParameters?.(scope);
  if (!ts.isBlock(body)) return machine.evaluate(body, scope);
  const ends = machine.execute(body.statements, scope);
  return either(...frame.results, ends & Ends.normally ? nothing : undefined);
}

export function listOf(machine: Machine, elements: readonly Value[]): Thing {
  const isCounted = elements.length < unknownCount;
  return thing(machine.step, { items: either(...elements), elements: isCounted ? elements : undefined });
}

const unknownCount = 12;

/** Stands for a list of unknown length, by more values than `listOf` would count. */
export function anyNumberOf(value: Value): Value[] {
  return Array.from({ length: unknownCount }, () => either(value, plain));
}
