// The imported file's side of a merge: the code that leaves it, and the re-exports that stay.
import { ts } from "ts-morph";
import { useOfName } from "../../analysis/name-uses";
import { resolved, symbolAt } from "../../analysis/symbols";
import { attachedEnd, attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { bindingsOf, specifierOf } from "../../edit/imports/bindings";
import { exportListText, type ExportEntry } from "../../edit/imports/re-export";
import { replacement } from "../../edit/imports/statement-plan";
import { relocate, relocationEdits } from "../../edit/relocate";
import { removalSpan } from "../../edit/removal";
import { editedSpan, type TextEdit } from "../../edit/text-edit";
import type { Span } from "../../workspace/place";
import { directivesOf } from "./hazards";
import type { MergedNames } from "./names";

function isAlias(statement: ts.Statement): boolean {
  return (
    ts.isExportDeclaration(statement) || (ts.isExportAssignment(statement) && ts.isIdentifier(statement.expression))
  );
}

export function movingStatements(guest: ts.SourceFile): ts.Statement[] {
  return guest.statements
    .slice(directivesOf(guest).length)
    .filter((node) => specifierOf(node) === undefined && !isAlias(node));
}

/** Each run of statements that move, with the comments among and around them. The file's header stays. */
function runsOf(guest: ts.SourceFile): Span[] {
  const moving = new Set(movingStatements(guest));
  const runs: Span[] = [];
  guest.statements.forEach((statement, index) => {
    if (!moving.has(statement)) return;
    const previous = guest.statements[index - 1];
    const after = previous && attachedEnd(previous);
    const own = after === undefined ? attachedStart(statement) : after + guest.text.slice(after).search(/\S/);
    const start = previous && moving.has(previous) ? (runs.pop()?.start ?? own) : own;
    runs.push({
      start,
      end: statement === guest.statements.at(-1) ? guest.text.trimEnd().length : attachedEnd(statement),
    });
  });
  return runs;
}

/** What the guest exports of the declarations of both files: each as the host names it, and as the guest did. */
export function exportsOf(guest: FileDraft, names: MergedNames): (ExportEntry & { readonly symbol: ts.Symbol })[] {
  const { checker } = guest.project;
  const own = [...(checker.getSymbolAtLocation(guest.source)?.exports?.values() ?? [])];
  const position = ({ declarations }: ts.Symbol): number => declarations?.[0]?.pos ?? 0;
  return own
    .sort((a, b) => position(a) - position(b))
    .flatMap((exported) => {
      const symbol = resolved(checker, exported);
      const local = names.isGuests(symbol) ? names.nameOf(symbol) : undefined;
      const isType =
        !(symbol.flags & ts.SymbolFlags.Value) || exported.declarations?.some(ts.isTypeOnlyExportDeclaration) === true;
      return local === undefined ? [] : [{ symbol, local, exported: exported.name, isType }];
    });
}

/** `export default` becomes an export by name, since the host may have a default of its own. */
function defaultEdits(statement: ts.Statement, name: string): TextEdit[] {
  const tokens = [...((ts.canHaveModifiers(statement) && statement.modifiers) || []), ...statement.getChildren()];
  const keyword = tokens.find(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
  if (!keyword) return [];
  const start = keyword.getStart();
  if (ts.isExportAssignment(statement)) return [{ start, end: keyword.end, text: `const ${name} =` }];
  const removal = { start: start - 1, end: keyword.end, text: "" };
  if ("name" in statement && statement.name) return [removal];
  const heads = [ts.SyntaxKind.FunctionKeyword, ts.SyntaxKind.AsteriskToken, ts.SyntaxKind.ClassKeyword];
  const head = tokens.findLast(({ kind }) => heads.includes(kind)) ?? keyword;
  const space = ts.isFunctionDeclaration(statement) && statement.getSourceFile().text[head.end] === " " ? 1 : 0;
  return [removal, { start: head.end, end: head.end + space, text: ` ${name}` }];
}

/** The guest's code as it can stand in the host. Where both files have one style, it stays as it was written. */
export function movedCode(
  host: FileDraft,
  guest: FileDraft,
  names: MergedNames,
): Pick<TextEdit, "text" | "isVerbatim"> {
  const defaultName = exportsOf(guest, names).find(({ exported }) => exported === "default")?.local ?? "";
  const edits = [
    ...names.editsIn(guest),
    ...movingStatements(guest.source).flatMap((node) => defaultEdits(node, defaultName)),
  ];
  const rename = (symbol: ts.Symbol): string | undefined => names.nameOf(symbol);
  const { source } = guest;
  const habits = ["indent", "lineEnd", "quote", "semicolons"] as const;
  const isVerbatim = habits.every((habit) => host.style[habit] === guest.style[habit]);
  const runs = runsOf(source).map((span) => {
    if (!isVerbatim) return relocate(host, source, edits, { span, rename });
    return editedSpan(source.text, span, relocationEdits(host, source, edits, { span, rename }));
  });
  return { text: runs.join("\n\n"), isVerbatim };
}

/** Empties the guest, but for what it passes on from other modules, and has it re-export what has moved. */
export function leaveReExports(guest: FileDraft, host: FileDraft, names: MergedNames, mustLoadHost: boolean): void {
  const { source, project } = guest;
  const specifier = guest.imports.specifierFor(host.path);
  const entries = exportsOf(guest, names);
  const loadsHost = entries.some(({ isType }) => !isType);
  const lines = [
    ...(mustLoadHost && !loadsHost ? [`import ${JSON.stringify(specifier)};`] : []),
    ...exportListText(entries, specifier, guest.style),
  ];
  for (const span of runsOf(source)) guest.remove(removalSpan(source.text, span));
  for (const statement of source.statements) {
    if (ts.isImportDeclaration(statement) && !statement.importClause) guest.edit(replacement(statement, []));
    if (isAlias(statement)) removeMovedAliases(guest, statement, names);
  }
  for (const { name } of bindingsOf(source)) {
    if (useOfName(source, name, project.options) === "none") guest.imports.drop(name);
  }
  const passesOn = source.statements.some((node) => ts.isExportDeclaration(node) && node.moduleSpecifier);
  if (lines.length > 0 || !passesOn) guest.append(lines.join("\n") || "export {};");
}

function removeMovedAliases(guest: FileDraft, statement: ts.Statement, names: MergedNames): void {
  const hasMoved = (name: ts.Node): boolean => names.isGuests(symbolAt(guest.project.checker, name));
  if (ts.isExportAssignment(statement) && hasMoved(statement.expression)) return guest.removeStatement(statement);
  const list = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
  if (!list || !ts.isNamedExports(list)) return;
  const moved = list.elements.filter(({ name }) => hasMoved(name));
  if (moved.length === list.elements.length) guest.edit(replacement(statement, []));
  else for (const element of moved) guest.removeListItem(element);
}
