import path from "node:path";
import { Disk } from "./disk";
import { FileTree } from "./file-tree";
import { childOf, folderOf, foldersUpFrom } from "./paths";

const configNames = ["tsconfig.json", "jsconfig.json", "seamwright.config.json"];
const monorepoNames = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];

/**
 * The folder that an edit at this file or folder must cover: the monorepo's root, else the package, else the outermost
 * folder with a config. `openedAt` is where
 * the user works: it counts where it holds the path and is a project, or where there is no project at all.
 */
export function workspaceRootOf(start: string, openedAt?: string): string {
  const tree = new FileTree(new Disk());
  const real = tree.disk.realPath(path.resolve(start));
  const opened = openedAt === undefined ? undefined : tree.disk.realPath(path.resolve(openedAt));
  const has = (folder: string, ...names: string[]): boolean => names.some((name) => tree.list(folder).has(name));
  const says = (folder: string, name: string, key: string): boolean =>
    tree.read(childOf(folder, name))?.includes(`"${key}"`) ?? false;

  const nearest = tree.isFolder(real) ? real : folderOf(real);
  const above = foldersUpFrom(nearest);
  const boundary = above.findIndex((folder) => has(folder, ".git") || folderOf(folder).endsWith("/node_modules"));
  const folders = boundary < 0 ? above : above.slice(0, boundary + 1);
  // A manifest with no name is one that a stray `npm install` left, or one that only sets a folder's module type.
  const isPackage = (folder: string): boolean =>
    has(folder, "package.json") &&
    (folder === opened || has(folder, ".git", ...configNames) || says(folder, "package.json", "name"));
  const isProject = (folder: string): boolean => isPackage(folder) || has(folder, ...configNames);
  const joinsPackages = (folder: string): boolean =>
    has(folder, ...monorepoNames) ||
    says(folder, "package.json", "workspaces") ||
    says(folder, "tsconfig.json", "references") ||
    (folder === opened && isProject(folder));

  const packageIndex = folders.findIndex(isPackage);
  const inPackage = packageIndex < 0 ? folders : folders.slice(0, packageIndex + 1);
  return (
    folders.slice(Math.max(0, packageIndex)).findLast(joinsPackages) ??
    inPackage.findLast(isProject) ??
    folders.find((folder) => folder === opened || has(folder, ".git")) ??
    nearest
  );
}
