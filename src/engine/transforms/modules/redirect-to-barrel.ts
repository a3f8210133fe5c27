import { ts } from "ts-morph";
import { attachedComments, attachedEnd } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { exportListText } from "../../edit/imports/re-export";
import { replacement, statementText } from "../../edit/imports/statement-plan";
import type { Barrel } from "./barrel";
import type { Crossing } from "./crossing";

interface Redirected extends Crossing {
  /** The barrel's name for each thing taken. */
  readonly names: readonly string[];
}

/** Points one file's imports and re-exports at a barrel, which gains what it lacks, and makes one statement of each kind of them. */
export function redirectToBarrel(file: FileDraft, crossings: readonly Crossing[], barrel: Barrel): void {
  const specifier = file.imports.specifierFor(barrel.file.path);
  const groups = new Map<string, Redirected[]>();
  for (const crossing of crossings) {
    const { statement, target, taken, members } = crossing;
    const isWholeIndex =
      target === barrel.file.path && (isStar(statement) || taken.some(({ imported }) => imported === "*"));
    if (isWholeIndex) continue;
    if (members?.every((member) => barrel.canKeepName(member))) {
      for (const member of members) barrel.expose(target, member, true);
      retarget(file, statement, specifier);
      continue;
    }
    // A comment speaks of its own statement, and export lists are grouped on purpose, so these stay apart.
    const hasComment =
      (statement.pos > 0 && attachedComments(statement).length > 0) || attachedEnd(statement) > statement.end;
    const isList = ts.isExportDeclaration(statement) && !isStar(statement);
    const key = hasComment || isList ? String(statement.pos) : `${statement.kind} ${isMarkedType(statement)}`;
    const names = taken.map((one) => barrel.expose(target, one));
    groups.set(key, [...(groups.get(key) ?? []), { ...crossing, names }]);
  }
  for (const group of groups.values()) {
    if (group.some(({ target }) => target !== barrel.file.path)) merge(file, group, specifier);
  }
}

function isStar(statement: Crossing["statement"]): boolean {
  return ts.isExportDeclaration(statement) && !statement.exportClause;
}

function isMarkedType(statement: Crossing["statement"]): boolean {
  if (ts.isExportDeclaration(statement)) return statement.isTypeOnly;
  return statement.importClause !== undefined && ts.isTypeOnlyImportDeclaration(statement.importClause);
}

function retarget(file: FileDraft, { moduleSpecifier }: Crossing["statement"], specifier: string): void {
  if (moduleSpecifier) file.replace({ start: moduleSpecifier.getStart() + 1, end: moduleSpecifier.end - 1 }, specifier);
}

function merge(file: FileDraft, group: readonly Redirected[], specifier: string): void {
  const home = group.find(({ loads }) => loads) ?? group[0];
  if (!home) return;
  const keepsNames = home.taken.every(({ imported }, index) => imported === home.names[index]);
  if (group.length === 1 && keepsNames && !isStar(home.statement)) return retarget(file, home.statement, specifier);
  const entries = group.flatMap(({ taken, names }) =>
    taken.map(({ name, isMarkedType: isTypeOnly }, index) => ({ name, imported: names[index] ?? name, isTypeOnly })),
  );
  const exports = entries.map(({ name, imported, isTypeOnly }) => ({
    local: imported,
    exported: name,
    isType: isTypeOnly,
  }));
  const lines = ts.isImportDeclaration(home.statement)
    ? [statementText(specifier, entries, file.style)]
    : exportListText(exports, specifier, file.style);
  for (const { statement } of group) file.edit(replacement(statement, statement === home.statement ? lines : []));
}
