import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { dist, root } from "../paths";
import { dropCache } from "./code-cache";
import { nodeBundle, withImportMeta } from "./options";
import { buildParser, parser } from "./parser";

const commands = path.join(dist, "commands.cjs");
const cycles = path.join(dist, "cycles.cjs");

const entries: Readonly<Record<string, string>> = {
  cli: "scripts/build/launcher.ts",
  commands: "src/cli/main.ts",
  server: "src/server/main.ts",
  worker: "src/server/worker.ts",
  "prettier-thread": "src/engine/edit/format/prettier-thread.cjs",
  extension: "src/extension/main.ts",
};

type Loader = "loadCompiler" | "loadParser";

/** What stands for ts-morph: only `ts`, for a file that takes nothing else, or all of it. */
const standInsWith = (loader: Loader): Readonly<Record<string, string>> => ({
  ts: `import { ${loader} } from "./load-compiler"; export const { ts } = ${loader}(__filename);`,
  morph: `module.exports = require("./load-compiler").loadCompiler(__filename).loadMorph();`,
});

const sharedCompiler = (loader: Loader): Plugin => ({
  name: "shared-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, ({ path: specifier, importer }) => {
      const text = fs.readFileSync(importer, "utf8");
      const takesOnlyTs =
        text.includes(`import { ts } from "${specifier}"`) && text.split(`"${specifier}"`).length === 2;
      return { path: takesOnlyTs ? "ts" : "morph", namespace: "shared" };
    });
    bundler.onLoad({ filter: /./, namespace: "shared" }, ({ path: name }) => ({
      contents: standInsWith(loader)[name],
      resolveDir: path.join(root, "scripts/build"),
    }));
  },
});

async function bundle(entryPoints: Readonly<Record<string, string>>, loader: Loader): Promise<string[]> {
  const { metafile } = await build({
    ...nodeBundle,
    entryPoints,
    metafile: true,
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    // oxc loads a native binary, and the engine works without it.
    external: ["vscode", "oxc-transform"],
    plugins: [sharedCompiler(loader)],
    ...withImportMeta,
  });
  return Object.keys(metafile.inputs);
}

/** Returns the files that went into the bundles. */
export async function buildBundles(): Promise<string[]> {
  dropCache(commands);
  dropCache(cycles);
  const [inputs] = await Promise.all([
    bundle(entries, "loadCompiler"),
    bundle({ cycles: "src/cli/cycles-main.ts" }, "loadParser").then(() => buildParser(cycles)),
  ]);
  return inputs;
}

function warm(flags: string, ...bundles: string[]): void {
  const args = ["--import", "tsx", "scripts/build/warm-commands.ts", flags, ...bundles];
  execFileSync(process.execPath, args, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
}

/** Writes the command line's code caches from runs of `cycles`. It needs the compiler's bundle. */
export function warmCommands(): void {
  warm("examples/bookshop", commands);
  warm("examples/bookshop", cycles, parser);
  // The example has little of the language. By folder, our own types are in cycles, so that much code is parsed.
  warm("src/engine/graph --by folder --include types --format json", cycles, parser);
}
