import fc from "fast-check";

/** What every generated file declares, so that any file can import any of it from any other. */
const declarations = `
export class C {}
export interface I { i: number }
export const enum K { a = 1 }
export enum E { a = 1 }
export namespace Types { export type T = number }
export namespace Inlined { export const enum K { a = 1 } }
export namespace Mixed { export const v = 1; export const enum K { a = 1 }; export interface I {} }
export const v = 1;
export const key: unique symbol = Symbol();
export const Both = 1;
export type Both = 1;
export function h(...parts: unknown[]): any {}
`;

/** Ways to import. FROM stands for the specifier, and § for a number that keeps names apart. */
const runnable = [
  `import FROM;`,
  `import {} from FROM;`,
  `export {} from FROM;`,
  `import { v as x§ } from FROM;`,
  `import { v as x§ } from FROM; export const u§ = () => x§;`,
  `import { v as x§ } from FROM; export const u§ = () => ({ x§ });`,
  `import { v as x§ } from FROM; export type U§ = typeof x§;`,
  `import { v as x§ } from FROM; export const u§ = (x§: number) => x§;`,
  `import { v as x§ } from FROM; export function u§() { { var x§ = 1; } return x§; }`,
  `import { v as x§ } from FROM; export function u§() { { let x§ = 1; } return x§; }`,
  `import { v as x§ } from FROM; export function u§(a = x§) { var x§; }`,
  `import { v as x§ } from FROM; export function u§() { try {} catch (x§) { return x§; } for (const { x§ } of []) x§; }`,
  `import { v as x§ } from FROM; export function u§(o: any) { const { x§: y } = o; x§: for (;;) break x§; return o.x§; }`,
  `import { v as x§ } from FROM; export enum U§ { x§, y = x§ }`,
  `import { v as x§ } from FROM; export const u§ = () => ({ [x§](x§: number) {} });`,
  `import { v as x§ } from FROM; export { x§ };`,
  `import { C as x§ } from FROM; export const u§ = () => class extends x§ {};`,
  `import { C as x§ } from FROM; export class U§ implements x§ {} export interface V§ extends x§ {}`,
  `import { C as x§ } from FROM; export declare class U§ extends x§ {}`,
  `import { C as x§ } from FROM; export const u§ = (a: unknown) => a as x§ satisfies x§;`,
  `import { h as x§ } from FROM; export const u§ = () => x§<number>;`,
  `import { type C as x§ } from FROM; export type U§ = x§;`,
  `import type { C as x§ } from FROM; export type U§ = x§;`,
  `import /* why */ { v as x§ } /* "not this" */ from // nor this\n FROM; export const u§ = () => x§;`,
  `import { key as x§ } from FROM; export interface U§ { [x§]: number }`,
  `import { key as x§ } from FROM; export type U§ = { readonly [x§]?(): void };`,
  `import * as x§ from FROM; export interface U§ { [x§.key]: number }`,
  `import { K as x§ } from FROM; export const u§ = () => x§.a;`,
  `import { K as x§ } from FROM; export const u§ = () => x§["a"];`,
  `import { E as x§ } from FROM; export const u§ = () => x§.a;`,
  `import { E as x§ } from FROM; export function u§() { enum L { b = x§.a } return L; }`,
  `import { Inlined as x§ } from FROM; export const u§ = () => x§.K.a;`,
  `import { Mixed as x§ } from FROM; export const u§ = () => x§.K.a;`,
  `import { Mixed as x§ } from FROM; export const u§ = () => x§.v;`,
  `import * as x§ from FROM; export const u§ = () => x§.K.a;`,
  `import * as x§ from FROM; export const u§ = () => x§.v;`,
  `import * as x§ from FROM; export type U§ = x§.I;`,
  `export { C as x§ } from FROM;`,
  `export { Both as x§ } from FROM;`,
  `export { type C as x§ } from FROM;`,
  `export type { C as x§ } from FROM;`,
  `export * as x§ from FROM;`,
  `export type * from FROM;`,
  `export type U§ = import(FROM).I;`,
  `export const u§ = () => import(FROM);`,
  `// import FROM;\nexport const u§ = \`import FROM\`;`,
];

const decorated = (member: string) => `declare const d§: any; export class U§ { ${member} }`;

/** These can fail while they load, or need an option to be valid. */
const others = [
  `export * from FROM;`,
  `import { h as x§ } from FROM; export class U§ { @x§() declare p: number; }`,
  `import { h as x§ } from FROM; export abstract class U§ { @x§() abstract p: number; }`,
  `import { C as x§ } from FROM; ${decorated("@d§ declare p: x§;")}`,
  `import { C as x§ } from FROM; declare const d§: any; @d§ export class U§<x§> { constructor(a: x§) {} }`,
  `import { key as x§ } from FROM; export abstract class U§ { abstract [x§](): void; }`,
  `import { key as x§ } from FROM; export class U§ { declare [x§]: number; }`,
  `import { key as x§ } from FROM; declare global { interface U§ { [x§]: number } }`,
  `import { v as x§ } from FROM; export function u§(a: typeof x§): a is typeof x§ { return true; }`,
  `import { Mixed as x§ } from FROM; export namespace U§ { import y = x§.v; }`,
  `import { Mixed as x§ } from FROM; export namespace U§ { import y = x§.v; export const z = y; }`,
  `import { E as x§ } from FROM; export const enum U§ { b = x§.a + 1 }`,
  `export\n * from FROM;`,
  `import { key as x§ } from FROM; export interface U§ { readonly[x§]: 1 }`,
  `import { C as x§ } from FROM; export namespace U§ { export import y = x§; }`,
  `declare const require: <T>(name: string) => T; const x§ = require<{ v: number }>(FROM);`,
  `export { I as x§ } from FROM;`,
  `export { K as x§ } from FROM;`,
  `export { Types as x§ } from FROM;`,
  `export { Inlined as x§ } from FROM;`,
  `export { passedType as x§, passedAsType as y§ } from FROM;`,
  `export { passedClass as x§ } from FROM;`,
  `import { passedEnum as x§ } from FROM; export const u§ = x§.a;`,
  `import { I as x§ } from FROM; export { x§ };`,
  `import { K as x§ } from FROM; export { x§ as y§ };`,
  `import { Mixed as x§ } from FROM; import y§ = x§.v;`,
  `import { Mixed as x§ } from FROM; import y§ = x§.v; export const u§ = y§;`,
  `import { Mixed as x§ } from FROM; import y§ = x§.K; export const u§ = y§.a;`,
  `import { Mixed as x§ } from FROM; export import y§ = x§.I;`,
  `import { Mixed as x§ } from FROM; export import y§ = x§.v;`,
  `import { C as X§ } from FROM; export const u§ = <X§ />;`,
  `import { C as x§ } from FROM; export const u§ = <x§ x§="" />;`,
  `import { C as x§ } from FROM; declare const d§: any; @d§ export class U§ { constructor(a: x§) {} }`,
  `import { h as x§ } from FROM; export class U§ { m(@x§() x§: number) {} }`,
  `import { C as x§ } from FROM; ${decorated("@d§ p: x§;")}`,
  `import { C as x§ } from FROM; ${decorated("@d§ p: x§ | null;")}`,
  `import { C as x§ } from FROM; ${decorated("@d§ p: x§[]; q: x§;")}`,
  `import { C as x§ } from FROM; ${decorated("@d§ m(...all: x§[]) {}")}`,
  `import { C as x§ } from FROM; ${decorated("m(@d§ a: number): x§ { throw 1; }")}`,
  `import { C as x§ } from FROM; ${decorated("@d§ get p() { throw 1; } set p(a: x§) {}")}`,
  `import { I as x§ } from FROM; ${decorated("@d§ p: x§;")}`,
  `import { E as x§ } from FROM; ${decorated("@d§ p: x§;")}`,
  `import { K as x§ } from FROM; ${decorated("@d§ p: x§;")}`,
  `import * as x§ from FROM; ${decorated("@d§ p: x§.I;")}`,
  `declare const require: any; const x§ = require(FROM);`,
  `declare const require: any; export const u§ = () => require(FROM);`,
];

export const everyWay = [...runnable, ...others];

export interface GeneratedProject {
  options: Record<string, unknown>;
  /** For each file, its ways to import and the file that each leads to. */
  files: [way: string, target: number][][];
}

export function projects(onlyRunnable: boolean): fc.Arbitrary<GeneratedProject> {
  const size = 5;
  const anImport = fc.tuple(fc.constantFrom(...(onlyRunnable ? runnable : everyWay)), fc.nat(size - 1));
  const emit = fc.constantFrom(
    {},
    {},
    { isolatedModules: true },
    { preserveConstEnums: true },
    { verbatimModuleSyntax: true },
  );
  const options = fc
    .tuple(emit, fc.boolean(), fc.boolean(), fc.boolean())
    .map(([chosen, isEsm, strict, hasMetadata]) => ({
      ...chosen,
      module: isEsm || "verbatimModuleSyntax" in chosen ? "esnext" : "commonjs",
      strict,
      emitDecoratorMetadata: hasMetadata,
    }));
  return fc.record({
    options,
    files: fc.array(fc.array(anImport, { maxLength: 4 }), { minLength: size, maxLength: size }),
  });
}

export function filesOf({ options, files }: GeneratedProject): Record<string, string> {
  const fixed = { target: "es2022", moduleResolution: "bundler", experimentalDecorators: true, jsx: "react" };
  const texts = files.map((imports, index) => {
    const lines = imports.map(([way, target], count) =>
      way.replaceAll("FROM", `"./f${target}.js"`).replaceAll("§", `${index}_${count}`),
    );
    const passedOn = `export { I as passedType, C as passedClass, K as passedEnum, type C as passedAsType } from "./base.js";`;
    const passes = files.flat().some(([way]) => way.includes("passed"));
    return [`f${index}.tsx`, [...lines, passes ? passedOn : "", declarations, `console.log("f${index}");`].join("\n")];
  });
  return {
    ...Object.fromEntries(texts),
    "base.ts": declarations,
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...fixed, ...options } }),
  };
}
