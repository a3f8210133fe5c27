import { expect, test } from "vitest";
import { compareLoading } from "../../../../src/engine/graph/load/compare";
import { onDisk, type Files } from "../../workspace/on-disk";

function compare(files: Files, edits: Record<string, string | undefined>) {
  const { snapshot, at, short } = onDisk(files);
  const texts = new Map(Object.entries(edits).map(([name, text]) => [at(name), text]));
  const change = compareLoading(snapshot, snapshot.with(texts), [...texts.keys()]);
  return change && `${change.code} ${short(change.place.file)}:${change.place.line} ${change.cause}`;
}

const loud = { "one.ts": "export const one = 1;\nconsole.log(1);", "two.ts": "export const two = 2;\nconsole.log(2);" };
const both = 'import { one } from "./one";\nimport { two } from "./two";\nexport const sum = () => one + two;';
const swapped = 'import { two } from "./two";\nimport { one } from "./one";\nexport const sum = () => one + two;';

test("a new cycle is found, and an old one is not", () => {
  const files = { "a.ts": 'import "./b";', "b.ts": "export {};", "c.ts": "export {};" };
  expect(compare(files, { "b.ts": 'import "./a";' })).toMatch(/^new-cycle a.ts:1 b.ts would import a.ts/);
  expect(compare({ ...files, "b.ts": 'import "./a";' }, { "b.ts": 'import "./a";\nimport "./c";' })).toBeUndefined();
});

test("effects may not be reordered, lost or gained", () => {
  const files = { ...loud, "main.ts": both };
  const onlyOne = 'import { one } from "./one";\nexport const sum = () => one;';
  expect(compare(files, { "main.ts": swapped })).toMatch(
    /^load-order two.ts:2 .*main.ts.*would run before `console.log\(1\)`/,
  );
  expect(compare(files, { "main.ts": onlyOne })).toMatch(/^load-order two.ts:2 .*no longer run/);
  expect(compare({ ...loud, "main.ts": onlyOne }, { "main.ts": both })).toMatch(
    /^load-order two.ts:2 .*would run, which/,
  );
});

test("files without effects may load in any order", () => {
  const quiet = { "one.ts": "export const one = new Map();", "two.ts": "export const two = [];\ntwo.push(1);" };
  expect(compare({ ...quiet, "main.ts": both }, { "main.ts": swapped })).toBeUndefined();
});

test("order counts only from entry points, which package.json can name", () => {
  const files = { ...loud, "sum.ts": both, "main.ts": 'import "./one";\nimport "./two";\nimport "./sum";' };
  expect(compare(files, { "sum.ts": swapped })).toBeUndefined();
  for (const manifest of [{ main: "out/sum.js" }, { exports: { "./*": "./out/*.js" } }]) {
    const named = {
      ...files,
      "package.json": manifest,
      "tsconfig.json": { compilerOptions: { outDir: "out", rootDir: "." } },
    };
    expect(compare(named, { "sum.ts": swapped })).toMatch(/^load-order .*With sum.ts/);
  }
});

test("a package's index is an entry point where only its own cycle imports it", () => {
  const files = { ...loud, "index.ts": `${both}\nimport "./part";`, "part.ts": 'import "./index";' };
  expect(compare(files, { "index.ts": `${swapped}\nimport "./part";` })).toMatch(/^load-order .*With index.ts/);
});

test("a statement that moves to another file, or is renamed, is still the same effect", () => {
  const files = {
    "main.ts": 'import "./part";\nconst NAME = "main";\nconsole.log(NAME);',
    "part.ts": 'const NAME = "part";\nconsole.warn("loaded", NAME);',
  };
  const [part, main] = [
    'const PART_NAME = "part";\nconsole.warn("loaded", PART_NAME);',
    'const NAME = "main";\nconsole.log(NAME);',
  ];
  expect(compare(files, { "main.ts": `${part}\n${main}`, "part.ts": undefined })).toBeUndefined();
  expect(compare(files, { "main.ts": `${main}\n${part}`, "part.ts": undefined })).toMatch(/^load-order main.ts:3/);
});

test("a statement that is rewritten in place is still the same effect", () => {
  const before =
    'import fs from "node:fs";\nconst text = fs.readFileSync("a");\nconsole.log(new Date(1));\nconsole.log(new Date(2));';
  const edits = {
    "files.ts":
      'import fs from "node:fs";\nconst seen = new Set();\nexport const files = { read: (name) => seen.add(fs.readFileSync(name)) };',
    "main.ts":
      'import { files } from "./files";\nconst text = files.read("a");\nconsole.log(at(1));\nconsole.log(at(2));\nfunction at(n) {}',
  };
  expect(compare({ "main.ts": before }, edits)).toBeUndefined();
});

test("a bare import of a package keeps its turn, and reads of what it sets up keep theirs", () => {
  const files = {
    "one.ts": 'import "dotenv/config";\nexport const one = 1;',
    "two.ts": "export const two = process.env.PORT;",
    "main.ts": both,
  };
  expect(compare(files, { "main.ts": swapped })).toMatch(/^load-order two.ts:1 .*before `import "dotenv\/config"`/);
});

test("a read of mutable state may not cross its writer", () => {
  const files = { "main.ts": "export const list = [];\nlist.push(1);\nexport const size = list.length;" };
  const edits = {
    "size.ts": "export const list = [];\nexport const size = list.length;",
    "main.ts": 'import { list } from "./size";\nexport * from "./size";\nlist.push(1);',
  };
  expect(compare(files, edits)).toMatch(/^load-order main.ts:3 .*changes what it reads/);
});

test("state may not load without the statement that fills it", () => {
  const files = { "list.ts": "export const list = [];\nlist.push(1);", "main.ts": 'export { list } from "./list";' };
  const edits = {
    "bare.ts": "export const list = [];",
    "list.ts": 'import { list } from "./bare";\nlist.push(1);',
    "main.ts": 'export { list } from "./bare";',
  };
  expect(compare(files, edits)).toMatch(/^load-order list.ts:2 .*would load without/);
});

test("new statements may fill a registry, before all that read it", () => {
  const hub = (items: string) => `const list = [${items}];\nexport const size = () => list.length;`;
  const use = 'import { size } from "./hub";\nconsole.log(size());';
  const files = { "hub.ts": hub("1"), "use.ts": use, "main.ts": 'import "./use";' };
  const edits = {
    "hub.ts": `${hub("")}\nexport function add(item) { list.push(item); }`,
    "wiring.ts": 'import { add } from "./hub";\nadd(1);',
  };
  expect(compare(files, { ...edits, "main.ts": 'import "./wiring";\nimport "./use";' })).toBeUndefined();
  expect(compare(files, { ...edits, "main.ts": 'import "./use";\nimport "./wiring";' })).toMatch(
    /^load-order use.ts:2/,
  );
});

const fragile = {
  "base.ts": 'import { Sub } from "./sub";\nexport class Base { make = () => new Sub(); }',
  "sub.ts": 'import { Base } from "./base";\nexport class Sub extends Base {}',
};

test("a file outside a cycle may not come into it by a door that crashes", () => {
  const files = { ...fragile, "main.ts": 'import "./sub";' };
  expect(compare(files, { "main.ts": 'import "./base";' })).toMatch(/^early-read sub.ts:2 With main.ts .*`Base`/);
});

test("an entry point may not stop loading the file that makes a barrel safe", () => {
  const files = {
    "index.ts": 'export * from "./sub";\nexport * from "./base";',
    "sub.ts": 'import { Base } from "./index";\nexport class Sub extends Base {}',
    "base.ts": "export class Base {}",
    "main.ts": 'import "./base";\nimport "./index";',
  };
  expect(compare(files, { "main.ts": 'import "./index";' })).toMatch(/^early-read sub.ts:2/);
});

test("a load that threw may do anything", () => {
  const files = { ...loud, ...fragile, "main.ts": 'import "./one";\nimport "./base";' };
  expect(compare(files, { "main.ts": 'import "./two";\nimport "./sub";' })).toBeUndefined();
});

test.each([
  ["a possible read", "esnext", "if (Date.now() < 0) size;"],
  ["a read that gives undefined", "commonjs", "export const twice = size * 2;"],
])("%s counts as an early read", (_, module, use) => {
  const b = 'import { size } from "./a";\nexport const later = () => size;';
  const files = {
    "tsconfig.json": { compilerOptions: { module } },
    "a.ts": 'import "./b";\nexport const size = 1;',
    "b.ts": b,
  };
  expect(compare(files, { "b.ts": `${b}\n${use}` })).toMatch(/^early-read b.ts:3/);
});

test("a function that is called while its file loads may not start to read a later declaration", () => {
  const text = (body: string) => `function make() { return ${body}; }\nexport const made = make();\nclass Later {}`;
  expect(compare({ "a.ts": text("1") }, { "a.ts": text("new Later()") })).toMatch(/^early-read a.ts:2/);
});

test("`sideEffects` is believed, but for the files that it lists and for a package's bare import", () => {
  const swap = (sideEffects, more = {}) =>
    compare({ ...loud, "main.ts": both, "package.json": { sideEffects }, ...more }, { "main.ts": swapped });
  expect(swap(false)).toBeUndefined();
  expect(swap(["*.css", "./one.ts"])).toBeUndefined();
  expect(swap(["./one.ts", "./dist/esm/two.js"])).toMatch(/^load-order/);
  const bare = { "one.ts": 'import "a";\nexport const one = 1;', "two.ts": 'import "b";\nexport const two = 2;' };
  expect(swap(false, bare)).toMatch(/^load-order/);
});

test("values that packages make may change places and go, but come only where the package is loaded", () => {
  const made = (name: string, from: string) => `import { shape } from "${from}";\nexport const ${name} = shape();`;
  const files = { "one.ts": made("one", "a"), "two.ts": made("two", "b") };
  const onlyOne = 'import { one } from "./one";\nexport const sum = () => one;';
  expect(compare({ ...files, "main.ts": both }, { "main.ts": swapped })).toBeUndefined();
  expect(compare({ ...files, "main.ts": both }, { "main.ts": onlyOne })).toBeUndefined();
  expect(compare({ ...files, "main.ts": onlyOne }, { "main.ts": both })).toMatch(/two.ts:2 .*nothing loads b now/);
  expect(
    compare({ ...files, "two.ts": made("two", "a/more"), "main.ts": onlyOne }, { "main.ts": both }),
  ).toBeUndefined();
});

test("what reads a package stays on its side of the package's set-up, also when it is loaded on demand", () => {
  const files = {
    "one.ts": 'import { options } from "a";\nexport const one = options.size;',
    "two.ts": 'import { options } from "a";\nexport const two = 2;\noptions.size = 2;',
    "main.ts": both,
  };
  const deferred = 'import { two } from "./two";\nexport const sum = async () => (await import("./one")).one + two;';
  for (const main of [swapped, deferred]) expect(compare(files, { "main.ts": main })).toMatch(/one.ts:2 .*sets up a/);
});

test.each([
  ['import { createContext } from "react";\nexport const two = createContext(2);', true],
  ['import { createStore } from "jotai";\nexport const two = createStore();', false],
  ['export const two = matchMedia("print").matches && window.navigator.userAgent;', true],
  ["export const two = document.body.clientWidth;", false],
  ["export const two = window.innerWidth;", false],
])("whether %s may pass a stylesheet: %s", (two, mayPass) => {
  const files = { "one.ts": 'import "./page.css";\nexport const one = 1;', "two.ts": two, "main.ts": both };
  expect(compare(files, { "main.ts": swapped }) === undefined).toBe(mayPass);
});

test("a React context may not pass an import that could patch React", () => {
  const two = 'import { createContext } from "react";\nexport const two = createContext(2);';
  const files = { "one.ts": 'import "tracer";\nexport const one = 1;', "two.ts": two, "main.ts": both };
  expect(compare(files, { "main.ts": swapped })).toMatch(/^load-order two.ts:2 .*which may set it up/);
});

test("what is read of the browser may not pass a polyfill", () => {
  const two = 'export const two = matchMedia("print").matches;';
  const files = { "one.ts": 'import "polyfill";\nexport const one = 1;', "two.ts": two, "main.ts": both };
  expect(compare(files, { "main.ts": swapped })).toMatch(/^load-order two.ts:1 .*which changes what it reads/);
});
