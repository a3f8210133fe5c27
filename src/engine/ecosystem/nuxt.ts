// What Nuxt imports for a file that only names it. It goes by the folders, so it needs no generated `.nuxt`.
import { childOf, folderOf, isDeclarationFile, isInside, nameOf, relativePath, resolvePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { ConfigScript, type ConfigValue } from "./aliases/config-script";

/** The files that get the same auto-imports, and where those come from. */
export interface AutoImportScope {
  holds(file: string): boolean;
  /** Each export of these files can be named. A later one hides an earlier one's. */
  readonly modules: readonly string[];
  /** By the tag that a template writes, in Pascal case. */
  readonly components: ReadonlyMap<string, string>;
}

export const nuxtConfigName = /^nuxt\.config\.[cm]?[jt]s$/;

const stringsIn = (value: ConfigValue): string[] => [value].flat().filter((item) => typeof item === "string");
const wordsOf = (name: string): string[] =>
  name.split(/[-_./]|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).filter(Boolean);
export const asTag = (name: string): string =>
  wordsOf(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");

/** The folder of the application's own code, as seen from its config. */
export function sourceFolderOf(snapshot: Snapshot, home: string, valuesOf: (key: string) => ConfigValue[]): string {
  const hasApp = ["app.vue", "pages", "components"].some((name) => snapshot.list(childOf(home, "app")).has(name));
  return stringsIn(valuesOf("srcDir")[0])[0] ?? (hasApp ? "app" : ".");
}

/** `account/AccountCard.vue` is `AccountCard`, and `base/Button.vue` is `BaseButton`. */
function tagOf(path: string, isPrefixed: boolean): string {
  const parts = path
    .replace(/(?:\.(?:client|server|global|island))*\.\w+$/, "")
    .replace(/(?<=.)\/index$/i, "")
    .split("/");
  const own = wordsOf(parts.pop() ?? "");
  const prefix = isPrefixed ? parts.filter((part) => !/^(?:global|islands|\(.*\))$/.test(part)).flatMap(wordsOf) : [];
  const isRepeated = (_: string, from: number): boolean =>
    prefix.slice(from).every((word, index) => word.toLowerCase() === own[index]?.toLowerCase());
  const repeated = prefix.findIndex(isRepeated);
  return asTag([...prefix.slice(0, repeated < 0 ? undefined : repeated), ...own].join("-"));
}

/** The name under which a module's default export is imported. */
export function defaultNameOf(file: string): string {
  const tag = asTag(nameOf(file.replace(/(?:\/index)?\.\w+$/, "")));
  return tag.charAt(0).toLowerCase() + tag.slice(1);
}

interface Layer {
  readonly home: string;
  readonly source: string;
  readonly app: readonly string[];
  readonly server: readonly string[];
  readonly components: readonly (readonly [tag: string, file: string])[];
}

function layerOf(snapshot: Snapshot, config: string): Layer {
  const home = folderOf(config);
  const script = new ConfigScript(config, snapshot.readIfAble(config) ?? "", home);
  const source = resolvePath(
    home,
    sourceFolderOf(snapshot, home, (key) => script.valuesOf(key)),
  );
  const files = snapshot.sourceFiles.filter((file) => isInside(home, file) && !isDeclarationFile(file));
  const placed = (written: string): string =>
    resolvePath(/^[~@]{2}\//.test(written) ? home : source, written.replace(/^[~@]+\//, ""));
  const modulesAt = (written: string): string[] => {
    const path = placed(written).replace(/\/[^/]*\*.*/, "");
    const isDeep = /\*\*|\*\//.test(written);
    return files.filter(
      (file) => !file.endsWith(".vue") && (isDeep ? isInside(path, file) : [file, folderOf(file)].includes(path)),
    );
  };
  const listed = script
    .valuesOf("imports")
    .flatMap((value) => (value instanceof Map ? stringsIn(value.get("dirs")) : []));
  const isOn = !/\bautoImport:\s*false/.test(snapshot.readIfAble(config) ?? "");
  const isPrefixed = !/\bpathPrefix:\s*false/.test(snapshot.readIfAble(config) ?? "");
  const entries = script
    .valuesOf("components")
    .flatMap((value) => [value instanceof Map ? value.get("dirs") : value].flat());
  const folders = entries.flatMap((entry): [string, string][] =>
    stringsIn(entry instanceof Map ? entry.get("path") : entry).map((path) => [
      placed(path),
      entry instanceof Map ? (stringsIn(entry.get("prefix"))[0] ?? "") : "",
    ]),
  );
  const components = (folders.length > 0 ? folders : [[childOf(source, "components"), ""] as const]).flatMap(
    ([folder, prefix]) =>
      files
        .filter((file) => isInside(folder, file) && /\.(?:vue|[jt]sx)$/.test(file))
        .map((file) => [asTag(prefix) + tagOf(relativePath(folder, file), isPrefixed), file] as const),
  );
  return {
    home,
    source,
    app: isOn ? ["composables", "utils", "~~/shared/utils", ...listed].flatMap(modulesAt) : [],
    server: ["~~/server/utils/**", "~~/shared/utils"].flatMap(modulesAt),
    components,
  };
}

/** Those of inner applications come first. */
export function nuxtScopesOf(snapshot: Snapshot): AutoImportScope[] {
  const configs = snapshot.sourceFiles.filter(
    (file) => file.includes("/nuxt.config.") && nuxtConfigName.test(nameOf(file)),
  );
  const all = configs.map((config) => layerOf(snapshot, config)).sort((a, b) => b.home.length - a.home.length);
  const isLayerOf = (layer: Layer, app: Layer): boolean => folderOf(layer.home) === childOf(app.home, "layers");
  return all
    .filter((app) => !all.some((outer) => isLayerOf(app, outer)))
    .flatMap((app): AutoImportScope[] => {
      const layers = [...all.filter((layer) => isLayerOf(layer, app)), app];
      const isUnder = (file: string, folder: string): boolean =>
        layers.some(({ home }) => isInside(childOf(home, folder), file));
      const isBuildCode = (file: string): boolean => isUnder(file, "modules") || /\.config\.\w+$/.test(file);
      return [
        {
          holds: (file) => isUnder(file, "server"),
          modules: layers.flatMap(({ server }) => server),
          components: new Map(),
        },
        {
          holds: (file) => !isBuildCode(file) && layers.some(({ source }) => isInside(source, file)),
          modules: layers.flatMap((layer) => layer.app),
          components: new Map(layers.flatMap(({ components }) => components)),
        },
      ];
    });
}
