import path from "node:path";
import { build, type Plugin } from "esbuild";
import { dist, root } from "../paths";
import { dropCache, saveCache } from "./code-cache";
import { nodeBundle, withImportMeta } from "./options";

const entries: Readonly<Record<string, string>> = {
  cli: "scripts/build/launcher.ts",
  commands: "src/cli/main.ts",
  server: "src/server/main.ts",
  worker: "src/server/worker.ts",
  "prettier-thread": "src/engine/edit/format/prettier-thread.cjs",
  extension: "src/extension/main.ts",
};

const sharedCompiler: Plugin = {
  name: "shared-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, () => ({ path: "compiler", namespace: "shared" }));
    bundler.onLoad({ filter: /^compiler$/, namespace: "shared" }, () => ({
      contents: `module.exports = require("./load-compiler").loadCompiler(__filename);`,
      resolveDir: path.join(root, "scripts/build"),
    }));
  },
};

/** Returns the files that went into the bundles. */
export async function buildBundles(): Promise<string[]> {
  const commands = path.join(dist, "commands.cjs");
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
  saveCache(commands);
  return Object.keys(metafile.inputs);
}
