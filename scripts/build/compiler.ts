import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build, type BuildOptions } from "esbuild";
import { dist, root } from "../paths";
import { cacheOf, dropCache } from "./code-cache";
import { nodeBundle } from "./options";

const outfile = path.join(dist, "compiler.cjs");

export const typescript: string = createRequire(import.meta.url).resolve("@ts-morph/common/dist/typescript.js");

const options: BuildOptions = {
  ...nodeBundle,
  stdin: {
    // TypeScript exports through getters, which cost a call at each use. Finding cycles needs nothing of ts-morph's own.
    contents: `exports.ts = { ...require(${JSON.stringify(typescript)}) };
      exports.loadMorph = () => ({ ...require("ts-morph"), getLibFiles: require("@ts-morph/common").getLibFiles });`,
    resolveDir: root,
  },
  external: ["source-map-support"],
  outfile,
};

/** Bundles ts-morph with its TypeScript. That takes seconds, so a bundle made from the same inputs is kept. */
export async function buildCompiler(): Promise<void> {
  const manifest = fs.readFileSync(path.join(root, "node_modules/ts-morph/package.json"));
  const stamp = `// ${createHash("sha256").update(manifest).update(process.version).update(JSON.stringify(options)).digest("hex")}`;
  if (fs.existsSync(cacheOf(outfile)) && fs.existsSync(outfile) && fs.readFileSync(outfile).includes(stamp)) return;
  dropCache(outfile);
  await build({ ...options, footer: { js: stamp } });
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build/warm-compiler.ts", outfile], { cwd: root });
}
