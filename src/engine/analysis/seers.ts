// Which files can have a value or a type that another one declares?
import { ts } from "ts-morph";
import { dependentsOf } from "../graph/imports";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";

/** Whether a file declares something that others see without importing it. */
export function hasGlobalReach(source: ts.SourceFile): boolean {
  const augments = (node: ts.Statement): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation));
  return source.statements.length > 0 && (!ts.isExternalModule(source) || source.statements.some(augments));
}

const seers = new WeakMap<TypedProject, Map<ts.SourceFile, readonly ts.SourceFile[]>>();

/** The file and all that import it. Where one of those declares a global, that is every file. */
export function filesThatSee(project: TypedProject, source: ts.SourceFile): readonly ts.SourceFile[] {
  if (!ts.isExternalModule(source)) return project.sources;
  project.cover([source.fileName]);
  const known = cached(seers, project, () => new Map());
  return cached(known, source, () => {
    const files = new Set(dependentsOf(project.snapshot, [source.fileName]));
    const importers = project.sources.filter((each) => files.has(each.fileName));
    return importers.some(hasGlobalReach) ? project.sources : importers;
  });
}
