import { ts } from "ts-morph";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { librariesOf, libraryFilesOf, libraryFolder, type Libraries } from "./libraries";
import { optionsAt, optionsOf } from "./options";
import { parseCached, parseFile } from "./parse";
import { resolutionCacheOf, resolutionHostOf, resolveWith } from "./resolve";
import { withTypesFor } from "./types-versions";
import { withTemplates } from "./with-templates";

function hostOf(snapshot: Snapshot, options: ts.CompilerOptions, libraries: Libraries): ts.CompilerHost {
  const files = withTypesFor(options, resolutionHostOf(snapshot));
  return {
    ...files,
    getSourceFile(file, how) {
      const isLibrary = file.startsWith(`${libraryFolder}/lib.`);
      const text = isLibrary ? libraries.textOf(file) : snapshot.read(file);
      if (text === undefined) return undefined;
      if (snapshot.isEditable(file) && !isLibrary) return parseFile(snapshot, file);
      const given = typeof how === "object" ? how : { languageVersion: how };
      return parseCached(file, text, { ...given, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo }, undefined);
    },
    resolveModuleNameLiterals(literals, from, _reference, _options, source) {
      // A workspace file resolves by its own config, as it does under project references.
      const own = snapshot.isEditable(from) ? optionsAt(snapshot, from) : options;
      return literals.map((literal) =>
        resolveWith(snapshot, own, literal.text, from, ts.getModeForUsageLocation(source, literal, own)),
      );
    },
    getModuleResolutionCache: () => resolutionCacheOf(snapshot, options),
    getDefaultLibLocation: () => libraryFolder,
    getDefaultLibFileName: (given) => `${libraryFolder}/${ts.getDefaultLibFileName(given)}`,
    getCurrentDirectory: () => snapshot.root,
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile() {},
  };
}

export function createProgram(
  snapshot: Snapshot,
  config: ProjectConfig,
  rootFiles: readonly string[],
  overrides?: ts.CompilerOptions,
): ts.Program {
  const own = optionsOf(config);
  const options = { ...own, ...overrides };
  const libraries = librariesOf(snapshot, config);
  if (!options.noLib) options.lib = libraries.toLoad(libraryFilesOf(options));
  const host = hostOf(snapshot, own, libraries);
  return withTemplates(snapshot, ts.createProgram({ rootNames: rootFiles, options, host }), host);
}
