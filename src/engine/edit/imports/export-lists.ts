// Edits the lists by which a file exports names.
import { ts } from "ts-morph";
import { importStatementsOf } from "../../modules/bindings";
import type { Draft } from "../draft";
import type { FileDraft } from "../file-draft";
import { exportListText, type ExportEntry } from "./re-export";

/** Exports names of a module again, under the same names. Types join a list of the file that is there for them. */
export function addReExports(file: FileDraft, added: readonly ExportEntry[], specifier: string): void {
  const entries = added.toSorted((a, b) => a.local.localeCompare(b.local, "en"));
  const isOfModule = ({ moduleSpecifier, isTypeOnly }: ts.ExportDeclaration): boolean =>
    isTypeOnly && moduleSpecifier?.getText().slice(1, -1) === specifier;
  const clause = file.source.statements.filter(ts.isExportDeclaration).find(isOfModule)?.exportClause;
  const list = clause && ts.isNamedExports(clause) ? clause.elements : undefined;
  for (const { local, isType } of entries) {
    const before = list?.find((next) => next.name.text > local);
    if (list && isType) file.addListItem(list, local, before);
  }
  const others = entries.filter(({ isType }) => !list || !isType);
  const text = exportListText(others, specifier, file.style).join("\n");
  const last = importStatementsOf(file.source).at(-1);
  if (text && last) file.insertAfter(last, text);
  else if (text) file.append(text);
}

export function removeExportSpecifiers(draft: Draft, gone: ReadonlySet<ts.ExportSpecifier>): void {
  const isEmptied = (statement: ts.Statement): boolean =>
    ts.isExportDeclaration(statement) &&
    statement.exportClause !== undefined &&
    ts.isNamedExports(statement.exportClause) &&
    statement.exportClause.elements.every((element) => gone.has(element));
  for (const specifier of gone) {
    const [file, statement] = [draft.file(specifier), specifier.parent.parent];
    const rest = file.source.statements.filter((next) => !ts.isImportDeclaration(next));
    if (!isEmptied(statement)) file.removeListItem(specifier);
    else if (specifier !== specifier.parent.elements[0]) continue;
    // The file has to stay a module.
    else if (rest.every(isEmptied) && rest[0] === statement) file.replace(statement, "export {};");
    else file.removeStatement(statement);
  }
}
