import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { dist, root } from "../paths";
import { nodeBundle } from "./options";

const { resolve } = createRequire(path.join(root, "package.json"));

const selfContained: Plugin = {
  name: "self-contained",
  setup(bundler) {
    // The mappers get the compiler that ts-morph bundles.
    bundler.onResolve({ filter: /^typescript$/ }, () => ({ path: "typescript", namespace: "shared" }));
    bundler.onLoad({ filter: /^typescript$/, namespace: "shared" }, () => ({
      contents: `module.exports = require("./load-compiler").loadCompiler(__filename).ts;`,
      resolveDir: path.join(root, "scripts/build"),
    }));
    bundler.onLoad({ filter: /-tools\.cjs$/ }, ({ path: file }) => ({
      contents: fs
        .readFileSync(file, "utf8")
        .replace(/readFileSync\(require\.resolve\("(.+?)"\), "utf8"\)/g, (_, name: string) =>
          JSON.stringify(fs.readFileSync(resolve(name), "utf8")),
        ),
    }));
    bundler.onLoad({ filter: /@astrojs.compiler.dist.node.sync\.cjs$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, "utf8").replace('"../astro.wasm"', '"./astro.wasm"'),
    }));
  },
};

/** Bundles each framework's parser and mapper into a chunk. Returns the files that went into them. */
export async function buildFrameworkTools(): Promise<string[]> {
  const { metafile } = await build({
    ...nodeBundle,
    entryPoints: ["src/engine/ecosystem/**/*-tools.cjs"],
    entryNames: "[name]",
    metafile: true,
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    plugins: [selfContained],
  });
  fs.copyFileSync(resolve("@astrojs/compiler/astro.wasm"), path.join(dist, "astro.wasm"));
  return Object.keys(metafile.inputs);
}
