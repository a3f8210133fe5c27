// The imported file's side of a merge: the code that leaves it, and the re-exports that stay.
import { ts } from "ts-morph";
import { useOfName } from "../../analysis/name-uses";
import { topStatementOf } from "../../analysis/syntax";
import { attachedEnd, attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import type { ExportEntry } from "../../edit/imports/re-export";
import { replacement } from "../../edit/imports/statement-plan";
import { relocate, relocationEdits } from "../../edit/relocate";
import { removalSpan } from "../../edit/removal";
import { editedSpan, type TextEdit } from "../../edit/text-edit";
import { bindingsOf } from "../../modules/bindings";
import { directivesOf } from "../../program/nodes";
import { isValue, type Outline, type Unit } from "../../transforms/modules/outline";
import { reExportLines, removeExports } from "../../transforms/modules/redirect";
import { withoutDefault } from "../../transforms/move-declarations/moved-text";
import type { Span } from "../../workspace/place";
import { keptNameEdits } from "./kept-names";
import type { MergedNames } from "./names";

/** All but the directives, the imports, and the exports that only name something. */
export function movingStatements({ source, units }: Outline): ts.Statement[] {
  const code = new Set<ts.Node>(units.flatMap(({ nodes }) => nodes.map(topStatementOf)));
  return source.statements.slice(directivesOf(source).length).filter((node) => code.has(node));
}

/** Each run of statements that move, with the comments among and around them. The file's header stays. */
function runsOf(outline: Outline): Span[] {
  const guest = outline.source;
  const moving = new Set(movingStatements(outline));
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

/** What the guest exports of its own declarations: each as the host names it, and as the guest did. */
export function exportsOf(guest: FileDraft, names: MergedNames): (ExportEntry & { readonly unit: Unit })[] {
  return [...names.modules.outline(guest.path).exports].flatMap(([exported, { isTypeOnly = false }]) => {
    const { origin } = names.modules.routeFrom({ module: guest.path, name: exported });
    const local = names.isGuests(origin) && names.nameOf(origin);
    return origin && local ? { unit: origin.unit, local, exported, isType: isTypeOnly || !isValue(origin.unit) } : [];
  });
}

/** The guest's code as it can stand in the host. Where both files have one style, it stays as it was written. */
export function movedCode(
  host: FileDraft,
  guest: FileDraft,
  names: MergedNames,
): Pick<TextEdit, "text" | "isVerbatim"> {
  const outline = names.modules.outline(guest.path);
  const defaultName = exportsOf(guest, names).find(({ exported }) => exported === "default")?.local;
  const edits = [
    ...names.editsIn(guest),
    ...keptNameEdits(guest, names),
    ...movingStatements(outline).flatMap((node) => withoutDefault(node, defaultName)),
  ];
  const settled = new Set([
    ...outline.declared.keys(),
    ...[...outline.imported.values()].filter((one) => names.inlined.has(one)).map(({ name }) => name),
  ]);
  const rename = (_: ts.Symbol, { text }: ts.Identifier): string | undefined => (settled.has(text) ? text : undefined);
  const { source } = guest;
  const habits = ["indent", "lineEnd", "quote", "semicolons"] as const;
  const isVerbatim = habits.every((habit) => host.style[habit] === guest.style[habit]);
  const runs = runsOf(outline).map((span) => {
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
    ...reExportLines(guest, host.path, entries),
  ];
  for (const span of runsOf(names.modules.outline(guest.path))) guest.remove(removalSpan(source.text, span));
  const moving = movingStatements(names.modules.outline(guest.path));
  const moved = new Set(entries.map(({ exported }) => exported));
  for (const statement of source.statements) {
    if (ts.isImportDeclaration(statement) && !statement.importClause) guest.edit(replacement(statement, []));
    else if (!moving.includes(statement)) removeExports(guest, statement, moved);
  }
  for (const { name } of bindingsOf(source)) {
    if (useOfName(source, name, project.options) === "none") guest.imports.drop(name);
  }
  const passesOn = source.statements.some((node) => ts.isExportDeclaration(node) && node.moduleSpecifier);
  if (lines.length > 0 || !passesOn) guest.append(lines.join("\n") || "export {};");
}
