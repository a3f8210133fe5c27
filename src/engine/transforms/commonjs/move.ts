// Moves exports of a CommonJS file into a new one. Unlike an import, a required name is a copy of the value.
import { ts } from "ts-morph";
import { refuse, Unavailable } from "../../analysis/refusal";
import { descendants, isWritten, spanOf, topStatementOf } from "../../analysis/syntax";
import { attachedEnd, attachedStart } from "../../edit/comments";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { requireText, type Entry } from "../../edit/imports/statement-plan";
import { moduleOf, relocationEdits } from "../../edit/relocate";
import { editedSpan, type TextEdit } from "../../edit/text-edit";
import { targetOf } from "../../program/targets";
import { cached } from "../../workspace/cached";
import { InputError } from "../../workspace/input-error";
import { folderOf, isJavaScript, nameOf } from "../../workspace/paths";
import type { Outline, Unit } from "../modules/outline";
import { cargoOf, type Cargo } from "../move-declarations/cargo";
import { headerOf, movedText, piecesOf } from "../move-declarations/moved-text";
import type { Needs } from "../move-declarations/needs";
import { newModulePath } from "../move-declarations/subject";
import { tieOf } from "../move-declarations/ties";
import { requiredAs, requiredBy, type RequiredName } from "./requires";
import { homeOf, redirectRequired, type RequiredTake } from "./takes";

interface Seed {
  readonly unit: Unit;
  /** The value of an export that has no declaration, as in `exports.limit = 5`. It gets one in the new file. */
  readonly inline?: ts.Node;
}

/** The exports that the required file declares itself, by name. Empty if one of them cannot move. */
export function requiredSeedsOf(outline: Outline, takes: readonly RequiredTake[]): Map<string, Seed> {
  const seeds = new Map<string, Seed>();
  for (const { name, route } of takes.filter((take) => take.route.hops.length === 1)) {
    const { value } = route;
    const holder = value && outline.unitHolding(value);
    if (!value || !holder || ts.isMethodDeclaration(value)) return new Map();
    const declared = ts.isIdentifier(value) ? outline.declared.get(value.text) : undefined;
    const mentions = holder.mentions.filter(({ at }) => value.pos <= at.pos && at.end <= value.end);
    seeds.set(name, declared ? { unit: declared } : { unit: { ...holder, names: [name], mentions }, inline: value });
  }
  return seeds;
}

const isRequire = ({ outline, names: [name = ""] }: Unit): boolean => requiredAs(outline, name) !== undefined;
const namesUsedBy = (units: Iterable<Unit>): Set<string> =>
  new Set([...units].flatMap(({ mentions }) => mentions.map(({ at }) => at.text)));

/** A variable that changes takes its readers along, since a copy of it would fall behind. */
function cargoWithReaders(needs: Needs, from: Outline, seeds: readonly Unit[]): Cargo {
  const cargo = cargoOf(needs, from, seeds);
  const writes = from.units.flatMap(({ mentions }) => mentions.filter(({ at }) => isWritten(at)));
  const changing = [...cargo.units]
    .flatMap(({ names }) => names)
    .filter((name) => writes.some(({ at }) => at.text === name));
  const readers = from.units.filter(
    (unit) => !cargo.units.has(unit) && changing.some((name) => namesUsedBy([unit]).has(name)),
  );
  const fixed = readers.find(({ names }) => names.length === 0)?.mentions.find(({ at }) => changing.includes(at.text));
  if (fixed) {
    const cause = `\`${fixed.at.text}\` changes, and once it had moved, this would read a copy of it.`;
    throw refuse("shared-variable", fixed.at, cause, "Read it through a function, or cut another import.");
  }
  return readers.length > 0 ? { ...cargoWithReaders(needs, from, [...seeds, ...readers]), seeds } : cargo;
}

function requiresFor(needs: Needs, from: Outline, file: FileDraft, units: readonly Unit[]): string[] {
  const bySpecifier = new Map<string, Entry[]>();
  const mentions = units.flatMap((unit) => unit.mentions);
  for (const required of from.source.statements.flatMap((statement) => requiredBy(from, statement) ?? [])) {
    const mention = mentions.find(({ at }) => at.text === required.name);
    if (!mention) continue;
    const target = targetOf(needs.modules.snapshot, from.file, required.specifier, "require");
    if (target !== undefined && needs.tangle.has(target)) {
      const cause = `The code needs \`${required.name}\` from ${nameOf(target)}, so the new module would be in the cycle.`;
      throw refuse("needs-the-cycle", mention.at, cause, "Move that first, or cut another import.");
    }
    const isNear = folderOf(file.path) === folderOf(from.file);
    const specifier = isNear
      ? required.specifier
      : file.imports.specifierFor(moduleOf(file, required.specifier, from.source));
    cached(bySpecifier, specifier, () => []).push({ ...required, isTypeOnly: false });
  }
  return [...bySpecifier].map(([specifier, entries]) => requireText(specifier, entries));
}

/** Takes out the required names that only the moved code used. */
function dropRequires(old: FileDraft, from: Outline, isSpare: (required: RequiredName) => boolean): ts.Statement[] {
  return from.source.statements.filter((statement) => {
    const names = requiredBy(from, statement) ?? [];
    const isGone = names.length > 0 && names.every(isSpare);
    if (isGone) old.removeStatement(statement);
    else if (names.some(isSpare)) {
      for (const [index, element] of descendants(statement, ts.isBindingElement).entries())
        if (names[index] && isSpare(names[index])) old.removeListItem(element);
    }
    return isGone;
  });
}

/** Below the `require`s that open the file. */
function addRequire(old: FileDraft, from: Outline, line: string, gone: readonly ts.Node[]): void {
  const isDirective = (node: ts.Statement): boolean =>
    ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const statements = from.source.statements.filter((node) => !isDirective(node));
  const end = statements.findIndex((node) => !requiredBy(from, node));
  const last = statements.slice(0, end).findLast((node) => !gone.includes(node));
  if (last) old.insert(attachedEnd(last), `\n${line}`);
  else if (statements[end]) old.insert(attachedStart(statements[end]), `${line}\n\n`);
}

/** Leaves the export, set to the name that the file now requires. Returns the declaration for the new file. */
function declareInline(old: FileDraft, name: string, value: ts.Node, edits: readonly TextEdit[]): string {
  const { text } = old.source;
  const holder = old.names.holderOf(name);
  if (holder)
    throw refuse("name-taken", holder, `The name \`${name}\` is taken in ${nameOf(old.path)}.`, "Rename it first.");
  const site = ts.isPropertyAssignment(value.parent) ? value.parent : topStatementOf(value);
  const comments = { start: attachedStart(site), end: site.getStart() };
  old.remove(comments);
  old.replace(site === value.parent ? site : value, name);
  return `${text.slice(comments.start, comments.end)}const ${name} = ${editedSpan(text, spanOf(value), edits)}${old.style.semicolons ? ";" : ""}`;
}

/** `takes` are all from the file `from`. Without `to`, the new file is named for what moves. */
export function moveRequired(
  draft: Draft,
  needs: Needs,
  from: Outline,
  takes: readonly RequiredTake[],
  to?: string,
): void {
  const { modules } = needs;
  const seeds = requiredSeedsOf(from, takes);
  if (seeds.size === 0) throw new Unavailable(`The \`require\` brings nothing that can leave ${nameOf(from.file)}.`);
  if (to !== undefined && !isJavaScript(to))
    throw new InputError(`to= names ${nameOf(to)}, but the code is JavaScript.`);
  const inlines = [...seeds].flatMap(([name, { unit, inline }]) => (inline ? { name, unit, inline } : []));
  const cargo = cargoWithReaders(needs, from, [...new Set([...seeds.values()].map(({ unit }) => unit))]);
  const moving = [...cargo.units].filter((unit) => !isRequire(unit));
  const declared = moving.filter((unit) => !inlines.some((one) => one.unit === unit));
  const file = draft.open(to ?? newModulePath(modules.snapshot, cargo, folderOf(from.file)), from.source);
  const old = draft.file(from.source);
  const [taken] = file.source.statements;
  if (taken)
    throw refuse("file-exists", taken, "CommonJS code moves only into a new file.", "Set `to` to another path.");
  for (const unit of declared) {
    const tie = tieOf(modules.snapshot, unit, folderOf(file.path) !== folderOf(from.file));
    if (tie)
      throw refuse(
        "tied-to-file",
        tie.at,
        `The code cannot leave ${nameOf(from.file)}. ${tie.cause}`,
        "Cut another import.",
      );
  }

  const editsIn = (node: ts.Node): TextEdit[] => relocationEdits(file, node, [], { rename: (_, { text }) => text });
  const pieces = piecesOf(declared);
  const code = [
    movedText(pieces, ({ node }) => ({ isExported: false, losesDefault: false, edits: editsIn(node) })),
    ...inlines
      .sort((a, b) => a.inline.pos - b.inline.pos)
      .map(({ name, inline }) => declareInline(old, name, inline, editsIn(inline))),
  ];
  for (const { node } of pieces) {
    if (ts.isVariableDeclaration(node)) old.removeListItem(node);
    else old.removeStatement(node, { withComments: true });
  }
  const isInline = (at: ts.Node): boolean => inlines.some(({ inline }) => inline.pos <= at.pos && at.end <= inline.end);
  const staying = from.units.filter((unit) => !moving.includes(unit));
  const used = new Set(staying.flatMap(({ mentions }) => mentions.flatMap(({ at }) => (isInline(at) ? [] : at.text))));
  const exported = [
    ...declared.flatMap(({ names }) => names).filter((name) => used.has(name)),
    ...inlines.map(({ name }) => name),
  ];
  const carried = namesUsedBy(moving);
  const gone = dropRequires(old, from, ({ name }) => carried.has(name) && !used.has(name));
  const entries = exported.map((name) => ({ name, imported: name, isTypeOnly: false }));
  addRequire(old, from, requireText(old.imports.specifierFor(file.path), entries), gone);

  const write = (text: string, isVerbatim = false): void =>
    file.edit({ start: 0, end: 0, text, indent: "", isVerbatim });
  const requires = requiresFor(needs, from, file, moving);
  write(headerOf(from.source), true);
  if (requires.length > 0) write(`${requires.join("\n")}\n\n`);
  write(code.filter(Boolean).join("\n\n"), true);
  write(`\n\nmodule.exports = { ${exported.join(", ")} };\n`);

  const importing = draft.file(takes[0]?.required.statement ?? from.source);
  redirectRequired(modules, importing, takes, (take) => {
    const seed = take.route.hops.length === 1 ? seeds.get(take.name) : undefined;
    if (!seed) return homeOf(modules, importing.path, take);
    return { module: file.path, name: seed.inline ? take.name : (take.route.value?.getText() ?? take.name) };
  });
}
