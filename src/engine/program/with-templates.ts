import { ts } from "ts-morph";
import { Directives } from "../ecosystem/angular/directives";
import { templateCodeOf, viewClassesIn } from "../ecosystem/angular/templates";
import type { Snapshot } from "../workspace/snapshot";
import { standFor } from "./template-sources";

/** A program with one more file for each that has Angular templates, or the same program if none has. */
export function withTemplates(snapshot: Snapshot, program: ts.Program, host: ts.CompilerHost): ts.Program {
  const homes = program
    .getSourceFiles()
    .filter((source) => viewClassesIn(source).length > 0 && snapshot.isEditable(source.fileName));
  if (homes.length === 0) return program;
  const directives = new Directives(program.getTypeChecker(), program.getSourceFiles());
  const added = new Map<string, ts.SourceFile>();
  const named = new Map<string, ts.SourceFile>();
  for (const home of homes) {
    const code = templateCodeOf(snapshot, directives, home);
    const file = `${home.fileName}.templates${/\.[cm]ts$/.exec(home.fileName)?.[0] ?? ".ts"}`;
    const how = { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat: home.impliedNodeFormat };
    const source = ts.createSourceFile(file, code.text, how, true);
    standFor(source, { ...code, home: home.fileName });
    added.set(file, source);
    for (const [specifier, target] of code.imports) named.set(specifier, target);
  }
  const resolutionOf = (target: ts.SourceFile): ts.ResolvedModuleWithFailedLookupLocations => ({
    resolvedModule: {
      resolvedFileName: target.fileName,
      extension: target.isDeclarationFile ? ts.Extension.Dts : ts.Extension.Ts,
      isExternalLibraryImport: program.isSourceFileFromExternalLibrary(target),
    },
  });
  return ts.createProgram({
    rootNames: [...program.getRootFileNames(), ...added.keys()],
    options: program.getCompilerOptions(),
    host: {
      ...host,
      getSourceFile: (file, ...rest) => added.get(file) ?? host.getSourceFile(file, ...rest),
      resolveModuleNameLiterals: (literals, ...rest) =>
        literals.flatMap((literal) => {
          const target = named.get(literal.text);
          return target ? resolutionOf(target) : (host.resolveModuleNameLiterals?.([literal], ...rest) ?? []);
        }),
    },
  });
}
