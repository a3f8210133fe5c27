/** A module's exports. `$` stands for what makes its names unique. */
export const declarations = `
export const value$ = { size: 1 };
export const count$ = 1;
export var early$ = { size: 1 };
export const arrow$ = () => 1;
export function hoisted$() { return 1; }
const secret$ = { size: 1 };
export function reveal$() { return secret$.size; }
export class Base$ { size = 1; static make() { return new this(); } }
export enum Kind$ { One }
export const enum Inlined$ { One }
export namespace Space$ { export const size = 1; }
export interface Shape$ { size: number }
export function mark$(target: any) { return target; }
export const marker$ = () => (target: any) => {};
`;

export const importedNames = [...declarations.matchAll(/^export \D+? (\w+\$)/gm)].map((match) => match[1]);

/** Code whose fate, while it loads, the model must know exactly. */
export const certainUses = [
  "const x = value$;",
  "const x = value$.size;",
  "const x = count$ * 2;",
  "const x = `${count$}`;",
  "const x = typeof value$;",
  "const x = early$;",
  "const x = early$.size;",
  "const x = value$; const y = x.size;",
  "const { size } = value$;",
  "const x = { ...value$ };",
  "const x = { value$ };",
  "const x = value$?.size;",
  "Object.keys(value$);",
  "const x = {} instanceof Base$;",
  "arrow$();",
  "hoisted$();",
  "reveal$();",
  "reveal$.call(null);",
  "const x = reveal$.bind(null); x();",
  "const x = reveal$.bind(null);",
  "new Base$();",
  "Base$.make();",
  "class X extends Base$ {}",
  "const mixin = (B: any) => class extends B {}; class X extends mixin(Base$) {}",
  "class X { static size = value$.size; }",
  "class X { static { value$.size; } }",
  "class X { [value$.size]() {} }",
  "class X { size = value$.size; }",
  "class X { size = value$.size; } new X();",
  "class X { size = value$.size; } class Y extends X { constructor() { super(); } } new Y();",
  "class X { constructor() { this.start(); } start() {} } class Y extends X { start() { value$.size; } } new Y();",
  "class X { start() { value$.size; } } class Y extends X { start() {} } new Y().start();",
  "class X { static start() { return this.size(); } static size() { return value$.size; } } X.start();",
  "class X { constructor(private read: () => number) {} go() { return this.read(); } } new X(() => value$.size).go();",
  "class X { get size() { return value$.size; } } new X().size;",
  "const x = { size() { return value$.size; } }; x.size();",
  "const x = { size() { return 1; } }; x.size = () => 2; x.size();",
  "const x = { size() { return value$.size; } }; x.size = () => 2; x.size();",
  "let x = () => value$.size; x = () => 1; x();",
  "(() => value$.size)();",
  "function x(of: any) { return of.size; } x(value$);",
  "function x(size = value$.size) {} x();",
  "function x(size = value$.size) {} x(1);",
  "function x(on: boolean) { if (!on) return; value$.size; } x(true);",
  "function x(on: boolean) { if (!on) return; value$.size; } x(false);",
  "function x(value$: any) { return value$.size; } x({});",
  "function x() { if (x.length) { var value$ = 1; } return value$; } x();",
  "function x(): number { return x.length ? x() : value$.size; }",
  "function* x() { yield value$.size; } x();",
  "function x(...all: number[]) { switch (all.length) { case 0: break; case 1: default: value$.size; } } x(1);",
  "function x(...all: number[]) { switch (all.length) { case 0: break; default: value$.size; } } x();",
  "function x(of: unknown) { if (typeof of === 'function' && arguments.length >= 1) of(); } x(() => value$.size);",
  "[1].forEach(() => value$.size);",
  "[].forEach(() => value$.size);",
  "for (const x of [1]) value$.size;",
  "try { value$.size; } finally {}",
  "try { value$.size; } catch {}",
  "Promise.resolve().then(() => value$.size).catch(() => {});",
  "const x = Kind$.One;",
  "const x = Inlined$.One;",
  "enum X { One = Kind$.One }",
  "const x = Space$.size;",
  "namespace X { export const size = value$.size; }",
  "namespace X { export const size = () => value$.size; } X.size();",
  "@mark$ class X {}",
  "@marker$() class X {}",
  "class X { @marker$() size = 1; }",
  "@mark$ class X { constructor(base: Base$) {} }",
  "const own = (made: unknown) => {}; @own class X { constructor(...bases: Array<Base$>) {} }",
  "@mark$ class X { constructor(shape: Shape$, kind: Kind$, list: Base$[], base: Base$ | null) {} }",
];

/** Code that may or may not throw. The model may stay silent, but must not be wrong. */
export const uncertainUses = [
  "if (Date.now() < 0) value$.size;",
  "const x = Date.now() < 0 && value$.size;",
  "const x = (globalThis as any).none?.[value$.size];",
  "for (let i = 0; i < 0; i++) value$.size;",
  "switch (Date.now()) { case 0: value$.size; }",
  "done: { if (Date.now()) break done; value$.size; }",
  "function x() { for (const y of [1]) { if (Date.now()) return; } value$.size; } x();",
  "function x() { try { value$.size; } finally { return 1; } } x();",
  "async function x() { value$.size; } x().catch(() => {});",
  "new Promise(() => value$.size).catch(() => {});",
  "const x = [1]; x.pop(); x.forEach(() => value$.size);",
  "const x = { on: true }; x.on = false; if (x.on) value$.size;",
  "function x() { let on = true; on = false; if (on) value$.size; } x();",
  "function x(of: any = {}) { return of.size; } x(early$);",
  "const x = early$ ?? {}; x.size;",
];
