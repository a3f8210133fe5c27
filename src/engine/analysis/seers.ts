// Which files can have a value or a type that another one declares?
import { ts } from "ts-morph";
import { forEachResolvedImport } from "../program/internals";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";

/** Whether a file declares something that others see without importing it. */
export function hasGlobalReach(source: ts.SourceFile): boolean {
  const augments = (node: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) &&
      (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation)));
  return source.statements.length > 0 && (!ts.isExternalModule(source) || source.statements.some(augments));
}

const importerLists = new WeakMap<ts.Program, Map<string, string[]>>();

/** The program knows more routes than the graph: through generated types, packages and templates. */
function importersIn(program: ts.Program): ReadonlyMap<string, readonly string[]> {
  return cached(importerLists, program, () => {
    const importers = new Map<string, string[]>();
    forEachResolvedImport(program, ({ resolvedModule }, _specifier, _mode, importer) => {
      if (resolvedModule) cached(importers, resolvedModule.resolvedFileName, () => []).push(importer);
    });
    return importers;
  });
}

const seers = new WeakMap<TypedProject, Map<ts.SourceFile, readonly ts.SourceFile[]>>();

/** The file and all that import it. Where one of those declares a global, that is every file. */
export function filesThatSee(project: TypedProject, source: ts.SourceFile): readonly ts.SourceFile[] {
  if (!ts.isExternalModule(source) || !project.isOwn(source)) return project.sources;
  project.cover([source.fileName]);
  const known = cached(seers, project, () => new Map());
  return cached(known, source, () => {
    const importers = importersIn(project.program);
    const files = new Set([source]);
    for (const { fileName } of files)
      for (const importer of importers.get(fileName) ?? []) files.add(project.sourceOf(importer) ?? source);
    return [...files].some(hasGlobalReach) ? project.sources : project.sources.filter((each) => files.has(each));
  });
}
