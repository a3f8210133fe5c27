import picomatch from "picomatch";
import { cached } from "../../workspace/cached";
import { isInside, relativePath } from "../../workspace/paths";
import type { Package, Snapshot } from "../../workspace/snapshot";

const codeEnding = /\.[cm]?[jt]sx?$/;
const stem = (path: string): string => path.replace(codeEnding, "");

/** The source files that one pattern of `sideEffects` means. */
function filesListed(pattern: string, paths: readonly string[]): string[] {
  const matching = (glob: string): string[] => {
    const matches = picomatch([glob, stem(glob), `${glob}/**`], { dot: true, windows: false });
    return paths.filter((path) => [path, stem(path), `${stem(path)}.js`].some((form) => matches(form)));
  };
  const parts = pattern.split("/").filter((part) => part !== "." && part !== "");
  // A pattern often names what is built, such as `dist/esm/polyfill.js`. Its first folders then say nothing of the source.
  const globs = parts.map((_, index) => ["**", ...parts.slice(index)].join("/"));
  return globs.map(matching).find((found) => found.length > 0) ?? [];
}

const listings = new WeakMap<Snapshot, Map<string, ReadonlySet<string>>>();

function listedIn(snapshot: Snapshot, { folder }: Package, patterns: readonly unknown[]): ReadonlySet<string> {
  const known = cached(listings, snapshot, () => new Map());
  return cached(known, folder, () => {
    const paths = snapshot.sourceFiles
      .filter((file) => isInside(folder, file))
      .map((file) => relativePath(folder, file));
    return new Set(patterns.flatMap((pattern) => (typeof pattern === "string" ? filesListed(pattern, paths) : paths)));
  });
}

/** Whether package.json has `"sideEffects": false`, or a list of the files with effects that leaves this one out. */
export function isDeclaredPure(snapshot: Snapshot, file: string): boolean {
  const owner = snapshot.packageOf(file);
  const declared = owner?.manifest.sideEffects;
  if (!owner || !Array.isArray(declared)) return declared === false;
  return !listedIn(snapshot, owner, declared).has(relativePath(owner.folder, file));
}
