// What a report has seen, and what it has not. "No cycles" is worth only as much as this.
import { isBuiltin } from "node:module";
import { aliasedAs } from "../ecosystem/aliases/aliases";
import { isAsset } from "../ecosystem/assets";
import { targetOf } from "../program/targets";
import { cached } from "../workspace/cached";
import { TooLarge } from "../workspace/input-error";
import { isJsonObject, isStringList } from "../workspace/json";
import { placeAt } from "../workspace/lines";
import { exportTargets, matchPattern, splitPackageSpecifier } from "../workspace/packages";
import {
  childOf,
  folderOf,
  isComponent,
  isInNodeModules,
  isRelative,
  isSourceFile,
  nameOf,
  resolvePath,
} from "../workspace/paths";
import type { Place } from "../workspace/place";
import { dependencyOn, installedAt, siblingNamed } from "../workspace/siblings";
import type { Snapshot } from "../workspace/snapshot";
import { tokensIn } from "../workspace/tokens";
import type { Inclusion } from "./cycle";
import { hasIgnoreComment, isIgnoredFile } from "./ignoring";
import { coveredFrom, isLeftOut } from "./reach";
import type { Mention } from "./sketch/mentions";
import { sketchOf, type SketchedFile } from "./sketch/sketch";

export interface SkippedFile {
  readonly file: string;
  readonly reason: "too-large" | "unreadable" | "too-deep";
}

export interface UnresolvedImport {
  readonly specifier: string;
  readonly place: Place;
}

export interface Coverage {
  readonly read: number;
  readonly skipped: readonly SkippedFile[];
  /** Imports of the project's own code, and so not of packages or assets. */
  readonly unresolved: readonly UnresolvedImport[];
}

export interface CoverageOptions {
  readonly folder?: string;
  /** The kinds of import that count beside those that load a file. */
  readonly include?: readonly Inclusion[];
  /** The files that the compiler's parser gave up on. */
  readonly tooDeep?: ReadonlySet<string>;
  readonly isOfInterest?: (file: string) => boolean;
}

/** Where a config sends a bare specifier: to paths, to other specifiers, or to what is not known. */
function mappedTo(snapshot: Snapshot, file: string, specifier: string): readonly string[] | undefined {
  const { paths } = snapshot.configOf(file).compilerOptions;
  // The pattern `*` matches every package too.
  const byPaths = isJsonObject(paths) ? matchPattern(paths, specifier) : undefined;
  if (byPaths && byPaths.star !== specifier && isStringList(byPaths.value)) return byPaths.value.map((to) => `./${to}`);
  const imports = specifier.startsWith("#") ? snapshot.packageOf(file)?.manifest.imports : undefined;
  const byManifest = imports ? exportTargets(imports, specifier, ["types", "node", "import", "require"]) : [];
  return byManifest.length > 0 ? byManifest : aliasedAs(snapshot, folderOf(file), specifier);
}

/** Whether a specifier that leads to no source was meant to. */
function meansOwnCode(snapshot: Snapshot, file: string, specifier: string): boolean {
  // A component's import of itself is no edge.
  if (isComponent(file) && nameOf(specifier) === nameOf(file)) return false;
  if (isAsset(specifier) || isInNodeModules(specifier)) return false;
  const folder = folderOf(file);
  if (isRelative(specifier)) {
    const path = resolvePath(folder, specifier);
    const others = [`${path}.json`, `${path}.vue`, `${path}/index.vue`, ...(isSourceFile(path) ? [] : [path])];
    return !others.some((other) => snapshot.exists(other));
  }
  const { name } = splitPackageSpecifier(specifier);
  if (siblingNamed(snapshot, folder, name)) return true;
  if (isBuiltin(specifier) || dependencyOn(snapshot, folder, name) || installedAt(snapshot, folder, name)) return false;
  const targets = mappedTo(snapshot, file, specifier);
  const isOwnPlace = (to: string): boolean => /^(?:[./]|\w:)/.test(to) && !isInNodeModules(to) && !isAsset(to);
  if (targets) return targets.length === 0 || targets.some(isOwnPlace);
  return looksLikeAlias(snapshot, file, specifier);
}

/** One that no config shows: no package can have such a name, or the project has a file or folder of that path. */
function looksLikeAlias(snapshot: Snapshot, file: string, specifier: string): boolean {
  if (/^[@~]+\//.test(specifier)) return true;
  const [, folder, stem] = /^[@~$]?([\w-]+)\/([^/.]+)/.exec(specifier) ?? [];
  if (!folder) return false;
  const home = snapshot.packageOf(file)?.folder ?? snapshot.root;
  const names = [folder, `src/${folder}`].flatMap((path) => [...snapshot.list(childOf(home, path)).keys()]);
  return names.some((name) => name.split(".")[0] === stem);
}

/** Where each specifier first stands in an import. A mention can also stand in a comment or a string. */
function importOffsets(text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  let [before, statement] = [["", "", ""], 0];
  for (const { kind, text: written, start } of tokensIn(text)) {
    if (written === "import" || written === "export" || written === "require") statement = start;
    const isSpecifier = kind === "string" && /(?<!\.) (?:from|import|(?:import|require) \()$/.test(before.join(" "));
    if (isSpecifier && !hasIgnoreComment(text, statement)) cached(offsets, written.slice(1, -1), () => start);
    before = [...before.slice(1), written];
  }
  return offsets;
}

function missesIn(
  snapshot: Snapshot,
  file: string,
  { text, mentions, imports, implied }: SketchedFile,
  isCounted: (mention: Mention) => boolean,
): UnresolvedImport[] {
  if (typeof text !== "string" || (implied.length === 0 && mentions.length === imports.length)) return [];
  const lost = mentions.filter((each) => isCounted(each) && !targetOf(snapshot, file, each.specifier, each.syntax));
  if (lost.length === 0) return [];
  const specifiers = new Set(lost.map(({ specifier }) => specifier));
  const suspects = [...specifiers].filter((specifier) => meansOwnCode(snapshot, file, specifier));
  if (suspects.length === 0) return [];
  const offsets = importOffsets(text);
  return suspects.flatMap((specifier) => {
    const offset = offsets.get(specifier);
    return offset === undefined ? [] : { specifier, place: placeAt(file, text, offset) };
  });
}

/** By layout and by what is included, so that a keystroke looks at one file again. */
const knownMisses = new WeakMap<object, Map<string, WeakMap<SketchedFile, readonly UnresolvedImport[]>>>();

/** It loads no compiler. Files that the config ignores, or that a tsconfig excludes, are not missed. */
export function coverageOf(snapshot: Snapshot, options: CoverageOptions = {}): Coverage {
  const { folder, include = [], tooDeep, isOfInterest = (): boolean => true } = options;
  const isCovered = coveredFrom(snapshot, folder);
  const counts = (file: string): boolean => isCovered(file) && isOfInterest(file) && !isIgnoredFile(snapshot, file);
  const isCounted = ({ isTypeOnly, syntax }: Mention): boolean =>
    isTypeOnly ? include.includes("types") : syntax !== "call" || include.includes("dynamic");
  const byInclusions = cached(knownMisses, snapshot.layout, () => new Map());
  const known = cached(byInclusions, include.join(), () => new WeakMap());
  const skipped: SkippedFile[] = [];
  const unresolved: UnresolvedImport[] = [];
  let read = 0;
  for (const [file, sketched] of sketchOf(snapshot).files) {
    if (!counts(file)) continue;
    const { text } = sketched;
    if (typeof text !== "string") skipped.push({ file, reason: text instanceof TooLarge ? "too-large" : "unreadable" });
    else if (tooDeep?.has(file)) skipped.push({ file, reason: "too-deep" });
    else read++;
    const misses = cached(known, sketched, () => missesIn(snapshot, file, sketched, isCounted));
    if (misses.length === 0 || isLeftOut(snapshot, file, folder ?? snapshot.root)) continue;
    unresolved.push(...misses);
  }
  return { read, skipped, unresolved };
}
