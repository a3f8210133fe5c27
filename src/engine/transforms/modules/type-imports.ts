// Whether an import brings anything that is needed at run time.
import { ts } from "ts-morph";
import { lookupsOf, useAt, useOfName } from "../../analysis/name-uses";
import { isNeeded } from "../../graph/elision/survival";
import { bindingsIn } from "../../modules/bindings";
import { factsOf } from "../../modules/module-facts";
import { optionsAt } from "../../program/options";
import { isJavaScript } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";

/** The mentions that make a statement's names values, if these are all types that decorator metadata records. */
export function recordedTypes(snapshot: Snapshot, statement: ts.Statement): ts.Identifier[] | undefined {
  const source = statement.getSourceFile();
  const file = source.fileName;
  const options = optionsAt(snapshot, file);
  const written = factsOf(snapshot, file).imports.find(({ start }) => start === statement.getStart());
  if (!written?.isElidable) return undefined;
  const needed = written.bindings.filter((binding) => isNeeded(snapshot, file, written, binding));
  if (ts.isExportDeclaration(statement)) return needed.length === 0 ? [] : undefined;
  const bindings =
    ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement) ? bindingsIn(statement) : [];
  if (bindings.length === 0 || bindings.some(({ name }) => useOfName(source, name, options) === "value"))
    return undefined;
  const uses = needed.flatMap(({ local = "" }) => lookupsOf(source, local, options));
  const values = uses.filter((use) => useAt(use, options) === "either");
  return values.some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent))
    ? undefined
    : values;
}

/** Whether an edge's statements bring nothing that is needed at run time. */
export function bringsOnlyTypes(snapshot: Snapshot, file: string, statements: readonly ts.Statement[]): boolean {
  return !isJavaScript(file) && statements.every((statement) => recordedTypes(snapshot, statement)?.length === 0);
}
