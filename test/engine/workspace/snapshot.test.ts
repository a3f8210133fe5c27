import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/engine/workspace/input-error";
import { workspaceRootOf } from "../../../src/engine/workspace/root";
import { Snapshot } from "../../../src/engine/workspace/snapshot";
import { onDisk, writeFiles, type Files } from "./on-disk";

function sourcesOf(files: Files, links?: Record<string, string>) {
  const { snapshot, short } = onDisk(files, links);
  return snapshot.sourceFiles.map(short);
}

describe("source files", () => {
  test("follow the anchors and exceptions of .gitignore", () => {
    const sources = sourcesOf({
      ".gitignore": "/lib\ngen*\n!general\n",
      "site/package.json": {},
      ...Object.fromEntries(
        ["lib/a.js", "site/lib/a.js", "site/generated/a.js", "general/a.js"].map((name) => [name, ""]),
      ),
    });
    expect(sources).toEqual(["general/a.js", "site/lib/a.js"]);
  });

  test("leave out packages, hidden folders and output", () => {
    const sources = sourcesOf({
      "tsconfig.json": { compilerOptions: { outDir: "compiled" }, include: ["src", ".storybook/**/*"] },
      ".gitignore": "/lib/\r\n",
      ...Object.fromEntries(
        ["src/a.ts", "src/a.js", "src/a.d.ts", "src/b.js", "src/b.d.ts", "src/dist/kept.js"].map((name) => [name, ""]),
      ),
      ...Object.fromEntries(
        ["compiled/a.js", "dist/a.js", "lib/a.js", "node_modules/p/i.js", ".next/a.js"].map((name) => [name, ""]),
      ),
      ".storybook/main.ts": "",
      "build/release.ts": "",
    });
    expect(sources).toEqual([
      ".storybook/main.ts",
      "build/release.ts",
      "src/a.ts",
      "src/b.d.ts",
      "src/b.js",
      "src/dist/kept.js",
    ]);
  });

  test("are kept where the output goes beside them", () => {
    expect(sourcesOf({ "tsconfig.json": { compilerOptions: { outDir: "." }, exclude: [] }, "src/a.ts": "" })).toEqual([
      "src/a.ts",
    ]);
  });

  test("go by their real paths, whatever links lead round or nowhere", () => {
    const links = { "src/deep/again": "src", "src/root": ".", "src/lost": "missing", self: "self" };
    expect(sourcesOf({ "src/deep/a.ts": "" }, links)).toEqual(["src/deep/a.ts"]);
  });
});

describe("reading", () => {
  const text = "const café = 1;\r\n";
  test.each([
    ["utf-8", false, Buffer.from(text)],
    ["utf-8", true, Buffer.from(`\ufeff${text}`)],
    ["utf-16le", true, Buffer.from(`\ufeff${text}`, "utf16le")],
    ["utf-16be", true, Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("%s, with a byte order mark: %s", (encoding, hasBom, bytes) => {
    const { snapshot, at } = onDisk({ "a.ts": bytes });
    const file = at("a.ts");
    expect([snapshot.read(file), snapshot.storedAs(file)?.encoding, snapshot.hasBom(file)]).toEqual([
      text,
      encoding,
      hasBom,
    ]);
  });

  test("bytes that are not UTF-8 read as they do for the compiler", () => {
    const { snapshot, at } = onDisk({ "a.ts": Buffer.from('const a = "café"; // thé\n', "latin1") });
    expect(snapshot.read(at("a.ts"))).toBe('const a = "caf\ufffd"; // th\ufffd\n');
  });

  test("a file over the limit is refused by name", () => {
    const { snapshot, at } = onDisk({ "film.ts": "" });
    fs.truncateSync(at("film.ts"), 17 * 2 ** 20);
    expect(() => snapshot.read(at("film.ts"))).toThrow(/film\.ts is larger than the limit of 16 MB/);
  });

  test("a missing root is bad input", () => {
    expect(() => Snapshot.open(onDisk({}).at("scr"))).toThrow(InputError);
  });
});

describe("later snapshots", () => {
  const files = { "tsconfig.json": {}, "src/a.ts": "a", "src/b.ts": "b" };

  test("see the overlay, through links too, and leave earlier ones as they were", () => {
    const { snapshot, at, short } = onDisk(files, { "node_modules/own": "src" });
    const next = snapshot.with(
      new Map([
        [at("src/new/c.ts"), "c"],
        [at("src/b.ts"), undefined],
      ]),
    );
    expect(next.sourceFiles.map(short)).toEqual(["src/a.ts", "src/new/c.ts"]);
    expect([
      next.read(at("node_modules/own/new/c.ts")),
      next.isDirectory(at("src/new")),
      next.exists(at("src/b.ts")),
    ]).toEqual(["c", true, false]);
    expect(snapshot.sourceFiles.map(short)).toEqual(["src/a.ts", "src/b.ts"]);
    expect(next.configs[0]).toBe(snapshot.configs[0]);
  });

  test("see the disk anew only where they are told to", () => {
    const { snapshot, root, at, short } = onDisk(files);
    const typed = snapshot.with(new Map([[at("src/a.ts"), "typed"]]));
    expect([typed.read(at("src/b.ts")), typed.configs.length]).toEqual(["b", 1]);
    writeFiles(root, {
      "src/b.ts": "changed",
      "lib/deep/c.ts": "",
      "tsconfig.json": { compilerOptions: { strict: false } },
    });
    expect(typed.reloaded([at("src/a.ts")]).read(at("src/a.ts"))).toBe("a");
    expect(typed.reloaded([at("src/a.ts")]).read(at("src/b.ts"))).toBe("b");
    expect(typed.reloaded([at("src")]).read(at("src/b.ts"))).toBe("changed");
    expect(typed.reloaded([at("lib/deep/c.ts")]).sourceFiles.map(short)).toContain("lib/deep/c.ts");
    expect(typed.reloaded([at("tsconfig.json")]).configs[0].compilerOptions).toEqual({ strict: false });
    fs.rmSync(at("src"), { recursive: true });
    expect(typed.reloaded([at("src")]).sourceFiles.map(short)).not.toContain("src/a.ts");
  });
});

test("output leads back to its source, built or not", () => {
  const { snapshot, at, short } = onDisk({
    "a/tsconfig.json": { compilerOptions: { outDir: "out", rootDir: "code" } },
    "a/code/x.mts": "",
    "b/tsconfig.json": { compilerOptions: { outDir: "../out/b" }, include: ["lib"] },
    "b/lib/x.tsx": "",
    "bundled/package.json": { name: "bundled" },
    "bundled/src/x.ts": "",
  });
  const outputs = ["a/out/x.d.mts", "out/b/x.js", "bundled/dist/esm/x.mjs", "a/out/y.js"];
  expect(outputs.map((file) => short(snapshot.sourceOfOutput(at(file))))).toEqual([
    "a/code/x.mts",
    "b/lib/x.tsx",
    "bundled/src/x.ts",
    undefined,
  ]);
});

test.each<[string, Files, string]>([
  ["the package", { "p/package.json": { name: "p" }, "p/src/tsconfig.json": {} }, "p"],
  ["the monorepo", { "package.json": { workspaces: ["*"] }, "p/package.json": { name: "p" } }, ""],
  ["a pnpm monorepo", { "pnpm-workspace.yaml": "", "p/package.json": { name: "p" } }, ""],
  ["the solution", { "tsconfig.json": { references: [{ path: "p" }] }, "p/package.json": { name: "p" } }, ""],
  ["the project below a stray manifest", { "package.json": { dependencies: {} }, "p/tsconfig.json": {} }, "p"],
  ["the repository inside a monorepo", { "package.json": { workspaces: [] }, "p/.git/HEAD": "" }, "p"],
])("the root is %s", (_, files, expected) => {
  const { at, short } = onDisk({ ...files, "p/src/a.ts": "" });
  expect(short(workspaceRootOf(at("p/src/a.ts")))).toBe(expected);
});
