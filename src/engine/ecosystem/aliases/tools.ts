// How Vite, Vitest, webpack, Jest, SvelteKit and Nuxt give folders other names.
import { childOf, folderOf, isAbsolute, isRelative, nameOf, resolvePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { nuxtConfigName, sourceFolderOf } from "../nuxt";
import { ConfigScript, patternOf, type ConfigValue } from "./config-script";

export interface ToolAlias {
  /** What a specifier becomes, the best first: absolute paths, or other specifiers. Undefined where it does not match. */
  readonly rewrite: (specifier: string) => readonly string[] | undefined;
  /** For an alias of a folder or a file: its name, and the absolute path that it stands for. */
  readonly plain?: readonly [name: string, path: string];
}

interface Config {
  readonly snapshot: Snapshot;
  readonly home: string;
  readonly valuesOf: (key: string) => ConfigValue[];
}

interface Tool {
  readonly configName: RegExp;
  /** Its aliases hold only while tests run, and often put a fake in the place of a module. */
  readonly isForTests?: boolean;
  readonly aliasesIn: (config: Config) => ToolAlias[];
}

const listOf = (value: ConfigValue): readonly ConfigValue[] => (Array.isArray(value) ? value : [value]);
const stringsIn = (value: ConfigValue): string[] => listOf(value).filter((item) => typeof item === "string");

/** From an object, or from a list of objects that hold a name and a target under these two keys. */
function entriesOf(value: ConfigValue, nameKey = "", targetKey = ""): [ConfigValue, ConfigValue][] {
  if (value instanceof Map) return [...value];
  return listOf(value).flatMap((item) => (item instanceof Map ? [[item.get(nameKey), item.get(targetKey)]] : []));
}

/** It matches the name itself, and what lies below it. */
function prefixAlias(written: string, places: readonly string[]): ToolAlias {
  const name = written.replace(/\/\*?$/, "");
  const targets = places.map((place) => place.replace(/\/\*?$/, ""));
  const [first = ""] = targets;
  return {
    rewrite: (specifier) =>
      specifier === name || specifier.startsWith(`${name}/`)
        ? targets.map((target) => target + specifier.slice(name.length))
        : undefined,
    plain: isAbsolute(first) ? [name, first] : undefined,
  };
}

function viteAliases({ snapshot, home, valuesOf }: Config): ToolAlias[] {
  const root = resolvePath(home, stringsIn(valuesOf("root"))[0] ?? ".");
  // Vite looks for `/src` in its root first. Vitest's users write `./src` for the same.
  const placed = (target: string): string => {
    const isFromRoot = target.startsWith("/") && snapshot.list(root).has(target.split("/")[1] ?? "");
    return isRelative(target) || (isFromRoot && !target.startsWith(snapshot.root)) ? childOf(root, target) : target;
  };
  const entries = valuesOf("alias").flatMap((value) => entriesOf(value, "find", "replacement"));
  return entries.flatMap(([find, target]): ToolAlias | [] => {
    const places = stringsIn(target).map(placed);
    if (typeof find === "string") return prefixAlias(find, places);
    if (!(find instanceof RegExp)) return [];
    return { rewrite: (name) => (find.test(name) ? places.map((place) => name.replace(find, place)) : undefined) };
  });
}

function webpackAliases({ valuesOf }: Config): ToolAlias[] {
  const entries = valuesOf("alias").flatMap((value) => entriesOf(value, "name", "alias"));
  return entries.flatMap(([name, target]): ToolAlias | [] => {
    if (typeof name !== "string") return [];
    const places = stringsIn(target);
    if (!name.endsWith("$")) return prefixAlias(name, places);
    return { rewrite: (specifier) => (specifier === name.slice(0, -1) ? places : undefined) };
  });
}

function jestAliases({ home, valuesOf }: Config): ToolAlias[] {
  const root = resolvePath(home, stringsIn(valuesOf("rootDir"))[0] ?? ".");
  const entries = valuesOf("moduleNameMapper").flatMap((value) => entriesOf(value));
  return entries.flatMap(([source, target]): ToolAlias | [] => {
    const pattern = typeof source === "string" ? patternOf(source) : undefined;
    // One file for every stylesheet or image is a stub, and no other name for them.
    if (!pattern || /^(?:\^?\.[*+])?\\\./.test(pattern.source)) return [];
    const filled = (place: string, match: RegExpExecArray): string =>
      place
        .replace(/\$(\d+)/g, (_, group: string) => match[Number(group)] ?? "")
        .replace(/^<rootDir>\/?/, () => `${root}/`);
    const rewrite = (specifier: string): string[] | undefined => {
      const match = pattern.exec(specifier);
      return match ? stringsIn(target).map((place) => filled(place, match)) : undefined;
    };
    return { rewrite };
  });
}

/** A framework writes these into a generated tsconfig, which a fresh checkout lacks. */
function frameworkAliases({ home, valuesOf }: Config, builtIn: Record<string, string>): ToolAlias[] {
  const entries = [...valuesOf("alias").flatMap((value) => entriesOf(value)), ...Object.entries(builtIn)];
  const placed = (target: ConfigValue): string[] => stringsIn(target).map((place) => resolvePath(home, place));
  return entries.flatMap(([name, target]) => (typeof name === "string" ? prefixAlias(name, placed(target)) : []));
}

function svelteAliases(config: Config): ToolAlias[] {
  return frameworkAliases(config, { $lib: stringsIn(config.valuesOf("lib"))[0] ?? "src/lib" });
}

function nuxtAliases(config: Config): ToolAlias[] {
  const { snapshot, home, valuesOf } = config;
  const source = sourceFolderOf(snapshot, home, valuesOf);
  return frameworkAliases(config, { "~": source, "@": source, "~~": ".", "@@": ".", "#shared": "shared" });
}

/** Those that build the product go first. */
const tools: readonly Tool[] = [
  { configName: /^vite\.(?:.+\.)?config\.(?:.+\.)?[cm]?[jt]s$/, aliasesIn: viteAliases },
  { configName: /^webpack\.(?:.+\.)?[cm]?[jt]s$/, aliasesIn: webpackAliases },
  { configName: /^svelte\.config\.[cm]?[jt]s$/, aliasesIn: svelteAliases },
  { configName: nuxtConfigName, aliasesIn: nuxtAliases },
  { configName: /^vitest\.(?:.+\.)?[cm]?[jt]s$/, aliasesIn: viteAliases, isForTests: true },
  {
    configName: /^(?:jest\.(?:.+\.)?config\.(?:.+\.)?(?:[cm]?[jt]s|json)|package\.json)$/,
    aliasesIn: jestAliases,
    isForTests: true,
  },
];

const isConfigName = (name: string): boolean => tools.some(({ configName }) => configName.test(name));

/** Where webpack's configs are kept when they are not beside package.json. */
const configFolders = ["config", "build", "webpack"];

function textOf(snapshot: Snapshot, file: string): string {
  if (nameOf(file) !== "package.json") return snapshot.readIfAble(file) ?? "";
  return JSON.stringify(snapshot.packageOf(file)?.manifest.jest ?? {});
}

/** The aliases that the configs in a folder set. */
export function aliasesSetIn(snapshot: Snapshot, home: string): { forProduct: ToolAlias[]; forTests: ToolAlias[] } {
  const filesIn = (folder: string): string[] =>
    [...snapshot.list(folder).keys()].filter(isConfigName).map((name) => childOf(folder, name));
  const apart = snapshot.list(home).has("package.json") ? configFolders.map((name) => childOf(home, name)) : [];
  const files = [home, ...apart]
    .flatMap(filesIn)
    .filter((file) => folderOf(file) === home || /\/webpack\.[^/]+$/.test(file));
  const aliasesOf = ({ configName, aliasesIn }: Tool): ToolAlias[] =>
    files
      .filter((file) => configName.test(nameOf(file)))
      .flatMap((file) => {
        const script = new ConfigScript(file, textOf(snapshot, file), home);
        return aliasesIn({ snapshot, home, valuesOf: (key) => script.valuesOf(key) });
      });
  return {
    forProduct: tools.filter(({ isForTests }) => !isForTests).flatMap(aliasesOf),
    forTests: tools.filter(({ isForTests }) => isForTests).flatMap(aliasesOf),
  };
}
