// Which TypeScript a project has, and what that version does where its config is silent. It is read, never run.
import type { FileTree } from "./file-tree";
import { InputError } from "./input-error";
import { isJsonObject, type JsonObject } from "./json";
import { readPackage } from "./packages";
import { childOf, foldersUpFrom } from "./paths";

export interface TypeScript {
  /** Such as 5.4. Of a range, the oldest that it allows. */
  readonly release: number;
  /** The newest release that a range allows. */
  readonly newest: number;
  /** The folder of its `lib.*.d.ts` files, where they are installed. */
  readonly libraries?: string;
}

/** The release that brought each change. */
export const since = {
  /** The decorator of a constructor's parameter has to accept `undefined` as its key. */
  undefinedDecoratorKey: 5,
  /** `export type * as name`. */
  typeStars: 5,
  /** `exports.f = f` stands at the top of a CommonJS file, and no longer below the function. */
  hoistedExports: 5.5,
  /** `MapIterator` and its kin, and three type parameters on `Iterable`. */
  iteratorObjects: 5.6,
  /** `Uint8Array<ArrayBuffer>`. */
  genericTypedArrays: 5.7,
  /** `strict`, a recent target and interop are the defaults, and `@types` is no longer loaded whole. */
  modernDefaults: 6,
} as const;

function releasesIn(range: unknown): TypeScript | undefined {
  const [, sign = "", major, minor] = /^(?:npm:.+@)?\s*([\^~>=v ]*)(\d+)(?:\.(\d))?/.exec(String(range)) ?? [];
  if (major === undefined) return undefined;
  const release = Number(`${major}.${minor ?? 0}`);
  if (/>|\|\|| - /.test(String(range))) return { release, newest: 99 };
  return { release, newest: sign.includes("^") || minor === undefined ? Number(`${major}.9`) : release };
}

/** From version 7 on, the library lies in the package that holds the platform's binary. */
function librariesOf(tree: FileTree, home: string): string | undefined {
  const holdsLibrary = (folder: string): boolean => tree.isFile(`${folder}/lib/lib.es5.d.ts`);
  if (holdsLibrary(home)) return tree.disk.realPath(`${home}/lib`);
  const platforms = foldersUpFrom(home).flatMap((folder) => {
    const scope = childOf(folder, "node_modules/@typescript");
    return [...tree.list(scope).keys()]
      .filter((name) => /^typescript-\w+-/.test(name))
      .map((name) => `${scope}/${name}`);
  });
  const versionIn = (folder: string): unknown => manifestIn(tree, folder)?.version;
  return platforms
    .filter((folder) => holdsLibrary(folder) && versionIn(folder) === versionIn(home))
    .map((folder) => tree.disk.realPath(`${folder}/lib`))[0];
}

/** A broken manifest of the workspace is reported where its packages are read. */
function manifestIn(tree: FileTree, folder: string): JsonObject | undefined {
  const file = childOf(folder, "package.json");
  try {
    return tree.isFile(file) ? readPackage(tree, file).manifest : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The installed package that is nearest to a folder, or else the nearest range that a package.json asks for. */
export function typeScriptIn(tree: FileTree, folder: string): TypeScript | undefined {
  const folders = foldersUpFrom(folder);
  for (const above of folders) {
    const home = childOf(above, "node_modules/typescript");
    const installed = releasesIn(manifestIn(tree, home)?.version);
    if (installed) return { ...installed, libraries: librariesOf(tree, tree.disk.realPath(home)) };
  }
  for (const above of folders) {
    const { devDependencies, dependencies } = manifestIn(tree, above) ?? {};
    const [asked] = [devDependencies, dependencies]
      .filter(isJsonObject)
      .flatMap((all) => releasesIn(all.typescript) ?? []);
    if (asked) return asked;
  }
  return undefined;
}

/** The `module` values that brought defaults of their own before version 6. */
const impliedByModule: Readonly<Record<string, JsonObject>> = {
  commonjs: { moduleResolution: "node10" },
  node16: { target: "es2022", moduleResolution: "node16", esModuleInterop: true },
  node18: { target: "es2022", moduleResolution: "node16", esModuleInterop: true },
  node20: { target: "es2023", moduleResolution: "node16", esModuleInterop: true },
  nodenext: { target: "esnext", moduleResolution: "nodenext", esModuleInterop: true },
  preserve: { moduleResolution: "bundler", esModuleInterop: true },
};

const wordOf = (value: unknown): string | undefined => (typeof value === "string" ? value.toLowerCase() : undefined);

/**
 * Any other `module` means `classic` resolution, which finds no package and no folder's index. That is left out: a
 * project that imports these is run by another tool, and an edit has to follow its imports all the same.
 */
function olderDefaults(written: JsonObject): JsonObject {
  const module = wordOf(written.module) ?? (/^es[35]$/.test(wordOf(written.target) ?? "es5") ? "commonjs" : "es2015");
  const implied = { target: "es5", module, esModuleInterop: false, ...impliedByModule[module] };
  const { esModuleInterop, moduleResolution, strict }: JsonObject = { ...implied, ...written };
  return {
    ...implied,
    allowSyntheticDefaultImports:
      esModuleInterop === true || module === "system" || wordOf(moduleResolution) === "bundler",
    strict: false,
    alwaysStrict: strict === true,
    noUncheckedSideEffectImports: false,
    types: ["*"],
  };
}

/** What a version takes for the options that are not written. What is left out here, our own compiler takes alike. */
export function defaultsOf(typescript: TypeScript | undefined, written: JsonObject): JsonObject {
  if (!typescript) return {};
  if (typescript.release < since.modernDefaults) return olderDefaults(written);
  return { types: [], ...(typescript.release >= 7.1 && { target: "es2026" }) };
}

/** Whether the project's compiler finds no `index` file by its folder's name. */
export function resolvesClassically(typescript: TypeScript | undefined, { moduleResolution }: JsonObject): boolean {
  const isOlder = typescript !== undefined && typescript.release < since.modernDefaults;
  return moduleResolution === undefined ? isOlder : wordOf(moduleResolution) === "classic";
}

/** Whether the project's compiler knows an error that ours reports. */
export function isErrorIn(typescript: TypeScript | undefined, error: { code: number; message: string }): boolean {
  const isOfDecoratorKey = error.code === 1239 && error.message.includes("Argument of type 'undefined'");
  return !isOfDecoratorKey || (typescript?.release ?? Infinity) >= since.undefinedDecoratorKey;
}
