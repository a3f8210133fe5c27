import picomatch from "picomatch";
import { InputError } from "./input-error";
import { isJsonObject, isStringList, parseJsonObject, type JsonObject } from "./json";
import { folderOf, relativePath, resolvePath } from "./paths";

export const settingsName = "seamwright.config.json";

export interface Layer {
  readonly name: string;
  holds(file: string): boolean;
}

/** One seamwright.config.json. Its patterns start at its folder. */
export interface Settings {
  readonly file: string;
  /** From the highest to the lowest. */
  readonly layers: readonly Layer[];
  readonly guardsInternal: boolean;
  readonly baseline: string | undefined;
  ignores(file: string): boolean;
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
    return picomatch(withContents, { dot: true, windows: false });
  };
  const isListed = anyOf(patterns.filter((pattern) => !pattern.startsWith("!")));
  const isTakenOut = anyOf(patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (file) => isListed(relativePath(folder, file)) && !isTakenOut(relativePath(folder, file));
}

/** Throws an `InputError` for anything that the schema in media/ rejects, and for two layers of one name. */
export function parseSettings(file: string, text: string): Settings {
  const problem = (message: string): InputError => new InputError(`${file}: ${message}.`);
  const checkKeys = (object: JsonObject, known: readonly string[], where: string): void => {
    const unknown = Object.keys(object).find((key) => !known.includes(key));
    if (unknown !== undefined) throw problem(`unknown key "${unknown}"${where}. The keys are: ${known.join(", ")}`);
  };
  const matcherAt = (patterns: unknown, what: string): ((file: string) => boolean) => {
    if (isStringList(patterns) && !patterns.includes("")) return matcherOf(folderOf(file), patterns);
    throw problem(`${what} must be a list of patterns, such as ["src/model/**"]`);
  };
  const layerOf = (layer: unknown, index: number): Layer => {
    if (!isJsonObject(layer)) throw problem(`layer ${index + 1} must be an object with "name" and "files"`);
    checkKeys(layer, ["name", "files"], ` in layer ${index + 1}`);
    if (typeof layer.name !== "string" || layer.name === "") throw problem(`layer ${index + 1} needs a "name"`);
    return { name: layer.name, holds: matcherAt(layer.files, `"files" of the layer "${layer.name}"`) };
  };

  const json = parseJsonObject(file, text);
  checkKeys(json, ["layers", "internal", "ignore", "baseline", "$schema"], "");
  const { layers: listed = [], internal = false, ignore = [], baseline } = json;
  if (!Array.isArray(listed)) throw problem(`"layers" must be a list, with the highest layer first`);
  if (typeof internal !== "boolean") throw problem(`"internal" must be true or false`);
  if (baseline !== undefined && (typeof baseline !== "string" || baseline === ""))
    throw problem(`"baseline" must be the path of a file`);
  const layers = listed.map(layerOf);
  const repeated = layers.find(({ name }, index) => layers.findIndex((other) => other.name === name) < index);
  if (repeated) throw problem(`two layers have the name "${repeated.name}"`);
  return {
    file,
    layers,
    guardsInternal: internal,
    baseline: baseline && resolvePath(folderOf(file), baseline),
    ignores: matcherAt(ignore, `"ignore"`),
  };
}
