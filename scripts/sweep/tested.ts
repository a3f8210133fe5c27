// Published code bases that ship their tests, laid out so that Vitest can run them.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { installed, writeJson } from "../corpora";

interface Tested {
  /** Its package comes first. */
  readonly specs: readonly [string, ...string[]];
  /** What is taken of its `src`. */
  readonly parts: readonly string[];
  /** Its share of the edits. */
  readonly share: number;
  readonly manifest: Readonly<Record<string, unknown>>;
  readonly options: Readonly<Record<string, unknown>>;
  readonly vitestFlags: readonly string[];
}

const bundled = { module: "esnext", moduleResolution: "bundler" };
const withGlobals = { ...bundled, types: ["node", "vitest/globals"] };

export const tested = {
  // It mocks a module with `vi.mock`.
  "tldraw-state": {
    specs: ["@tldraw/state@4.1.2", "vitest@3.2.4", "jsdom@25.0.1", "lodash@4.17.21", "@types/lodash@4.17.14"],
    parts: ["."],
    share: 0.2,
    manifest: { name: "tldraw-state" },
    options: { ...withGlobals, experimentalDecorators: true },
    vitestFlags: ["--globals", "--environment=jsdom", "--exclude=**/fuzz*"],
  },
  "tldraw-store": {
    specs: ["@tldraw/store@4.1.2", "vitest@3.2.4"],
    parts: ["."],
    share: 0.3,
    manifest: { name: "tldraw-store" },
    options: withGlobals,
    vitestFlags: ["--globals", "--exclude=**/*Fuzzing*"],
  },
  zod: {
    specs: ["zod@4.1.12", "vitest@3.2.4"],
    parts: ["v4", "index.ts", "mini", "locales"],
    share: 0.15,
    manifest: { name: "zod", exports: { ".": "./src/index.ts", "./*": "./src/*/index.ts" } },
    options: { module: "nodenext" },
    vitestFlags: [],
  },
  "query-core": {
    specs: [
      "@tanstack/query-core@5.59.0",
      "vitest@2.1.9",
      "jsdom@25.0.1",
      "@testing-library/react@16.0.1",
      "@testing-library/dom@10.4.0",
      "react@18.3.1",
      "react-dom@18.3.1",
    ],
    parts: ["."],
    share: 0.35,
    manifest: { name: "query-core" },
    options: { ...bundled, jsx: "preserve" },
    vitestFlags: ["--environment=jsdom"],
  },
} satisfies Record<string, Tested>;

export type TestedName = keyof typeof tested;

/** Skips the tests whose result can depend on the machine's load or on chance. */
export function withSteadyTests(file: string, text: string): string {
  const ends: number[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isCallExpression(node) || !/^(it|test)$/.test(node.expression.getText()))
      return ts.forEachChild(node, visit);
    const code = node.getText();
    const waits = /\b(sleep|setTimeout|waitFor)\(/.test(code) && !code.includes("useFakeTimers");
    if (waits || /\bseed\b/.test(code)) ends.push(node.expression.end);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return ends.reduceRight((result, end) => `${result.slice(0, end)}.skip${result.slice(end)}`, text);
}

export function layOutTested(name: TestedName, folder: string): void {
  const { specs, parts, manifest, options }: Tested = tested[name];
  const modules = installed(`tested-${name}`, [...specs, "@types/node@20.19.9"]);
  const own = specs[0].slice(0, specs[0].lastIndexOf("@"));
  for (const part of parts)
    fs.cpSync(path.join(modules, own, "src", part), path.join(folder, "src", part), { recursive: true });
  for (const file of ts.sys.readDirectory(folder).filter((each) => /\.test\.tsx?$/.test(each)))
    fs.writeFileSync(file, withSteadyTests(file, fs.readFileSync(file, "utf8")));
  // Without the package itself, its tests can reach only the copy that is edited.
  const packages = fs
    .readdirSync(modules)
    .flatMap((entry) =>
      entry.startsWith("@") ? fs.readdirSync(path.join(modules, entry)).map((each) => `${entry}/${each}`) : entry,
    );
  for (const entry of packages.filter((each) => each !== own && !each.startsWith("."))) {
    const link = path.join(folder, "node_modules", entry);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(modules, entry), link, "junction");
  }
  writeJson(path.join(folder, "package.json"), { ...manifest, type: "module", scripts: { test: "vitest" } });
  const common = {
    target: "es2022",
    lib: ["es2022", "dom", "dom.iterable"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
  };
  writeJson(path.join(folder, "tsconfig.json"), { compilerOptions: { ...common, ...options }, include: ["src"] });
}
