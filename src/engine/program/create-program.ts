import { ts } from "ts-morph";
import { formatOfComponent } from "../ecosystem/components/frameworks";
import { isComponent, isInside } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { librariesOf, libraryFilesOf, libraryFolder, type Libraries } from "./libraries";
import { optionsAt, optionsOf } from "./options";
import { parseCached, parseFile } from "./parse";
import { resolutionCacheOf, resolutionHostOf, resolveWith } from "./resolve";
import { withTypesFor } from "./types-versions";
import { withTemplates } from "./with-templates";

function hostOf(
  snapshot: Snapshot,
  options: ts.CompilerOptions,
  libraries: Libraries,
  typings: ReadonlyMap<string, string>,
  parse: typeof parseFile,
): ts.CompilerHost {
  const files = withTypesFor(options, resolutionHostOf(snapshot));
  return {
    ...files,
    getSourceFile(file, how) {
      const isLibrary = file.startsWith(`${libraryFolder}/lib.`);
      const text = isLibrary ? libraries.textOf(file) : (typings.get(file) ?? snapshot.read(file));
      if (text === undefined) return undefined;
      if (snapshot.isEditable(file) && !isLibrary) return parse(snapshot, file);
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

/** What the code of templates relies on. It lies as if it were installed, so that it finds the project's framework. */
function componentTypings(
  snapshot: Snapshot,
  config: ProjectConfig,
  rootFiles: readonly string[],
): Map<string, string> {
  const near = snapshot.components.filter((file) => isInside(config.folder, file));
  const samples = new Map([...near, ...rootFiles.filter(isComponent)].map((file) => [formatOfComponent(file), file]));
  return new Map(
    [...samples].flatMap(([framework, file]) => {
      const stem = `${snapshot.packageOf(file)?.folder ?? snapshot.root}/node_modules/.seamwright/${file.split(".").at(-1)}`;
      return framework.typings().map((text, index): [string, string] => [`${stem}-${index}.d.ts`, text]);
    }),
  );
}

export function createProgram(
  snapshot: Snapshot,
  config: ProjectConfig,
  rootFiles: readonly string[],
  overrides?: ts.CompilerOptions,
  parse: typeof parseFile = parseFile,
): ts.Program {
  const own = optionsOf(config);
  const options = { ...own, ...overrides };
  const libraries = librariesOf(snapshot, config);
  if (!options.noLib) options.lib = libraries.toLoad(libraryFilesOf(options));
  const typings = componentTypings(snapshot, config, rootFiles);
  if (snapshot.components.length > 0) options.allowNonTsExtensions = true;
  const host = hostOf(snapshot, own, libraries, typings, parse);
  return withTemplates(
    snapshot,
    ts.createProgram({ rootNames: [...rootFiles, ...typings.keys()], options, host }),
    host,
  );
}
