// Where Prettier looks for its options, and in which order.
import ignore from "ignore";
import picomatch from "picomatch";
import type { Options } from "prettier";
import { isJsonObject, type JsonObject } from "../../workspace/json";
import { childOf, folderOf, foldersUpFrom, nameOf, relativePath } from "../../workspace/paths";
import { dependencyOn, installedAt } from "../../workspace/siblings";
import type { Snapshot } from "../../workspace/snapshot";
import { oneOrMany, objectAt, stringsIn, type ConfigFiles } from "./config-files";
import { hasUnknownValue, layoutOptionsIn, type Formatter } from "./layout-options";

const scriptNames = ["js", "ts", "mjs", "mts", "cjs", "cts"].flatMap((ending) => [
  `.prettierrc.${ending}`,
  `prettier.config.${ending}`,
]);
const manifestNames = ["package.json", "package.yaml"];
const configNames = [
  ...manifestNames,
  ...["", ".json", ".yaml", ".yml", ".json5"].map((ending) => `.prettierrc${ending}`),
  ...scriptNames,
  ".prettierrc.toml",
];

function nearestConfig(snapshot: Snapshot, file: string, files: ConfigFiles): [string, unknown] | undefined {
  for (const folder of foldersUpFrom(folderOf(file))) {
    for (const name of configNames.filter((each) => snapshot.list(folder).has(each))) {
      const path = childOf(folder, name);
      const read = files.read(path);
      if (!manifestNames.includes(name)) return [path, read];
      if (isJsonObject(read) && read.prettier) return [path, read.prettier];
    }
  }
  return undefined;
}

/** For a pattern without a slash, the file's name stands for its path, in the exceptions too. */
function applies({ files, excludeFiles }: JsonObject, path: string): boolean {
  return stringsIn(files).some((pattern) => {
    const how = { dot: true, windows: false, ignore: stringsIn(excludeFiles) };
    return pattern !== "" && picomatch.isMatch(pattern.includes("/") ? path : nameOf(path), pattern, how);
  });
}

export function withOverrides(config: JsonObject, path: string): JsonObject {
  const overrides = oneOrMany(config.overrides)
    .filter(isJsonObject)
    .filter((override) => applies(override, path));
  return Object.assign({}, config, ...overrides.map((override) => objectAt(override, "options")));
}

/** Prettier reads the list in the folder where it is run, which may be any above the file. */
function isIgnored(snapshot: Snapshot, file: string): boolean {
  return foldersUpFrom(folderOf(file)).some((folder) => {
    const patterns =
      snapshot.list(folder).has(".prettierignore") && snapshot.readIfAble(childOf(folder, ".prettierignore"));
    return patterns && ignore({ allowRelativePaths: true }).add(patterns).ignores(relativePath(folder, file));
  });
}

/** What was otherwise by default in the project's own version. */
function olderDefaults(snapshot: Snapshot, folder: string, files: ConfigFiles): Options {
  const home = installedAt(snapshot, folder, "prettier");
  const manifest = home && files.read(childOf(home, "package.json"));
  const version = isJsonObject(manifest) ? manifest.version : dependencyOn(snapshot, folder, "prettier")?.range;
  const major = /^[\^~=]?(\d+)/.exec(String(version))?.[1];
  if (major === "1") return { trailingComma: "none", arrowParens: "avoid" };
  return major === "2" ? { trailingComma: "es5" } : {};
}

/** Undefined where the project has no Prettier, or keeps it from this file. */
export function prettierOf(
  snapshot: Snapshot,
  file: string,
  files: ConfigFiles,
  editorOptions: Options,
): Formatter | undefined {
  const folder = folderOf(file);
  const [path, named] = nearestConfig(snapshot, file, files) ?? [];
  const isThere = path ?? dependencyOn(snapshot, folder, "prettier") ?? installedAt(snapshot, folder, "prettier");
  if (!isThere || isIgnored(snapshot, file)) return undefined;
  const config = path && typeof named === "string" ? files.readNamed(named, path) : named;
  const written = path && isJsonObject(config) ? withOverrides(config, relativePath(folderOf(path), file)) : {};
  const isPartial = files.isPartial || hasUnknownValue(written);
  // What cannot be read may set any option, so the code tells more than a default does.
  const defaults = isPartial ? {} : olderDefaults(snapshot, folder, files);
  return {
    options: { ...defaults, ...editorOptions, ...layoutOptionsIn(written) },
    hasConfig: path !== undefined,
    isPartial,
  };
}
