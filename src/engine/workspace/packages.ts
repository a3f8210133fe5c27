import type { Listing } from "./disk";
import type { FileTree } from "./file-tree";
import { isJsonObject, parseJsonObject, type JsonObject } from "./json";
import { folderOf, foldersUpFrom } from "./paths";

export interface Package {
  readonly folder: string;
  readonly name: string | undefined;
  /** Its package.json. */
  readonly manifest: JsonObject;
}

export function readPackage(tree: FileTree, file: string): Package {
  const manifest = parseJsonObject(file, tree.read(file) ?? "");
  return { folder: folderOf(file), name: typeof manifest.name === "string" ? manifest.name : undefined, manifest };
}

/** `@scope/tools/extra` has the name `@scope/tools` and the subpath `./extra`. */
export function splitPackageSpecifier(specifier: string): { name: string; subpath: string } {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return { name, subpath: `.${specifier.slice(name.length)}` };
}

/** What a map of patterns with one `*` each, such as `paths`, holds for `key`. The first with the longest prefix wins. */
export function matchPattern<T>(map: Readonly<Record<string, T>>, key: string): { value: T; star: string } | undefined {
  const exact = Object.hasOwn(map, key) ? map[key] : undefined;
  if (exact !== undefined) return { value: exact, star: "*" };
  let best: { value: T; star: string; prefix: string } | undefined;
  for (const [pattern, value] of Object.entries(map)) {
    const [prefix = "", suffix] = pattern.split("*");
    if (suffix === undefined || key.length < prefix.length + suffix.length) continue;
    if (!key.startsWith(prefix) || !key.endsWith(suffix) || (best && best.prefix.length >= prefix.length)) continue;
    best = { value, prefix, star: key.slice(prefix.length, key.length - suffix.length) };
  }
  return best;
}

function targetsUnder(value: unknown, conditions: readonly string[]): string[] {
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return value.flatMap((choice) => targetsUnder(choice, conditions));
  if (!isJsonObject(value)) return [];
  return Object.entries(value)
    .filter(([condition]) => condition === "default" || conditions.includes(condition))
    .flatMap(([, choice]) => targetsUnder(choice, conditions));
}

/** The paths that a manifest's `exports` or `imports` offers for a subpath, the best first. */
export function exportTargets(field: unknown, subpath: string, conditions: readonly string[]): string[] {
  const hasSubpaths = isJsonObject(field) && Object.keys(field).some((key) => /^[.#]/.test(key));
  // Of two patterns with one prefix, Node takes the longer.
  const entries = Object.entries(hasSubpaths ? field : { ".": field }).sort(
    ([one], [other]) => other.length - one.length,
  );
  const match = matchPattern(Object.fromEntries(entries), subpath);
  return match ? targetsUnder(match.value, conditions).map((target) => target.split("*").join(match.star)) : [];
}

export function usesPlugAndPlay(list: (folder: string) => Listing, folder: string): boolean {
  return foldersUpFrom(folder).some((above) => list(above).has(".pnp.cjs") || list(above).has(".pnp.js"));
}

/** What gives the code in a folder the packages that it lacks. */
export function howToInstall(list: (folder: string) => Listing, folder: string): string {
  return usesPlugAndPlay(list, folder)
    ? "Yarn's Plug'n'Play keeps packages in archives, which are not read. Install them with `nodeLinker: node-modules` in .yarnrc.yml."
    : "Install the project's packages first.";
}
