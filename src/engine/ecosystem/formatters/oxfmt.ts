// Oxfmt takes Prettier's options, from a file of its own or from the `fmt` of a Vite+ config.
import ignore from "ignore";
import type { Options } from "prettier";
import { isJsonObject } from "../../workspace/json";
import { childOf, folderOf, foldersUpFrom, nameOf, relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { objectAt, stringsIn, type ConfigFiles } from "./config-files";
import { importGroupsOf } from "./import-groups";
import { hasUnknownValue, layoutOptionsIn, type Formatter } from "./layout-options";
import { withOverrides } from "./prettier";

const ownName = /^(?:\.oxfmtrc\.jsonc?|oxfmt\.config\.[cm]?[jt]s)$/;
const viteName = /^vite\.config\.[cm]?[jt]s$/;

function nearestConfig(snapshot: Snapshot, file: string): string | undefined {
  const isConfig = (path: string): boolean =>
    ownName.test(nameOf(path)) || (viteName.test(nameOf(path)) && /\bfmt:/.test(snapshot.readIfAble(path) ?? ""));
  return foldersUpFrom(folderOf(file))
    .flatMap((folder) => [...snapshot.list(folder).keys()].map((name) => childOf(folder, name)))
    .find(isConfig);
}

/** Undefined where the project has no config for Oxfmt, or keeps it from this file. */
export function oxfmtOf(
  snapshot: Snapshot,
  file: string,
  files: ConfigFiles,
  editorOptions: Options,
): Formatter | undefined {
  const configFile = nearestConfig(snapshot, file);
  if (!configFile) return undefined;
  const isOwn = ownName.test(nameOf(configFile));
  const read = files.read(configFile);
  const config = isOwn ? read : objectAt(read, "fmt");
  const path = relativePath(folderOf(configFile), file);
  if (!isJsonObject(config) || ignore().add(stringsIn(config.ignorePatterns)).ignores(path)) return undefined;
  const written = withOverrides(config, path);
  // The rest of a Vite config is seldom literal, and says nothing of the layout.
  const isPartial = (isOwn ? files.isPartial : Object.keys(config).length === 0) || hasUnknownValue(written);
  const defaults = isPartial ? {} : { printWidth: 100 };
  return {
    options: { ...defaults, ...editorOptions, ...layoutOptionsIn(written) },
    hasConfig: true,
    isPartial,
    importGroups: importGroupsOf(written.sortImports ?? written.experimentalSortImports),
  };
}
