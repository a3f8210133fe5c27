import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { dist } from "../../scripts/paths";
import { onDisk, writeFiles } from "../engine/workspace/on-disk";

function run(cwd: string, line: string, cli = path.join(dist, "cli.cjs")) {
  const env = { ...process.env, NO_COLOR: "1" };
  return spawnSync(process.execPath, [cli, ...line.split(" ")], { cwd, env, encoding: "utf8" });
}

/** The official schema is of draft 4, which the validator that comes with its package can read. */
function sarifErrors(log: unknown) {
  const beside = createRequire(createRequire(import.meta.url).resolve("@microsoft/jest-sarif"));
  const ajv = new (beside("ajv"))({ schemaId: "auto", format: "full" });
  ajv.addMetaSchema(beside("ajv/lib/refs/json-schema-draft-04.json"));
  ajv.validate(beside("./schemas/sarif-2.1.0-rtm.5.json"), log);
  return ajv.errors ?? [];
}

const odd = "src/[a] #1 `é`.ts";
const crashing = {
  "src/base.ts": `import { Part } from "./${odd.slice(4, -3)}";\nexport class Base {\n  make = () => new Part();\n}\n`,
  [odd]: `import { Base } from "./base";\nexport class Part extends Base {}\n`,
  "seamwright.config.json": {
    layers: [
      { name: "parts", files: ["src/*é*"] },
      { name: "base", files: ["src/base.ts"] },
    ],
  },
};

describe("a cycle that crashes", () => {
  test("as text", () => {
    const { status, stdout } = run(onDisk(crashing).root, "cycles");
    expect(status).toBe(1);
    expect(stdout).toContain(`Loop: src/base.ts → ${odd} → src/base.ts`);
    expect(stdout).toMatch(
      /:2:27 Loading src\/base\.ts first throws.*\n.*\n +2 \| export class Part extends Base \{\}\n +\| {27}\^{4}\n/,
    );
    expect(stdout).toContain(`Cheapest to cut:\n    src/base.ts:1:22 imports Part from ${odd}`);
    expect(stdout).toMatch(/^1 cycle among 2 files\. 1 file would throw if loaded first, which no entry point/);
  });

  test("as JSON, with paths from the current folder", () => {
    const [cycle] = JSON.parse(run(onDisk(crashing).at("src"), "cycles .. --format json").stdout).cycles;
    expect(cycle).toMatchObject({
      members: [odd.slice(4), "base.ts"],
      crashesFrom: ["base.ts"],
      cut: [{ from: "base.ts", place: "base.ts:1:1", names: ["Part"] }],
      crashes: [{ name: "Base", order: ["base.ts", odd.slice(4)] }],
    });
  });

  test("with paths from the current folder inside messages too", () => {
    const folder = onDisk(crashing).at("src");
    expect(run(folder, "cycles ..").stdout).toContain("before base.ts has set it");
    expect(run(folder, "layers ..").stdout).toContain(`may not import ${odd.slice(4)},`);
  });

  test.each([
    ["cycles", ["cycle", "load-crash"], "src/%5Ba%5D%20%231%20%60%C3%A9%60.ts"],
    ["layers", ["layer"], "src/base.ts"],
  ])("as SARIF from %s", (command, rules, lastUri) => {
    const log = JSON.parse(run(onDisk(crashing).root, `${command} --format sarif`).stdout);
    const { results } = log.runs[0];
    expect(sarifErrors(log)).toEqual([]);
    expect(sarifErrors({ ...log, version: "2" })).not.toEqual([]);
    expect(results.map(({ ruleId }) => ruleId)).toEqual(rules);
    expect(results.at(-1).locations[0].physicalLocation.artifactLocation.uri).toBe(lastUri);
  });

  test("as Mermaid, where a file's name stays text", () => {
    expect(run(onDisk(crashing).root, "cycles --format mermaid").stdout.split(/\n */).slice(2, 6)).toEqual([
      `c1m1["src/#91;a#93; #35;1 #96;é#96;.ts"]`,
      `c1m2["src/base.ts"]:::crashes`,
      "c1m1 --> c1m2",
      "c1m2 -. cut .-> c1m1",
    ]);
  });
});

describe("triage", () => {
  const pair = (folder: string, use = "() => Base") => ({
    [`${folder}/base.ts`]: `import "./part";\nexport class Base {}`,
    [`${folder}/part.ts`]: `import { Base } from "./base";\nexport const part = ${use};`,
  });
  const parts = ["a", "b", "c"];
  const project = {
    ...pair("src/boom", "new Base()"),
    ...pair("src/dormant", "new Base()"),
    ...pair("test/models"),
    "src/main.ts": `import "./dormant/part";\nimport "./dormant/base";\nimport "./boom/base";`,
    "src/kit/index.ts": ["core", ...parts].map((name) => `export * from "./${name}";`).join("\n"),
    "src/kit/core.ts": "export const core = 1;",
    ...Object.fromEntries(
      parts.map((name) => [`src/kit/${name}.ts`, `import { core } from ".";\nexport const ${name} = () => core;`]),
    ),
    "src/db/pet.ts": `import { Owner } from "./owner";\nexport class Pet { @ManyToOne(() => Owner) owner: unknown }`,
    "src/db/owner.ts": `import { Pet } from "./pet";\nexport class Owner { @OneToMany(() => Pet) pets: unknown }`,
  };

  test("the text opens with a summary, and goes from the worst", () => {
    const { root } = onDisk(project);
    const [summary, ...blocks] = run(root, "cycles").stdout.split("\n\n");
    expect(summary).toMatch(
      /^5 cycles among 12 files\. 1 is among test.* 1 is deferred.* 1 file throws.* 1 file would/,
    );
    expect(blocks.slice(0, 5)).toEqual([
      expect.stringMatching(/Error, crashes[^]*src\/main\.ts loads in this order/),
      expect.stringMatching(/3 files import their own barrel src\/kit\/index\.ts.*frees 4 files/),
      expect.stringMatching(/^Cycle of 2 files, deferred on purpose by an ORM's[^]*accept them/),
      expect.stringMatching(/Warning, would crash[^]*No entry point or test loads in this order/),
      expect.stringMatching(/^1 cycle among test files \(2 files, under test\/models\)[^\n]*$/),
    ]);
    expect(run(root, "cycles test").stdout).toContain("Loop: test/models/");
  });

  test("in SARIF, a crash that nothing reaches is a warning, and each rule has help", () => {
    const { results, tool } = JSON.parse(run(onDisk(project).root, "cycles --format sarif").stdout).runs[0];
    expect(results.filter(({ ruleId }) => ruleId === "load-crash").map(({ level }) => level)).toEqual([
      "error",
      "warning",
    ]);
    expect(tool.driver.rules.filter(({ help }) => help.text.length > 50)).toHaveLength(3);
  });

  test("a ring of 3,000 files is reported, and its diagram is folded by folder", () => {
    const path = (index: number) => `d${Math.floor((index % 3000) / 1000)}/f${index % 3000}`;
    const ring = Array.from({ length: 3000 }, (_, index) => [
      `${path(index)}.ts`,
      `export * from "../${path(index + 1)}";`,
    ]);
    const { status, stdout } = run(onDisk(Object.fromEntries(ring)).root, "cycles --format mermaid");
    expect([status, stdout.match(/->/g)?.length]).toEqual([1, 3]);
    expect(stdout).toContain(`["d0/ - 1000 in the cycle"]`);
  });
});

describe("a baseline", () => {
  const ring = { "src/a.ts": `import "./b";`, "src/b.ts": `import "./c";`, "src/c.ts": `import "./a";` };

  test("accepts a cycle that stays or shrinks, and not one that is new or has grown", () => {
    const { root, at } = onDisk({ ...ring, "package.json": { name: "p" } });
    const reported = () => {
      const { status, stdout } = run(at("src"), "cycles --baseline ../ci/known.json --format json");
      return [status, JSON.parse(stdout).cycles.map(({ members }) => members.join())];
    };
    expect(run(root, "cycles --baseline ci/known.json --update-baseline").status).toBe(0);
    writeFiles(root, { "src/b.ts": `import "./a";` });
    expect(reported()).toEqual([0, []]);
    writeFiles(root, { "src/b.ts": `import "./d";`, "src/d.ts": `import "./a";`, "src/e.ts": `import "./e";` });
    expect(reported()).toEqual([1, ["a.ts,b.ts,d.ts", "e.ts"]]);
  });

  test("that the config names needs no flag, and an update for one folder keeps the others", () => {
    const { root } = onDisk({
      ...ring,
      "lib/x.ts": `import "./x";`,
      "seamwright.config.json": { baseline: "known.json" },
    });
    run(root, "cycles --update-baseline");
    run(root, "cycles lib --update-baseline");
    expect(run(root, "cycles")).toMatchObject({ status: 0, stdout: expect.stringContaining("accepts 2 cycles") });
  });

  const lazy = {
    "src/base.ts": `import { Part } from "./part";\nexport class Base {\n  make = () => new Part();\n}\n`,
    "src/part.ts": `import { Base } from "./base";\nexport class Part {\n  make = () => new Base();\n}\n`,
  };
  const eager = { "src/part.ts": `import { Base } from "./base";\nexport class Part extends Base {}\n` };
  const versionOne = {
    format: "seamwright-baseline",
    version: 1,
    by: "file",
    cycles: [["src/base.ts", "src/part.ts"]],
  };

  test("hides no new crash in a cycle that it accepts, and accepts an old one as its line moves", () => {
    const { root } = onDisk(lazy);
    const check = (flags = "") => run(root, `cycles --baseline b.json ${flags}`.trim());
    check("--update-baseline");
    expect(check("--format mermaid").stdout).toMatch(/^flowchart LR\n.*The baseline accepts 1 cycle"\]\n$/);
    writeFiles(root, eager);
    expect(check()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/1 file would throw[^]*\nNew load crash in an accepted cycle/),
    });
    expect(JSON.parse(check("--format json").stdout).cycles).toMatchObject([{ crashesFrom: ["src/base.ts"] }]);
    expect(JSON.parse(check("--format sarif").stdout).runs[0].results).toMatchObject([{ ruleId: "load-crash" }]);
    check("--update-baseline");
    writeFiles(root, { "src/part.ts": `// Moved down.\n${eager["src/part.ts"]}` });
    expect(check()).toMatchObject({ status: 0, stderr: "" });
  });

  test("of version 1 still opens and accepts its crashes, also after an update for another folder", () => {
    const { root } = onDisk({ ...lazy, ...eager, "lib/x.ts": "", "package.json": { name: "p" }, "b.json": versionOne });
    expect(run(root, "cycles --baseline b.json")).toMatchObject({
      status: 0,
      stdout:
        "No new or grown cycles. The baseline accepts 1 cycle.\nRead 3 files, skipped none. No unresolved imports.\n",
      stderr: expect.stringMatching(/^note: b\.json: .*version 1.*Write it again/),
    });
    run(root, "cycles lib --baseline b.json --update-baseline");
    expect(run(root, "cycles --baseline b.json")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("a checkout that is not installed", () => {
  const app = { "package.json": { name: "p" }, "app/self.ts": `import "./self";` };

  test.each([
    [
      "cycles",
      { "tsconfig.json": { extends: "./.nuxt/tsconfig.json" } },
      /^warning: tsconfig\.json: .*`nuxt prepare`/,
      2,
    ],
    ["cycles", { "site/tsconfig.json": { extends: "preset/base" } }, /^warning: site\/tsconfig\.json: .*Install/, 1],
    ["cycles app", { "site/tsconfig.json": "{" }, /^warning: site\/tsconfig\.json:1:2: .*not valid JSON/, 2],
  ])(
    "`%s` with %j warns and reports, and an edit stops unless the config cannot bear on it",
    (line, files, warning, status) => {
      const { root } = onDisk({ ...app, ...files });
      expect(run(root, line)).toMatchObject({ status: 1, stderr: expect.stringMatching(warning) });
      expect(run(root, line.replace("cycles", "untangle")).status).toBe(status);
    },
  );

  test("a config extends one of a workspace package with no link to it", () => {
    const { root } = onDisk({
      "package.json": { workspaces: ["*"] },
      "shared/package.json": { name: "@p/shared" },
      "shared/base.json": { compilerOptions: { verbatimModuleSyntax: true } },
      "app/tsconfig.json": { extends: "@p/shared/base.json" },
      "app/self.ts": `import { type Self } from "./self"; export type Self = 1;`,
    });
    expect(run(root, "cycles")).toMatchObject({ status: 1, stderr: "" });
  });
});

const baseline = { format: "seamwright-baseline", version: 1, by: "file", cycles: [] };

test.each([
  ["cycles a.ts", {}, /"a\.ts" is a file/],
  ["cycles --update-baseline", {}, /needs --baseline/],
  ["cycles --baseline b.json", {}, /There is no baseline .*b\.json/],
  ["cycles --baseline b.json", { "b.json": { ...baseline, version: 3 } }, /format version 3/],
  ["cycles --baseline b.json --by folder", { "b.json": baseline }, /written with --by file/],
  ["cycles --baseline b.json --update-baseline", { "b.json": { name: "mine" } }, /not overwritten/],
  ["cycles", { "seamwright.config.json": { ignores: [] } }, /unknown key "ignores"/],
  ["cycles --baseline b.json", { "b.json": "{\n<<<<<<< HEAD\n}" }, /^error: b\.json:2:1: .*merge conflict/],
  ["cycles --baseline b.json", { "b.json": { ...baseline, version: 2, crashes: [{}] } }, /"crashes" must be/],
  ["cycles", { "tsconfig.json": { extends: "./gone.json" } }, /extends "\.\/gone\.json", which was not found/],
  ["layers", {}, /There is no seamwright\.config\.json/],
  ["layers", { "seamwright.config.json": "" }, /is empty[^]*nothing was checked/],
  ["layers", { "seamwright.config.json": { layers: [] } }, /nothing was checked/],
  ["layers", { "seamwright.config.json": { layers: [{ name: "x", files: ["scr"] }] } }, /holds no file[^]*nothing was/],
])("`%s` with %j is bad input", (line, files, message) => {
  const { status, stderr } = run(onDisk({ "a.ts": "", ...files }).root, line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("imports of types need no compiler, and without the native binary the compiler gives the same answer", () => {
  const { root, at } = onDisk({
    "app/a.ts": `import { b } from "./b"; export class A { b = b; }`,
    "app/b.ts": `import { A } from "./a"; export const b = (a: A) => a;`,
    "app/tsconfig.json": {},
  });
  const modules = path.join(dist, "../node_modules");
  for (const folder of ["with", "without"]) fs.cpSync(path.join(dist, "cycles.cjs"), at(`${folder}/cli.cjs`));
  fs.symlinkSync(modules, at("with/node_modules"), "junction");
  fs.symlinkSync(path.join(dist, "parser.cjs"), at("without/parser.cjs"));
  for (const folder of ["with", "without"]) {
    expect(run(root, "cycles app", at(`${folder}/cli.cjs`))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No cycles\.\nRead /),
    });
  }
});

test("a report on a fresh checkout warns of absent configs, and ends with what it covered", () => {
  const { root } = onDisk({
    "package.json": { name: "site", dependencies: { pad: "1" } },
    ".gitignore": "made\n",
    "tsconfig.json": { extends: "./made/base.json", references: [{ path: "./.nuxt/tsconfig.app.json" }] },
    "src/Page.vue": "",
    "src/a.ts": [
      'import "./gone";',
      'import { b } from "@/b";',
      'import "pad"; import "./a.css"; import "./Page.vue"; import type { T } from "./$types";',
      '// import "./old";',
      "export const sample = `${b} import x from './quoted'`;",
    ].join("\n"),
  });
  const { status, stdout, stderr } = run(root, "cycles");
  expect([status, stdout.split("\n")]).toEqual([
    0,
    [
      "No cycles.",
      "Read 2 files, skipped none. Could not resolve 2 imports of the project's own files.",
      '  unresolved: "./gone" at src/a.ts:1:8',
      '  unresolved: "@/b" at src/a.ts:2:19',
      "",
    ],
  ]);
  expect(stderr).toMatch(/Have it generated first[^]*nuxt prepare/);
  expect(JSON.parse(run(root, "cycles --format json --include types").stdout).coverage).toMatchObject({
    read: 2,
    skipped: [],
    unresolved: [{ from: "src/a.ts", place: "src/a.ts:1:8" }, { specifier: "@/b" }, { specifier: "./$types" }],
  });
  const sarif = JSON.parse(run(root, "cycles --format sarif").stdout);
  expect([sarifErrors(sarif), sarif.runs[0].invocations[0].toolExecutionNotifications.length]).toEqual([[], 4]);
});
