import { isBuiltin } from "node:module";
import { cached } from "../../workspace/cached";
import { splitPackageSpecifier } from "../../workspace/packages";
import { folderOf, isInside } from "../../workspace/paths";
import { dependencyOn, installedAt, siblingNamed } from "../../workspace/siblings";
import type { Snapshot } from "../../workspace/snapshot";
import { aliasesSetIn, type ToolAlias } from "./tools";

interface Aliases {
  readonly forProduct: readonly ToolAlias[];
  readonly forTests: readonly ToolAlias[];
}

const none: Aliases = { forProduct: [], forTests: [] };
const known = new WeakMap<object, Map<string, Aliases>>();

/** Those of the nearest configs come first. */
function aliasesAt(snapshot: Snapshot, folder: string): Aliases {
  if (!isInside(snapshot.root, folder)) return none;
  const byFolder = cached(known, snapshot.layout, () => new Map());
  return cached(byFolder, folder, () => {
    const own = aliasesSetIn(snapshot, folder);
    const above = folder === snapshot.root ? none : aliasesAt(snapshot, folderOf(folder));
    return { forProduct: [...own.forProduct, ...above.forProduct], forTests: [...own.forTests, ...above.forTests] };
  });
}

function rewritten(aliases: readonly ToolAlias[], specifier: string): readonly string[] | undefined {
  for (const { rewrite } of aliases) {
    const targets = rewrite(specifier);
    if (targets) return targets;
  }
  return undefined;
}

/**
 * What a tool's config turns a specifier in this folder into. Empty where the alias is not literal, and undefined where
 * there is none. A shim or a fake in the place of a package is no alias: the code is written against the package.
 */
export function aliasedAs(snapshot: Snapshot, folder: string, specifier: string): readonly string[] | undefined {
  const { forProduct, forTests } = aliasesAt(snapshot, folder);
  const inProduct = rewritten(forProduct, specifier);
  const targets = inProduct ?? rewritten(forTests, specifier);
  if (!targets) return undefined;
  const { name } = splitPackageSpecifier(specifier);
  if (siblingNamed(snapshot, folder, name)) return targets;
  const isPackage =
    isBuiltin(specifier) || dependencyOn(snapshot, folder, name) || (!inProduct && installedAt(snapshot, folder, name));
  return isPackage ? undefined : targets;
}

/** The aliases of folders that a new import may use. The product is not built with those of a test runner. */
export function plainAliasesAt(snapshot: Snapshot, folder: string): (readonly [name: string, path: string])[] {
  return aliasesAt(snapshot, folder).forProduct.flatMap(({ plain }) => (plain ? [plain] : []));
}
