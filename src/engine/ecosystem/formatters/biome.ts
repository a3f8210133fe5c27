// Biome's settings as the options with which Prettier gives the same layout.
import picomatch from "picomatch";
import type { Options } from "prettier";
import { isJsonObject, type JsonObject } from "../../workspace/json";
import { childOf, folderOf, foldersUpFrom, relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { oneOrMany, objectAt, stringsIn, type ConfigFiles } from "./config-files";
import { groupsByDistance } from "./import-groups";
import { layoutOptionsIn, type Formatter } from "./layout-options";

/** A config, with the path of the file in question as its patterns spell it. */
type Layer = readonly [config: JsonObject, path: string];

function nearestConfig(snapshot: Snapshot, from: string): string | undefined {
  return foldersUpFrom(from)
    .flatMap((folder) =>
      ["biome.json", "biome.jsonc"]
        .filter((name) => snapshot.list(folder).has(name))
        .map((name) => childOf(folder, name)),
    )
    .at(0);
}

/** Version 2 has `includes`, in which the last match decides. Version 1 has `include` and `ignore`, at any depth. */
function covers({ includes, include, ignore }: JsonObject, path: string): boolean {
  const matches = (glob: string): boolean =>
    glob !== "" && picomatch.isMatch(path, [glob, `${glob.replace(/\/$/, "")}/**`], { dot: true, windows: false });
  const matchesAnywhere = (glob: string): boolean => matches(`**/${glob.replace(/^\.\//, "")}`);
  const last = stringsIn(includes).findLast((glob) => matches(glob.replace(/^!+/, "")));
  const isIncluded = last ? !last.startsWith("!") : stringsIn(includes).every((glob) => glob.startsWith("!"));
  return (
    isIncluded && (!include || stringsIn(include).some(matchesAnywhere)) && !stringsIn(ignore).some(matchesAnywhere)
  );
}

/** A config after those that it extends. `//` names the one at the root of a monorepo. */
function layersOf(snapshot: Snapshot, configFile: string, file: string, files: ConfigFiles): Layer[] {
  const folder = folderOf(configFile);
  const path = relativePath(folder, file);
  const config = files.read(configFile);
  if (!isJsonObject(config)) return [];
  const bases = stringsIn(config.extends).flatMap((specifier): Layer[] => {
    const root = specifier === "//" && folderOf(folder) !== folder && nearestConfig(snapshot, folderOf(folder));
    if (root) return layersOf(snapshot, root, file, files);
    const base = files.readNamed(specifier, configFile);
    return isJsonObject(base) ? [[base, path]] : [];
  });
  return [...bases, [config, path]];
}

function asPrettier(settings: JsonObject): Options {
  const is = (name: string, value: string): boolean | undefined =>
    name in settings ? settings[name] === value : undefined;
  return layoutOptionsIn({
    useTabs: is("indentStyle", "tab"),
    tabWidth: settings.indentWidth ?? settings.indentSize,
    printWidth: settings.lineWidth,
    semi: is("semicolons", "always"),
    singleQuote: is("quoteStyle", "single"),
    jsxSingleQuote: is("jsxQuoteStyle", "single"),
    quoteProps: settings.quoteProperties,
    trailingComma: settings.trailingCommas ?? settings.trailingComma,
    arrowParens: is("arrowParentheses", "asNeeded") && "avoid",
    bracketSpacing: settings.bracketSpacing,
    bracketSameLine: settings.bracketSameLine,
    singleAttributePerLine: is("attributePosition", "multiline"),
    objectWrap: is("expand", "never") && "collapse",
    experimentalOperatorPosition: is("operatorLinebreak", "before") && "start",
  });
}

/** Version 2 does unless it is told otherwise. Version 1 has another order, which the code shows well enough. */
function sortsByDistance(config: JsonObject): boolean {
  const assist = objectAt(config, "assist");
  const setting = objectAt(assist.actions, "source").organizeImports ?? "on";
  const isOld = "organizeImports" in config || /\/1\.\d/.test(String(config.$schema));
  return !isOld && assist.enabled !== false && setting === "on";
}

/** Undefined where the project has no Biome, or does not format this file with it. */
export function biomeOf(
  snapshot: Snapshot,
  file: string,
  files: ConfigFiles,
  editorOptions: Options,
): Formatter | undefined {
  const configFile = nearestConfig(snapshot, folderOf(file));
  if (!configFile) return undefined;
  const layers = layersOf(snapshot, configFile, file, files);
  if (
    !layers.every(
      ([config, path]) => covers(objectAt(config, "files"), path) && covers(objectAt(config, "formatter"), path),
    )
  )
    return undefined;
  const overrides = layers.flatMap(([config, path]) =>
    oneOrMany(config.overrides)
      .filter(isJsonObject)
      .filter((override) => covers(override, path)),
  );
  const general = (config: JsonObject): JsonObject => objectAt(config, "formatter");
  const forScripts = (config: JsonObject): JsonObject => objectAt(config.javascript, "formatter");
  const configs = layers.map(([config]) => config);
  const settings: JsonObject = Object.assign(
    {},
    ...configs.map(general),
    ...configs.map(forScripts),
    ...overrides.flatMap((override) => [general(override), forScripts(override)]),
  );
  if (settings.enabled === false) return undefined;
  const options = { useTabs: true, ...(settings.useEditorconfig === true && editorOptions), ...asPrettier(settings) };
  const importGroups = [...configs, ...overrides].every(sortsByDistance) ? groupsByDistance : undefined;
  return { options, hasConfig: true, isPartial: files.isPartial, importGroups };
}
