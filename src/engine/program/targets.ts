// Where a specifier leads, for the import graph. Typed programs ask the compiler (`resolve.ts`), and a test holds the two
// to the same answers. The graph cannot ask it: loading the compiler takes longer than a whole `cycles` run that finds
// nothing, and it resolves five times as slowly. oxc-resolver is three times as fast as this, but reads only the disk,
// so it misses planned files and packages that are not built. The measurements are in docs/figures.md.
import { aliasedAs } from "../ecosystem/aliases/aliases";
import { cached } from "../workspace/cached";
import { isJsonObject, isStringList, type JsonObject } from "../workspace/json";
import { exportTargets, matchPattern, splitPackageSpecifier } from "../workspace/packages";
import {
  childOf,
  folderOf,
  isComponent,
  isDeclarationFile,
  isInside,
  isRelative,
  relativePath,
  resolvePath,
} from "../workspace/paths";
import { siblingNamed } from "../workspace/siblings";
import type { Package, ProjectConfig, Snapshot } from "../workspace/snapshot";

/** How a specifier is written: in a statement, in `require(…)`, or in `import(…)`. */
export type Syntax = "statement" | "require" | "call";

const plainEndings = [".ts", ".tsx", ".d.ts", ".js", ".jsx"];
const jsxEndings = [".tsx", ".ts", ".d.ts", ".jsx", ".js"];
const isRooted = (specifier: string): boolean => /^(?:\/|[a-z]:[\\/])/i.test(specifier);

function firstOf<T>(items: readonly T[], find: (item: T) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

const stringsIn = (value: unknown): readonly string[] => (isStringList(value) ? value : []);

function resolvesAsNode({ moduleResolution, module }: JsonObject): boolean {
  return /^node(?:1[68]|2\d|next)$/i.test(String(moduleResolution ?? module));
}

function asksForImport(snapshot: Snapshot, file: string, syntax: Syntax): boolean {
  if (syntax !== "statement") return syntax === "call";
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const options = snapshot.configOf(file).compilerOptions;
  if (resolvesAsNode(options)) return snapshot.packageOf(file)?.manifest.type === "module";
  return String(options.module).toLowerCase() !== "commonjs";
}

/** The compiler's rules of resolution, as far as they can lead to a file of the workspace, for one importing folder. */
class Resolver {
  readonly #options: JsonObject;
  readonly #conditions: readonly string[];
  readonly #needsEnding: boolean;
  readonly #isModern: boolean;
  readonly #readsExports: boolean;
  readonly #readsImports: boolean;
  readonly #answers = new Map<string, string | undefined>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly config: ProjectConfig,
    private readonly folder: string,
    isImport: boolean,
  ) {
    const options = (this.#options = config.compilerOptions);
    const asNode = resolvesAsNode(options);
    const custom = stringsIn(options.customConditions);
    this.#conditions = [isImport ? "import" : "require", "types", ...(asNode ? ["node"] : []), ...custom];
    this.#needsEnding = asNode && isImport;
    const isModern = (this.#isModern = !/^node(?:10)?$/i.test(String(options.moduleResolution)));
    // The compiler heeds these two switches only where it resolves as a bundler does.
    this.#readsExports = isModern && (asNode || options.resolvePackageJsonExports !== false);
    this.#readsImports = isModern && (asNode || options.resolvePackageJsonImports !== false);
  }

  resolve(specifier: string): string | undefined {
    return cached(this.#answers, specifier, () => {
      const found = isRelative(specifier)
        ? this.#relative(specifier)
        : (this.#bare(specifier) ?? this.#aliased(specifier));
      return found && this.snapshot.hasSource(found) ? found : undefined;
    });
  }

  #relative(specifier: string): string | undefined {
    const path = resolvePath(this.folder, specifier);
    if (/(?:^|[\\/])\.{0,2}$/.test(specifier)) return this.#needsEnding ? undefined : this.#inFolder(path);
    const roots = stringsIn(this.#options.rootDirs);
    const [own] = roots.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length);
    const twins = own ? roots.map((root) => childOf(root, relativePath(own, path))) : [];
    return firstOf([path, ...twins], (candidate) => this.#atPath(candidate));
  }

  #bare(specifier: string): string | undefined {
    const { paths, baseUrl } = this.#options;
    const base = typeof baseUrl === "string" ? baseUrl : undefined;
    const alias = isJsonObject(paths) ? matchPattern(paths, specifier) : undefined;
    const places = alias
      ? stringsIn(alias.value).map((target) => target.replace("*", () => alias.star))
      : base
        ? [specifier]
        : [];
    const start = base ?? this.config.pathsBase ?? this.config.folder;
    const aliased = firstOf(places, (place) => this.#atPath(resolvePath(start, place)));
    if (aliased) return aliased;
    if (isRooted(specifier)) return this.#relative(specifier);
    const own = this.snapshot.packageOf(childOf(this.folder, "package.json"));
    if (!specifier.startsWith("#")) return this.#inPackage(specifier, own);
    if (!own || !this.#readsImports) return undefined;
    return firstOf(exportTargets(own.manifest.imports, specifier, this.#conditions), (target) =>
      isRelative(target) ? this.#asFile(resolvePath(own.folder, target), true) : this.#inPackage(target, own),
    );
  }

  /** A bundler or a test runner finds a file without its ending, whatever the compiler's rules are. */
  #aliased(specifier: string): string | undefined {
    return firstOf(aliasedAs(this.snapshot, this.folder, specifier) ?? [], (target) => {
      if (!isRooted(target)) return isRelative(target) ? this.#relative(target) : this.#bare(target);
      const path = resolvePath(this.folder, target);
      return this.#asFile(path, false) ?? this.#asFile(`${path}.mjs`, true) ?? this.#inFolder(path);
    });
  }

  #inPackage(specifier: string, own: Package | undefined): string | undefined {
    const { name, subpath } = splitPackageSpecifier(specifier);
    const isSelf = own?.name === name && Boolean(own.manifest.exports) && this.#isModern;
    const home = isSelf ? own : siblingNamed(this.snapshot, this.folder, name);
    if (!home) return undefined;
    const exported = (): string | undefined =>
      this.#sourceAmong(exportTargets(home.manifest.exports, subpath, this.#conditions), (target) =>
        this.#asFile(resolvePath(home.folder, target), true),
      );
    if (isSelf || (home.manifest.exports && this.#readsExports)) return exported();
    if (subpath === ".") return this.#inFolder(home.folder) ?? exported();
    const { typesVersions } = home.manifest;
    const newest =
      isJsonObject(typesVersions) && Object.entries(typesVersions).find(([range]) => /^[*>]/.test(range))?.[1];
    const moved = isJsonObject(newest) ? matchPattern(newest, subpath.slice(2)) : undefined;
    const places = moved ? stringsIn(moved.value).map((target) => target.replace("*", () => moved.star)) : [];
    // For compilers that read no `exports`, a build often writes a folder for each subpath.
    return firstOf([...places, subpath], (place) => this.#atPath(resolvePath(home.folder, place))) ?? exported();
  }

  #atPath(path: string): string | undefined {
    return this.#asFile(path, this.#needsEnding) ?? (this.#needsEnding ? undefined : this.#inFolder(path));
  }

  #inFolder(folder: string): string | undefined {
    const manifestFile = childOf(folder, "package.json");
    const manifest = this.snapshot.exists(manifestFile) ? this.snapshot.packageOf(manifestFile)?.manifest : undefined;
    const entries = ["typings", "types", "main", "source"]
      .map((key) => manifest?.[key])
      .filter((entry) => typeof entry === "string");
    const inIndex = (home: string): string | undefined => this.#asFile(childOf(home, "index"), false);
    const entry = this.#sourceAmong(entries, (written) => {
      const path = resolvePath(folder, written);
      return this.#asFile(path, false) ?? inIndex(path);
    });
    return entry ?? inIndex(folder);
  }

  /** A manifest can offer hand-written declarations first and the code second. The code is what loads. */
  #sourceAmong(entries: readonly string[], find: (entry: string) => string | undefined): string | undefined {
    const sources = entries.flatMap((entry) => find(entry) ?? []).filter((file) => this.snapshot.hasSource(file));
    return sources.find((file) => !isDeclarationFile(file)) ?? sources[0];
  }

  #asFile(path: string, needsEnding: boolean): string | undefined {
    // `./cart.svelte` can also be short for the module `cart.svelte.ts`.
    if (isComponent(path) && this.snapshot.exists(path)) return this.snapshot.realPath(path);
    const written = /\.(?:d\.)?([cm]?)[jt]s(x?)$/.exec(path);
    const format = written?.[1];
    const endings = format
      ? [`.${format}ts`, `.d.${format}ts`, `.${format}js`]
      : written?.[2]
        ? jsxEndings
        : plainEndings;
    const replaced = written ? this.#withEnding(path.slice(0, written.index), endings) : undefined;
    return replaced ?? (needsEnding ? undefined : this.#withEnding(path, plainEndings));
  }

  #withEnding(stem: string, endings: readonly string[]): string | undefined {
    const { snapshot } = this;
    const suffixes = isStringList(this.#options.moduleSuffixes) ? this.#options.moduleSuffixes : [""];
    const found = firstOf(endings, (ending) =>
      firstOf(suffixes, (suffix) => {
        const file = stem + suffix + ending;
        return snapshot.hasSource(file) ? file : snapshot.exists(file) ? snapshot.realPath(file) : undefined;
      }),
    );
    if (found && !isDeclarationFile(found) && snapshot.hasSource(found)) return found;
    const built = found ?? stem + endings.find((ending) => ending.startsWith(".d."));
    return snapshot.sourceOfOutput(built) ?? (found && implementationOf(snapshot, found));
  }
}

/** The JavaScript file that a declaration file beside it describes, or else the file itself. */
export function implementationOf(snapshot: Snapshot, file: string): string {
  const script = file.replace(/\.d\.([cm]?)ts$/, ".$1js");
  return [script, `${script}x`].find((candidate) => snapshot.hasSource(candidate)) ?? file;
}

const resolvers = new WeakMap<object, Map<ProjectConfig, Map<string, Resolver>>>();

function resolverOf(snapshot: Snapshot, file: string, syntax: Syntax): Resolver {
  const config = snapshot.configOf(file);
  const folder = folderOf(file);
  const isImport = asksForImport(snapshot, file, syntax);
  const byConfig = cached(resolvers, snapshot.layout, () => new Map());
  const byFolder = cached(byConfig, config, () => new Map());
  return cached(byFolder, isImport ? folder : `${folder}/`, () => new Resolver(snapshot, config, folder, isImport));
}

/** Finding a file's resolver costs more than asking it, so each is kept. */
const resolversOfFiles = new WeakMap<object, Map<string, Partial<Record<Syntax, Resolver>>>>();

/** The workspace source file that a specifier in `file` leads to. It needs no compiler. */
export function targetOf(snapshot: Snapshot, file: string, specifier: string, syntax: Syntax): string | undefined {
  const byFile = cached(resolversOfFiles, snapshot.layout, () => new Map());
  const own = cached(byFile, file, () => ({}));
  const target = (own[syntax] ??= resolverOf(snapshot, file, syntax)).resolve(specifier);
  // A component that renders itself is in no cycle.
  return target === file && isComponent(file) ? undefined : target;
}
