// Gives the native compiler a copy of one of our programs: the same files, with each import leading where it does
// here. So it reads no config, and workspace sources, aliases and the options that it has dropped need no second answer.
import { ts } from "ts-morph";
import { createFileSystemLayer } from "typescript-native/fs";
import type { API, Program } from "typescript-native/sync";
import { forEachResolvedImport } from "../../program/internals";
import { libraryFolder } from "../../program/libraries";
import { resolvesAsNode } from "../../program/options";
import { folderOf, isComponent, languageOf } from "../../workspace/paths";

type NativeOptions = Parameters<API["createModuleResolver"]>[0];
type Resolutions = NonNullable<NonNullable<Parameters<API["createModuleResolver"]>[1]>["moduleResolutions"]>;

export interface Loaded {
  readonly api: API;
  readonly original: ts.Program;
  readonly copy: Program;
  dispose(): void;
}

/** The native compiler goes by a file's extension, so a component's code is given to it under another name. */
export function nativeNameOf(file: string): string {
  return isComponent(file) ? `${file}.__.${languageOf(file)}` : file;
}

export function ownNameOf(nativeName: string): string {
  return nativeName.replace(/\.__\.\w+$/, "");
}

function optionsOf(program: ts.Program): NativeOptions {
  const own = program.getCompilerOptions();
  const {
    lib: _lib,
    baseUrl: _baseUrl,
    paths: _paths,
    plugins: _plugins,
    allowNonTsExtensions: hasComponents,
    ...kept
  } = own;
  const moduleResolution = resolvesAsNode(own) ? own.moduleResolution : ts.ModuleResolutionKind.Bundler;
  // The library files and global types are among the root files. Both compilers number their enums alike.
  return {
    ...kept,
    ...(hasComponents && { allowJs: true }),
    moduleResolution,
    noLib: true,
    types: [],
  } as NativeOptions;
}

function resolutionsOf(program: ts.Program): Resolutions {
  const entries = new Map<string, Resolutions["entries"][number]>();
  forEachResolvedImport(program, ({ resolvedModule }, moduleName, mode, file) => {
    const containingDirectory = folderOf(file);
    const packageId = resolvedModule?.packageId;
    entries.set(`${mode} ${containingDirectory}\0${moduleName}`, {
      moduleName,
      containingDirectory,
      resolutionMode: mode as Resolutions["entries"][number]["resolutionMode"],
      result: {
        resolvedFileName: resolvedModule && nativeNameOf(resolvedModule.resolvedFileName),
        packageId: packageId && { peerDependencies: "", ...packageId },
      },
    });
  });
  return { fallback: "unresolved", entries: [...entries.values()] };
}

export function load(api: API, original: ts.Program): Loaded {
  const sources = original.getSourceFiles();
  // It reads packages from the disk itself. All else may be unsaved, planned or bundled.
  const given = sources.filter(
    (each) => !original.isSourceFileFromExternalLibrary(each) || each.fileName.startsWith(libraryFolder),
  );
  const compilerOptions = optionsOf(original);
  const moduleResolver = api.createModuleResolver(compilerOptions, { moduleResolutions: resolutionsOf(original) });
  const snapshot = api.createSnapshot({
    fileSystem: createFileSystemLayer(given.map(({ fileName, text }) => [nativeNameOf(fileName), text])),
    createPrograms: [
      {
        rootFiles: sources.map(({ fileName }) => nativeNameOf(fileName)),
        compilerOptions,
        options: { moduleResolver },
      },
    ],
  });
  return {
    api,
    original,
    copy: snapshot.operation.createdPrograms[0],
    dispose() {
      snapshot.dispose();
      moduleResolver.dispose();
    },
  };
}
