import { execFileSync } from "node:child_process";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Cancelled } from "../../../src/engine";
import { verify } from "../../../src/engine/verify/verify";
import { withChanges } from "../../../src/engine/verify/settle";
import { TestProject } from "../../support/project";

function verified(files, after: string, monitor = {}, options = {}) {
  const project = new TestProject(files, { lib: ["es5"], ...options });
  const snapshot = project.snapshot();
  const file = project.path("src/a.ts");
  const changes = [{ file, before: files["src/a.ts"], after, hasBom: false }];
  return verify(snapshot, { changes, after: withChanges(snapshot, changes) }, { file, line: 1, column: 1 }, monitor);
}

const counted = "export interface A { count: number }\n";
const renamed = "export interface A { total: number }\n";

describe.each(["native", "bundled"])("the %s compiler", (compiler) => {
  beforeEach(() => {
    vi.stubEnv("SEAMWRIGHT_NO_NATIVE", compiler === "native" ? "" : "1");
    onTestFinished(() => void vi.unstubAllEnvs());
  });

  test("accepts a sound edit", () => {
    expect(verified({ "src/a.ts": counted }, renamed)).toMatchObject({ status: "planned", checkedBy: compiler });
  });

  test.each([
    ["Card.svelte", '<script lang="ts">\nimport { a } from "./a.js";\n</script>\n\n<p>{a.count}</p>'],
    ["Card.astro", '---\nimport { a } from "./a.js";\n---\n\n<p>{a.count}</p>'],
  ])("an error in the template of %s stops the edit there", (name, text) => {
    const value = "export declare const a: A;\n";
    const files = { "src/a.ts": counted + value, [`src/${name}`]: text };
    expect(verified(files, renamed + value)).toMatchObject({ code: "template", place: { line: 5, column: 7 } });
    expect(verified(files, `${counted + value}export {};`)).toMatchObject({ status: "planned", checkedBy: compiler });
  });

  test("holds a parameter's decorator to the rule of the project's version", () => {
    const tag = "declare function tag(target: object, key: string, index: number): void;\n";
    const under = (version) =>
      verified(
        { "src/a.ts": `export ${tag}`, "node_modules/typescript/package.json": JSON.stringify({ version }) },
        `export ${tag}export class A { constructor(@tag readonly n: number) {} }\n`,
        {},
        { experimentalDecorators: true },
      );
    expect([under("4.9.5").status, under("5.0.4").code]).toEqual(["planned", "unverified"]);
  });

  test("an import that brings an old file under stricter options stops the edit, and is no bug", () => {
    const files = {
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: false, lib: ["es5"] }, files: ["src/old.ts"] }),
      "tsconfig.new.json": JSON.stringify({ compilerOptions: { strict: true, lib: ["es5"] }, files: ["src/a.ts"] }),
      "src/a.ts": counted,
      "src/old.ts": "export const same = (value) => value;\n",
    };
    const outcome = verified(files, 'export { same } from "./old.js";\n');
    expect(outcome).toMatchObject({ code: "other-config", reason: expect.stringContaining("src/old.ts under") });
  });

  test("an error two type imports away stops the edit", () => {
    const outcome = verified(
      {
        "src/a.ts": counted,
        "src/b.ts": 'import type { A } from "./a.js";\nexport declare const b: A;\n',
        "src/c.ts": 'import { b } from "./b.js";\nb.count;\n',
      },
      renamed,
    );
    expect(outcome).toMatchObject({ code: "unverified", reason: expect.stringContaining("src/c.ts:2") });
  });

  test("so does one under another config, or in a file that only shares a global", () => {
    const spec = { "tsconfig.spec.json": '{ "extends": "./tsconfig.json", "include": ["test"] }' };
    const user = 'import type { A } from "../src/a.js";\nexport type N = A["count"];\n';
    expect(verified({ ...spec, "src/a.ts": counted, "test/t.ts": user }, renamed).reason).toContain("test/t.ts:2");
    const global = (name: string) => `export {};\ndeclare global { interface G { ${name}: 1 } }\n`;
    expect(
      verified({ "src/a.ts": global("a"), "src/b.ts": 'export type N = G["a"];\n' }, global("b")).reason,
    ).toContain("src/b.ts:1");
  });

  test("a script that only shares a global is checked, and leaves the rest to this compiler", () => {
    const global = (name: string) => `export {};\ndeclare global { var ${name}: 1 }\n`;
    const files = { "src/a.ts": global("a"), "src/b.js": "// @ts-check\nexport const b = a;\n" };
    expect(verified(files, global("c"), {}, { allowJs: true }).reason).toContain("src/b.js:2");
    expect(verified(files, global("a") + counted, {}, { allowJs: true }).checkedBy).toBe(compiler);
  });

  test("so is an importer under a config for ES5", () => {
    const files = {
      "src/a.ts": counted,
      "demo/tsconfig.json": '{ "compilerOptions": { "target": "es5", "lib": ["es5"] } }',
      "demo/d.ts": 'import type { A } from "../src/a";\nexport type N = A["count"];\n',
      "demo/package.json": "{}",
    };
    expect(verified(files, renamed).reason).toContain("demo/d.ts:2");
    expect(verified(files, `${counted}export {};`)).toMatchObject({ status: "planned", checkedBy: compiler });
  });

  test("a file with JSX is checked under two configs, of which one adds the runtime's import", () => {
    const configWith = (jsx) => JSON.stringify({ compilerOptions: { jsx, lib: ["es5"] }, files: ["view.tsx"] });
    const files = {
      "src/a.ts": counted,
      "demo/tsconfig.a.json": configWith("preserve"),
      "demo/tsconfig.b.json": configWith("react-jsx"),
      "demo/view.tsx": 'import type { A } from "../src/a";\nexport const view = (a: A) => <p>{a.count}</p>;\n',
    };
    expect(verified(files, renamed).reason).toContain("demo/view.tsx:2");
  });

  test("an old error is tolerated, and a second one like it is not", () => {
    const files = { "src/a.ts": 'export const a: number = "";\n' };
    expect(verified(files, `\n${files["src/a.ts"]}`).status).toBe("planned");
    expect(verified(files, `${files["src/a.ts"]}export const b: number = "";\n`).status).toBe("refused");
  });

  test("a file is checked under each config that lists or imports it", () => {
    const config = (more: object) =>
      JSON.stringify({ extends: "./tsconfig.json", compilerOptions: { noUnusedParameters: true }, ...more });
    const unused = "export function f(unused: number) {}\n";
    const files = { "src/a.ts": counted, "tools/run.ts": 'import "../src/a.js";\n' };
    expect(verified(files, unused).status).toBe("planned");
    for (const include of [["src"], ["tools"]])
      expect(verified({ ...files, "tsconfig.tools.json": config({ include }) }, unused).reason).toContain("TS6133");
  });

  test("an error is placed by UTF-16 units, and imports resolve as options that version 7 dropped say", () => {
    const options = { module: "commonjs", moduleResolution: "node10", baseUrl: "src", ignoreDeprecations: "6.0" };
    const files = { "src/a.ts": "export {};\n", "src/lib/size.ts": "export const size = 1;\n" };
    const head = `// ${"\u{1F9F5}".repeat(40)}\nimport { size } from "lib/size";\n`;
    expect(verified(files, `${head}size.toFixed();\n`, {}, options).checkedBy).toBe(compiler);
    expect(verified(files, `${head}size.trim();\n\n\n`, {}, options).reason).toContain(
      "src/a.ts:3 would read `size.trim();`",
    );
  });

  test("checking can be cancelled", () => {
    expect(() => verified({ "src/a.ts": counted }, renamed, { isCancelled: () => true })).toThrow(Cancelled);
  });
});

test("a project whose own compiler rejects more than version 7 is checked by the bundled one", () => {
  const options = { module: "commonjs", esModuleInterop: false, allowSyntheticDefaultImports: false };
  const files = { "src/a.ts": counted, "src/old.d.ts": "declare const old: { n: 1 };\nexport = old;\n" };
  expect(verified(files, renamed, {}, options).checkedBy).toBe("native");
  expect(verified(files, renamed, {}, { ...options, target: "es5" }).checkedBy).toBe("bundled");
  expect(verified(files, 'import old from "./old";\nold.n;\n', {}, options).reason).toContain("TS1259");
});

describe.skipIf(process.platform === "win32")("a native process that is killed", () => {
  const broken = 'export const a: number = "";\n';
  const killing = (times: number) => ({
    onProgress() {
      if (times-- > 0) execFileSync("pkill", ["-KILL", "-P", `${process.pid}`, "-f", "tsc --api"]);
    },
  });

  test("is started again", () => {
    expect(verified({ "src/a.ts": counted }, renamed, killing(1)).checkedBy).toBe("native");
    expect(verified({ "src/a.ts": counted }, broken, killing(1)).code).toBe("unverified");
  });

  test("twice leaves the check to the bundled compiler", () => {
    expect(verified({ "src/a.ts": counted }, renamed, killing(2)).checkedBy).toBe("bundled");
    expect(verified({ "src/a.ts": counted }, broken, killing(2)).code).toBe("unverified");
  });
});

test("notes tell of a package's exports", () => {
  const { notes } = verified(
    {
      "package.json": '{ "name": "kit", "type": "module", "exports": "./src/index.ts" }',
      "src/index.ts": 'export * from "./a.js";\n',
      "src/a.ts": `${counted}export const gone = 1;\n`,
    },
    `${renamed}export const fresh = 1;\n`,
  );
  expect(notes).toEqual([
    "This changes what kit exports to the outside from src/index.ts: it adds fresh; changes A; removes gone.",
  ]);
});
