import { ts } from "ts-morph";
import { constructorIn, hasModifier } from "../../../program/nodes";
import { decorate } from "./decorators";
import { enter, makeFunction, runBody } from "./functions";
import type { ModelledCall, Machine } from "./machine";
import { propertyKey } from "./patterns";
import {
  either,
  innerScope,
  opaque,
  optionsIn,
  plain,
  thing,
  type Closure,
  type Frame,
  type VariableScope,
  type Thing,
  type Value,
} from "./values";

function isStatic(member: ts.ClassElement): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

function prototypeOf(made: Thing): Thing {
  const prototype = made.members.get("prototype");
  return prototype?.kind === "thing" ? prototype : opaque(made.home, made.origin);
}

/** Puts a method or accessor on a class, a prototype or an object literal. */
export function defineMethod(
  machine: Machine,
  node: ts.MethodDeclaration | ts.AccessorDeclaration,
  holder: Thing,
  scope: VariableScope,
): void {
  if (!node.body) return;
  const key = propertyKey(machine, node.name, scope);
  if (key === undefined) return;
  const method = makeFunction(machine, node, scope, holder);
  const old = holder.members.get(key);
  const half = { ...(old?.kind === "accessor" && old), [ts.isGetAccessor(node) ? "get" : "set"]: method };
  holder.members.set(key, ts.isMethodDeclaration(node) ? method : { ...half, kind: "accessor" });
}

function baseOf(machine: Machine, node: ts.ClassLikeDeclaration, scope: VariableScope): Thing | undefined {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  if (!clause) return undefined;
  const base = machine.using(machine.evaluate(clause.expression, scope), "call", (option) => option);
  const [only, other] = optionsIn(base);
  return only?.kind === "thing" && !other ? only : opaque(machine.step);
}

export function makeClass(machine: Machine, node: ts.ClassLikeDeclaration, outer: VariableScope): Thing {
  const { step } = machine;
  const scope = innerScope(outer, step);
  const base = baseOf(machine, node, outer);
  const made = thing(step, { parent: base, code: { node, scope } });
  const prototype = thing(step, { parent: base && prototypeOf(base) });
  made.members.set("prototype", prototype);
  prototype.members.set("constructor", made);
  if (node.name) scope.variables.set(node.name.text, made);
  for (const member of node.members) {
    if (ts.isMethodDeclaration(member) || ts.isAccessor(member)) {
      defineMethod(machine, member, isStatic(member) ? made : prototype, scope);
    } else if (ts.isPropertyDeclaration(member) && member.initializer) propertyKey(machine, member.name, scope);
  }
  const inside = innerScope(scope, step, { self: made, holder: made, results: [] });
  for (const member of node.members) {
    if (ts.isClassStaticBlockDeclaration(member)) machine.execute(member.body.statements, inside);
    else if (isStatic(member)) setField(machine, member, made, inside);
  }
  decorate(machine, node, made, scope);
  return made;
}

function setField(machine: Machine, member: ts.ClassElement, self: Thing, scope: VariableScope): void {
  if (!ts.isPropertyDeclaration(member) || !member.initializer) return;
  const value = machine.evaluate(member.initializer, scope);
  if (ts.isComputedPropertyName(member.name)) self.items = either(self.items, value);
  else self.members.set(member.name.text, value);
}

/** `new` on a class or function of the project. */
export function construct(machine: Machine, made: Thing, code: Closure, call: ModelledCall): Value {
  const self = thing(machine.step, { parent: prototypeOf(made) });
  const result = initializeInstance(machine, made, code, self, call);
  const returned = optionsIn(result).filter((option) => option.kind === "thing" && option !== self);
  return returned.length > 0 ? either(self, ...returned) : self;
}

function initializeInstance(machine: Machine, made: Thing, code: Closure, self: Thing, call: ModelledCall): Value {
  const { node } = code;
  if (!ts.isClassLike(node)) return machine.call(made, { ...call, self, isNew: false, isResultUnused: false });
  const holder = prototypeOf(made);
  const constructor = constructorIn(node);
  const setFields = (): void => {
    const scope = innerScope(code.scope, machine.step, { self, holder, results: [] });
    for (const member of node.members) if (!isStatic(member)) setField(machine, member, self, scope);
  };
  const callSuper: Frame["callSuper"] = (args, at) => {
    const base = made.parent;
    if (base?.code) initializeInstance(machine, base, base.code, self, { ...call, at, self, args });
    else if (base) machine.call(base, { at, self, args, isNew: true, isResultUnused: call.isResultUnused });
    setFields();
  };
  const afterParameters = (scope: VariableScope): void => {
    for (const { name, modifiers } of constructor?.parameters ?? []) {
      if (modifiers && ts.isIdentifier(name)) self.members.set(name.text, scope.variables.get(name.text) ?? plain);
    }
    if (!made.parent) setFields();
  };
  return enter(machine, code, call, () => {
    const frame = { self, holder, callSuper, results: [] };
    if (constructor) return runBody(machine, constructor, code.scope, frame, call.args, afterParameters);
    callSuper(call.args, call.at);
    return plain;
  });
}
