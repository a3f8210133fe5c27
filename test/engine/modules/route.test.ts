import { expect, test } from "vitest";
import { loadedImports } from "../../../src/engine/graph/loaded-imports";
import { hopsFrom } from "../../../src/engine/modules/route";
import { onDisk } from "../workspace/on-disk";

const files = {
  "node_modules/one/index.d.ts": "export declare const first: 1;",
  "node_modules/two/index.d.ts": "export declare const second: 2;",
  "index.ts": `export * from "one"; export * from "two"; export * from "./inner"; export const own = 1;`,
  "inner.ts": `export * from "./index"; export * from "./leaf"; export { loop } from "./leaf";
    import { deep } from "./leaf"; export { deep as renamed }; export type { Shape as Form } from "./leaf";`,
  "leaf.ts": `export const deep = 1, own = 2; export interface Shape {} export default 3; export { loop } from "./inner";`,
  "both.ts": `export type * from "./leaf"; export * from "./inner";`,
  "user.ts": `export { deep } from "./both";`,
};

test.each([
  ["own", "own of index.ts"],
  ["deep", "deep of index.ts, deep of inner.ts, deep of leaf.ts"],
  ["renamed", "renamed of index.ts, renamed of inner.ts, deep of leaf.ts"],
  ["Form", "Form of index.ts, Form of inner.ts, Shape of leaf.ts"],
  ["loop", "loop of index.ts, loop of inner.ts, loop of leaf.ts"],
  ["second", "second of index.ts, second of two"],
  ["default", "default of index.ts"],
  ["absent", "absent of index.ts"],
])("the route of `%s` is %s", (name, expected) => {
  const { snapshot, at, short, root } = onDisk(files);
  const hops = [...hopsFrom(snapshot, { module: at("index.ts"), name })];
  const shown = hops.map((hop) => `${hop.name} of ${hop.module.startsWith(root) ? short(hop.module) : hop.module}`);
  expect(shown.join(", ")).toBe(expected);
});

test("a value stays one where a nearer `export type *` passes it on too", () => {
  const { snapshot, at } = onDisk(files);
  expect(loadedImports(snapshot, at("user.ts")).map(({ specifier }) => specifier)).toEqual(["./both"]);
});
