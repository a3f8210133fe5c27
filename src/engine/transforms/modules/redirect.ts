// Points what a file takes from one module at others.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { attachedEnd, attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { compareSpecifiers } from "../../edit/imports/placement";
import { exportListText, type ExportEntry } from "../../edit/imports/re-export";
import { replacement, rewriteEdits, statementText } from "../../edit/imports/statement-plan";
import { renameToTopLevel } from "../../edit/rename";
import { bindingsIn, importStatementsOf, specifierOf } from "../../modules/bindings";
import type { Hop } from "../../modules/route";
import { keepsUnusedImports, optionsAt } from "../../program/options";
import { cached } from "../../workspace/cached";
import { isJavaScript, isRelative } from "../../workspace/paths";
import type { Take } from "./takes";

/** The statements that export these names from a module, or from the file itself. */
export function reExportLines(file: FileDraft, module: string, entries: readonly ExportEntry[]): string[] {
  const specifier = module === file.path ? undefined : file.imports.specifierFor(module);
  const written = isJavaScript(file.path) ? entries.map((entry) => ({ ...entry, isType: false })) : entries;
  return exportListText(written, specifier, file.style);
}

/** Takes these names out of an export list or an `export default name`. The statement goes with its last name. */
export function removeExports(file: FileDraft, statement: ts.Statement, names: ReadonlySet<string>): void {
  if (ts.isExportAssignment(statement) && names.has("default")) return file.removeStatement(statement);
  const list = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
  if (!list || !ts.isNamedExports(list)) return;
  const going = list.elements.filter(({ name }) => names.has(name.text));
  if (going.length === list.elements.length) file.edit(replacement(statement, []));
  else for (const element of going) file.removeListItem(element);
}

/** Makes a whole import or re-export one of types. `{ type A }` is not enough, since it still loads the module. */
export function markAsTypes(file: FileDraft, statement: ts.Statement): void {
  if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause)) {
    if (!statement.isTypeOnly) file.insert(statement.exportClause.getStart(), "type ");
    for (const element of statement.exportClause.elements)
      if (element.isTypeOnly)
        file.remove({ start: element.getStart(), end: (element.propertyName ?? element.name).getStart() });
  } else if (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) {
    const entries = bindingsIn(statement).map((binding) => ({ ...binding, binding, isTypeOnly: true }));
    // `import type` takes a default import or others, but not both.
    const first = entries.length > 1 && entries[0] && ts.isImportClause(entries[0].node) ? entries.shift() : undefined;
    if (first) file.insert(statement.getStart(), `${statementText(first.specifier, [first], file.style)}\n`);
    for (const edit of rewriteEdits(statement, entries, true, file.style)) file.edit(edit);
  }
}

function redirectImport(file: FileDraft, take: Take, { module, name }: Hop, after: ts.Node | undefined): void {
  const isOwn = module === file.path;
  if (take.kind === "binding") {
    const local = take.binding.name;
    file.imports.drop(local);
    if (!isOwn) file.imports.bind(local, module, name, { after, isType: !take.isValue });
    const uses = isOwn && local !== name ? lookupsOf(file.source, local, file.project.options) : [];
    for (const use of uses) file.edit(renameToTopLevel(file, use, name));
  } else if (take.kind === "member") {
    const as = name === "default" || name === "*" ? take.name : name;
    for (const at of take.uses) {
      if (isOwn) file.edit(renameToTopLevel(file, at, name));
      else file.replace(at, file.imports.named(module, name, { as, at, after, isType: !take.isValue }));
    }
  }
}

function redirectReExports(file: FileDraft, statement: ts.Statement, takes: readonly Take[], ways: Ways): void {
  const byModule = new Map<string, ExportEntry[]>();
  const staying = takes.filter((take) => !ways.has(take));
  const isReplaced = !staying.some((take) => take.isValue);
  for (const take of takes) {
    const hop = ways.get(take) ?? (isReplaced ? take.route.hops[0] : undefined);
    if (!hop || take.kind !== "re-export") continue;
    const entry = { local: hop.name, exported: take.element.name.text, isType: !take.isValue };
    cached(byModule, hop.module, () => []).push(entry);
    if (!isReplaced) file.removeListItem(take.element);
  }
  const lines = [...byModule].flatMap(([module, entries]) => reExportLines(file, module, entries));
  if (isReplaced) file.edit(replacement(statement, lines));
  else file.insertAfter(statement, lines.join("\n"), "\n");
}

/** Where each name is to come from. For the file itself, the hop has the name of its own declaration. */
export type Ways = ReadonlyMap<Take, Hop>;

export interface Redirection {
  /** New imports go where the old one stood, rather than where they sort. */
  readonly staysInPlace: boolean;
  /** Called before each import is written, so that bare imports can go between them. */
  readonly beforeImport?: (module: string, after: ts.Statement) => void;
}

/** Takes the names in `ways` from their new modules, in its order. A statement that is left with types stops loading. */
export function redirect(file: FileDraft, takes: readonly Take[], ways: Ways, how: Redirection): void {
  for (const [take, hop] of ways) {
    if (take.isValue) how.beforeImport?.(hop.module, take.statement);
    redirectImport(file, take, hop, how.staysInPlace ? take.statement : undefined);
  }
  const keepsAll = keepsUnusedImports(optionsAt(file.project.snapshot, file.path), file.path);
  for (const statement of new Set(takes.map((take) => take.statement))) {
    const own = takes.filter((take) => take.statement === statement);
    const staying = own.filter((take) => !ways.has(take));
    const wouldLoad = keepsAll && !staying.some((take) => take.isValue);
    if (staying.length === own.length && wouldLoad && !isJavaScript(file.path)) markAsTypes(file, statement);
    else if (ts.isExportDeclaration(statement)) {
      if (staying.length < own.length) redirectReExports(file, statement, own, ways);
    } else if (wouldLoad) {
      // Imported anew, each is marked as its uses allow.
      for (const take of staying) {
        const [hop] = take.route.hops;
        if (hop && take.kind === "binding") redirectImport(file, take, hop, statement);
      }
    }
  }
}

/** Whether the file keeps its imports in an order that a new one should follow, and no comment ties it to its place. */
export function canSortIn(file: FileDraft, statements: readonly ts.Statement[]): boolean {
  const specifiers = importStatementsOf(file.source).flatMap((statement) => specifierOf(statement) ?? []);
  const relative = specifiers.filter(isRelative);
  const isSorted = relative.every((next, index) => compareSpecifiers(relative[index - 1] ?? next, next) <= 0);
  const hasComment = (node: ts.Node): boolean => attachedStart(node) < node.getStart() || attachedEnd(node) > node.end;
  return relative.length > 1 && isSorted && !statements.some(hasComment);
}
