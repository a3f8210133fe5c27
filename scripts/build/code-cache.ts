// Loads a bundle through V8's code cache, which saves a third of a second on the compiler alone.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";

export const cacheOf = (bundle: string): string => `${bundle}.cache`;

/** V8 turns down a cache that another version of it made, and compiles the text as if there were none. */
function compile(bundle: string): vm.Script {
  const cachedData = fs.existsSync(cacheOf(bundle)) ? fs.readFileSync(cacheOf(bundle)) : undefined;
  const bytes = fs.readFileSync(bundle);
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  return new vm.Script(`(function (module, exports, require, __filename, __dirname) {${text}\n})`, {
    filename: bundle,
    cachedData,
  });
}

/** V8 holds a cache only against the length of the text, so an old one must go before its bundle is built anew. */
export function dropCache(bundle: string): void {
  fs.rmSync(cacheOf(bundle), { force: true });
}

interface Loaded {
  readonly exports: unknown;
  readonly script: vm.Script;
}

/** Each bundle holds a copy of this file, and those of a thread share what they load. */
const loadedBundles = ((globalThis as { seamwrightBundles?: Map<string, Loaded> }).seamwrightBundles ??= new Map());

/** Runs a bundle, once in a thread, and returns its exports. */
export function loadBundle(bundle: string): unknown {
  const known = loadedBundles.get(bundle);
  if (known) return known.exports;
  const script = compile(bundle);
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, loaded.exports, createRequire(bundle), bundle, path.dirname(bundle));
  loadedBundles.set(bundle, { exports: loaded.exports, script });
  return loaded.exports;
}

/** The cache holds the functions that have run so far, and those that it held before. */
export function saveCache(bundle: string): void {
  const loaded = loadedBundles.get(bundle);
  if (!loaded) throw new Error(`${bundle} has not run, so there is nothing to cache.`);
  fs.writeFileSync(cacheOf(bundle), loaded.script.createCachedData());
}
