import { isBuiltin } from "node:module";
import picomatch from "picomatch";
import { ConfigFault, type KeyPath } from "./config-fault";
import { isJsonObject, isStringList, parseJsonObject, type JsonObject } from "./json";
import { folderOf, foldersUpFrom, isInside, relativePath, resolvePath } from "./paths";

export const settingsName = "seamwright.config.json";

export interface Layer {
  readonly name: string;
  /** Where its config lists it. */
  readonly keys: KeyPath;
  holds(file: string): boolean;
  /** In an isolated layer, the outermost folder or file around this one that a pattern matches. */
  readonly partOf?: (file: string) => string | undefined;
}

/** The only files that may import some packages. */
export interface PackageRule {
  /** A package's name, or a pattern such as `@aws-sdk/*`. */
  readonly pattern: string;
  readonly files: readonly string[];
  covers(specifier: string): boolean;
  allows(file: string): boolean;
}

/** One seamwright.config.json. Its patterns start at its folder. */
export interface Settings {
  readonly file: string;
  /** From the highest to the lowest. */
  readonly layers: readonly Layer[];
  readonly guardsInternal: boolean;
  /** The most specific first. */
  readonly packages: readonly PackageRule[];
  readonly baseline: string | undefined;
  /** Whether it says nothing at all. */
  readonly isEmpty: boolean;
  /** The parts that these concern are left out. */
  readonly faults: readonly ConfigFault[];
  ignores(file: string): boolean;
}

/** Compiles its patterns when it is first asked, since most commands ask only some of a config's. */
function globMatcherOf(globs: string[]): (path: string) => boolean {
  let matches: ((path: string) => boolean) | undefined;
  return (path) => (matches ??= picomatch(globs, { dot: true, windows: false }))(path);
}

/** A pattern that names a folder covers all below it, and one that starts with `!` takes files out. */
function matcherOf(folder: string, patterns: readonly string[]): (file: string) => boolean {
  const anyOf = (written: readonly string[]): ((path: string) => boolean) => {
    // Routers name folders such as `(shop)`, which a glob would take for a group.
    const globs = written.map((pattern) =>
      pattern
        .replaceAll("\\", "/")
        .replace(/^\.?\/|\/$/g, "")
        .replace(/(?<![@?*+!])\(([^()]*)\)/g, "\\($1\\)"),
    );
    const withContents = globs.flatMap((glob) => (glob === "" || glob === "." ? ["**"] : [glob, `${glob}/**`]));
    return globMatcherOf(withContents);
  };
  const isListed = anyOf(patterns.filter((pattern) => !pattern.startsWith("!")));
  const isTakenOut = anyOf(patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (file) => isListed(relativePath(folder, file)) && !isTakenOut(relativePath(folder, file));
}

function partFinderOf(folder: string, patterns: readonly string[]): (file: string) => string | undefined {
  const matches = matcherOf(
    folder,
    patterns.filter((pattern) => !pattern.startsWith("!")),
  );
  return (file) => foldersUpFrom(file).findLast((path) => path !== folder && isInside(folder, path) && matches(path));
}

/** `fs` and `node:fs` are one module. */
function packageMatcherOf(pattern: string): (specifier: string) => boolean {
  const plain = (name: string): string => name.replace(/^node:/, "");
  const matches = globMatcherOf([pattern, `${pattern}/**`]);
  const spellingsOf = (specifier: string): string[] =>
    isBuiltin(specifier) ? [plain(specifier), `node:${plain(specifier)}`] : [specifier];
  return (specifier) => !/^[./#]/.test(specifier) && spellingsOf(specifier).some((each) => matches(each));
}

function parseOrReport(file: string, text: string, faults: ConfigFault[]): JsonObject {
  try {
    return parseJsonObject(file, text);
  } catch (error) {
    if (!(error instanceof ConfigFault)) throw error;
    faults.push(error);
    return {};
  }
}

/** Its faults are all that the schema in media/ rejects, and two layers of one name. */
export function parseSettings(file: string, text: string): Settings {
  const faults: ConfigFault[] = [];
  const report = (keys: KeyPath, problem: string): undefined =>
    void faults.push(new ConfigFault(file, `${problem}.`, keys));
  const checkKeys = (object: JsonObject, above: KeyPath, known: readonly string[], where: string): void => {
    for (const key of Object.keys(object).filter((written) => !known.includes(written)))
      report([...above, key], `There is an unknown key "${key}"${where}. The keys are: ${known.join(", ")}`);
  };
  const matcherAt = (patterns: unknown, keys: KeyPath, what: string): Layer["holds"] | undefined => {
    if (isStringList(patterns) && !patterns.includes("")) return matcherOf(folderOf(file), patterns);
    return report(keys, `${what} must be a list of patterns, such as ["src/model/**"]`);
  };
  const layerOf = (layer: unknown, index: number): Layer | undefined => {
    const keys = ["layers", index];
    if (!isJsonObject(layer)) return report(keys, `Layer ${index + 1} must be an object with "name" and "files"`);
    checkKeys(layer, keys, ["name", "files", "isolated"], ` in layer ${index + 1}`);
    const { name, files, isolated = false } = layer;
    if (typeof name !== "string" || name === "") return report([...keys, "name"], `Layer ${index + 1} needs a "name"`);
    const holds = matcherAt(files, [...keys, "files"], `"files" of the layer "${name}"`);
    if (typeof isolated !== "boolean") report([...keys, "isolated"], `"isolated" must be true or false`);
    const partOf = isolated === true && isStringList(files) ? partFinderOf(folderOf(file), files) : undefined;
    return holds && { name, keys, holds, partOf };
  };
  const packageRuleOf = ([pattern, files]: [string, unknown]): PackageRule | undefined => {
    if (pattern === "") return report(["packages", pattern], `A key of "packages" must name a package`);
    const allows = matcherAt(files, ["packages", pattern], `The files for the package "${pattern}"`);
    return allows && isStringList(files) ? { pattern, files, allows, covers: packageMatcherOf(pattern) } : undefined;
  };

  const json = parseOrReport(file, text, faults);
  checkKeys(json, [], ["layers", "internal", "packages", "ignore", "baseline", "$schema"], "");
  const { layers: listed = [], internal = false, packages = {}, ignore = [], baseline } = json;
  if (!Array.isArray(listed)) report(["layers"], `"layers" must be a list, with the highest layer first`);
  if (typeof internal !== "boolean") report(["internal"], `"internal" must be true or false`);
  if (!isJsonObject(packages)) report(["packages"], `"packages" must be an object, such as { "pg": ["src/db.ts"] }`);
  const isBaselineNamed = typeof baseline === "string" && baseline !== "";
  if (baseline !== undefined && !isBaselineNamed) report(["baseline"], `"baseline" must be the path of a file`);
  const layers = Array.isArray(listed) ? listed.flatMap((layer, index) => layerOf(layer, index) ?? []) : [];
  const repeated = layers.find(({ name }, index) => layers.findIndex((other) => other.name === name) < index);
  if (repeated) report([...repeated.keys, "name"], `Two layers have the name "${repeated.name}"`);
  return {
    file,
    layers,
    guardsInternal: internal === true,
    packages: Object.entries(isJsonObject(packages) ? packages : {})
      .flatMap((entry) => packageRuleOf(entry) ?? [])
      .sort((one, other) => other.pattern.replaceAll("*", "").length - one.pattern.replaceAll("*", "").length),
    baseline: isBaselineNamed ? resolvePath(folderOf(file), baseline) : undefined,
    isEmpty: faults.length === 0 && Object.keys(json).every((key) => key === "$schema"),
    ignores: matcherAt(ignore, ["ignore"], `"ignore"`) ?? (() => false),
    faults,
  };
}
