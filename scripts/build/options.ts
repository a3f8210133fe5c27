import type { BuildOptions } from "esbuild";
import { root } from "../paths";

const isDebug = Boolean(process.env.SEAMWRIGHT_DEBUG);

export const nodeBundle: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  // The UMD builds of some packages hide their `require` calls from a bundler.
  mainFields: ["module", "main"],
  minify: !isDebug,
  sourcemap: isDebug,
  logLevel: "warning",
};

/** CommonJS has no `import.meta`. */
export const withImportMeta: Pick<BuildOptions, "define" | "banner"> = {
  define: { "import.meta.url": "__bundleUrl" },
  banner: { js: `"use strict";const __bundleUrl=require("node:url").pathToFileURL(__filename).href;` },
};
