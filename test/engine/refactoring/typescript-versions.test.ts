import path from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../../../scripts/paths";
import { cycleGroups } from "../../../src/engine/graph/exact-cycles";
import { findCrashes } from "../../../src/engine/graph/load/crashes";
import { plan } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";
import { onDisk } from "../workspace/on-disk";

const installed = (version: string) => ({ "node_modules/typescript/package.json": JSON.stringify({ version }) });
const asking = (typescript: string) => ({ "package.json": JSON.stringify({ devDependencies: { typescript } }) });

function configIn(files, compilerOptions = {}) {
  const { snapshot, root: folder } = onDisk({ "app/tsconfig.json": { compilerOptions }, "app/a.ts": "", ...files });
  return snapshot.configOf(`${folder}/app/a.ts`);
}

function crashesIn(files) {
  const { snapshot } = onDisk(files);
  const crashes = cycleGroups(snapshot).flatMap((group) => findCrashes(snapshot, group));
  return crashes.map(({ entry }) => path.basename(entry));
}

/** The text of all the files that an action changes. */
function written(project: TestProject, action: string, file: string, at: string, options = {}) {
  const request = { action, file: project.path(file), offset: project.offsetOf(file, at), options };
  const outcome = plan(project.snapshot(), request);
  if (outcome.status !== "planned") throw new Error(`${outcome.status} ${outcome.code} ${outcome.reason}`);
  return outcome.changes.map(({ after }) => after).join("\n");
}

describe("the version", () => {
  test("is the installed one, before any range", () => {
    expect(configIn({ ...installed("5.2.2"), ...asking("^6.0.0") }).typescript).toMatchObject({ release: 5.2 });
  });

  test.each([
    ["~5.4.2", { release: 5.4, newest: 5.4 }],
    ["^5.1.0", { release: 5.1, newest: 5.9 }],
    ["npm:typescript@4.9.5", { release: 4.9, newest: 4.9 }],
    ["catalog:", undefined],
  ])("is read from the range %s", (range, expected) => {
    expect(configIn(asking(range)).typescript).toEqual(expected);
  });

  // As the compilers of these versions compute them.
  test.each([
    ["5.9.3", {}, { target: "es5", module: "commonjs", moduleResolution: "node10", esModuleInterop: false }],
    ["4.9.5", { target: "ES2020" }, { module: "es2015", allowSyntheticDefaultImports: false, strict: false }],
    ["5.4.5", { module: "Node16" }, { target: "es2022", esModuleInterop: true, allowSyntheticDefaultImports: true }],
    ["5.0.4", { module: "esnext", moduleResolution: "bundler" }, { allowSyntheticDefaultImports: true }],
    ["7.1.2", {}, { target: "es2026", types: [] }],
  ])("%s completes %j", (version, given, expected) => {
    expect(configIn(installed(version), given).compilerOptions).toMatchObject(expected);
  });
});

describe("a load crash", () => {
  const earlyCall = {
    "tsconfig.json": { compilerOptions: { module: "commonjs", target: "es2020" } },
    "tax.ts": 'import { total } from "./bill";\nexport function rate() { return 2; }\nexport const due = () => total;',
    "bill.ts": 'import { rate } from "./tax";\nexport const total = rate();',
  };

  test("follows where the version assigns an exported function, if that is certain", () => {
    expect(crashesIn({ ...earlyCall, ...installed("5.4.5") })).toEqual(["tax.ts"]);
    expect(crashesIn({ ...earlyCall, ...installed("5.5.4") })).toEqual([]);
    expect(crashesIn({ ...earlyCall, ...asking("^5.4.0") })).toEqual([]);
  });

  test("in JavaScript follows the options only where they emit it", () => {
    const compilerOptions = { module: "commonjs", target: "es5", allowJs: true };
    const earlyRead = {
      "tax.js": 'import { total } from "./bill.js";\nexport const rate = 2;\nexport const due = () => total;',
      "bill.js": 'import { rate } from "./tax.js";\nexport const total = rate;',
    };
    expect(crashesIn({ ...earlyRead, "jsconfig.json": { compilerOptions } })).toEqual(["tax.js"]);
    expect(crashesIn({ ...earlyRead, "tsconfig.json": { compilerOptions } })).toEqual([]);
  });
});

describe("an inferred type", () => {
  const cartWith = (result: string) => ({
    "src/cart.ts": `export class Cart {\n  peek() { return ${result}; }\n  empty(): void {}\n}\n`,
    "src/till.ts": 'import type { Cart } from "./cart.js";\n\nexport const look = (cart: Cart) => cart.peek();\n',
  });
  const extracted = (project: TestProject) => written(project, "extract-interface", "src/till.ts", "cart: Cart");

  test("comes from the installed library, and from the declarations that a package has for that version", () => {
    const globals = "Boolean Function CallableFunction NewableFunction IArguments Number Object RegExp String";
    const files = {
      ...cartWith("[...stock(), spare()][0]"),
      ...installed("5.3.3"),
      "node_modules/typescript/lib/lib.es5.d.ts": `/// <reference lib="es2015.iterable" />
        ${globals.replace(/\w+/g, "interface $& {}\n")}
        interface Array<T> { [index: number]: T }`,
      "node_modules/typescript/lib/lib.es2015.iterable.d.ts":
        "interface Iterable<T> { item: T }\ninterface Old { old: 1 }\ndeclare function stock(): Iterable<Old>;",
      "node_modules/@types/spares/package.json": '{ "typesVersions": { "<=5.6": { "*": ["older/*"] } } }',
      "node_modules/@types/spares/index.d.ts": "declare function spare(): string;",
      "node_modules/@types/spares/older/index.d.ts": "declare function spare(): number;",
    };
    expect(extracted(new TestProject(files, { lib: ["es5"], types: ["spares"] }))).toContain("peek(): number | Old;");
  });

  test("comes from version 7's library, under a target that our compiler lacks", () => {
    const project = new TestProject(cartWith("Math.sumPrecise([1])"), { target: "esnext", lib: ["ES2026"] });
    project.link("node_modules/typescript", path.join(root, "node_modules/typescript-native"));
    expect(extracted(project)).toContain("peek(): number;");
  });

  test.each([
    ["5.5.0", "{ keys: IterableIterator<string>; bytes: Int8Array }"],
    ["5.6.0", "{ keys: SetIterator<string>; bytes: Int8Array }"],
  ])("is spelled for %s where that is not installed", (version, type) => {
    const files = { ...cartWith('{ keys: new Set([""]).keys(), bytes: new Int8Array(1) }'), ...installed(version) };
    expect(extracted(new TestProject(files))).toContain(type);
  });
});

describe("new code", () => {
  const shown = `export class Pass {\n  id = 1;\n  age(): number { return Date.now(); }\n}\nconsole.log(new Pass());\n`;
  const second = (compilerOptions) => ({
    "tsconfig.build.json": JSON.stringify({ extends: "./tsconfig.json", compilerOptions }),
  });

  test("has no #field if another config of the file has the target ES5", () => {
    const injected = (files) =>
      written(new TestProject({ "src/main.ts": shown, ...files }), "inject-dependency", "src/main.ts", "now()");
    expect(injected({})).toContain("#now");
    expect(injected(second({ target: "es5" }))).not.toContain("#now");
  });

  test("is refused for the true cause where isolatedDeclarations would reject existing code", () => {
    const spot =
      "class Spot {\n  static home = [Number()];\n  constructor(readonly x: number, readonly y: number) {}\n}";
    const files = {
      "src/main.ts": `${spot}\nconsole.log(new Spot(1, 2));\nexport {};\n`,
      ...second({ declaration: true, isolatedDeclarations: true }),
    };
    expect(() => written(new TestProject(files), "convert-to-builder", "src/main.ts", "Spot")).toThrow(
      /^refused isolated-declarations Under `isolatedDeclarations`.*static home/,
    );
  });

  test("exports a namespace of types in a way that 4.9 can parse", () => {
    const files = {
      "src/post/sizes.ts": "export interface Small { grams: number }\n",
      "src/desk.ts":
        'import type * as sizes from "./post/sizes.js";\n\nexport type Item = keyof typeof sizes | sizes.Small;\n',
    };
    const facade = (version: string) =>
      written(new TestProject({ ...files, ...installed(version) }), "introduce-facade", "src/desk.ts", "./post");
    expect(facade("5.0.4")).toContain("export type * as sizes");
    expect(facade("4.9.5")).toContain("export type { sizes };");
  });

  test.each([
    ['import * as Pager from "pager";', 'import * as RealPager from "pager";'],
    ['import Pager = require("pager");', 'import RealPager = require("pager");'],
  ])("does without a default import where there is no interop: %s", (used, wanted) => {
    const files = {
      ...installed("5.8.3"),
      "package.json": "{}",
      "node_modules/pager/index.d.ts":
        "declare class Pager { page(to: string): void }\ndeclare namespace Pager {}\nexport = Pager;",
      "src/alarm.ts": `${used}\n\nexport const ring = (): void => new Pager().page("ops");\n`,
    };
    const text = written(
      new TestProject(files, { module: "commonjs" }),
      "introduce-wrapper",
      "src/alarm.ts",
      "Pager()",
    );
    expect(text).toContain(wanted);
  });

  test("can be run by Node where a script hands it the source", () => {
    const files = {
      "package.json": JSON.stringify({ type: "module", scripts: { start: "node --watch src/door.ts" } }),
      "src/door.ts": "export interface Key { cut: number }\nexport interface Door { open(key: Key): void }\n",
    };
    const project = new TestProject(files, { allowImportingTsExtensions: true, noEmit: true, module: "preserve" });
    const text = written(project, "generate-delegate", "src/door.ts", "Door", { file: project.path("src/guard.ts") });
    expect(text).toContain('import type { Door, Key } from "./door.ts";');
    expect(text).toContain("this.inner = inner;");
  });
});
