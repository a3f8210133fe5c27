import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { topStatementOf } from "../../analysis/syntax";
import { attachedStart } from "../../edit/comments";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import type { ExportEntry } from "../../edit/imports/re-export";
import { importStatementsOf, specifierOf } from "../../modules/bindings";
import type { Hop } from "../../modules/route";
import { folderOf, nameOf } from "../../workspace/paths";
import { hasExportKeyword, isValue, type Unit } from "../modules/outline";
import { canSortIn, redirect, reExportLines, removeExports } from "../modules/redirect";
import { directHop, takesOf, type Take } from "../modules/takes";
import { Arrival, isDefaultExport } from "./arrival";
import type { Cargo } from "./cargo";
import { docTypeImports } from "./doc-types";
import { piecesOf } from "./moved-text";
import { isAmbientUnit, type Needs } from "./needs";
import { syntaxForeignTo, tieOf } from "./ties";

/** A file that is to take the moved names from their new place. */
export interface Importer {
  readonly file: string;
  readonly takes: readonly Take[];
}

function requireMovable(needs: Needs, cargo: Cargo, to: string, importers: readonly Importer[]): void {
  const { modules } = needs;
  for (const unit of cargo.units) {
    const tie = tieOf(modules.snapshot, unit, folderOf(to) !== folderOf(cargo.from.file));
    const advice = tie?.isToFolder ? "Move it to a file in the same folder." : "Cut another import.";
    if (tie)
      throw refuse("tied-to-file", tie.at, `The code cannot leave ${nameOf(cargo.from.file)}. ${tie.cause}`, advice);
  }
  for (const { file, takes } of importers) {
    if (file === to || modules.canImport(file, to) || !takes[0]) continue;
    const cause = `The layers or its package's entry points would close ${nameOf(to)} to ${nameOf(file)}.`;
    throw refuse("closed-module", takes[0].statement, cause, "Set `to` to a file that both sides may import.");
  }
}

function reExportsOf({ from, units }: Cargo, arrival: Arrival): ExportEntry[] {
  return from.units
    .filter((unit) => units.has(unit) && hasExportKeyword(unit))
    .flatMap((unit) =>
      unit.names.map((name) => ({
        local: arrival.exportedAs(name),
        exported: isDefaultExport(unit) ? "default" : name,
        isType: !isValue(unit),
      })),
    );
}

/** Below the imports and re-exports that open the file. */
function addReExports(old: FileDraft, lines: readonly string[], firstMoved: ts.Node): void {
  const isOpening = (node: ts.Node): boolean =>
    specifierOf(node) !== undefined || (ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined);
  const { statements } = old.source;
  const start = statements.findIndex(isOpening);
  const last = statements.find(
    (node, index) => index >= start && isOpening(node) && !isOpening(statements[index + 1] ?? old.source),
  );
  if (lines.length === 0) return;
  if (last) old.insertAfter(last, lines.join("\n"), ts.isExportDeclaration(last) ? "\n" : "\n\n");
  else old.insert(attachedStart(topStatementOf(firstMoved)), `${lines.join("\n")}\n\n`);
}

/** Takes the code out of its file, which imports what it still uses and goes on exporting what it did. */
function depart(old: FileDraft, cargo: Cargo, arrival: Arrival): Set<Unit> {
  const { from, units } = cargo;
  const usedBy = (users: readonly Unit[]): Set<string> =>
    new Set(users.flatMap(({ mentions }) => mentions.map(({ at }) => at.text)));
  const [used, carried] = [usedBy(from.units.filter((unit) => !units.has(unit))), usedBy([...units])];
  const isUsed = ({ names }: Unit): boolean => names.some((name) => used.has(name) || from.exportsOf(name).length > 0);
  const spare = from.units.filter(
    (unit) => isAmbientUnit(unit) && !isUsed(unit) && unit.names.some((name) => carried.has(name)),
  );
  const pieces = piecesOf([...units, ...spare]);
  for (const { node } of pieces) {
    if (ts.isVariableDeclaration(node)) old.removeListItem(node);
    else old.removeStatement(node, { withComments: true });
  }
  for (const unit of units) {
    for (const name of unit.names.filter((own) => own !== "default"))
      old.imports.bind(name, arrival.file.path, arrival.exportedAs(name), { isType: !isValue(unit) });
  }
  if (pieces[0]) addReExports(old, reExportLines(old, arrival.file.path, reExportsOf(cargo, arrival)), pieces[0].node);
  return new Set([...units].filter(isUsed));
}

/** A file that the code joins may import it already, and in any of its statements. */
function hostAsImporter({ modules }: Needs, cargo: Cargo, host: FileDraft, given: readonly Take[]): Importer {
  const isMoved = ({ route }: Take): boolean => route.origin !== undefined && cargo.units.has(route.origin.unit);
  const more = importStatementsOf(host.source)
    .filter((statement) => !given.some((take) => take.statement === statement))
    .map((statement) => takesOf(modules, host.path, [statement]) ?? [])
    .filter((takes) => takes.some(isMoved));
  return { file: host.path, takes: [...given, ...more.flat()] };
}

/** A file that only passed a declaration on now exports its own. */
function replaceReExports({ modules }: Needs, cargo: Cargo, host: FileDraft): void {
  for (const statement of host.source.statements.filter(ts.isExportDeclaration)) {
    const { exportClause, moduleSpecifier } = statement;
    if (!exportClause || !ts.isNamedExports(exportClause) || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier))
      continue;
    const moved = exportClause.elements.flatMap((element) => {
      const { origin } = modules.route(host.path, moduleSpecifier.text, (element.propertyName ?? element.name).text);
      return origin && cargo.units.has(origin.unit) ? [{ element, origin }] : [];
    });
    if (moved.length > 0) removeExports(host, statement, new Set(moved.map(({ element }) => element.name.text)));
    for (const { element, origin } of moved) {
      if (element.name.text === origin.name) host.names.release(origin.name);
      else host.append(`export ${isValue(origin.unit) ? "" : "type "}{ ${origin.name} as ${element.name.text} };`);
    }
  }
}

/** Moves the cargo to the file `to`, which may be new, and points the importers at it. */
export function writeMove(draft: Draft, needs: Needs, cargo: Cargo, to: string, importers: readonly Importer[]): void {
  const { modules } = needs;
  requireMovable(needs, cargo, to, importers);
  const old = draft.file(cargo.from.source);
  const arrival = new Arrival(needs, cargo, old, draft.open(to, cargo.from.source));
  const foreign = syntaxForeignTo(
    arrival.file.source,
    [...cargo.units].flatMap(({ nodes }) => nodes),
  );
  if (foreign) {
    const cause = `${nameOf(to)} cannot hold this syntax, by its extension.`;
    throw refuse("different-rules", foreign, cause, "Set `to` to a file with the extension that the code has now.");
  }
  const host = hostAsImporter(needs, cargo, arrival.file, importers.find(({ file }) => file === to)?.takes ?? []);
  for (const { file, takes } of [...importers.filter((importer) => importer.file !== to), host]) {
    const [first] = takes;
    if (!first) continue;
    const hopOf = (take: Take): Hop | undefined => {
      const { origin } = take.route;
      if (origin && cargo.units.has(origin.unit)) return { module: to, name: arrival.exportedAs(origin.name) };
      return take.isValue && take.route.hops[0]?.module === cargo.from.file
        ? directHop(modules, file, take)
        : undefined;
    };
    const ways = takes.flatMap((take): [Take, Hop][] => {
      const hop = hopOf(take);
      return hop ? [[take, hop]] : [];
    });
    const importing = draft.file(first.statement);
    draft.cutEdge(file, cargo.from.file);
    redirect(importing, takes, new Map(ways), {
      staysInPlace: !canSortIn(
        importing,
        takes.map(({ statement }) => statement),
      ),
    });
  }
  const [forOld, forNew] = docTypeImports(cargo, old, arrival.file);
  if (forOld.length > 0) old.append(forOld.join("\n"));
  replaceReExports(needs, cargo, arrival.file);
  arrival.write(depart(old, cargo, arrival), forNew);
}
