// How a file would write the path to another: by alias, by package name or relatively, with the extension it uses.
import path from "node:path";
import { ts } from "ts-morph";
import { plainAliasesAt } from "../../ecosystem/aliases/aliases";
import { specifierOf } from "../../modules/bindings";
import { mayRunInNode, optionsToWrite } from "../../program/holders";
import { moduleFormatOf, optionsAt, optionsOf, resolvesAsNode } from "../../program/options";
import { parseFile } from "../../program/parse";
import { isBeyondCompiler, resolveModule } from "../../program/resolve";
import { isJsonObject } from "../../workspace/json";
import { exportTargets, matchPattern } from "../../workspace/packages";
import {
  folderOf,
  isComponent,
  isDeclarationFile,
  isInside,
  isJavaScript,
  isRelative,
  relativePath,
  resolvePath,
} from "../../workspace/paths";
import { mayImportByName } from "../../workspace/siblings";
import type { Snapshot } from "../../workspace/snapshot";
import { resolvesClassically } from "../../workspace/typescript-versions";
import { neighboursOf } from "../style/style";

interface Habit {
  readonly from: string;
  readonly specifier: string;
  readonly target: string;
}

const sourceExtension = /(?:\.d)?\.([cm]?)[jt]sx?$/;

/** The modules that a file imports or re-exports. */
export function specifiersIn(source: ts.SourceFile): string[] {
  return source.statements.flatMap((statement) => {
    const literal = ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
    return literal && ts.isStringLiteral(literal) ? literal.text : (specifierOf(statement) ?? []);
  });
}

function habitsOf(snapshot: Snapshot, from: string): Habit[] {
  return specifiersIn(parseFile(snapshot, from)).flatMap((specifier) => {
    const target = resolveModule(snapshot, specifier, from);
    const isOwn = target !== undefined && sourceExtension.test(target) && snapshot.isEditable(target);
    return isOwn && snapshot.packageOf(target) === snapshot.packageOf(from) ? { from, specifier, target } : [];
  });
}

function needsEndings(snapshot: Snapshot, file: string): boolean {
  if (resolvesAsNode(optionsAt(snapshot, file))) return moduleFormatOf(snapshot, file) === "esm";
  const isModule = snapshot.packageOf(file)?.manifest.type === "module";
  return isModule && snapshot.configsHolding(file).map(optionsOf).some(resolvesAsNode);
}

/** Whether the options say that a file may be run as TypeScript, with no .js file beside it to be found. */
function runsFromSource(snapshot: Snapshot, file: string, needsEnding: boolean): boolean {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = optionsToWrite(snapshot, file);
  const isMeant = needsEnding && snapshot.configOf(file).file !== undefined;
  return !!allowImportingTsExtensions && (isMeant || !!rewriteRelativeImportExtensions || mayRunInNode(snapshot, file));
}

function endingFor(snapshot: Snapshot, from: string, target: string, habits: readonly Habit[]): string {
  // A component's extension is part of its name.
  if (isComponent(target)) return "";
  const options = optionsAt(snapshot, from);
  const family = sourceExtension.exec(target)?.[1] ?? "";
  const keepsJsx = target.endsWith("x") && (options.jsx === ts.JsxEmit.Preserve || isJavaScript(target));
  const output = keepsJsx ? ".jsx" : `.${family}js`;
  const relative = habits.filter(({ specifier }) => isRelative(specifier));
  const shown = relative.find(({ target: file }) => !/\.[cm][jt]s$/.test(file));
  const isRequired = family !== "" || needsEndings(snapshot, from);
  // An import of JavaScript ends in .js whatever the habit is.
  const telling = relative.find(({ target: file }) => !isJavaScript(file) && !isDeclarationFile(file));
  const namesSources = telling ? /\.[cm]?tsx?$/.test(telling.specifier) : runsFromSource(snapshot, from, isRequired);
  if (namesSources && !isDeclarationFile(target)) return path.extname(target);
  return isRequired || (shown ? /\.[jt]sx?$/.test(shown.specifier) : isJavaScript(from)) ? output : "";
}

/** The patterns that lead to workspace files, each with the absolute path that it stands for. */
function aliasPatterns(snapshot: Snapshot, from: string): [pattern: string, path: string][] {
  const config = snapshot.configOf(from);
  const { paths = {}, baseUrl } = optionsAt(snapshot, from);
  const base = baseUrl ?? config.pathsBase ?? config.folder;
  const owner = snapshot.packageOf(from);
  const imports = isJsonObject(owner?.manifest.imports) ? owner.manifest.imports : {};
  const under = (folder: string, pattern: string, written: readonly string[]): [string, string][] =>
    written.map((file) => [pattern, resolvePath(folder, file)]);
  return [
    ...Object.entries(paths).flatMap(([pattern, written]) => under(base, pattern, written)),
    ...Object.keys(imports).flatMap((key) =>
      under(owner?.folder ?? base, key, exportTargets(imports, key, ["types", "node", "import"])),
    ),
    ...plainAliasesAt(snapshot, folderOf(from)).map(([name, place]): [string, string] => [`${name}/*`, `${place}/*`]),
    ...(baseUrl ? under(baseUrl, "*", ["*"]) : []),
  ];
}

/** The pattern that the compiler would try for a specifier. That of `baseUrl` comes last, and needs a name in its folder. */
function patternFor(snapshot: Snapshot, from: string, specifier: string): string | undefined {
  const [first = ""] = specifier.split("/");
  const matches = ([pattern, place]: [string, string]): boolean =>
    pattern === "*"
      ? ["", ".ts", ".tsx"].some((ending) => snapshot.list(folderOf(place)).has(first + ending))
      : matchPattern({ [pattern]: place }, specifier) !== undefined;
  return aliasPatterns(snapshot, from).find(matches)?.[0];
}

/** Whether a specifier that is not relative is another name for files of the workspace, which need not exist yet. */
export function isAlias(snapshot: Snapshot, from: string, specifier: string): boolean {
  return patternFor(snapshot, from, specifier) !== undefined;
}

function aliasCandidates(snapshot: Snapshot, from: string, target: string, endings: readonly string[]): string[] {
  const stem = target.replace(sourceExtension, "");
  return aliasPatterns(snapshot, from)
    .flatMap(([pattern, place]) => {
      const [prefix = "", suffix] = place.split("*");
      if (suffix === undefined) return pattern;
      // A pattern may point into the output folder, where the file has the same path as under the source folder.
      const { rootDir, outDir } = optionsAt(snapshot, from);
      const start = rootDir && outDir && isInside(outDir, prefix) ? rootDir + prefix.slice(outDir.length) : prefix;
      if (!stem.startsWith(start)) return [];
      const rest = stem.slice(start.length);
      return [rest.replace(/\/index$/, ""), ...endings.map((ending) => rest + ending)].map((star) =>
        pattern.split("*").join(star),
      );
    })
    .sort((a, b) => a.split("/").length - b.split("/").length);
}

/** The names by which other packages can import from the workspace package that holds `file`. */
export function packageEntries(snapshot: Snapshot, file: string): string[] {
  const { name, manifest } = snapshot.packageOf(file) ?? {};
  if (name === undefined) return [];
  const subpaths = Object.keys(isJsonObject(manifest?.exports) ? manifest.exports : {}).filter((key) =>
    key.startsWith("./"),
  );
  const segments = file.replace(sourceExtension, "").split("/");
  const tails = [1, 2, 3].map((depth) => segments.slice(-depth).join("/"));
  const filled = subpaths.flatMap((key) => (key.includes("*") ? tails.map((tail) => key.replace("*", tail)) : key));
  return [name, ...filled.map((subpath) => name + subpath.slice(1))];
}

/** `model` is the file whose habits count: `from` itself, or for a new file the one that it is modelled on. */
export function specifierFor(snapshot: Snapshot, from: string, target: string, model: string): string {
  const own = habitsOf(snapshot, model);
  const same = model === from && own.find((habit) => habit.target === target);
  if (same) return same.specifier;
  const habits = [...own, ...neighboursOf(snapshot, model).flatMap((file) => habitsOf(snapshot, file))];
  const withTarget = snapshot.exists(target) ? snapshot : snapshot.with(new Map([[target, ""]]));
  const leadsThere = (specifier: string): boolean => resolveModule(withTarget, specifier, from) === target;
  const ending = endingFor(snapshot, from, target, habits);

  const goesUp = (a: string, b: string): boolean => !isInside(folderOf(a), b);
  const alike = (habit: Habit): boolean => goesUp(habit.from, habit.target) === goesUp(from, target);
  const votes = [
    own.filter(alike),
    own.filter(({ specifier }) => !isRelative(specifier)),
    habits.filter(alike),
    habits,
  ];
  const deciding = votes.find((group) => group.length > 0) ?? [];
  const aliased = deciding.filter(({ specifier }) => !isRelative(specifier));
  const isElsewhere = snapshot.packageOf(target) !== snapshot.packageOf(from);
  if (isElsewhere || aliased.length * 2 >= Math.max(1, deciding.length)) {
    const hasEnding = aliased.some(({ specifier }) => sourceExtension.test(specifier));
    const inUse = new Set(aliased.map((habit) => patternFor(snapshot, habit.from, habit.specifier)));
    // `baseUrl` gives the shortest path, but is often set only for the sake of `paths`.
    const isByAccident = (alias: string): number =>
      Number(!inUse.has("*") && patternFor(withTarget, from, alias) === "*");
    const aliases = aliasCandidates(snapshot, from, target, ["", ending || ".js"]).sort(
      (a, b) => isByAccident(a) - isByAccident(b),
    );
    const preferred = aliases.filter((alias) => sourceExtension.test(alias) === hasEnding);
    const entries = isElsewhere && mayImportByName(snapshot, from, target) ? packageEntries(snapshot, target) : [];
    // What the compiler does not follow is written only where the code around has such imports already.
    const isUsual = (specifier: string): boolean =>
      !isBeyondCompiler(withTarget, specifier, from) ||
      aliased.some((habit) => isBeyondCompiler(snapshot, habit.specifier, habit.from)) ||
      [from, model].some((file) => specifiersIn(parseFile(snapshot, file)).includes(specifier));
    const found = [...entries, ...preferred, ...aliases].filter(leadsThere).find(isUsual);
    if (found) return found;
  }
  const stem = relativePath(folderOf(from), target).replace(sourceExtension, "");
  const relative = isRelative(stem) ? stem : `./${stem}`;
  if (!sourceExtension.test(target)) return relative;
  const folder = relative.replace(/(?<!\.)\/index$/, "");
  const { typescript, compilerOptions } = snapshot.configOf(from);
  const spellsIndex =
    resolvesClassically(typescript, compilerOptions) || habits.some(({ specifier }) => /[^.]\/index$/.test(specifier));
  return ending === "" && folder !== relative && !spellsIndex && leadsThere(folder) ? folder : relative + ending;
}
