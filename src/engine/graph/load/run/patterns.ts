import { ts } from "ts-morph";
import type { Machine } from "./machine";
import { heldValueOf, knownElements, readMember } from "./members";
import { either, constantKeyOf, nothing, plain, thing, type VariableScope, type Value } from "./values";
import { initialize } from "./variables";

/** Evaluates a computed name. Undefined where the key is not known. */
export function propertyKey(machine: Machine, name: ts.PropertyName, scope: VariableScope): string | undefined {
  return ts.isComputedPropertyName(name) ? constantKeyOf(machine.evaluate(name.expression, scope)) : name.text;
}

/** Any of the values that iterating gives. */
export function iterate(machine: Machine, iterable: Value, at: ts.Node): Value {
  return machine.using(iterable, "dereference", (option) => heldValueOf(machine, option, at));
}

export function withDefault(
  machine: Machine,
  value: Value,
  fallback: ts.Expression | undefined,
  scope: VariableScope,
): Value {
  if (!fallback) return value;
  if (value.kind === "constant") return value.value === undefined ? machine.evaluate(fallback, scope) : value;
  if (value.kind === "thing" && !value.isOpaque) return value;
  return machine.maybe(() => either(value, machine.evaluate(fallback, scope)));
}

export function bindPattern(machine: Machine, name: ts.BindingName, value: Value, scope: VariableScope): void {
  if (ts.isIdentifier(name)) return initialize(machine, name.text, value, scope);
  name.elements.forEach((element, index) => {
    if (!ts.isBindingElement(element)) return;
    const part = partFor(machine, element, index, value, scope);
    bindPattern(machine, element.name, withDefault(machine, part, element.initializer, scope), scope);
  });
}

function partFor(
  machine: Machine,
  element: ts.BindingElement,
  index: number,
  whole: Value,
  scope: VariableScope,
): Value {
  if (element.dotDotDotToken) return thing(machine.step, { items: iterate(machine, whole, element) });
  if (ts.isArrayBindingPattern(element.parent)) {
    const elements = knownElements(machine, whole);
    return elements ? (elements[index] ?? nothing) : iterate(machine, whole, element);
  }
  const name = element.propertyName ?? element.name;
  if (!ts.isPropertyName(name)) return plain;
  return readMember(machine, whole, propertyKey(machine, name, scope), name);
}
