import fs from "node:fs";
import { ts } from "ts-morph";
import { cached } from "../workspace/cached";
import { folderOf } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { impliedFormatOf, optionsAt } from "./options";
import { withTypesFor } from "./types-versions";

interface Resolver {
  readonly host: ts.ModuleResolutionHost;
  readonly caches: Map<ts.CompilerOptions, ts.ModuleResolutionCache>;
  readonly answers: Map<ts.CompilerOptions, Map<string, ts.ResolvedModuleWithFailedLookupLocations>>;
}

/** By layout: editing the text of a source file changes no resolution. */
const resolvers = new WeakMap<object, Resolver>();

function resolverOf(snapshot: Snapshot): Resolver {
  const resolver = resolvers.get(snapshot.layout) ?? {
    caches: new Map(),
    answers: new Map(),
    host: {
      fileExists: (file) => snapshot.exists(file),
      readFile: (file) => snapshot.read(file),
      directoryExists: (folder) => snapshot.isDirectory(folder.replace(/(?<=[^:])\/$/, "")),
      realpath: (file) => snapshot.realPath(file),
      getCurrentDirectory: () => snapshot.root,
      getDirectories: (folder) => fs.readdirSync(folder).filter((name) => snapshot.isDirectory(`${folder}/${name}`)),
      useCaseSensitiveFileNames: true,
    },
  };
  resolvers.set(snapshot.layout, resolver);
  return resolver;
}

export function resolutionHostOf(snapshot: Snapshot): ts.ModuleResolutionHost {
  return resolverOf(snapshot).host;
}

export function resolutionCacheOf(snapshot: Snapshot, options: ts.CompilerOptions): ts.ModuleResolutionCache {
  const { caches } = resolverOf(snapshot);
  const cache = caches.get(options) ?? ts.createModuleResolutionCache(snapshot.root, (file) => file, options);
  caches.set(options, cache);
  return cache;
}

/** A host that sees the output of workspace packages as if they had been built. */
function asIfBuilt(snapshot: Snapshot): ts.ModuleResolutionHost {
  const { host } = resolverOf(snapshot);
  const isOutput = (file: string): boolean => snapshot.sourceOfOutput(file) !== undefined;
  return { ...host, directoryExists: undefined, fileExists: (file) => host.fileExists(file) || isOutput(file) };
}

/** The compiler's resolution, with the output of workspace packages, built or not, traced back to its source. */
export function resolveWith(
  snapshot: Snapshot,
  options: ts.CompilerOptions,
  specifier: string,
  from: string,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleWithFailedLookupLocations {
  const answers = cached(resolverOf(snapshot).answers, options, () => new Map());
  return cached(answers, `${mode} ${folderOf(from)}\0${specifier}`, () =>
    resolveAnew(snapshot, options, specifier, from, mode),
  );
}

function resolveAnew(
  snapshot: Snapshot,
  options: ts.CompilerOptions,
  specifier: string,
  from: string,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleWithFailedLookupLocations {
  const cache = resolutionCacheOf(snapshot, options);
  const host = withTypesFor(options, resolutionHostOf(snapshot));
  const found = ts.resolveModuleName(specifier, from, options, host, cache, undefined, mode);
  const mayBeUnbuilt = snapshot.isEditable(from) && !specifier.startsWith("node:");
  const module =
    found.resolvedModule ??
    (mayBeUnbuilt
      ? ts.resolveModuleName(specifier, from, options, asIfBuilt(snapshot), undefined, undefined, mode).resolvedModule
      : undefined);
  if (!module) return found;
  const real = snapshot.realPath(module.resolvedFileName);
  if (!snapshot.isEditable(real)) return found;
  const file = snapshot.sourceOfOutput(real) ?? real;
  if (module === found.resolvedModule && file === module.resolvedFileName && !module.isExternalLibraryImport)
    return found;
  const extension = /(\.d)?\.\w+$/.exec(file)?.[0] ?? module.extension;
  const { resolvedUsingTsExtension } = module;
  return { resolvedModule: { resolvedFileName: file, extension, resolvedUsingTsExtension } };
}

/** The file that a specifier in a workspace file means. `mode` is by default that of the file's import statements. */
export function resolveModule(
  snapshot: Snapshot,
  specifier: string,
  from: string,
  mode: ts.ResolutionMode = impliedFormatOf(snapshot, from),
): string | undefined {
  return resolveWith(snapshot, optionsAt(snapshot, from), specifier, from, mode).resolvedModule?.resolvedFileName;
}
