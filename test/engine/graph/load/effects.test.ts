import { expect, test } from "vitest";
import { changedBy, effectOf, hasLoadEffects, reachesLoadEffects } from "../../../../src/engine/graph/load/effects";
import { parseFile } from "../../../../src/engine/program/parse";
import { onDisk } from "../../workspace/on-disk";

const shared = `
export const table = new Map<string, number>();
export const list: { size: number }[] = [];
export class Base { static all: Base[] = []; }
export class Listed { constructor() { Base.all.push(this); } }
let last = 0;
export const nextId = () => ++last;
export const register = (name: string) => { table.set(name, 1); };
export const tag = (target: object) => { Object.defineProperty(target, "tag", { value: 1 }); };
export const counter = () => { let count = 0; return { next: () => count++ }; };
export const sharedCounter = counter();
export const say = (text: string) => console.log(text);
`;
const head = `
import * as fs from "node:fs";
import { promisify } from "node:util";
import { EventEmitter } from "node:events";
import path from "node:path";
import sdk, { Client, Component, connect, createSchema } from "sdk";
import { z } from "zod";
import { table, list, Base, Listed, nextId, register, tag, counter, sharedCounter, say } from "./shared";
`;

const harmless = [
  "const a = new Map(), b = Symbol(), c = /x/.test('x'), d = Object.freeze({ size: 1 });",
  "const read = promisify(fs.readFile);",
  "const a = document.createElement('canvas'); a.width = 1;",
  "const a = path.join(process.cwd(), process.env.HOME?.trim() ?? '');",
  "const a = /*#__PURE__*/ say('x');",
  "const a = new Map(); a.set(1, 2); a.get(1).push(3);",
  "class A {} tag(A);",
  "class A extends Base {} A.prototype.size = 1;",
  "const a = counter(); a.next();",
  "let a = 0; function up() { a++; } up();",
  "const a = {}; for (const key of ['x', 'y']) a[key] = 1; Object.assign(a, list);",
  "const a = [...list].sort(); const b = list.map((item) => item.size); b.push(1);",
  "const a = new EventEmitter(); a.on('x', () => say('x'));",
  "export const a = new Client(), b = createSchema(), c = z.object({ name: z.string().min(1) });",
  "export const a = sdk.object({ name: sdk.text().shortest(2) }), b = new Client(process.env.URL);",
  "const a = (process.env.HOSTS ?? '').split(',');",
  "try { if (!process.env.URL) throw new Error('x'); } catch {}",
  "function later() { say('x'); } const a = () => register('x');",
  "enum A { One } namespace A { export const size = 1; }",
  "if (!table.has('x')) throw new Error('x');",
  "import './shared';",
  "exports.size = 1; module.exports.more = 2;",
];

const effects = [
  "@Component({}) class A {}",
  "const route = () => Component({}); class A { @route() list() {} }",
  "const a = new Client(); a.on('x', () => {});",
  "class A extends Client {} new A();",
  "['x'].map((name) => sdk.model(name));",
  "const kept = sdk.model('x');",
  "sdk.ping().then(() => {});",
  "const a = process.env.URL; if (!a) throw new Error('x');",
  "if (process.platform === 'win32') throw new Error('x');",
  "const a = z.object({}).parse(process.env);",
  "const a = new URL(process.env.URL!);",
  "const a = process.env.HOSTS!.split(',');",
  "for await (const a of list) {}",
  "const a = list[0].grow();",
  "console.log('x');",
  "say('x');",
  "const a = fs.readFileSync('x');",
  "const a = fs.promises.readFile('x');",
  "const a = setTimeout(() => {});",
  "const a = connect();",
  "sdk.createAll();",
  "import 'polyfill';",
  "require('polyfill');",
  "process.env.MODE = 'x';",
  "globalThis.size = 1;",
  "Array.prototype.last = () => 1;",
  "table.set('x', 1);",
  "const a = table; a.clear();",
  "register('x');",
  "const a = nextId();",
  "const a = sharedCounter.next();",
  "const a = new Listed();",
  "tag(Base);",
  "@((target) => register(target.name)) class A {}",
  "class A { static { say('x'); } }",
  "list.forEach((item) => { item.size = 1; });",
  "for (const item of [...list]) item.size++;",
  "const a = Object.values({ table }).map((one) => one.clear());",
  "async function main() { await null; say('x'); } const done = main();",
  "const a = Promise.resolve().then(() => say('x'));",
  "const a = import('./shared');",
  "const a = await Promise.resolve();",
];

test("making values and changing a module's own are no effects; input, output and changing another's are", () => {
  const samples = [...harmless, ...effects];
  const files = Object.fromEntries(samples.map((code, index) => [`f${index}.ts`, head + code]));
  const { snapshot, at } = onDisk({ ...files, "shared.ts": shared });
  expect(samples.filter((_, index) => hasLoadEffects(snapshot, at(`f${index}.ts`)))).toEqual(effects);
  expect(hasLoadEffects(snapshot, at("shared.ts"))).toBe(false);
});

test("effects are reached only through imports that load", () => {
  const { snapshot, at } = onDisk({
    "loud.ts": "export class Loud {}\nconsole.log(1);",
    "value.ts": 'import { Loud } from "./loud";\nexport const make = () => new Loud();',
    "type.ts": 'import { Loud } from "./loud";\nexport let loud: Loud;',
  });
  expect(["value.ts", "type.ts"].map((name) => reachesLoadEffects(snapshot, at(name)))).toEqual([true, false]);
});

test("a statement's effect is the call in its own text, and its changes are declarations", () => {
  const { snapshot, at } = onDisk({ "shared.ts": shared, "a.ts": `${head}const a = 1, b = [register("x")];` });
  const statement = parseFile(snapshot, at("a.ts")).statements.slice(-1)[0];
  expect(effectOf(snapshot, statement)?.getText()).toBe('register("x")');
  expect(changedBy(snapshot, statement).map((node) => node.getText())).toEqual(["table = new Map<string, number>()"]);
});

test("a chain of calls too long for the stack is borne", () => {
  const { snapshot, at } = onDisk({ "a.ts": `export const a = ""${".trim()".repeat(20_000)};` });
  expect(() => hasLoadEffects(snapshot, at("a.ts"))).not.toThrow();
});
