// The importing file's side of a merge: it takes over the guest's imports, and stops importing the guest.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import type { FileDraft } from "../../edit/file-draft";
import type { ExportEntry } from "../../edit/imports/re-export";
import { replacement } from "../../edit/imports/statement-plan";
import { moduleOf } from "../../edit/relocate";
import { renameEdit } from "../../edit/rename";
import { reachesLoadEffects } from "../../graph/load/effects";
import { loadedImports } from "../../graph/loaded-imports";
import { bindingsOf, specifierOf, type Binding } from "../../modules/bindings";
import { resolveModule } from "../../program/resolve";
import type { Modules } from "../../transforms/modules/modules";
import { hasExportKeyword, isValue } from "../../transforms/modules/outline";
import { reExportLines } from "../../transforms/modules/redirect";
import { nameOf } from "../../workspace/paths";
import { exportsOf } from "./guest";
import type { MergedNames } from "./names";

/** Asks for the guest's imports in their old order, in the place of the import that led to them. */
export function adoptImports(host: FileDraft, guest: FileDraft, names: MergedNames, after: ts.Statement): void {
  const { snapshot, checker } = host.project;
  for (const statement of guest.source.statements) {
    const loaded = loadedImports(snapshot, guest.path).find(({ start }) => start === statement.getStart());
    const specifier = specifierOf(statement) ?? loaded?.specifier;
    if (specifier === undefined || resolveModule(snapshot, specifier, guest.path) === host.path) continue;
    const module = moduleOf(host, specifier, guest.source);
    for (const binding of bindingsOf(guest.source)) {
      if (binding.statement !== statement || names.inlined.has(binding)) continue;
      const { name, imported, identifier } = binding;
      const symbol = symbolAt(checker, identifier);
      const isType = Boolean(symbol?.declarations?.length) && !(Number(symbol?.flags) & ts.SymbolFlags.Value);
      const chosen = host.imports.named(module, imported, { as: name, after, isType, isForNewCode: true });
      if (chosen === name || !guest.names.isTaken(chosen)) continue;
      const cause = `${nameOf(host.path)} would call this import \`${chosen}\`, which means something else in ${nameOf(guest.path)}.`;
      throw refuse("name-taken", identifier, cause, "Import it under the same name in both, and try again.");
    }
    const isBare = ts.isImportDeclaration(statement) && !statement.importClause;
    const onlyPassesOn =
      ts.isExportDeclaration(statement) && loaded?.target && reachesLoadEffects(snapshot, loaded.target);
    if (isBare || onlyPassesOn) host.imports.bare(module, { after });
  }
}

/** Rewrites what the host imports and re-exports of the guest, and exports what the guest is to re-export. */
export function absorb(host: FileDraft, guest: FileDraft, names: MergedNames): void {
  const { snapshot } = host.project;
  for (const edit of names.editsIn(host)) host.edit(edit);
  const leadsToGuest = (specifier: string | undefined): boolean =>
    specifier !== undefined && resolveModule(snapshot, specifier, host.path) === guest.path;
  for (const binding of bindingsOf(host.source)) {
    if (leadsToGuest(binding.specifier) && !names.inlined.has(binding)) importPast(names.modules, host, guest, binding);
  }
  for (const statement of host.source.statements) {
    if (ts.isImportDeclaration(statement) && !statement.importClause && leadsToGuest(specifierOf(statement))) {
      host.edit(replacement(statement, []));
    }
    if (!ts.isExportDeclaration(statement)) continue;
    const from = statement.moduleSpecifier;
    const isFromGuest = from !== undefined && ts.isStringLiteral(from) && leadsToGuest(from.text);
    const list = statement.exportClause;
    if (list && ts.isNamedExports(list)) rewriteList(host, guest, names, list, isFromGuest);
    else if (isFromGuest && list) {
      const cause = `This exports ${nameOf(guest.path)} as a whole.`;
      throw refuse("whole-module", list, cause, "Export its names, and try again.");
    } else if (isFromGuest) host.edit(replacement(statement, starLines(host, guest, names)));
  }
  const listed = exportsOf(guest, names).filter(({ unit }) => !hasExportKeyword(unit));
  const entries = new Map(listed.map(({ local, unit }) => [local, { local, exported: local, isType: !isValue(unit) }]));
  if (entries.size > 0) host.append(reExportLines(host, host.path, [...entries.values()]).join("\n"));
}

/** Imports a name that the guest only passes on from the module where the guest has it. */
function importPast(modules: Modules, host: FileDraft, guest: FileDraft, binding: Binding): void {
  const { name, imported, specifier, statement, isTypeOnly } = binding;
  const { hops } = modules.route(host.path, specifier, imported);
  const hop = hops.find(({ module }) => module !== host.path && module !== guest.path);
  host.imports.drop(name);
  const how = { as: name, after: statement, isType: isTypeOnly, isForNewCode: true };
  if (!hop || host.imports.named(hop.module, hop.name, how) !== name) throw passedOn(binding.identifier, name, guest);
}

function passedOn(at: ts.Node, name: string, guest: FileDraft): Error {
  const cause = `${nameOf(guest.path)} only passes \`${name}\` on from another module.`;
  return refuse("re-export", at, cause, "Import it directly first, and try again.");
}

function rewriteList(
  host: FileDraft,
  guest: FileDraft,
  names: MergedNames,
  list: ts.NamedExports,
  isFromGuest: boolean,
): void {
  const exportedAnyway = new Set(exportsOf(guest, names).map(({ local }) => local));
  const entries = list.elements.map((element): ExportEntry => {
    const own = (element.propertyName ?? element.name).text;
    const { origin } = names.modules.routeFrom({ module: host.path, name: element.name.text });
    const local =
      isFromGuest || !list.parent.moduleSpecifier || names.isGuests(origin) ? names.nameOf(origin) : undefined;
    if (isFromGuest && local === undefined) throw passedOn(element, own, guest);
    return { local: local ?? own, exported: element.name.text, isType: ts.isTypeOnlyExportDeclaration(element) };
  });
  const isRedundant = ({ local, exported }: ExportEntry): boolean => local === exported && exportedAnyway.has(local);
  if (isFromGuest || entries.every(isRedundant)) {
    const lines = reExportLines(
      host,
      host.path,
      entries.filter((entry) => !isRedundant(entry)),
    );
    return entries.length > 0 || isFromGuest ? host.edit(replacement(list.parent, lines)) : undefined;
  }
  for (const [index, element] of list.elements.entries()) {
    const entry = entries[index];
    const own = element.propertyName ?? element.name;
    if (!entry || isRedundant(entry)) host.removeListItem(element);
    else if (entry.local !== own.text && !list.parent.moduleSpecifier) host.edit(renameEdit(own, entry.local));
  }
}

/** What takes the place of `export * from guest`: the names that have changed, and what the guest passes on. */
function starLines(host: FileDraft, guest: FileDraft, names: MergedNames): string[] {
  const own = names.modules.outline(host.path).exports;
  const aliases = exportsOf(guest, names).filter(
    ({ local, exported }) => local !== exported && exported !== "default" && !own.has(exported),
  );
  const passed = guest.source.statements.find((node) => ts.isExportDeclaration(node) && node.moduleSpecifier);
  if (!passed) return reExportLines(host, host.path, aliases);
  const cause = `${nameOf(host.path)} exports all of ${nameOf(guest.path)}, which passes on the exports of another module here.`;
  throw refuse("re-export", passed, cause, `Move this line to ${nameOf(host.path)}, and try again.`);
}
