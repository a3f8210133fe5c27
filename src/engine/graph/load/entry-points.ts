import { isJsonObject } from "../../workspace/json";
import { relativePath, resolvePath } from "../../workspace/paths";
import type { Package, Snapshot } from "../../workspace/snapshot";
import { cycleGroups } from "../exact-cycles";
import { importersOf, importsOf } from "../imports";

const entryFields = ["main", "module", "browser", "source", "types", "bin", "exports"];
const endings = ["", ".ts", ".tsx", ".js", "/index.ts", "/index.js"];

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return Array.isArray(value) || isJsonObject(value) ? Object.values(value).flatMap(stringsIn) : [];
}

/** The paths in a package.json, as written. `*` stands for any text. */
function pathsNamedBy({ manifest }: Package): string[] {
  const inScripts = stringsIn(manifest.scripts).flatMap((script) => script.match(/[\w./-]+\.[cm]?[jt]sx?\b/g) ?? []);
  return [...entryFields.flatMap((field) => stringsIn(manifest[field])), ...inScripts];
}

/** Whether the nearest package.json names the file, or what it is built to. */
export function isNamedByPackage(snapshot: Snapshot, file: string): boolean {
  const owner = snapshot.packageOf(file);
  if (!owner) return false;
  const stem = (path: string): string => path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
  return pathsNamedBy(owner).some((written) => {
    // The folder that a pattern's files are built to shows only when it is filled in.
    const stars = written.includes("*") ? tailsOf(stem(file)) : [""];
    return stars.some((star) => {
      const path = resolvePath(owner.folder, written.replaceAll("*", star));
      return endings.some((ending) => stem(snapshot.sourceOfOutput(path + ending) ?? path + ending) === stem(file));
    });
  });
}

function tailsOf(path: string): string[] {
  const parts = path.split("/");
  return parts.map((_, index) => parts.slice(index).join("/"));
}

/** Where a package starts by custom, though its package.json may name only what a bundler makes of that file. */
function isDefaultEntry(snapshot: Snapshot, file: string): boolean {
  return /^(?:src\/)?index\.\w+$/.test(relativePath(snapshot.packageOf(file)?.folder ?? snapshot.root, file));
}

/** Whether loading can start at a file: package.json names it, no other file imports it, or `import()` does. */
export function isEntryPoint(snapshot: Snapshot, file: string): boolean {
  const importers = importersOf(snapshot, file).filter((importer) => importer !== file);
  const loadsOnDemand = (importer: string): boolean =>
    importsOf(snapshot, importer).some(({ target, kind }) => target === file && kind === "dynamic");
  const isOnlyInItsCycle = (): boolean =>
    cycleGroups(snapshot).some((group) => [file, ...importers].every((one) => group.includes(one)));
  if (isDefaultEntry(snapshot, file) && isOnlyInItsCycle()) return true;
  return importers.length === 0 || importers.some(loadsOnDemand) || isNamedByPackage(snapshot, file);
}

/** These files, and all that can load one of them. It goes by imports as written, so it may hold too many. */
export function filesReaching(snapshot: Snapshot, files: Iterable<string>): Set<string> {
  const reaching = new Set(files);
  for (const file of reaching) for (const importer of importersOf(snapshot, file)) reaching.add(importer);
  return reaching;
}
