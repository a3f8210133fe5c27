import { isTestPath } from "../../ecosystem/test-runners";
import { isLoadedByFramework } from "../../modules/framework-calls";
import { cached } from "../../workspace/cached";
import { isJsonObject } from "../../workspace/json";
import { isDeclarationFile, nameOf, relativePath, resolvePath } from "../../workspace/paths";
import type { Package, Snapshot } from "../../workspace/snapshot";
import { cycleGroupOf } from "../exact-cycles";
import { importsOf } from "../imports";
import { loadedImports } from "../loaded-imports";
import { sketchOf } from "../sketch/sketch";
import { hasLoadEffects } from "./effects";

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

/** A pattern of declaration files offers the types of every file, and the code of none. */
const offersOnlyTypes = (written: string): boolean => written.includes("*") && isDeclarationFile(written);

/** Whether the nearest package.json names the file, or what it is built to. */
export function isNamedByPackage(snapshot: Snapshot, file: string, purpose: "any" | "loading" = "any"): boolean {
  const owner = snapshot.packageOf(file);
  if (!owner) return false;
  const stem = (path: string): string => path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
  const name = stem(nameOf(file));
  return pathsNamedBy(owner).some((written) => {
    if (purpose === "loading" && offersOnlyTypes(written)) return false;
    // The folder that a pattern's files are built to shows only when it is filled in.
    const stars = written.includes("*") ? tailsOf(stem(file)) : [""];
    return stars.some((star) => {
      const path = resolvePath(owner.folder, written.replaceAll("*", star));
      // A build keeps a file's name, and that is quicker to compare.
      const outputs = endings.map((ending) => path + ending).filter((output) => stem(nameOf(output)) === name);
      return outputs.some((output) => stem(snapshot.sourceOfOutput(output) ?? output) === stem(file));
    });
  });
}

function tailsOf(path: string): string[] {
  const parts = path.split("/");
  return parts.map((_, index) => parts.slice(index).join("/"));
}

/** Where a package starts by custom, though its package.json may name only what a bundler makes of that file. */
function isDefaultEntry(snapshot: Snapshot, file: string): boolean {
  return /^(?:src\/)?(?:index|main)\.\w+$/.test(relativePath(snapshot.packageOf(file)?.folder ?? snapshot.root, file));
}

const targetsByFile = new WeakMap<Snapshot, Map<string, Map<string | undefined, boolean>>>();

/** The files that a file imports, each with whether it does so on demand. A barrel is asked once for each of its files. */
function targetsOf(snapshot: Snapshot, importer: string): ReadonlyMap<string | undefined, boolean> {
  const known = cached(targetsByFile, snapshot, () => new Map());
  return cached(known, importer, () => {
    const targets = new Map<string | undefined, boolean>();
    for (const { target, kind } of importsOf(snapshot, importer))
      targets.set(target, kind === "dynamic" || targets.get(target) === true);
    return targets;
  });
}

/** Tests do not count, unless the file is one. */
function importersThatCount(snapshot: Snapshot, file: string): string[] {
  const isTest = (path: string): boolean => isTestPath(relativePath(snapshot.root, path));
  return sketchOf(snapshot)
    .possibleImportersOf(file)
    .filter((importer) => importer !== file && (isTest(file) || !isTest(importer)))
    .filter((importer) => targetsOf(snapshot, importer).has(file));
}

/** Whether package.json, a framework or custom makes a file an entry point, though others import it. */
export function isNamedEntry(snapshot: Snapshot, file: string): boolean {
  if (isLoadedByFramework(snapshot, file) || isNamedByPackage(snapshot, file, "loading")) return true;
  const group = isDefaultEntry(snapshot, file) ? cycleGroupOf(snapshot, file) : undefined;
  return group !== undefined && importersThatCount(snapshot, file).every((importer) => group.includes(importer));
}

/** Whether a program or a test can start at a file: it is named as an entry point, or only tests import it. */
export function startsProgram(snapshot: Snapshot, file: string): boolean {
  const importers = importersThatCount(snapshot, file);
  if (importers.length === 0) return true;
  // A program is one all the same where other files take types from it.
  const runsIt = (importer: string): boolean =>
    targetsOf(snapshot, importer).get(file) || loadedImports(snapshot, importer).some(({ target }) => target === file);
  return (!importers.some(runsIt) && hasLoadEffects(snapshot, file)) || isNamedEntry(snapshot, file);
}

/** Whether loading can start at a file: a program does, or `import()` names it. */
export function isEntryPoint(snapshot: Snapshot, file: string): boolean {
  const isOnDemand = importersThatCount(snapshot, file).some((importer) => targetsOf(snapshot, importer).get(file));
  return isOnDemand || startsProgram(snapshot, file);
}

/** These files, and all that can load one of them. It goes by a glance at their text, so it may hold too many. */
export function filesReaching(snapshot: Snapshot, files: Iterable<string>): Set<string> {
  const sketch = sketchOf(snapshot);
  const reaching = new Set(files);
  for (const file of reaching) for (const importer of sketch.possibleImportersOf(file)) reaching.add(importer);
  return reaching;
}
