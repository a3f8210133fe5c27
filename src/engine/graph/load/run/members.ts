import type { ts } from "ts-morph";
import type { Prerequisite } from "../modules/linker";
import { wholeExport } from "../modules/module";
import { timesAssigned } from "../modules/names";
import { describesHost, isAmbientState, isSetting, libraryOf } from "./library";
import type { Machine } from "./machine";
import {
  either,
  nothing,
  opaque,
  optionsIn,
  plain,
  type Accessor,
  type Namespace,
  type Thing,
  type Value,
} from "./values";
import { readExport } from "./variables";

/** An undefined key is one that the model does not know. */
export function readMember(machine: Machine, object: Value, key: string | undefined, at: ts.Node, self?: Value): Value {
  const value = machine.using(object, "dereference", (option) => {
    if (option.kind === "constant" || option.kind === "plain") return plain;
    if (key === undefined) return heldValueOf(machine, option, at);
    if (option.kind === "namespace") return readExport(machine, option.module, key, at);
    const elements = knownElements(machine, option);
    if (elements && key === "length") return { kind: "constant", value: elements.length };
    if (elements && /^\d+$/.test(key)) return elements[Number(key)] ?? nothing;
    inspect(machine, option, key);
    if (machine.mode.isCertain && option.origin && isSetting(option.origin)) machine.mayThrow(at);
    const member = lookUp(option, key);
    if (member.kind !== "accessor") return settled(machine, option, key, member);
    return member.get ? machine.call(member.get, { at, self: self ?? option, args: [] }) : plain;
  });
  if (object.kind !== "doubtful") return value;
  // An `exports` that is still empty bears the dereference, and gives undefined.
  const needs = object.read.needs.flatMap((need): Prerequisite[] =>
    need.unready === "empty" ? [{ ...need, unready: "undefined" }] : [],
  );
  return needs.length > 0
    ? { kind: "doubtful", value, read: { ...object.read, node: at, name: key ?? object.read.name, needs } }
    : value;
}

/** The elements of an array literal that nothing can have changed. */
export function knownElements(machine: Machine, value: Value): readonly Value[] | undefined {
  return value.kind === "thing" && value.home === machine.step ? value.elements : undefined;
}

function lookUp(object: Thing, key: string): Value | Accessor {
  let last = object;
  for (let holder: Thing | undefined = object; holder; holder = holder.parent) {
    const member = holder.members.get(key);
    if (member) return member;
    last = holder;
  }
  const { origin } = last;
  if (!origin) return either(opaque(object.home), /^\d+$/.test(key) ? object.items : undefined);
  const isRoot = origin.path === "" || (!origin.specifier && /^(globalThis|global|window|self)$/.test(origin.path));
  return opaque(object.home, { specifier: origin.specifier, path: isRoot ? key : `${origin.path}.${key}` });
}

/** A member as it was made, allowing for what other steps may have put there since. */
function settled(machine: Machine, object: Thing, key: string, member: Value): Value {
  if (member.kind === "constant") return plain;
  if (!object.home || object.home === machine.step || (member.kind === "thing" && member.isOpaque)) return member;
  return timesAssigned(object.home.module.facts.source, `.${key}`) > 0 ? either(member, plain) : member;
}

export function inspect(machine: Machine, object: Thing, key?: string): void {
  const library = object.origin && !object.home && libraryOf(object.origin);
  if (library) machine.run.consults.add(library);
  if (object.home) machine.inspect(object.home);
  else if (object.origin && isAmbientState(object.origin)) {
    machine.inspect("outside");
    if (!describesHost(object.origin, key)) machine.inspect("styles");
  }
}

/** Any of the values that an object or collection holds. */
export function heldValueOf(machine: Machine, container: Value, at: ts.Node): Value {
  const contents = optionsIn(container).map((option) => {
    if (option.kind === "namespace") return exportsOf(machine, option, at);
    if (option.kind !== "thing") return plain;
    inspect(machine, option);
    const members = [...option.members.values()].filter((member) => member.kind !== "accessor");
    const isPartlyKnown = option.home !== machine.step || (option.isOpaque && !option.items);
    return either(...members, option.items, isPartlyKnown ? opaque(option.home) : undefined);
  });
  return either(plain, ...contents);
}

function exportsOf(machine: Machine, { module }: Namespace, at: ts.Node): Value {
  const names = machine.world.linker.exportNames(module).filter((name) => name !== wholeExport);
  return machine.maybe(() => either(...names.map((name) => readExport(machine, module, name, at))));
}

export function writeMember(machine: Machine, object: Value, key: string | undefined, value: Value, at: ts.Node): void {
  machine.using(object, "dereference", (option) => {
    const member = option.kind === "thing" && key !== undefined ? lookUp(option, key) : undefined;
    if (member?.kind === "accessor" && member.set) return machine.call(member.set, { at, self: option, args: [value] });
    store(machine, option, key, value, at);
    return plain;
  });
}

/** Changes an object. What another step made stays as it was, since that step's run is shared. */
export function store(machine: Machine, object: Value, key: string | undefined, value: Value, at: ts.Node): void {
  for (const option of optionsIn(object)) {
    if (option.kind === "namespace" && option.module !== machine.step.module) machine.change("outside", at);
    if (option.kind !== "thing") continue;
    if (option.home !== machine.step) {
      const library = option.origin && !option.home && libraryOf(option.origin);
      if (library) machine.run.setsUp.add(library);
      machine.change(option.home ?? "outside", at);
      continue;
    }
    option.elements = undefined;
    const old = key === undefined ? undefined : option.members.get(key);
    if (key === undefined) option.items = either(option.items, value);
    else if (machine.mode.isCertain && option === object) option.members.set(key, value);
    else option.members.set(key, either(old?.kind === "accessor" ? undefined : old, value, plain));
  }
}

/** What a spread or `Object.assign` does. */
export function copyMembers(machine: Machine, from: Value, to: Value, at: ts.Node): void {
  for (const source of optionsIn(from)) {
    if (source.kind !== "thing" || source.isOpaque) {
      store(machine, to, undefined, heldValueOf(machine, source, at), at);
      continue;
    }
    inspect(machine, source);
    store(machine, to, undefined, source.items ?? plain, at);
    for (const [key, member] of source.members) {
      const value = member.kind === "accessor" ? opaque(source.home) : member;
      store(machine, to, key, from.kind === "either" ? either(value, plain) : value, at);
    }
  }
}
