import ignore from "ignore";
import type { FileTree } from "./file-tree";
import { childOf, folderOf, foldersUpFrom, isInside, nameOf, relativePath } from "./paths";

const outputEnding = /\.(?:d\.([cm]?)ts|([cm]?)js|jsx)$/;
const usualOutputFolders = ["dist", "build", "out", "coverage"];

/** Whether a compiler can have written this file: JavaScript or a declaration file. */
export const mayBeOutput = (file: string): boolean => outputEnding.test(file);

/** The TypeScript files that compile to a file of this name. */
export function typeScriptNamesOf(output: string): string[] {
  const match = outputEnding.exec(output);
  if (!match) return [];
  const stem = output.slice(0, match.index);
  const format = match[1] || match[2];
  return format ? [`${stem}.${format}ts`] : [`${stem}.ts`, `${stem}.tsx`];
}

/** The names that the source of a built file can have. A bundler makes `.mjs` and `.cjs` from `.ts` too. */
export function sourceNamesOf(output: string): string[] {
  const stem = output.replace(outputEnding, "");
  const endings = [".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs"];
  return [...typeScriptNamesOf(output), ...endings.map((ending) => stem + ending)];
}

function isIgnoredFrom(tree: FileTree, home: string, path: string, ending = "/"): boolean {
  const rules = tree.read(childOf(home, ".gitignore"));
  return (
    rules !== undefined &&
    ignore({ ignorecase: false })
      .add(rules)
      .ignores(relativePath(home, path) + ending)
  );
}

export function isIgnoredByGit(tree: FileTree, file: string): boolean {
  const homes = foldersUpFrom(folderOf(file));
  const top = homes.findIndex((home) => tree.list(home).has(".git"));
  return homes.slice(0, top < 0 ? undefined : top + 1).some((home) => isIgnoredFrom(tree, home, file, ""));
}

/** Whether `folder` lies in a package's `dist` or the like, or in a folder of a package that git ignores. */
export function looksLikeOutputFolder(tree: FileTree, root: string, folder: string): boolean {
  return foldersUpFrom(folder).some((candidate) => {
    if (isInside(candidate, root)) return false;
    const home = folderOf(candidate);
    if (home !== root && !tree.isFile(childOf(home, "package.json"))) return false;
    const homes = [home, root].filter((above) => isInside(above, candidate));
    return (
      usualOutputFolders.includes(nameOf(candidate)) || homes.some((above) => isIgnoredFrom(tree, above, candidate))
    );
  });
}
