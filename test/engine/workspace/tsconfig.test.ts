import ts from "typescript";
import { expect, test } from "vitest";
import { InputError } from "../../../src/engine/workspace/input-error";
import { onDisk, type Files } from "./on-disk";

test("options are inherited through lists, packages and ${configDir}, each path from where it was written", () => {
  const { snapshot, at } = onDisk({
    "tsconfig.json": `\ufeff// note\r\n{ "extends": ["@org/config/strict", "./config/base", "plain"], "compilerOptions": { "jsx": null, }, }`,
    "config/base.json": {
      compilerOptions: { paths: { "@/*": ["../src/*"] }, rootDir: "..", jsx: "react", strict: false },
    },
    "node_modules/@org/config/package.json": { exports: { "./*": "./configs/*.json" } },
    "node_modules/@org/config/configs/strict.json": { compilerOptions: { strict: true, outDir: "${configDir}/out" } },
    "node_modules/plain/tsconfig.json": { compilerOptions: { module: "nodenext" } },
  });
  const [{ compilerOptions, pathsBase }] = snapshot.configs;
  expect(compilerOptions).toEqual({
    strict: false,
    outDir: at("out"),
    rootDir: snapshot.root,
    module: "nodenext",
    paths: { "@/*": ["../src/*"] },
  });
  expect(pathsBase).toBe(at("config"));
});

test.each([
  {},
  { compilerOptions: { allowJs: true } },
  { include: ["src"], exclude: ["**/*.test.ts"] },
  { include: ["src/*", "test/**/?.ts"] },
  { include: [".\\src\\**\\*.tsx", "./test/"], exclude: ["test/deep"] },
  { files: ["test/a.ts"], include: ["src/(shop)/[id]"], exclude: ["test"] },
  { include: ["src/.hidden/*", "**/v1.0/*"] },
])("the files of %j are those that the compiler lists", (json) => {
  const names = [
    "src/a.ts",
    "src/a.test.ts",
    "src/b.js",
    "src/.hidden/c.ts",
    "src/(shop)/[id]/page.tsx",
    "src/v1.0/d.ts",
    "test/a.ts",
    "test/deep/b.ts",
  ];
  const { snapshot, root } = onDisk({ "tsconfig.json": json, ...Object.fromEntries(names.map((name) => [name, ""])) });
  expect(snapshot.filesOf(snapshot.configs[0])).toEqual(
    ts.parseJsonConfigFileContent(json, ts.sys, root).fileNames.sort(),
  );
});

test("a file belongs to the nearest config that names it, and a solution's parts go before the solution", () => {
  const { snapshot, at, short } = onDisk({
    "tsconfig.base.json": { compilerOptions: { verbatimModuleSyntax: true } },
    "tsconfig.json": {
      extends: "./tsconfig.base.json",
      references: [{ path: "./tsconfig.app.json" }],
      include: ["src", "tools"],
    },
    "tsconfig.app.json": { include: ["src"], exclude: ["**/*.spec.ts"] },
    "tsconfig.e2e.json": { include: ["e2e"] },
    "src/legacy/jsconfig.json": {},
  });
  const files = ["src/a.ts", "src/a.spec.ts", "e2e/a.ts", "src/legacy/a.js", "loose.ts"];
  const owners = ["tsconfig.app.json", "tsconfig.json", "tsconfig.e2e.json", "src/legacy/jsconfig.json", undefined];
  expect(files.map((file) => short(snapshot.configOf(at(file)).file))).toEqual(owners);
});

test("a file that no config names has the nearest config's options, and sees its declaration files", () => {
  const { snapshot, at, short } = onDisk({
    "tsconfig.json": {
      compilerOptions: { verbatimModuleSyntax: true },
      files: ["main.ts", "env.d.ts"],
    },
    "main.ts": "",
    "env.d.ts": "",
    "imported.ts": "",
  });
  const config = snapshot.configOf(at("imported.ts"));
  expect(config.compilerOptions.verbatimModuleSyntax).toBe(true);
  expect(snapshot.filesOf(config).map(short)).toEqual(["imported.ts", "env.d.ts"]);
  expect(snapshot.configs.at(-1)).toBe(config);
});

test.each<[Files[string], RegExp]>([
  [`{\n  "include": [`, /tsconfig\.json:2:15: This is not valid JSON/],
  [[], /tsconfig\.json: This must hold a JSON object/],
  ["[".repeat(100_000), /tsconfig\.json: This is nested too deeply/],
  [{ extends: "./tsconfig.json" }, /extend each other in a loop/],
  [{ extends: "expo/tsconfig.base" }, /extends "expo\/tsconfig.base", which was not found/],
  [{ references: [{ path: "../gone" }] }, /refers to the project "..\/gone"/],
  [{ references: ["core"] }, /"references" must be a list such as/],
  [{ include: "src" }, /"include" must be a list of strings/],
  [{ compilerOptions: { paths: { "@/*": "src/*" } } }, /"@\/\*" must be a list of strings/],
  [{ compilerOptions: { verbatimModuleSyntax: "true" } }, /"verbatimModuleSyntax" must be true or false/],
])("a broken config is bad input (%#)", (content, message) => {
  const { snapshot } = onDisk({ "tsconfig.json": content });
  expect(() => snapshot.configs).toThrow(InputError);
  expect(() => snapshot.configs).toThrow(message);
});

test("a broken config among ignored files stops nothing", () => {
  const { snapshot } = onDisk({
    "seamwright.config.json": { ignore: ["fixtures"] },
    "fixtures/broken/tsconfig.json": "{",
    "fixtures/broken/package.json": "{",
    "fixtures/broken/a.ts": "",
  });
  expect([snapshot.sourceFiles.length, snapshot.packages.length]).toEqual([1, 0]);
});
