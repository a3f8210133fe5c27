// The importing file's side of a merge: it takes over the guest's imports, and stops importing the guest.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { bindingsIn, bindingsOf, specifierOf, type Binding } from "../../edit/imports/bindings";
import { exportListText, type ExportEntry } from "../../edit/imports/re-export";
import { moduleAt } from "../../edit/imports/routes";
import { replacement } from "../../edit/imports/statement-plan";
import { moduleOf } from "../../edit/relocate";
import { reachesLoadEffects } from "../../graph/load/effects";
import { loadedImports } from "../../graph/loaded-imports";
import { resolveModule } from "../../program/resolve";
import { nameOf } from "../../workspace/paths";
import { outlineOf } from "../../transforms/modules/outline";
import { exportsOf } from "./guest";
import type { MergedNames } from "./names";

/** Asks for the guest's imports in their old order, in the place of the import that led to them. */
export function adoptImports(host: FileDraft, guest: FileDraft, names: MergedNames, after: ts.Statement): void {
  const { snapshot, checker } = host.project;
  const inlined = new Set(names.inlined.map(({ node }) => node));
  for (const statement of guest.source.statements) {
    const loaded = loadedImports(snapshot, guest.path).find(({ start }) => start === statement.getStart());
    const specifier = specifierOf(statement) ?? loaded?.specifier;
    if (specifier === undefined || resolveModule(snapshot, specifier, guest.path) === host.path) continue;
    const module = moduleOf(host, specifier, guest.source);
    const isImport = ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
    for (const { node, name, imported, identifier } of isImport ? bindingsIn(statement) : []) {
      const symbol = symbolAt(checker, identifier);
      const isType = Boolean(symbol?.declarations?.length) && !(Number(symbol?.flags) & ts.SymbolFlags.Value);
      const chosen = inlined.has(node)
        ? name
        : host.imports.named(module, imported, { as: name, after, isType, isForNewCode: true });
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
    if (leadsToGuest(binding.specifier) && !names.inlined.some(({ node }) => node === binding.node))
      importPast(host, guest, binding);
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
      throw refuse(
        "whole-module",
        list,
        `This exports ${nameOf(guest.path)} as a whole.`,
        "Export its names, and try again.",
      );
    } else if (isFromGuest) host.edit(replacement(statement, starLines(host, guest, names)));
  }
  const isListed = ({ declarations }: ts.Symbol): boolean =>
    !declarations?.some(
      (node) =>
        ts.isExportAssignment(node) ||
        hasModifier(ts.findAncestor(node, ts.isStatement) ?? node, ts.SyntaxKind.ExportKeyword),
    );
  const unexported = new Map(
    exportsOf(guest, names)
      .filter(({ symbol }) => isListed(symbol))
      .map((entry) => [entry.local, entry.symbol]),
  );
  const entries = [...unexported].map(([local, { flags }]) => ({
    local,
    exported: local,
    isType: !(flags & ts.SymbolFlags.Value),
  }));
  if (entries.length > 0) host.append(exportListText(entries, undefined, host.style).join("\n"));
}

/** Imports a name that the guest only passes on from the module where the guest has it. */
function importPast(
  host: FileDraft,
  guest: FileDraft,
  { name, imported, identifier, statement, isTypeOnly }: Binding,
): void {
  const { project } = host;
  const outline = outlineOf(guest.source, project.options);
  const stars = guest.source.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause, moduleSpecifier: from }) =>
      !exportClause && from && ts.isStringLiteral(from) ? from.text : [],
    );
  const offers = (specifier: string): boolean => {
    const module = moduleAt(project, specifier, guest.path);
    return module !== undefined && project.checker.tryGetMemberInModuleExports(imported, module) !== undefined;
  };
  const exported = outline.exports.get(imported) ?? { name: imported, specifier: stars.find(offers) };
  const own = exported.specifier === undefined ? outline.imported.get(exported.name) : undefined;
  const specifier = own?.specifier ?? exported.specifier;
  if (specifier === undefined) throw passedOn(identifier, name, guest);
  host.imports.drop(name);
  const how = { as: name, after: statement, isType: isTypeOnly, isForNewCode: true };
  const chosen = host.imports.named(moduleOf(host, specifier, guest.source), own?.imported ?? exported.name, how);
  if (chosen !== name) throw passedOn(identifier, name, guest);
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
    const symbol = symbolAt(host.project.checker, element.name);
    const local =
      isFromGuest || !list.parent.moduleSpecifier || names.isGuests(symbol) ? names.nameOf(symbol) : undefined;
    if (isFromGuest && local === undefined) throw passedOn(element, own, guest);
    return { local: local ?? own, exported: element.name.text, isType: ts.isTypeOnlyExportDeclaration(element) };
  });
  const isRedundant = ({ local, exported }: ExportEntry): boolean => local === exported && exportedAnyway.has(local);
  if (isFromGuest || entries.every(isRedundant)) {
    const lines = exportListText(
      entries.filter((entry) => !isRedundant(entry)),
      undefined,
      host.style,
    );
    return entries.length > 0 || isFromGuest ? host.edit(replacement(list.parent, lines)) : undefined;
  }
  for (const [index, element] of list.elements.entries()) {
    const entry = entries[index];
    const own = element.propertyName ?? element.name;
    if (!entry || isRedundant(entry)) host.removeListItem(element);
    else if (entry.local !== own.text && !list.parent.moduleSpecifier) {
      host.replace(own, element.propertyName ? entry.local : `${entry.local} as ${entry.exported}`);
    }
  }
}

/** What takes the place of `export * from guest`: the names that have changed, and what the guest passes on. */
function starLines(host: FileDraft, guest: FileDraft, names: MergedNames): string[] {
  const own = host.project.checker.getSymbolAtLocation(host.source)?.exports;
  const aliases = exportsOf(guest, names).filter(
    ({ local, exported }) =>
      local !== exported && exported !== "default" && !own?.has(ts.escapeLeadingUnderscores(exported)),
  );
  const passed = guest.source.statements.find((node) => ts.isExportDeclaration(node) && node.moduleSpecifier);
  if (!passed) return exportListText(aliases, undefined, host.style);
  const cause = `${nameOf(host.path)} exports all of ${nameOf(guest.path)}, which passes on the exports of another module here.`;
  throw refuse("re-export", passed, cause, `Move this line to ${nameOf(host.path)}, and try again.`);
}
