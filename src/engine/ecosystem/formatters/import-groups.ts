// How formatters sort imports: Oxfmt by its `sortImports`, and Biome by how far away a module is.
import { isBuiltin } from "node:module";
import picomatch from "picomatch";
import { isJsonObject } from "../../workspace/json";
import { oneOrMany, stringsIn } from "./config-files";

export interface ImportGroups {
  /** The place of the group that an import belongs to. */
  rankOf(specifier: string): number;
  /** A blank line stands between two groups. */
  readonly areApart: boolean;
  /** The order within a group, unless that goes by code units without regard to case. */
  readonly compare?: (a: string, b: string) => number;
  /** The order of the local names in braces, where those are sorted too. */
  readonly compareNames?: (a: string, b: string) => number;
}

/** The first parts that differ decide, and then the shorter list comes first. */
function compareParts(a: readonly string[], b: readonly string[], compare: (a: string, b: string) => number): number {
  const orders = a.map((part, index) => compare(part, b[index] ?? ""));
  return orders.find((order) => order !== 0) ?? a.length - b.length;
}

/** Made on first use, since it loads the locale's data. */
let collator: Intl.Collator | undefined;

/** Letter by letter, so that `Fake` comes before `fade`, and with digits as numbers. */
function compareNaturally(a: string, b: string): number {
  collator ??= new Intl.Collator("en", { numeric: true, caseFirst: "upper" });
  const lettersOf = (text: string): string[] => text.match(/\d+|./g) ?? [];
  return compareParts(lettersOf(a), lettersOf(b), collator.compare);
}

function distanceRankOf(specifier: string): number {
  const farthest = 100;
  if (specifier.startsWith(".")) return farthest - specifier.split("/").filter((part) => part === "..").length;
  return [/^https?:/, /^\w+:/, /^(?:@\w|\w)/, /^[^/]/, /^/].findIndex((kind) => kind.test(specifier));
}

/** The order of Biome 2, with no groups configured. */
export const groupsByDistance: ImportGroups = {
  rankOf: distanceRankOf,
  areApart: false,
  compare: (a, b) => compareParts(a.split("/"), b.split("/"), compareNaturally),
  compareNames: compareNaturally,
};

const usualGroups = [
  "builtin",
  "external",
  ["internal", "subpath"],
  ["parent", "sibling", "index"],
  "style",
  "unknown",
];

/** The built-in groups that fit, the narrowest first. */
function groupsFitting(specifier: string, internal: readonly string[]): string[] {
  const tests = {
    index: /^\.(?:\/(?:index(?:\.\w+)?)?)?$/.test(specifier),
    sibling: specifier.startsWith("./"),
    parent: specifier.startsWith(".."),
    subpath: specifier.startsWith("#"),
    internal: internal.some((prefix) => specifier.startsWith(prefix)),
    builtin: specifier.startsWith("node:") || isBuiltin(specifier),
    external: !specifier.startsWith("."),
    unknown: true,
  };
  return Object.entries(tests).flatMap(([name, fits]) => (fits ? name : []));
}

/** Undefined where imports are not sorted, or by more than their paths. The code then shows the order. */
export function importGroupsOf(setting: unknown): ImportGroups | undefined {
  const config = setting === true ? {} : setting;
  if (!isJsonObject(config)) return undefined;
  const listed = oneOrMany(config.groups ?? usualGroups);
  const groups = listed.map(stringsIn);
  const custom = oneOrMany(config.customGroups).filter(isJsonObject);
  const isByForm = (name: string): boolean => /^(?:type|value|named|default|wildcard)\b/.test(name);
  if (
    listed.some(isJsonObject) ||
    groups.flat().some(isByForm) ||
    custom.some((each) => each.selector ?? each.modifiers)
  )
    return undefined;
  const internal = stringsIn(config.internalPattern ?? ["~/", "@/", "#"]);
  const rankOf = (specifier: string): number => {
    // To picomatch, `**` does not cross a `..`.
    const path = specifier.replaceAll(/(?<=^|\/)\.\.?(?=\/)/g, "_");
    const own = custom.filter((each) => picomatch.isMatch(path, stringsIn(each.elementNamePattern), { dot: true }));
    const names = [...own.map(({ groupName }) => String(groupName)), ...groupsFitting(specifier, internal)];
    const ranks = names.map((name) => groups.findIndex((group) => group.includes(name)));
    return ranks.find((rank) => rank >= 0) ?? groups.length;
  };
  return { rankOf, areApart: config.newlinesBetween !== false };
}
