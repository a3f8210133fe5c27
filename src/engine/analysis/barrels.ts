import { ts } from "ts-morph";
import type { TypedProject } from "../program/typed-project";

/** The file that an import or export statement names. */
export function moduleNamedBy(checker: ts.TypeChecker, specifier: ts.Node | undefined): ts.SourceFile | undefined {
  return specifier && checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

/** The files that `export *` from a file. */
export function starSourcesOf(checker: ts.TypeChecker, source: ts.SourceFile): ts.SourceFile[] {
  return source.statements
    .filter(ts.isExportDeclaration)
    .flatMap((node) => (node.exportClause ? [] : (moduleNamedBy(checker, node.moduleSpecifier) ?? [])));
}

/** These files, and all that pass their exports on with `export *`. */
export function withStarBarrels(project: TypedProject, sources: readonly ts.SourceFile[]): ts.SourceFile[] {
  const files = new Set(sources);
  const stars = project.sources.map((source) => ({ source, targets: starSourcesOf(project.checker, source) }));
  for (const file of files) for (const { source, targets } of stars) if (targets.includes(file)) files.add(source);
  return [...files];
}

export function exportNamed(checker: ts.TypeChecker, source: ts.SourceFile, name: string): ts.Symbol | undefined {
  const module = checker.getSymbolAtLocation(source);
  return module && checker.tryGetMemberInModuleExports(name, module);
}
