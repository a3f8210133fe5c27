// Loads the bundled compiler through V8's code cache, which halves the start of every command that needs it.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";

export interface LoadedBundle {
  readonly exports: unknown;
  /** Stores the code of every function that has run so far, for the next process. */
  saveCache(): void;
}

export const cacheOf = (bundle: string): string => `${bundle}.cache`;

/** V8 turns down a cache that another version of it made, and compiles the text as if there were none. */
export function loadBundle(bundle: string): LoadedBundle {
  const cachedData = fs.existsSync(cacheOf(bundle)) ? fs.readFileSync(cacheOf(bundle)) : undefined;
  const bytes = fs.readFileSync(bundle);
  const text = `(function (module, exports, require, __filename, __dirname) {${bytes.toString(isAscii(bytes) ? "latin1" : "utf8")}\n})`;
  const script = new vm.Script(text, { filename: bundle, cachedData });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, loaded.exports, createRequire(bundle), bundle, path.dirname(bundle));
  return { exports: loaded.exports, saveCache: () => fs.writeFileSync(cacheOf(bundle), script.createCachedData()) };
}
