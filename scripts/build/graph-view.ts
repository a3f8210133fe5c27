import path from "node:path";
import { build } from "esbuild";
import { dist } from "../paths";
import { nodeBundle } from "./options";

/** Bundles the script of the cycle graph's webview. Returns the files that went into it. */
export async function buildGraphView(): Promise<string[]> {
  const { metafile } = await build({
    ...nodeBundle,
    platform: "browser",
    format: "iife",
    target: "es2023",
    entryPoints: ["src/webview/main.ts"],
    outfile: path.join(dist, "graph-view.js"),
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
