import { ts } from "ts-morph";
import { namesInMetadata } from "../../../modules/metadata";
import { decoratorsOf } from "../../../program/nodes";
import type { Machine } from "./machine";
import { readMember } from "./members";
import { opaque, optionsIn, plain, thingsIn, type VariableScope, type Thing, type Value } from "./values";
import { isDeclared, readVariable } from "./variables";

/** Evaluates and applies the decorators of a class's members and then its own, with the metadata that they bring. */
export function decorate(machine: Machine, node: ts.ClassLikeDeclaration, made: Thing, scope: VariableScope): void {
  const { experimentalDecorators, emitDecoratorMetadata, strictNullChecks, strict } = scope.module.facts.options;
  const constructor = node.members.find((member) => ts.isConstructorDeclaration(member) && member.body);
  for (const member of [...node.members.filter((other) => other !== constructor), node]) {
    const signature = member === node ? constructor : member;
    const parameters = signature && ts.isFunctionLike(signature) ? signature.parameters : [];
    const decorators = [member, ...parameters].flatMap(decoratorsOf);
    if (decorators.length === 0) continue;
    const values = decorators.map((decorator) => machine.evaluate(decorator.expression, scope));
    if (experimentalDecorators && emitDecoratorMetadata) {
      for (const name of namesInMetadata(member, strictNullChecks ?? strict ?? true))
        readMetadata(machine, name, scope);
    }
    decorators.forEach((decorator, index) => {
      apply(machine, values[index] ?? plain, made, decorator, experimentalDecorators === true);
    });
  }
}

/** A package's decorator may register the class anywhere. The helper for the older kind skips one that is undefined. */
function apply(machine: Machine, decorator: Value, made: Thing, at: ts.Node, skipsUndefined: boolean): void {
  const args = [made, opaque(machine.step), opaque(machine.step)];
  machine.using(decorator, skipsUndefined ? undefined : "call", (option) => {
    if (option.kind === "thing" && (option.code || option.bound))
      return machine.call(option, { at, self: plain, args });
    const isUnseen = option.kind === "thing" ? option.origin?.path !== "Reflect.metadata()" : option.kind === "plain";
    if (isUnseen) machine.reachOutside(at);
    return plain;
  });
}

/** The compiler records a class by reading it. Other types become `Object`, `Number` and the like. */
function readMetadata(machine: Machine, name: ts.EntityName, scope: VariableScope): void {
  const peek = (entity: ts.EntityName): Value =>
    machine.within({ isDeferred: true }, () => readEntity(machine, entity, scope));
  const isDeclaredName = ts.isIdentifier(name) || optionsIn(peek(name.left)).some(({ kind }) => kind === "namespace");
  if (thingsIn(peek(name)).some((candidate) => isClass(candidate, isDeclaredName))) readEntity(machine, name, scope);
}

/** A class whose own step is waiting for this one has no code yet, and shows only by its declaration. */
function isClass({ code, home }: Thing, isDeclaredName: boolean): boolean {
  return code ? ts.isClassLike(code.node) : isDeclaredName && home !== undefined && ts.isClassDeclaration(home.node);
}

export function readEntity(machine: Machine, name: ts.EntityName, scope: VariableScope): Value {
  if (ts.isIdentifier(name)) return isDeclared(name.text, scope) ? readVariable(machine, name, scope) : plain;
  return readMember(machine, readEntity(machine, name.left, scope), name.right.text, name);
}
