// Follows values through the methods of arrays and promises.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { isBuiltIn } from "../effects/code-run";
import { callOf } from "../effects/evaluation";
import { symbolAt, unionParts } from "../symbols";
import { unwrapped } from "../syntax";
import { isThenable } from "../types/parts";
import type { Listener, Position } from "./demand";

/** What following a container's contents needs of the walk that it is part of. */
interface Walk {
  readonly project: TypedProject;
  readonly checker: ts.TypeChecker;
  follow(node: ts.Expression, listener: Listener | undefined): void;
  bind(declaration: ts.ParameterDeclaration, listener: Listener | undefined): void;
  holder(position: Position, listener: Listener | undefined): Listener | undefined;
}

const setOf = (names: string): Set<string> => new Set(names.split(" "));

const givesElement = setOf("at find findLast pop shift");
const givesElements = setOf("filter slice sort toSorted reverse toReversed splice concat");
const asksNothing = setOf("length join keys includes indexOf lastIndexOf push unshift");
const visitsElements = setOf("map flatMap forEach filter find findLast findIndex findLastIndex some every");
const comparesElements = setOf("sort toSorted");

/** `receivers` has a listener for each of the callback's parameters that gets something of interest. */
function followCallback(walk: Walk, callback: ts.Expression | undefined, receivers: (Listener | undefined)[]): void {
  const inline = callback && unwrapped(callback);
  if (!inline) return;
  const [signature] = walk.checker.getTypeAtLocation(inline).getCallSignatures();
  receivers.forEach((listener, index) => {
    if (ts.isArrowFunction(inline) || ts.isFunctionExpression(inline)) {
      const parameter = inline.parameters[index];
      if (inline.parameters.some((each) => each.dotDotDotToken)) listener?.mark("whole");
      else if (parameter) walk.bind(parameter, listener);
    } else if (!signature || signature.typeParameters) listener?.mark("read");
    else if (index < signature.parameters.length) listener?.expect(signature.getTypeParameterAtPosition(index));
  });
}

function followArrayCall(walk: Walk, name: string, call: ts.CallExpression | undefined, array: Listener): void {
  const element = array.element();
  const [callback, start] = call?.arguments ?? [];
  if (asksNothing.has(name)) return;
  if (!call) return array.mark("whole");
  if (visitsElements.has(name)) followCallback(walk, callback, [element, undefined, array]);
  else if (comparesElements.has(name)) followCallback(walk, callback, [element, element]);
  else if (name === "reduce" && start) followCallback(walk, callback, [undefined, element, undefined, array]);
  else if (name === "entries") walk.follow(call, walk.holder("element", walk.holder({ name: "1" }, element)));
  else if (!givesElement.has(name) && !givesElements.has(name)) element?.mark("whole");
  if (givesElement.has(name)) walk.follow(call, element);
  if (givesElements.has(name)) walk.follow(call, walk.holder("element", element));
}

function followPromiseCall(walk: Walk, name: string, call: ts.CallExpression, promise: Listener): void {
  const value = promise.awaited();
  // What `then` gives is as much of a promise as its owner.
  promise.mark("promise");
  if (name === "then") followCallback(walk, call.arguments[0], [value]);
  else walk.follow(call, walk.holder("promise", value));
}

/** Follows `list.map(…)` or `promise.then(…)`. Says whether the access is of that kind. */
export function followContainerCall(walk: Walk, access: ts.PropertyAccessExpression, listener: Listener): boolean {
  const { checker } = walk;
  const owner = checker.getTypeAtLocation(access.expression).getNonNullableType();
  const [name, call] = [access.name.text, callOf(access)];
  const isArray = unionParts(owner).every((part) => checker.isArrayType(part) || checker.isTupleType(part));
  const isPromise = call !== undefined && ["then", "catch", "finally"].includes(name) && isThenable(owner);
  if (isArray) followArrayCall(walk, name, call, listener);
  else if (isPromise) followPromiseCall(walk, name, call, listener);
  return isArray || isPromise;
}

/** Awaits what it hears of, as `Promise.all` does with each element. */
function settled(inner: Listener | undefined): Listener | undefined {
  const awaiting = (element: Listener | undefined): Listener | undefined => element?.awaited();
  return (
    inner && {
      member: (name) => awaiting(inner.member(name)),
      element: () => awaiting(inner.element()),
      iterate: (type, isAsync) => awaiting(inner.iterate(type, isAsync)),
      awaited: () => undefined,
      call: () => undefined,
      expect: (type) => inner.expect(type),
      mark: (mark) => inner.mark(mark),
    }
  );
}

/**
 * Follows an argument of `Promise.all`, or what a callback of `map` or `then` gives, into the call's result. Says
 * whether the call is of that kind.
 */
export function followGathering(
  walk: Walk,
  call: ts.CallExpression | ts.NewExpression,
  listener: Listener,
  callback?: ts.Node,
): boolean {
  const callee = call.expression;
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(callee) || call.typeArguments) return false;
  const name = callee.name.text;
  const isOfLanguage = isBuiltIn(walk.project, symbolAt(walk.checker, callee.name)?.declarations?.[0]);
  if (!callback) {
    if (!isOfLanguage || callee.getText() !== "Promise.all") return false;
    listener.element()?.awaited();
    walk.follow(call, walk.holder("promise", settled(listener)));
  } else if (name === "map" && isOfLanguage) walk.follow(call, walk.holder("element", listener));
  else if (name === "then" || name === "catch") walk.follow(call, walk.holder("promise", listener.awaited()));
  else return false;
  return true;
}
