import { cached } from "./cached";
import { ConfigFault } from "./config-fault";
import type { FileTree } from "./file-tree";
import { InputError } from "./input-error";
import { looksLikeOutputFolder, mayBeOutput, sourceNamesOf, typeScriptNamesOf } from "./outputs";
import { readPackage, type Package } from "./packages";
import {
  childOf,
  commonFolder,
  folderOf,
  foldersUpFrom,
  isComponent,
  isDeclarationFile,
  isInNodeModules,
  isInside,
  nameOf,
  relativePath,
} from "./paths";
import { parseSettings, settingsName, type Settings } from "./settings";
import { surveyWorkspace, type Project, type Survey } from "./survey";
import { outputFoldersOf, readConfigFile, type PackageFolders, type ProjectConfig } from "./tsconfig";
import { typeScriptIn } from "./typescript-versions";

const defaultOptions = {
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  customConditions: ["node"],
  jsx: "preserve",
  strict: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  types: ["*"],
};

/** Which faults in configs do not stop the work. Whoever allows some has to tell the user of those that matter. */
export interface Tolerance {
  /** For a report on this folder: a base config that is not there yet, and a broken config apart from the folder. */
  readonly reportsOn?: string;
  /** For edits, each of which asks `absentBaseOf` about the files that it reaches. */
  readonly absentBases?: boolean;
  /** The sound parts of a faulty seamwright.config.json are used. */
  readonly faultySettings?: boolean;
}

/** Which files, configs and packages a workspace has. Snapshots that differ only in the text of sources share one. */
export class Layout {
  #survey: Survey | undefined;
  #sourceFiles: ReadonlySet<string> | undefined;
  #sourceList: readonly string[] | undefined;
  #components: readonly string[] | undefined;
  #configs: readonly ProjectConfig[] | undefined;
  #packages: readonly Package[] | undefined;
  readonly #brokenElsewhere = new Map<string, ConfigFault>();
  readonly #candidates = new Map<string, readonly Project[]>();
  readonly #owners = new Map<string, ProjectConfig>();
  readonly #lenders = new Map<ProjectConfig, Project | undefined>();
  readonly #defaults = new Map<Project | undefined, ProjectConfig>();
  readonly #members = new Map<ProjectConfig, readonly string[]>();
  readonly #nearestPackages = new Map<string, Package | undefined>();
  readonly #nearestSettings = new Map<string, Settings | undefined>();

  /** `knownConfigs` is handed from one layout to the next, so that an unchanged config stays the same object. */
  constructor(
    private readonly tree: FileTree,
    private readonly root: string,
    private readonly tolerance: Tolerance,
    private readonly knownConfigs = new Map<string, ProjectConfig>(),
  ) {}

  /** The layout of the same workspace after its files have changed. */
  over(tree: FileTree): Layout {
    return new Layout(tree, this.root, this.tolerance, this.knownConfigs);
  }

  get sourceFiles(): readonly string[] {
    return (this.#sourceList ??= this.#withoutOutputs(this.#found().files));
  }

  hasSource(file: string): boolean {
    return (this.#sourceFiles ??= new Set(this.sourceFiles)).has(file);
  }

  get configs(): readonly ProjectConfig[] {
    const declared = (): ProjectConfig[] => this.#found().projects.map(({ config }) => config);
    return (this.#configs ??= [...new Set([...declared(), ...this.sourceFiles.map((file) => this.configOf(file))])]);
  }

  get packages(): readonly Package[] {
    return (this.#packages ??= this.#found()
      .manifests.filter((file) => !looksLikeOutputFolder(this.tree, this.root, folderOf(file)))
      .flatMap((file) => this.packageIn(folderOf(file)) ?? []));
  }

  get toleratedFaults(): ConfigFault[] {
    const absent = this.#found().projects.flatMap(({ absentBases }) => absentBases);
    return [...new Map([...absent, ...this.#brokenElsewhere.values()].map((fault) => [fault.message, fault])).values()];
  }

  absentBaseOf(file: string): ConfigFault | undefined {
    const bearsOn = ({ config, fileSet }: Project): boolean => isInside(config.folder, file) || fileSet.has(file);
    return this.#found().projects.find((project) => project.absentBases.length > 0 && bearsOn(project))?.absentBases[0];
  }

  get components(): readonly string[] {
    return (this.#components ??= this.sourceFiles.filter(isComponent));
  }

  get journals(): readonly string[] {
    return this.#found().journals;
  }

  configOf(file: string): ProjectConfig {
    return cached(this.#owners, file, () => this.#claimant(file)?.config ?? this.#defaultConfig(file));
  }

  configsHolding(file: string): ProjectConfig[] {
    const claimants = this.#candidatesIn(folderOf(file)).filter(({ fileSet }) => fileSet.has(file));
    return claimants.length > 0 ? claimants.map(({ config }) => config) : [this.configOf(file)];
  }

  isExcluded(file: string): boolean {
    return !this.#claimant(file) && this.#candidatesIn(folderOf(file)).some(({ fileSet }) => fileSet.excludes(file));
  }

  filesOf(config: ProjectConfig): readonly string[] {
    return cached(this.#members, config, () => {
      const project = this.#found().projects.find((candidate) => candidate.config.file === config.file);
      if (project) return this.sourceFiles.filter((file) => project.fileSet.has(file));
      const owned = this.sourceFiles.filter((file) => this.configOf(file) === config);
      const lender = this.#lenders.get(config);
      return [...owned, ...(lender ? this.filesOf(lender.config).filter(isDeclarationFile) : [])];
    });
  }

  packageIn(folder: string): Package | undefined {
    return cached(this.#nearestPackages, folder, () => {
      const manifest = childOf(folder, "package.json");
      const own = this.tree.isFile(manifest) ? this.#unlessIgnored(manifest, readPackage) : undefined;
      const [, above] = foldersUpFrom(folder);
      return own ?? (above ? this.packageIn(above) : undefined);
    });
  }

  settingsIn(folder: string): Settings | undefined {
    return cached(this.#nearestSettings, folder, () => {
      const file = childOf(folder, settingsName);
      if (this.tree.isFile(file)) return this.#readSettings(file);
      const [, above] = foldersUpFrom(folder);
      return above && !this.tree.list(folder).has(".git") ? this.settingsIn(above) : undefined;
    });
  }

  sourceOfOutput(file: string): string | undefined {
    if (!mayBeOutput(file)) return undefined;
    const sourceIn = (folder: string | undefined, path: string): string | undefined =>
      folder && sourceNamesOf(childOf(folder, path)).find((name) => name !== file && this.hasSource(name));
    for (const { config } of this.#found().projects) {
      for (const output of outputFoldersOf(config.compilerOptions).filter((folder) => isInside(folder, file))) {
        const { rootDir } = config.compilerOptions;
        const path = relativePath(output, file);
        const inputs = (): string[] => this.filesOf(config).filter((input) => !isDeclarationFile(input));
        const source =
          typeof rootDir === "string"
            ? sourceIn(rootDir, path)
            : (sourceIn(config.folder, path) ?? sourceIn(commonFolder(inputs()), path));
        if (source) return source;
      }
    }
    // A package that a bundler builds says nowhere what its output comes from, but nearly all follow one custom.
    const home = this.hasSource(file) && !isDeclarationFile(file) ? undefined : this.packageIn(folderOf(file))?.folder;
    const built =
      home && /^(?:dist|build|out|lib)\/(?:(?:esm?|[cm]js|types|src)\/)?(.+)/.exec(relativePath(home, file));
    return built && built[1] ? sourceIn(childOf(home, "src"), built[1]) : undefined;
  }

  #readSettings(file: string): Settings {
    const settings = parseSettings(file, this.tree.read(file) ?? "");
    if (settings.faults[0] && !this.tolerance.faultySettings) throw settings.faults[0];
    return settings;
  }

  #found(): Survey {
    if (this.#survey) return this.#survey;
    const surveyWith = (packages: PackageFolders): Survey =>
      surveyWorkspace(this.tree, this.root, (file) =>
        this.#unlessIgnored(file, (tree) => readConfigFile(tree, file, packages)),
      );
    const lacksBase = ({ absentBases }: Project): boolean => absentBases.length > 0;
    let found = surveyWith(new Map());
    // The base may be in one of the workspace's own packages, which are known only now.
    if (found.projects.some(lacksBase)) found = surveyWith(this.#foldersOf(found.manifests));
    const [absent] = found.projects
      .filter((project) => lacksBase(project) && !this.#isForeign(project.config.file))
      .flatMap(({ absentBases }) => absentBases);
    if (absent && this.tolerance.reportsOn === undefined && !this.tolerance.absentBases) throw absent;
    const projects = found.projects
      .filter((project) => !lacksBase(project) || !this.#isForeign(project.config.file))
      .map((project) => ({ ...project, config: this.#known(project.config) }));
    return (this.#survey = { ...found, projects });
  }

  #foldersOf(manifests: readonly string[]): PackageFolders {
    const packages = manifests.flatMap((file) => this.packageIn(folderOf(file)) ?? []);
    return new Map(packages.flatMap(({ name, folder }) => (name ? [[name, folder]] : [])));
  }

  /** A package's, or a fixture or a template that the settings ignore. */
  #isForeign(file: string): boolean {
    return isInNodeModules(relativePath(this.root, file)) || (this.settingsIn(folderOf(file))?.ignores(file) ?? false);
  }

  /** A broken config stops the work, unless it is foreign or tolerated. */
  #unlessIgnored<T>(file: string, read: (tree: FileTree, file: string) => T): T | undefined {
    try {
      return read(this.tree, file);
    } catch (error) {
      if (error instanceof InputError && this.#isForeign(file)) return undefined;
      const { reportsOn = this.root } = this.tolerance;
      const isApart = !isInside(reportsOn, file) && !isInside(folderOf(file), reportsOn) && isInside(this.root, file);
      if (!(error instanceof ConfigFault && isApart)) throw error;
      this.#brokenElsewhere.set(file, error);
      return undefined;
    }
  }

  #known<Config extends ProjectConfig>(config: Config): Config {
    return cached(this.knownConfigs, JSON.stringify(config), () => config) as Config;
  }

  #withoutOutputs(files: readonly string[]): string[] {
    const all = new Set(files);
    const suspects = new Map<string, boolean>();
    const isOutput = (file: string): boolean => {
      if (typeScriptNamesOf(file).some((name) => all.has(name))) return true;
      const folder = folderOf(file);
      return (
        cached(suspects, folder, () => looksLikeOutputFolder(this.tree, this.root, folder)) && !this.#claimant(file)
      );
    };
    return files.filter((file) => !(mayBeOutput(file) || isComponent(file)) || !isOutput(file));
  }

  #claimant(file: string): Project | undefined {
    return this.#candidatesIn(folderOf(file)).find(({ fileSet }) => fileSet.has(file));
  }

  /** The configs that can own a file in this folder: the nearest first, and a solution's parts before the solution. */
  #candidatesIn(folder: string): readonly Project[] {
    return cached(this.#candidates, folder, () => {
      const { projects } = this.#found();
      const above = foldersUpFrom(folder).flatMap((home) => {
        const siblings = projects.filter(({ config }) => config.folder === home);
        const main = siblings.find(({ config }) => nameOf(config.file) === "tsconfig.json");
        const order = [...(main?.config.references ?? []), main?.config.file, childOf(home, "jsconfig.json")];
        const rank = ({ config }: Project): number =>
          order.includes(config.file) ? order.indexOf(config.file) : order.length;
        return siblings.sort((a, b) => rank(a) - rank(b));
      });
      const reachesIn = ({ fileSet, patterns }: Project): boolean =>
        fileSet.bases.some((base) => isInside(base, folder)) ||
        patterns.files.some((file) => folderOf(file) === folder);
      return [...new Set([...above, ...projects.filter(reachesIn)])];
    });
  }

  /** A file that no config names is mostly imported by one that does, so it borrows the nearest config's options. */
  #defaultConfig(file: string): ProjectConfig {
    const lender = this.#candidatesIn(folderOf(file)).find(
      ({ config, patterns }) => isInside(config.folder, file) && patterns.files.length + patterns.include.length > 0,
    );
    return cached(this.#defaults, lender, () => {
      const { rootDir: _rootDir, composite: _composite, ...lent } = lender?.config.compilerOptions ?? {};
      const config = this.#known<ProjectConfig>({
        file: undefined,
        folder: lender?.config.folder ?? this.root,
        references: lender?.config.references ?? [],
        compilerOptions: { ...(lender ? lent : defaultOptions), allowJs: true, noEmit: true },
        pathsBase: lender?.config.pathsBase,
        typescript: lender ? lender.config.typescript : typeScriptIn(this.tree, this.root),
      });
      this.#lenders.set(config, lender);
      return config;
    });
  }
}
