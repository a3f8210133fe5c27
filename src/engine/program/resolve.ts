import fs from "node:fs";
import { ts } from "ts-morph";
import { cached } from "../workspace/cached";
import { splitPackageSpecifier } from "../workspace/packages";
import { childOf, folderOf, isComponent, isInside, isRelative } from "../workspace/paths";
import { siblingNamed } from "../workspace/siblings";
import type { Snapshot } from "../workspace/snapshot";
import { impliedFormatOf, optionsAt } from "./options";
import { targetOf } from "./targets";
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

/** The compiler's answer for a workspace package as if `node_modules` linked to it, which it may not. */
function asIfLinked(
  snapshot: Snapshot,
  options: ts.CompilerOptions,
  specifier: string,
  from: string,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleFull | undefined {
  const { name } = splitPackageSpecifier(specifier);
  const home = siblingNamed(snapshot, folderOf(from), name)?.folder;
  if (!home) return undefined;
  const link = childOf(folderOf(from), `node_modules/${name}`);
  const followed = (file: string): string => (isInside(link, file) ? home + file.slice(link.length) : file);
  const built = asIfBuilt(snapshot);
  const host: ts.ModuleResolutionHost = {
    fileExists: (file) => built.fileExists(followed(file)),
    readFile: (file) => built.readFile(followed(file)),
  };
  const module = ts.resolveModuleName(specifier, from, options, host, undefined, undefined, mode).resolvedModule;
  return module && { ...module, resolvedFileName: followed(module.resolvedFileName) };
}

/** Where the graph leads and the compiler does not, as through a bundler's alias. An edit has to reach that importer too. */
function asInGraph(snapshot: Snapshot, specifier: string, from: string, mode: ts.ResolutionMode): string | undefined {
  const target = targetOf(snapshot, from, specifier, mode === ts.ModuleKind.CommonJS ? "require" : "call");
  const declarations = target?.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
  return declarations && snapshot.hasSource(declarations) ? declarations : target;
}

const beyondCompiler = new WeakSet<ts.ResolvedModuleWithFailedLookupLocations>();

function sourceAt(file: string, resolvedUsingTsExtension?: boolean): ts.ResolvedModuleWithFailedLookupLocations {
  const extension = isComponent(file) ? ts.Extension.Ts : (/(\.d)?\.\w+$/.exec(file)?.[0] ?? "");
  return { resolvedModule: { resolvedFileName: file, extension, resolvedUsingTsExtension } };
}

function resolveAnew(
  snapshot: Snapshot,
  options: ts.CompilerOptions,
  specifier: string,
  from: string,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleWithFailedLookupLocations {
  // The compiler finds no component. The graph is asked from the folder, as a component may import itself.
  const mayBeComponent = isComponent(specifier) && snapshot.isEditable(from);
  const component = mayBeComponent
    ? targetOf(snapshot, isComponent(from) ? `${from}.ts` : from, specifier, "call")
    : undefined;
  if (component && isComponent(component)) return sourceAt(component);
  const cache = resolutionCacheOf(snapshot, options);
  const host = withTypesFor(options, resolutionHostOf(snapshot));
  const found = ts.resolveModuleName(specifier, from, options, host, cache, undefined, mode);
  const isOwn = (module: ts.ResolvedModuleFull | undefined): module is ts.ResolvedModuleFull =>
    module !== undefined && snapshot.isEditable(module.resolvedFileName);
  const mayLeadHome = snapshot.isEditable(from) && !specifier.startsWith("node:");
  const mayBeNamed = mayLeadHome && !isRelative(specifier);
  let module = found.resolvedModule;
  if (!module && mayLeadHome) {
    module = ts.resolveModuleName(
      specifier,
      from,
      options,
      asIfBuilt(snapshot),
      undefined,
      undefined,
      mode,
    ).resolvedModule;
  }
  if (!isOwn(module) && mayBeNamed) module = asIfLinked(snapshot, options, specifier, from, mode);
  if (!isOwn(module)) {
    const target = mayBeNamed ? asInGraph(snapshot, specifier, from, mode) : undefined;
    if (!target) return found;
    const answer = sourceAt(target);
    beyondCompiler.add(answer);
    return answer;
  }
  const real = snapshot.realPath(module.resolvedFileName);
  const file = snapshot.sourceOfOutput(real) ?? real;
  if (module === found.resolvedModule && file === module.resolvedFileName && !module.isExternalLibraryImport)
    return found;
  return sourceAt(file, module.resolvedUsingTsExtension);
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

/** Whether only the graph follows this specifier, so that the project's compiler may reject a new import of it. */
export function isBeyondCompiler(snapshot: Snapshot, specifier: string, from: string): boolean {
  return beyondCompiler.has(
    resolveWith(snapshot, optionsAt(snapshot, from), specifier, from, impliedFormatOf(snapshot, from)),
  );
}
