import { ts } from "ts-morph";
import type { Referent, Resolution } from "../modules/linker";
import { type ModuleVariable, type Module, wholeExport } from "../modules/module";
import { timesAssigned } from "../modules/names";
import { dependsOnOutside } from "./library";
import type { Machine } from "./machine";
import { either, nothing, opaque, plain, thingsIn, type VariableScope, type Value } from "./values";

function scopeOf(name: string, innermost: VariableScope): VariableScope | undefined {
  let scope: VariableScope | undefined = innermost;
  while (scope && !scope.variables.has(name)) scope = scope.parent;
  return scope;
}

export function isDeclared(name: string, scope: VariableScope): boolean {
  return scopeOf(name, scope) !== undefined || scope.module.locals.has(name);
}

export function readVariable(machine: Machine, node: ts.Identifier, scope: VariableScope): Value {
  const name = node.text;
  const holder = scopeOf(name, scope);
  if (holder) {
    const value = holder.variables.get(name) ?? plain;
    if (timesAssigned(scope.module.facts.source, name) === 0) return value;
    machine.inspect(holder.home);
    return either(value, plain);
  }
  const local = scope.module.locals.get(name);
  if (local) return readResolved(machine, machine.world.linker.resolveLocal(local), node, name);
  if (name === "undefined") return nothing;
  if (name === "exports") return { kind: "namespace", module: scope.module };
  const origin = { specifier: undefined, path: name };
  machine.run.readsOutside ||= dependsOnOutside(origin);
  return opaque(undefined, origin);
}

export function readExport(machine: Machine, module: Module, name: string, at: ts.Node): Value {
  const label = name === wholeExport ? at.getText() : name;
  // Under `import defer`, this is what loads the module.
  if (machine.mode.isCertain && !machine.mode.isDeferred) machine.run.requires.add(module.file);
  return readResolved(machine, machine.world.linker.resolveExport(module, name), at, label);
}

function readResolved(machine: Machine, resolution: Resolution, node: ts.Node, name: string): Value {
  const { step, run } = machine;
  const { referent, visited } = resolution;
  for (const module of visited) run.basis.modules.add(module);
  if (!referent) {
    run.basis.isComplete = false;
    return opaque(undefined);
  }
  const needs = resolution.needs.filter(
    (need) => need.asOf || need.step.module !== step.module || need.step.index > step.index,
  );
  const isCertain = referent.kind !== "binding" || referent.unready === "throws" || !isReassigned(referent);
  const through = [node.getSourceFile().fileName, ...visited.map(({ file }) => file)];
  const read = needs.length > 0 ? machine.noteRead({ node, name, step, needs, through, isCertain }) : undefined;
  const value = valueOf(machine, referent);
  if (!read || needs.every((need) => need.unready === "throws")) return value;
  // Only the latest two reads are kept, or a long chain of aliases would cost its length at each use.
  const inner = value.kind === "doubtful" && value.value.kind === "doubtful" ? value.value : value;
  return { kind: "doubtful", value: inner, read };
}

function isReassigned({ step, name }: ModuleVariable): boolean {
  const { node, module } = step;
  if (name === `.${wholeExport}`) return timesAssigned(module.facts.source, ".exports") > 1;
  if (name.startsWith(".")) return timesAssigned(module.facts.source, name) > 1;
  if (ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Const) return false;
  return !ts.isClassDeclaration(node) && timesAssigned(module.facts.source, name) > 0;
}

function valueOf(machine: Machine, referent: Referent): Value {
  switch (referent.kind) {
    case "namespace":
      return referent;
    case "package":
      machine.run.readsOutside ||= dependsOnOutside({ specifier: referent.specifier, path: referent.name });
      return packageExport(referent.specifier, referent.name);
    case "member": {
      const members = thingsIn(valueOf(machine, referent.of)).map((whole) => whole.members.get(referent.name));
      return either(...members.map((member) => (member?.kind === "thing" ? member : opaque(referent.of.step))));
    }
    case "binding": {
      const value = declaredValue(machine, referent);
      if (!isReassigned(referent)) return value;
      machine.inspect(referent.step);
      return either(value, opaque(referent.step));
    }
  }
}

function declaredValue(machine: Machine, { step, name }: ModuleVariable): Value {
  if (step === machine.step) return machine.run.values.get(name) ?? opaque(step);
  const run = machine.world.runOf(step);
  if (run) machine.run.basis.runs.add(run);
  else machine.run.basis.isComplete = false;
  machine.run.readsOutside ||= run?.readsOutside === true;
  return run?.values.get(name) ?? opaque(step);
}

export function packageExport(specifier: string, name: string): Value {
  const isWhole = name === "*" || name === "default" || name === wholeExport;
  return opaque(undefined, { specifier, path: isWhole ? "" : name });
}

/** Gives a variable its first value. One that no scope holds is a top-level name. */
export function initialize(machine: Machine, name: string, value: Value, scope: VariableScope): void {
  (scopeOf(name, scope)?.variables ?? machine.run.values).set(name, value);
}

export function writeVariable(machine: Machine, node: ts.Identifier, value: Value, scope: VariableScope): void {
  const name = node.text;
  const holder = scopeOf(name, scope);
  const local = scope.module.locals.get(name);
  if (holder?.home === machine.step) holder.variables.set(name, either(holder.variables.get(name), value));
  else if (holder) machine.change(holder.home, node);
  else if (local) {
    readVariable(machine, node, scope);
    machine.change(local.step, node);
  } else if (name !== "exports") machine.change("outside", node);
}
