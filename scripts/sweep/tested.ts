// Published code bases that ship their tests, laid out so that Vitest can run them.
import fs from "node:fs";
import path from "node:path";
import { installed, writeJson } from "../corpora";

interface Tested {
  /** Its package comes first. */
  readonly specs: readonly [string, ...string[]];
  /** What is taken of its `src`. */
  readonly parts: readonly string[];
  readonly manifest: Readonly<Record<string, unknown>>;
  readonly options: Readonly<Record<string, unknown>>;
  readonly vitestFlags: readonly string[];
}

export const tested = {
  zod: {
    specs: ["zod@4.1.12", "vitest@3.2.4"],
    parts: ["v4", "index.ts", "mini", "locales"],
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
    manifest: { name: "query-core" },
    options: { module: "esnext", moduleResolution: "bundler", jsx: "preserve" },
    // Some of its tests wait for real time to pass.
    vitestFlags: ["--environment=jsdom", "--retry=3", "--no-file-parallelism"],
  },
} satisfies Record<string, Tested>;

export type TestedName = keyof typeof tested;

export function layOutTested(name: TestedName, folder: string): void {
  const { specs, parts, manifest, options }: Tested = tested[name];
  const modules = installed(`tested-${name}`, [...specs, "@types/node@20.19.9"]);
  const own = specs[0].slice(0, specs[0].lastIndexOf("@"));
  for (const part of parts)
    fs.cpSync(path.join(modules, own, "src", part), path.join(folder, "src", part), { recursive: true });
  // Without the package itself, its tests can reach only the copy that is edited.
  fs.mkdirSync(path.join(folder, "node_modules"));
  for (const entry of fs.readdirSync(modules).filter((each) => each !== own.split("/")[0] && !each.startsWith(".")))
    fs.symlinkSync(path.join(modules, entry), path.join(folder, "node_modules", entry), "junction");
  writeJson(path.join(folder, "package.json"), { ...manifest, type: "module" });
  const common = {
    target: "es2022",
    lib: ["es2022", "dom", "dom.iterable"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
  };
  writeJson(path.join(folder, "tsconfig.json"), { compilerOptions: { ...common, ...options }, include: ["src"] });
}
