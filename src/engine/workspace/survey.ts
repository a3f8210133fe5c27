import { FileSet } from "./file-set";
import type { FileTree } from "./file-tree";
import { childOf, folderOf, foldersUpFrom, holdsCode, isInNodeModules, isInside, nameOf, relativePath } from "./paths";
import { outputFoldersOf, type ConfigFile } from "./tsconfig";
import { journalNames } from "./writing/journal";

export interface Project extends ConfigFile {
  readonly fileSet: FileSet;
}

/** What a walk through the workspace finds. Every path is real. */
export interface Survey {
  readonly projects: readonly Project[];
  readonly manifests: readonly string[];
  /** Sorted. Output that lies outside every config's output folder is still among them. */
  readonly files: readonly string[];
  readonly journals: readonly string[];
}

type ConfigReader = (file: string) => ConfigFile | undefined;

const configName = /^[jt]sconfig(?:[.-].+)?\.json$/;
const isForeign = (name: string): boolean => /^(?:\.|(?:node_modules|bower_components|jspm_packages)$)/.test(name);

/** `tsconfig.base.json` only lends its options to others, and so does one that a framework generates in a hidden folder. */
function withoutBases(projects: readonly Project[]): Project[] {
  const extended = new Set(projects.flatMap(({ bases }) => bases));
  const referenced = new Set(projects.flatMap(({ config }) => config.references));
  const isBase = ({ config: { file }, namesFiles }: Project): boolean =>
    extended.has(file) &&
    !referenced.has(file) &&
    (nameOf(folderOf(file)).startsWith(".") || (!namesFiles && !/\/[jt]sconfig\.json$/.test(file)));
  return projects.filter((project) => !isBase(project));
}

class Walk {
  readonly projects = new Map<string, Project>();
  readonly manifests = new Set<string>();
  readonly files = new Set<string>();
  readonly journals: string[] = [];
  readonly outputFolders = new Set<string>();
  /** Grows while it is walked. A set, so that links cannot lead round in circles. */
  readonly #folders = new Set<string>();

  constructor(
    private readonly tree: FileTree,
    private readonly root: string,
    private readonly readConfig: ConfigReader,
  ) {
    this.#folders.add(root);
    this.#addConfigAbove();
    for (const folder of this.#folders) if (!this.outputFolders.has(folder)) this.#visit(folder);
  }

  /** A root inside a project, such as its `src`, follows that project's config. */
  #addConfigAbove(): void {
    for (const folder of foldersUpFrom(this.root)) {
      const listing = this.tree.list(folder);
      const name = ["tsconfig.json", "jsconfig.json"].find((candidate) => listing.has(candidate));
      if (name && folder !== this.root) this.#addConfig(childOf(folder, name));
      if (name || listing.has("package.json") || listing.has(".git")) return;
    }
  }

  #visit(folder: string): void {
    for (const [name, kind] of this.tree.list(folder)) {
      if (kind === "folder" && journalNames.includes(name)) this.journals.push(childOf(folder, name));
      if (isForeign(name)) continue;
      const entry = childOf(folder, name);
      const path = kind === "link" ? this.tree.disk.realPath(entry) : entry;
      if (kind === "link" && (this.#isInstalled(path) || isInside(path, this.root))) continue;
      if (kind === "folder" || (kind === "link" && this.tree.isFolder(path))) this.#folders.add(path);
      else if (kind === "link" && !this.tree.isFile(path)) continue;
      else if (holdsCode(path)) this.files.add(path);
      else if (name === "package.json") this.manifests.add(entry);
      else if (configName.test(name)) this.#addConfig(entry);
    }
  }

  #isInstalled(path: string): boolean {
    return isInNodeModules(relativePath(this.root, path));
  }

  #addConfig(first: string): void {
    const pending = new Set([first]);
    for (const file of pending) {
      const read = this.projects.has(file) ? undefined : this.readConfig(file);
      if (!read) continue;
      const fileSet = new FileSet(read.patterns);
      this.projects.set(file, { ...read, fileSet });
      for (const reference of read.config.references) pending.add(reference);
      for (const base of fileSet.bases) if (!this.#isInstalled(base)) this.#folders.add(base);
      for (const listed of read.patterns.files) {
        if (holdsCode(listed) && this.tree.isFile(listed) && !this.#isInstalled(listed)) this.files.add(listed);
      }
      const manifest = childOf(read.config.folder, "package.json");
      if (this.tree.isFile(manifest)) this.manifests.add(manifest);
      const inputs = [this.root, read.config.folder, ...fileSet.bases, ...read.patterns.files];
      for (const folder of outputFoldersOf(read.config.compilerOptions)) {
        if (!inputs.some((input) => isInside(folder, input))) this.outputFolders.add(folder);
      }
    }
  }
}

/** A command that was run from a project around this one has left its journal there. */
function journalsAbove(tree: FileTree, root: string): string[] {
  const isProject = (folder: string): boolean =>
    [...tree.list(folder).keys()].some((name) => configName.test(name) || name === "package.json" || name === ".git");
  const journalsIn = (folder: string): string[] =>
    journalNames.filter((name) => tree.list(folder).get(name) === "folder").map((name) => childOf(folder, name));
  return foldersUpFrom(root)
    .slice(1)
    .flatMap(journalsIn)
    .filter((journal) => isProject(folderOf(journal)));
}

export function surveyWorkspace(tree: FileTree, root: string, readConfig: ConfigReader): Survey {
  const { projects, manifests, files, journals, outputFolders } = new Walk(tree, root, readConfig);
  // A config can name an output folder that the walk has passed already.
  const passed = [...outputFolders].filter((folder) => tree.isFolder(folder));
  const isInput = (file: string): boolean => !passed.some((folder) => isInside(folder, folderOf(file)));
  return {
    projects: withoutBases([...projects.values()].filter(({ config }) => isInput(config.file))),
    manifests: [...manifests].filter(isInput).sort(),
    files: [...files].filter(isInput).sort(),
    journals: [...journalsAbove(tree, root), ...journals],
  };
}
