// Configs are read here, without the compiler, so that `cycles` starts fast. get-tsconfig would save about 1 ms a config,
// but it reads only the disk, stops at a base that is not installed yet, and takes broken JSON without a word.
import { ConfigFault, type KeyPath } from "./config-fault";
import type { FilePatterns } from "./file-set";
import type { FileTree } from "./file-tree";
import { isJsonObject, isStringList, parseJsonObject, type JsonObject } from "./json";
import { isIgnoredByGit } from "./outputs";
import { exportTargets, howToInstall, splitPackageSpecifier } from "./packages";
import { childOf, folderOf, foldersUpFrom, nameOf, relativePath, resolvePath } from "./paths";
import { defaultsOf, typeScriptIn, type TypeScript } from "./typescript-versions";

/** It keeps its identity from one snapshot to the next until what it says changes, so it can key a `WeakMap`. */
export interface ProjectConfig {
  /** Undefined for a default config, which holds files that no config names. */
  readonly file: string | undefined;
  readonly folder: string;
  /** The config files of the projects that it refers to. */
  readonly references: readonly string[];
  /** As JSON, after `extends` and with its TypeScript's defaults. Paths are absolute; those of `paths` start at `pathsBase`. */
  readonly compilerOptions: JsonObject;
  /** The folder of the config that sets `paths`. `baseUrl` goes before it. */
  readonly pathsBase: string | undefined;
  readonly typescript: TypeScript | undefined;
}

export interface ConfigFile {
  readonly config: ProjectConfig & { readonly file: string };
  readonly patterns: FilePatterns;
  /** Every config that it extends, directly or not. */
  readonly bases: readonly string[];
  readonly namesFiles: boolean;
  /** The configs that it extends or refers to, and that are not installed or generated yet. It was read without them. */
  readonly absentBases: readonly ConfigFault[];
}

type FileLists = Partial<Record<"files" | "include" | "exclude", readonly string[]>>;

interface Inherited extends FileLists {
  options: Record<string, unknown>;
  pathsBase?: string;
  bases: string[];
  absentBases: ConfigFault[];
}

/** The folders of the workspace's own packages by their names, for where no `node_modules` links to them. */
export type PackageFolders = ReadonlyMap<string, string>;

/** The folders that frameworks generate, each with the command that does so. */
const generators = new Map([
  [".svelte-kit", "svelte-kit sync"],
  [".nuxt", "nuxt prepare"],
  [".astro", "astro sync"],
  [".wxt", "wxt prepare"],
]);

const pathOptions = ["baseUrl", "rootDir", "outDir", "outFile", "declarationDir", "tsBuildInfoFile"];
const pathListOptions = ["rootDirs", "typeRoots"];
const switches = ["allowJs", "verbatimModuleSyntax", "isolatedModules", "emitDecoratorMetadata"];
const jsconfigOptions = { allowJs: true, skipLibCheck: true, noEmit: true };

function wrongType(file: string, keys: KeyPath, expected: string): ConfigFault {
  return new ConfigFault(file, `"${keys.at(-1)}" must be ${expected}.`, keys);
}

/** `above` leads from the file's top to `json`. */
function stringsAt(file: string, json: JsonObject, key: string, above: KeyPath = []): readonly string[] | undefined {
  const value = json[key] ?? undefined;
  if (value === undefined || isStringList(value)) return value;
  throw wrongType(file, [...above, key], "a list of strings");
}

function candidatesInPackages(tree: FileTree, folder: string, specifier: string, packages: PackageFolders): string[] {
  const { name, subpath } = splitPackageSpecifier(specifier);
  const installed = foldersUpFrom(folder).map((above) => childOf(above, `node_modules/${name}`));
  const home = installed.find((candidate) => tree.isFolder(candidate)) ?? packages.get(name);
  if (!home) return [];
  const manifestFile = childOf(home, "package.json");
  const manifest = parseJsonObject(manifestFile, tree.read(manifestFile) ?? "");
  const named = subpath === "." && typeof manifest.tsconfig === "string" ? [manifest.tsconfig] : [];
  const exported = exportTargets(manifest.exports, subpath, ["node", "require", "types"]);
  const plain = [subpath, `${subpath}.json`, `${subpath}/tsconfig.json`];
  return [...exported, ...named, ...plain]
    .map((path) => resolvePath(home, path))
    .filter((path) => path.endsWith(".json"));
}

/** What to do where a fresh checkout lacks this base as a matter of course. Undefined where its path is just wrong. */
function remedyFor(tree: FileTree, file: string, specifier: string, isPath: boolean): string | undefined {
  const folders = specifier.split(/[\\/]/).slice(0, -1);
  if (!isPath || folders.includes("node_modules")) return howToInstall((folder) => tree.list(folder), folderOf(file));
  const hidden = folders.find((name) => /^\.[^.]/.test(name));
  const command = hidden && generators.get(hidden);
  if (command) return `Run \`${command}\` first.`;
  const generated = hidden ?? (isIgnoredByGit(tree, resolvePath(folderOf(file), specifier)) ? "it" : undefined);
  return generated && `Have ${generated} generated first.`;
}

/** Returns the fault for a base that is not there yet, and throws it for one that never will be. */
function findBase(tree: FileTree, file: string, specifier: string, packages: PackageFolders): string | ConfigFault {
  const path = resolvePath(folderOf(file), specifier);
  const isPath = /^(?:\.\.?(?:[\\/]|$)|[\\/]|[a-z]:)/i.test(specifier);
  const candidates = isPath
    ? [path, `${path}.json`, childOf(path, "tsconfig.json")]
    : candidatesInPackages(tree, folderOf(file), specifier, packages);
  const found = candidates.find((candidate) => tree.isFile(candidate));
  if (found) return tree.disk.realPath(found);
  const remedy = remedyFor(tree, file, specifier, isPath);
  const problem = `This extends "${specifier}", which was not found.`;
  if (remedy) return new ConfigFault(file, `${problem} ${remedy}`, ["extends"]);
  throw new ConfigFault(file, problem, ["extends"]);
}

function ownOptions(file: string, json: JsonObject, absolute: (path: string) => string): Record<string, unknown> {
  const written = json.compilerOptions ?? {};
  if (!isJsonObject(written)) throw wrongType(file, ["compilerOptions"], "an object");
  const options = { ...written };
  for (const key of pathOptions) {
    const value = written[key];
    if (typeof value === "string") options[key] = absolute(value);
    else if (value !== undefined && value !== null) throw wrongType(file, ["compilerOptions", key], "a string");
  }
  for (const key of pathListOptions) {
    const paths = stringsAt(file, written, key, ["compilerOptions"]);
    if (paths) options[key] = paths.map(absolute);
  }
  for (const key of switches) {
    if (typeof (written[key] ?? false) !== "boolean") throw wrongType(file, ["compilerOptions", key], "true or false");
  }
  const { paths } = written;
  if (paths === undefined || paths === null) return options;
  if (!isJsonObject(paths)) throw wrongType(file, ["compilerOptions", "paths"], "an object");
  const expanded = (target: string): string => (target.startsWith("${configDir}") ? absolute(target) : target);
  options.paths = Object.fromEntries(
    Object.keys(paths).map((alias) => [
      alias,
      (stringsAt(file, paths, alias, ["compilerOptions", "paths"]) ?? []).map(expanded),
    ]),
  );
  return options;
}

/** `chain` leads from the project's own config to `file`. */
function inherit(
  tree: FileTree,
  file: string,
  json: JsonObject,
  chain: readonly string[],
  packages: PackageFolders,
): Inherited {
  const projectFolder = folderOf(chain[0] ?? file);
  const absolute = (path: string): string =>
    resolvePath(
      folderOf(file),
      path.replace(/^\$\{configDir\}/, () => projectFolder),
    );
  const parents = typeof json.extends === "string" ? [json.extends] : (stringsAt(file, json, "extends") ?? []);
  let result: Inherited = { options: {}, bases: [], absentBases: [] };
  for (const specifier of parents) {
    const base = findBase(tree, file, specifier, packages);
    if (base instanceof ConfigFault) {
      result.absentBases.push(base);
      continue;
    }
    if (chain.includes(base)) {
      const loop = [...chain, base].map((config) => relativePath(folderOf(file), config)).join(" → ");
      throw new ConfigFault(file, `These configs extend each other in a loop: ${loop}`, ["extends"]);
    }
    const parent = inherit(tree, base, parseJsonObject(base, tree.read(base) ?? ""), [...chain, base], packages);
    const absentBases = [...result.absentBases, ...parent.absentBases];
    const bases = [...result.bases, base, ...parent.bases];
    result = { ...result, ...parent, options: { ...result.options, ...parent.options }, bases, absentBases };
  }
  const options = ownOptions(file, json, absolute);
  Object.assign(result.options, options);
  if (options.paths) result.pathsBase = folderOf(file);
  for (const key of ["files", "include", "exclude"] as const) {
    const paths = stringsAt(file, json, key);
    if (paths) result[key] = paths.map(absolute);
  }
  return result;
}

/** A project that is not generated yet gives its fault. */
function referencesOf(tree: FileTree, file: string, json: JsonObject): (string | ConfigFault)[] {
  const references = json.references ?? [];
  const misshapen = (): ConfigFault => wrongType(file, ["references"], `a list such as [{ "path": "../core" }]`);
  if (!Array.isArray(references)) throw misshapen();
  return references.map((reference: unknown, index) => {
    if (!isJsonObject(reference) || typeof reference.path !== "string") throw misshapen();
    const path = resolvePath(folderOf(file), reference.path);
    const target = path.endsWith(".json") ? path : childOf(path, "tsconfig.json");
    if (tree.isFile(target)) return tree.disk.realPath(target);
    const problem = `This refers to the project "${reference.path}", but there is no ${relativePath(folderOf(file), target)}.`;
    const remedy = remedyFor(tree, file, relativePath(folderOf(file), target), true);
    if (remedy) return new ConfigFault(file, `${problem} ${remedy}`, ["references", index]);
    throw new ConfigFault(file, problem, ["references", index]);
  });
}

/** Reads a tsconfig or jsconfig as the compiler would. Throws a `ConfigFault` for a broken one. */
export function readConfigFile(tree: FileTree, file: string, packages: PackageFolders): ConfigFile {
  const json = parseJsonObject(file, tree.read(file) ?? "");
  const { options, pathsBase, bases, absentBases, files, include, exclude } = inherit(
    tree,
    file,
    json,
    [file],
    packages,
  );
  const merged = { ...(nameOf(file) === "jsconfig.json" && jsconfigOptions), ...options };
  // `null` takes back what a base has set.
  const written: JsonObject = Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
  const folder = folderOf(file);
  const typescript = typeScriptIn(tree, folder);
  // An absent base may set any option, and a jsconfig that checks nothing is for an editor's own TypeScript.
  const takesDefaults = absentBases.length === 0 && (nameOf(file) !== "jsconfig.json" || written.checkJs === true);
  const compilerOptions: JsonObject = { ...(takesDefaults && defaultsOf(typescript, written)), ...written };
  const referred = referencesOf(tree, file, json);
  const references = referred.filter((reference) => typeof reference === "string");
  return {
    config: { file, folder, references, compilerOptions, pathsBase: written.paths ? pathsBase : undefined, typescript },
    patterns: {
      files: (files ?? []).map((listed) => tree.disk.realPath(listed)),
      include: (include ?? (files ? [] : [childOf(folder, "**/*")])).map((path) => tree.disk.realPath(path)),
      exclude: exclude ?? outputFoldersOf(compilerOptions),
      allowsJavaScript: (compilerOptions.allowJs ?? compilerOptions.checkJs) === true,
    },
    bases,
    absentBases: [...absentBases, ...referred.filter((reference) => reference instanceof ConfigFault).slice(0, 1)],
    namesFiles: "files" in json || "include" in json,
  };
}

export function outputFoldersOf(compilerOptions: JsonObject): string[] {
  return [compilerOptions.outDir, compilerOptions.declarationDir].filter((folder) => typeof folder === "string");
}
