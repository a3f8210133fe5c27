import { childOf, folderOf, foldersUpFrom, isInside, nameOf } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

const indexNames = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((extension) => `index.${extension}`);

export function existingIndexOf(snapshot: Snapshot, folder: string): string | undefined {
  return indexNames.map((name) => childOf(folder, name)).find((file) => snapshot.exists(file));
}

/**
 * The folder that an import reaches into: the nearest one around `target` that has an index, or else the nearest that
 * is not called `internal`. Undefined where the import goes through the front door already.
 */
export function folderReachedInto(snapshot: Snapshot, importer: string, target: string): string | undefined {
  if (snapshot.packageOf(importer) !== snapshot.packageOf(target)) return undefined;
  const folders = foldersUpFrom(folderOf(target)).filter(
    (folder) => !isInside(folder, importer) && existingIndexOf(snapshot, folder) !== target,
  );
  return (
    folders.find((folder) => existingIndexOf(snapshot, folder)) ??
    folders.find((folder) => nameOf(folder) !== "internal") ??
    folders[0]
  );
}
