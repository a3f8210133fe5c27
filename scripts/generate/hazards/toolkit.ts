import type { Draft } from "../draft";

const file = "node_modules/toolkit/index.ts";
const source = `declare const structuredClone: <T>(value: T) => T;
const names: string[] = [];
let mode = "plain";
export function send(value: unknown): string {
  return JSON.stringify(value);
}
export function copy<T extends object>(value: T): T {
  return Object.assign(Object.create(Object.getPrototypeOf(value)), value);
}
export function transfer<T>(value: T): T {
  return structuredClone(value);
}
export function observe<T extends object>(value: T): T {
  return new Proxy(value, { get: (target, key, receiver) => Reflect.get(target, key, receiver) });
}
export function load<T>(text: string): T {
  return JSON.parse(text);
}
export function dispatch<T, R>(handler: (value: T) => R, value: T): R {
  return Reflect.apply(handler, undefined, [value, "next", 2]);
}
export function construct<T>(type: new (...given: never[]) => T, ...given: unknown[]): T {
  return Reflect.construct(type, [...given, ...(type.length > given.length ? ["missing"] : [])]);
}
export function controller(type: { name: string }, _context?: unknown): void {
  names.push(type.name);
}
export function register(name: string): void {
  names.push(name);
}
export function registered(): string[] {
  return names;
}
export function configure(next: string): void {
  mode = next;
}
export function connect(): { mode: string } {
  return { mode };
}`;

/** Imports a function of a package, whose code the engine does not see, and returns its name. */
export function tool(draft: Draft, importer: string, name: string): string {
  if (draft.textOf(file) === "") draft.append(file, source);
  return draft.use(importer, { from: "toolkit", name });
}
