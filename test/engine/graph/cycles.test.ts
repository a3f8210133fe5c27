import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findCycles, loopThrough, Snapshot } from "../../../src/engine";
import type { CycleOptions } from "../../../src/engine/graph/cycles";
import { cycleGroups, staysInCycle } from "../../../src/engine/graph/exact-cycles";
import { onDisk, writeFiles, type Files } from "../workspace/on-disk";

const uses = (...names: string[]) =>
  names
    .map((name, index) => `import { v as v${index} } from "${name}";\nexport const u${index} = () => v${index};\n`)
    .join("") + "export const v = 1;\n";

async function groupsIn(files: Files, options?: CycleOptions) {
  const { snapshot, root } = onDisk(files);
  const cycles = await findCycles(snapshot, options);
  return cycles.map(({ members }) => members.join(" ").replaceAll(`${root}/`, ""));
}

describe("what counts", () => {
  const files = {
    "a.ts": `${uses("./b")}export interface A {}`,
    "b.ts": `import { A } from "./a"; export const v = (a: A) => import("./c");`,
    "c.ts": uses("./b"),
  };
  test.each<[CycleOptions["include"], string[]]>([
    [[], []],
    [["types"], ["a.ts b.ts"]],
    [["dynamic"], ["b.ts c.ts"]],
    [["types", "dynamic"], ["a.ts b.ts c.ts"]],
  ])("with %j", async (include, groups) => expect(await groupsIn(files, { include })).toEqual(groups));

  const defer = `import defer * as b from "./b";`;
  test.each([
    [`export const { v } = await import("./b");`, true],
    [`try { await Promise.all([globalThis.x ? import("./b").then((b) => b.v) : 0]); } catch {}`, true],
    [`export const coming = import("./b"); await (coming as unknown);`, true],
    [`async function start() { await import("./b"); } await start();`, true],
    [`for await (const b of [import("./b")]) b.v;`, true],
    [`async function start() { await import("./b"); } void start(); await 0;`, false],
    [`await Promise.resolve({ load: () => import("./b") }); void import("./b");`, false],
    [`${defer} export const { v } = b;`, true],
    [`${defer} const get = () => b.v; export const v = get();`, true],
    [`${defer} export const get = () => b.v; export const all = [b]; export type V = typeof b.v;`, false],
  ])("`%s` loads with its file: %s", async (text, loads) => {
    expect(await groupsIn({ "a.ts": text, "b.ts": `import "./a"; export const v = 1;` })).toEqual(
      loads ? ["a.ts b.ts"] : [],
    );
  });

  test("folders and packages can be in a cycle where no files are", async () => {
    const monorepo = {
      "x/package.json": { name: "@o/x" },
      "x/src/package.json": { type: "module" },
      "y/package.json": { name: "y" },
      "x/src/a.ts": uses("../../y/b", "./c"),
      "x/src/c.ts": uses(),
      "y/b.ts": uses("../x/src/c"),
      "z/d.ts": uses("../x/src/a"),
      "x/src/e.ts": `import { v } from "../../z/d"; export type V = typeof v;`,
    };
    expect(await groupsIn(monorepo)).toEqual([]);
    expect(await groupsIn(monorepo, { by: "folder" })).toEqual(["x/src y"]);
    expect(await groupsIn(monorepo, { by: "package" })).toEqual(["@o/x y"]);
    expect(await groupsIn(monorepo, { by: "folder", include: ["types"] })).toEqual(["x/src y z"]);
  });

  test("the JSX runtime that the compiler imports", async () => {
    const files = { "ui/jsx-runtime.ts": uses("../page"), "page.tsx": `export const v = () => <p />;` };
    const compilerOptions = { jsx: "react-jsx", jsxImportSource: "ui", paths: { "ui/*": ["./ui/*"] } };
    expect(await groupsIn({ ...files, "tsconfig.json": { compilerOptions } })).toEqual(["page.tsx ui/jsx-runtime.ts"]);
  });

  test("files that the config excludes, only where others import them or their folder is named", async () => {
    const { snapshot, at, short } = onDisk({
      "tsconfig.json": { exclude: ["old"] },
      "main.ts": uses("./old/used"),
      "old/used.ts": uses("./used"),
      "old/unused.ts": uses("./unused"),
    });
    const found = async (folder?: string) =>
      (await findCycles(snapshot, { folder })).map(({ members }) => short(members[0]));
    expect(await found()).toEqual(["old/used.ts"]);
    expect(await found(at("old"))).toEqual(["old/unused.ts", "old/used.ts"]);
  });

  test("a folder covers the projects that it refers to", async () => {
    const { snapshot, at, short } = onDisk({
      "app/tsconfig.json": { references: [{ path: "../core" }] },
      "core/tsconfig.json": {},
      "core/a.ts": uses("./a"),
      "other/b.ts": uses("./b"),
    });
    expect((await findCycles(snapshot, { folder: at("app") })).map(({ members }) => short(members[0]))).toEqual([
      "core/a.ts",
    ]);
  });

  test.each([
    ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", (text: string) => Buffer.from(`// café\n${text}`, "latin1")],
    ["CR line ends", (text: string) => `// note\n${text}`.replaceAll("\n", "\r")],
  ])("a file in %s", async (_, save) => {
    expect(await groupsIn({ "a.ts": save(uses("./b")), "b.ts": uses("./a") })).toEqual(["a.ts b.ts"]);
  });
});

describe("what is accepted", () => {
  test.each([
    ["// seamwright-ignore\n", 0],
    ["// seamwright-ignore: until the split\r\n// eslint-disable-next-line\r\n", 0],
    ["/* seamwright-ignore */\n", 0],
    [`// seamwright-ignore\nimport "node:fs";\n`, 1],
    [`import "node:fs"; // seamwright-ignore\n`, 1],
    ["// We do not use seamwright-ignore here.\n", 1],
  ])("an import below %j", async (above, count) => {
    expect(await groupsIn({ "a.ts": above + uses("./b"), "b.ts": uses("./a") })).toHaveLength(count);
  });

  test("the imports of an ignored file, and no others", async () => {
    const files = { "a.ts": uses("./b", "./gen/c"), "b.ts": uses("./a"), "gen/c.ts": uses("../a") };
    expect(await groupsIn({ ...files, "seamwright.config.json": { ignore: ["gen/**"] } })).toEqual(["a.ts b.ts"]);
  });
});

describe("the cut", () => {
  async function cutIn(files: Files) {
    const { snapshot, short } = onDisk(files);
    const [cycle] = await findCycles(snapshot);
    for (const edge of cycle.cut) expect(loopThrough(cycle, edge).at(-1)?.to).toBe(edge.from);
    return cycle.cut.map(({ from, to }) => `${short(from)} ${short(to)}`);
  }

  test("spares a barrel's exports", async () => {
    const files = {
      "index.ts": `export * from "./a"; export { v as b } from "./b";`,
      "a.ts": uses("."),
      "b.ts": uses("."),
    };
    expect(await cutIn(files)).toEqual(["a.ts index.ts", "b.ts index.ts"]);
  });

  test("spares the import of a base class", async () => {
    const base = `import { Part } from "./a-part"; export class Base { static make = () => new Part(); }`;
    expect(
      await cutIn({ "base.ts": base, "a-part.ts": `import { Base } from "./base"; export class Part extends Base {}` }),
    ).toEqual(["base.ts a-part.ts"]);
  });

  test("prefers an import that only has to become `import type`", async () => {
    const files = { "a.ts": uses("./b"), "b.ts": `import { type v as V } from "./a"; export const v = 1;` };
    expect(await cutIn({ ...files, "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true } } })).toEqual([
      "b.ts a.ts",
    ]);
  });
});

describe("large and hostile input", () => {
  function generated(count: number, targetsOf: (index: number) => number[]) {
    const { snapshot, at } = onDisk({});
    const textOf = (index: number) =>
      targetsOf(index)
        .map((target) => `import "./f${target}";`)
        .join("\n");
    return snapshot.with(new Map(Array.from({ length: count }, (_, index) => [at(`f${index}.ts`), textOf(index)])));
  }

  test("a chain of 10,000 imports that ends in a loop", async () => {
    const cycles = await findCycles(generated(10_000, (index) => [index < 9_999 ? index + 1 : 9_998]));
    expect(cycles.map(({ members }) => members.length)).toEqual([2]);
  });

  test("a group of 2,000 files is one finding", async () => {
    const [cycle, ...others] = await findCycles(
      generated(2_000, (index) => [(index + 1) % 2_000, (index * 7 + 3) % 2_000]),
    );
    expect([cycle.members.length, others.length]).toEqual([2_000, 0]);
    expect(cycle.cut.length).toBeLessThan(cycle.edges.length / 4);
  });

  async function withWarnings(snapshot: Snapshot) {
    const warnings: string[] = [];
    const cycles = await findCycles(snapshot, { onWarning: (warning) => warnings.push(warning) });
    return [cycles.length, warnings.join().replaceAll(`${snapshot.root}/`, "")];
  }

  const depth = 60_000;
  test.each([
    ["brackets", `${"[".repeat(depth)}${"]".repeat(depth)}`],
    ["arrows", `${"a => ".repeat(depth)}1`],
    ["branches", `1; ${"if (a) b; else ".repeat(depth)}c`],
    ["type arguments", `1 as ${"A<B, ".repeat(depth)}C${">".repeat(depth)}`],
  ])("a file of deeply nested %s is named, and the rest is reported", async (_, code) => {
    const { snapshot } = onDisk({ "deep.ts": `${uses("./deep")}x = ${code}`, "a.ts": uses("./a") });
    expect(await withWarnings(snapshot)).toEqual([
      1,
      "deep.ts is nested too deeply for the compiler. Its imports were left out.",
    ]);
  });

  test("a very long sum keeps its imports", async () => {
    expect(await groupsIn({ "a.ts": `${uses("./a")}export const f = () => ${"v + ".repeat(depth)}1;` })).toEqual([
      "a.ts",
    ]);
  });

  test("a file over the size limit is named, and the rest is reported", async () => {
    const { snapshot, at } = onDisk({ "film.ts": "", "a.ts": uses("./a") });
    fs.truncateSync(at("film.ts"), 17 * 2 ** 20);
    expect(await withWarnings(snapshot)).toEqual([
      1,
      "film.ts is larger than the limit of 16 MB. Its imports were left out.",
    ]);
  });
});

test("after any edits, a snapshot gives the answers of a fresh one", async () => {
  const names = ["a", "b", "c", "d"];
  const anImport = fc.tuple(
    fc.constantFrom(...names),
    fc.constantFrom(
      "import { v as § } from FROM; export const u§ = () => §.a;",
      "export { v as § } from FROM;",
      "import FROM;",
    ),
  );
  const source = fc
    .tuple(
      fc.array(anImport, { maxLength: 2 }),
      fc.constantFrom("const v = { a: 1 }", "const enum v { a }", "interface v {}"),
    )
    .map(([imports, declared]) =>
      [
        ...imports.map(([name, way], index) => way.replace("FROM", `"./${name}"`).replaceAll("§", `x${index}`)),
        `export ${declared}`,
      ].join("\n"),
    );
  const change = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.tuple(
        fc.constantFrom(...names.map((name) => `${name}.ts`), "a/index.ts"),
        fc.option(source, { nil: undefined, freq: 6 }),
      ),
    },
    fc.tuple(fc.constant("tsconfig.json"), fc.constantFrom("{}", `{ "compilerOptions": { "isolatedModules": true } }`)),
    fc.tuple(fc.constant("seamwright.config.json"), fc.constantFrom("{}", `{ "ignore": ["b.ts"] }`)),
  );
  const answers = async (snapshot: Snapshot) => [
    await findCycles(snapshot),
    cycleGroups(snapshot),
    staysInCycle(snapshot, `${snapshot.root}/a.ts`, `${snapshot.root}/b.ts`),
  ];
  const { root, at } = onDisk({});
  let live = Snapshot.open(root);
  let found = 0;
  for (const [[name, text], isSaved] of fc.sample(fc.tuple(change, fc.boolean()), { seed: 3, numRuns: 250 })) {
    if (text === undefined) fs.rmSync(at(name), { force: true });
    else writeFiles(root, { [name]: text });
    live = isSaved ? live.reloaded([at(name)]) : live.with(new Map([[at(name), text]]));
    expect(await answers(live)).toEqual(await answers(Snapshot.open(root)));
    found += cycleGroups(live).length;
  }
  expect(found).toBeGreaterThan(50);
});
