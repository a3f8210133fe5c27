import ts from "typescript";
import { expect, test } from "vitest";
import { importersOf, importsOf } from "../../../src/engine/graph/imports";
import { loadedImports } from "../../../src/engine/graph/loaded-imports";
import { resolveModule } from "../../../src/engine/program/resolve";
import { targetOf } from "../../../src/engine/program/targets";
import { onDisk } from "../workspace/on-disk";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

const manifest = {
  name: "app",
  exports: { "./self": "./src/a.js" },
  imports: {
    "#a": "./src/a.js",
    "#dir/*": "./src/dir/*.js",
    "#dir/*.js": "./lib/parts/*.js",
    "#env": { custom: "./src/view.js", node: "./src/a.js", default: "./src/both.js" },
    "#lib": "lib",
  },
};

const workspace = {
  ...empty(
    "src/main.ts",
    "src/a.ts",
    "src/a.ios.ts",
    "src/a.mts",
    "src/a.cts",
    "src/view.tsx",
    "src/plain.js",
    "src/types.d.ts",
  ),
  ...empty(
    "src/both.ts",
    "src/both/index.ts",
    "src/dir/index.ts",
    "src/dir/x.ts",
    "src/user.service.ts",
    "src/events.ts",
    "gen/made.ts",
  ),
  ...empty(
    "lib/esm.ts",
    "lib/cjs.ts",
    "lib/parts/x.ts",
    "lib/hidden/x.ts",
    "old/entry.ts",
    "old/deep.ts",
    "old/src/moved.ts",
  ),
  "lib/package.json": {
    name: "lib",
    main: "cjs.js",
    exports: { ".": { import: "./esm.js", require: "./cjs.js" }, "./*": "./*.js", "./hidden/*": null },
  },
  "old/package.json": { name: "old", main: "entry.js", typesVersions: { "*": { moved: ["src/moved.ts"] } } },
};

const specifiers = [
  "./a",
  "./a.js",
  "./a.ts",
  "./a.mjs",
  "./a.cjs",
  "./view.js",
  "./view.jsx",
  "./plain",
  "./plain.js",
  "./types",
  "./both",
  "./both/",
  "./dir",
  "../src/dir/x.js",
  "./user.service",
  "./made.js",
  "./missing",
  "../old",
  "events",
  "src/a",
  "@/a",
  "@/dir/x",
  "@/a.js",
  "exact",
  "#a",
  "#dir/x",
  "#dir/x.js",
  "/@/a",
  "#env",
  "#lib",
  "app/self",
  "lib",
  "lib/parts/x",
  "lib/hidden/x",
  "old",
  "old/deep",
  "old/deep.js",
  "old/moved",
];

test.each([
  ["module", { module: "nodenext" }],
  ["commonjs", { module: "nodenext" }],
  ["module", { module: "esnext", moduleResolution: "bundler", customConditions: ["custom"] }],
  ["commonjs", { module: "commonjs", moduleResolution: "bundler", baseUrl: ".", rootDirs: ["src", "gen"] }],
  ["commonjs", { module: "preserve", moduleSuffixes: [".ios", ""] }],
  ["commonjs", { module: "commonjs", moduleResolution: "node10" }],
  ["module", { module: "esnext", moduleResolution: "bundler", resolvePackageJsonExports: false }],
  ["module", { module: "esnext", moduleResolution: "bundler", resolvePackageJsonImports: false }],
])("specifiers in a package of type %s resolve as the compiler's do under %j", (type, given) => {
  const paths = {
    "/@/*": ["./src/*"],
    "@/*": ["./gen/*", "./src/*"],
    "@/dir/*": ["./lib/parts/*"],
    exact: ["./src/a.ts"],
  };
  const json = { compilerOptions: { ...given, paths, allowJs: true } };
  const links = { "node_modules/lib": "lib", "node_modules/old": "old" };
  const { snapshot, root, at, short } = onDisk(
    { ...workspace, "package.json": { ...manifest, type }, "tsconfig.json": json },
    links,
  );
  const { options } = ts.parseJsonConfigFileContent(json, ts.sys, root);
  const from = at("src/main.ts");
  const mode =
    ts.getImpliedNodeFormatForFile(from, undefined, ts.sys, options) ??
    (given.module === "commonjs" && options.moduleResolution === ts.ModuleResolutionKind.Bundler
      ? ts.ModuleKind.CommonJS
      : undefined);
  const byCompiler = (specifier: string) =>
    ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode).resolvedModule?.resolvedFileName;
  const table = (resolve: (specifier: string) => string | undefined) =>
    Object.fromEntries(specifiers.map((specifier) => [specifier, short(resolve(specifier))]));
  expect(table((specifier) => targetOf(snapshot, from, specifier, "statement"))).toEqual(table(byCompiler));
  expect(table((specifier) => resolveModule(snapshot, specifier, from, mode))).toEqual(table(byCompiler));
});

test.each([
  ["built", empty("core/dist/index.js", "core/dist/index.d.ts"), { "node_modules/core": "core" }, "core/src/index.ts"],
  ["unbuilt", {}, { "node_modules/core": "core" }, "core/src/index.ts"],
  ["not yet linked", {}, {}, "core/src/index.ts"],
  ["hidden by an installed one", empty("node_modules/core/index.d.ts"), {}, undefined],
])("a workspace package that is %s", (_, files, links, expected) => {
  const core = {
    "core/package.json": { name: "core", exports: { types: "./dist/index.d.ts", default: "./dist/index.js" } },
    "core/tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
  };
  const { snapshot, at, short } = onDisk({ ...core, ...empty("core/src/index.ts", "app/a.ts"), ...files }, links);
  expect(short(targetOf(snapshot, at("app/a.ts"), "core", "statement"))).toBe(expected);
});

test("the graph and the typed programs agree on planned files, and on packages that are not built", () => {
  const { snapshot, at, short } = onDisk(
    {
      ...empty("core/src/index.ts", "app/a.ts", "app/gone.ts"),
      "core/package.json": { name: "core", exports: { types: "./dist/index.d.ts", default: "./dist/index.js" } },
      "core/tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
      "app/tsconfig.json": { compilerOptions: { module: "preserve" } },
    },
    { "node_modules/core": "core" },
  );
  const planned = snapshot.with(
    new Map([
      [at("app/new/index.ts"), ""],
      [at("app/gone.ts"), undefined],
    ]),
  );
  const asked = ["./new", "./gone", "core"];
  const expected = ["app/new/index.ts", undefined, "core/src/index.ts"];
  expect(asked.map((specifier) => short(targetOf(planned, at("app/a.ts"), specifier, "statement")))).toEqual(expected);
  expect(asked.map((specifier) => short(resolveModule(planned, specifier, at("app/a.ts"))))).toEqual(expected);
});

test("every import is listed as written, and those that load are listed in load order", () => {
  const text = `const a = require("./a"); import type { B } from "./b"; import "pkg"; export * from "./c";
    class C { later = require("./d"); } import("./e"); type F = import("./f").F; const no = 'import "./g"';`;
  const { snapshot, at, short } = onDisk({
    "main.ts": text,
    ...empty("a.js", "a.d.ts", "b.ts", "c.ts", "d.ts", "e.ts", "f.ts", "g.ts"),
  });
  expect(importsOf(snapshot, at("main.ts")).map(({ target, kind }) => `${short(target)} ${kind}`)).toEqual([
    "a.js static",
    "b.ts type",
    "undefined static",
    "c.ts static",
    "d.ts dynamic",
    "e.ts dynamic",
    "f.ts type",
  ]);
  expect(loadedImports(snapshot, at("main.ts")).map(({ specifier }) => specifier)).toEqual(["pkg", "./c", "./a"]);
  expect(["a.d.ts", "f.ts", "g.ts"].map((name) => importersOf(snapshot, at(name)).length)).toEqual([1, 1, 0]);
});

test("a type of a package does not keep the re-export that passes it on", () => {
  const { snapshot, at } = onDisk({
    "node_modules/pkg/index.d.ts": `declare function pkg(): void; declare namespace pkg { interface Shape {} class Thing {} } export = pkg;`,
    "shapes.ts": `export { Shape, Thing } from "pkg";`,
    "types.ts": `export { Shape } from "./shapes";`,
    "things.ts": `export { Thing } from "./shapes";`,
  });
  expect(["types.ts", "things.ts"].map((name) => loadedImports(snapshot, at(name)).length)).toEqual([0, 1]);
});
