import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cycleGroups } from "../../../../src/engine/graph/exact-cycles";
import { findCrashes } from "../../../../src/engine/graph/load/crashes";
import { onDisk } from "../../workspace/on-disk";
import { judge, type Sources } from "./node-truth";
import { certainUses, declarations, importedNames, uncertainUses } from "./snippets";

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
const named = (text: string, suffix: unknown) => text.replaceAll(/\$(?!\{)/g, String(suffix));
const importOf = (suffix: unknown, from: string) =>
  `import { ${named(importedNames.join(", "), suffix)} } from "./${from}.js";`;

function pair(use: string): Sources {
  return {
    "a.ts": `import "./b.js";\n${named(declarations, "")}`,
    "b.ts": `${importOf("", "a")}\nexport const later = () => hoisted();\n${named(use, "")}`,
  };
}

const route = fc.constantFrom("direct", "star", "list", "nested");
const generated = fc.record({
  barrelOrder: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
  files: fc.array(
    fc.record({
      step: fc.integer({ min: 1, max: 2 }),
      route,
      use: fc.constantFrom(...certainUses),
      isLast: fc.boolean(),
      isLeaf: fc.nat(3).map((draw) => draw === 0),
    }),
    { minLength: 3, maxLength: 3 },
  ),
});

function sourcesOf({ barrelOrder, files }: typeof generated extends fc.Arbitrary<infer T> ? T : never): Sources {
  const values = importedNames.filter((name) => name !== "Shape$").join(", ");
  const sources: Sources = {
    "star.ts": barrelOrder.map((index) => `export * from "./f${index}.js";`).join("\n"),
    "list.ts": barrelOrder
      .map((index) => `export { ${named(values, index)}, type Shape${index} } from "./f${index}.js";`)
      .join("\n"),
    "nested.ts": 'export * from "./star.js";',
  };
  files.forEach(({ step, route, use, isLast, isLeaf }, index) => {
    const other = (index + step) % 3;
    const parts = [named(use, other), named(declarations, index)];
    const head = [importOf(other, route === "direct" ? `f${other}` : route), `const later = () => hoisted${other}();`];
    sources[`f${index}.ts`] = isLeaf
      ? named(declarations, index)
      : [...head, ...(isLast ? parts.reverse() : parts)].join("\n");
  });
  return sources;
}

describe.each([
  { module: "esnext", ...legacy },
  { module: "commonjs", ...legacy },
])("under %j", (options) => {
  test("each way to use a name is judged as Node runs it", () => {
    const uses = [...certainUses, ...uncertainUses];
    const verdicts = judge(uses.map(pair), options);
    const by = (key: "claimed" | "thrown") => Object.fromEntries(uses.map((use, index) => [use, verdicts[index][key]]));
    expect(by("claimed")).toEqual(by("thrown"));
    expect(verdicts.filter(({ thrown }) => thrown.length > 0).length).toBeGreaterThan(30);
  });

  test("generated projects with barrels crash exactly where Node does", () => {
    const sampling = { seed: Number(process.env.SEED ?? 3), numRuns: Number(process.env.RUNS ?? 15) };
    const projects = fc.sample(generated, sampling).map(sourcesOf);
    const verdicts = judge(projects, options);
    verdicts.forEach(({ claimed, thrown }, index) =>
      expect(claimed, JSON.stringify(projects[index], null, 1)).toEqual(thrown),
    );
    expect(verdicts.some(({ thrown }) => thrown.length > 0)).toBe(true);
  });
});

test("hand-written CommonJS is judged as Node runs it", () => {
  const whole = 'require("./b.js"); module.exports = class A { static make() {} };';
  const byName = 'require("./b.js"); exports.make = () => {};';
  const cases: [string, string, string[]][] = [
    [whole, 'const A = require("./a.js"); class B extends A {}', ["a.js"]],
    [whole, 'const A = require("./a.js"); A.make();', ["a.js"]],
    [whole, 'const A = require("./a.js"); exports.later = () => new A(); const make = A.make;', []],
    ['class A {} module.exports = A; require("./b.js");', 'class B extends require("./a.js") {}', []],
    [byName, 'const { make } = require("./a.js"); make();', ["a.js"]],
    [byName, 'const a = require("./a.js"); exports.later = () => a.make();', []],
    [byName, 'try { require("./a.js").make(); } catch {}', []],
    ['exports.make = () => {}; require("./b.js");', 'require("./a.js").make();', []],
    ['if (Date.now() < 0) require("./b.js"); exports.make = () => {};', 'require("./a.js").make();', []],
    ['try { require("./b.js"); } catch {} exports.make = () => {};', 'require("./a.js").make();', []],
    [byName, 'const a = require("./a.js"); if (!a.make) return; a.make();', []],
    [
      'const b = require("./b.js"); exports.make = () => {}; b.use?.();',
      'const { make } = require("./a.js"); exports.other = () => make();',
      [],
    ],
  ];
  const projects = cases.map(([a, b]) => ({ "a.js": a, "b.js": b }));
  const expected = cases.map(([, , files]) => ({ claimed: files, thrown: files }));
  expect(judge(projects, { module: "commonjs" })).toEqual(expected);
});

test("a file outside the cycle is early where only a member that is still loading leads to it", () => {
  const barrel = {
    "index.ts": 'export * from "./sub.js";\nexport * from "./base.js";',
    "sub.ts": 'import { Base } from "./index.js";\nexport class Sub extends Base {}',
    "base.ts": "export class Base {}",
  };
  const loadedEarlier = {
    ...barrel,
    "a.ts": 'import "./base.js";\nimport "./index.js";\nimport "./b.js";',
    "b.ts": 'import "./a.js";',
  };
  const hoisted = {
    "a.ts": 'import "./b.js";\nimport { size } from "./size.js";\nexport function read() { return size; }',
    "b.ts": 'import { read } from "./a.js";\nread();',
    "size.ts": "export const size = 1;",
  };
  const inItsFunction = {
    "index.ts": 'export * from "./user.js";\nexport * from "./safe.js";',
    "user.ts": 'import { open } from "./index.js";\nopen();',
    "safe.ts": "const code = 1;\nexport function open() { return code; }",
  };
  const decorated = (own: string, other: string) =>
    `import { ${other} } from "./${other}.js";\n@((target: any) => {}) export class ${own} { constructor(other: ${other}) {} }`;
  const mutual = { "A.ts": decorated("A", "B"), "B.ts": decorated("B", "A") };
  const expected = [["index.ts"], ["index.ts"], ["a.ts"], ["index.ts"], ["A.ts", "B.ts"]];
  expect(judge([barrel, loadedEarlier, hoisted, inItsFunction, mutual], { module: "esnext", ...legacy })).toEqual(
    expected.map((files) => ({ claimed: files, thrown: files })),
  );
});

test("decorator metadata reads a class through a namespace, and nothing of an enum", () => {
  const model = (own: string, type: string) =>
    `import * as all from "./all.js";\nexport enum ${own}Kind { One }\nexport class ${own} { @((...args: any[]) => {}) other!: all.${type}; }`;
  const all = 'export * from "./A.js";\nexport * from "./B.js";';
  const projects = [
    { "all.ts": all, "A.ts": model("A", "B"), "B.ts": model("B", "A") },
    { "all.ts": all, "A.ts": model("A", "BKind.One"), "B.ts": model("B", "AKind") },
  ];
  expect(judge(projects, { module: "esnext", ...legacy })).toEqual(
    [["A.ts", "B.ts", "all.ts"], []].map((files) => ({ claimed: files, thrown: files })),
  );
});

test("a file that waits on a top-level await lets its barrel's later files run first", () => {
  const project = {
    "index.ts": 'export * from "./slow.js";\nexport * from "./size.js";',
    "slow.ts": 'import { size } from "./index.js";\nawait null;\nexport const twice = size * 2;',
    "size.ts": "export const size = 1;",
  };
  expect(judge([project], { module: "esnext" })).toEqual([{ claimed: [], thrown: [] }]);
});

test("a crash names the read and the load order", () => {
  const { snapshot, at } = onDisk({
    "a.ts": 'import "./b";\nexport class A {}',
    "b.ts": 'import "./c";',
    "c.ts": 'import { A } from "./a";\nexport class C extends A {}',
  });
  expect(findCrashes(snapshot, cycleGroups(snapshot)[0])).toEqual([
    {
      entry: at("a.ts"),
      name: "A",
      read: { file: at("c.ts"), line: 2, column: 24 },
      span: { start: 48, end: 49 },
      order: ["a.ts", "b.ts", "c.ts"].map(at),
      message: "Loading a.ts first throws: `A` is read before a.ts has set it. Load order: a.ts → b.ts → c.ts.",
    },
  ]);
});

test("a later snapshot sees a change in a function that another file calls", () => {
  const withBody = (body: string) => `import "./b";\nconst size = 1;\nexport function read() { return ${body}; }`;
  const { snapshot, at } = onDisk({ "a.ts": withBody("size"), "b.ts": 'import { read } from "./a";\nread();' });
  const members = [at("a.ts"), at("b.ts")];
  const edited = snapshot.with(new Map([[at("a.ts"), withBody("1")]]));
  expect([snapshot, edited, snapshot.with(new Map())].map((one) => findCrashes(one, members).length)).toEqual([
    1, 0, 1,
  ]);
});

test("a ring of values that each need the next does not overflow the stack", () => {
  const size = 1500;
  const { snapshot, at } = onDisk({});
  const text = (index: number) =>
    `import { v${(index + 1) % size} as next } from "./f${(index + 1) % size}";\nexport const v${index} = next.make();`;
  const texts = new Map(Array.from({ length: size }, (_, index) => [at(`f${index}.ts`), text(index)]));
  expect(findCrashes(snapshot.with(texts), [...texts.keys()])).toHaveLength(size);
});
