import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { dist, root } from "../paths";
import { dropCache } from "./code-cache";
import { nodeBundle, withImportMeta } from "./options";

const commands = path.join(dist, "commands.cjs");

const entries: Readonly<Record<string, string>> = {
  cli: "scripts/build/launcher.ts",
  commands: "src/cli/main.ts",
  server: "src/server/main.ts",
  worker: "src/server/worker.ts",
  "prettier-thread": "src/engine/edit/format/prettier-thread.cjs",
  extension: "src/extension/main.ts",
};

/** What stands for ts-morph: only `ts`, for a file that takes nothing else, or all of it. */
const standIns: Readonly<Record<string, string>> = {
  ts: `import { loadCompiler } from "./load-compiler"; export const { ts } = loadCompiler(__filename);`,
  morph: `module.exports = require("./load-compiler").loadCompiler(__filename).loadMorph();`,
};

const sharedCompiler: Plugin = {
  name: "shared-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, ({ path: specifier, importer }) => {
      const text = fs.readFileSync(importer, "utf8");
      const takesOnlyTs =
        text.includes(`import { ts } from "${specifier}"`) && text.split(`"${specifier}"`).length === 2;
      return { path: takesOnlyTs ? "ts" : "morph", namespace: "shared" };
    });
    bundler.onLoad({ filter: /./, namespace: "shared" }, ({ path: name }) => ({
      contents: standIns[name],
      resolveDir: path.join(root, "scripts/build"),
    }));
  },
};

/** Returns the files that went into the bundles. */
export async function buildBundles(): Promise<string[]> {
  dropCache(commands);
  const { metafile } = await build({
    ...nodeBundle,
    entryPoints: entries,
    metafile: true,
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    // oxc loads a native binary, and the engine works without it.
    external: ["vscode", "oxc-transform"],
    plugins: [sharedCompiler],
    ...withImportMeta,
  });
  return Object.keys(metafile.inputs);
}

/** Writes the command line's code cache from a run of `cycles` on the example. It needs the compiler's bundle. */
export function warmCommands(): void {
  const args = ["--import", "tsx", "scripts/build/warm-commands.ts", commands];
  execFileSync(process.execPath, args, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
}
