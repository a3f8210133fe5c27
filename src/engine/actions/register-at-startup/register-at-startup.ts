// A hub that lists its parts gets a registry, and a new module (the wiring) fills it. Hazards:
// - The registry is empty until the wiring has run, so every entry point has to load it, and nothing may read it sooner.
// - The parts have to keep their order, since the first match often wins.
// - Code may count on the exact keys, positions or types of the list.
// - A bundler drops the wiring where package.json says that no module has side effects.
import { ts } from "ts-morph";
import { refuse, Unavailable } from "../../analysis/refusal";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { freeModulePath } from "../../edit/names/module-path";
import { kebabCase } from "../../edit/names/words";
import { moduleOf } from "../../edit/relocate";
import { importsOf } from "../../graph/imports";
import { effectOf, reachesLoadEffects } from "../../graph/load/effects";
import { entryPointsLoading, filesLoadedBy } from "../../graph/load/order";
import { loadedImports } from "../../graph/loaded-imports";
import { bindingsOf, importStatementsOf } from "../../modules/bindings";
import { optionsAt } from "../../program/options";
import { withChanges } from "../../verify/settle";
import { errorsOfDraft } from "../../verify/trial";
import { InputError } from "../../workspace/input-error";
import { folderOf, isSourceFile, languageEndingOf, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { PlanContext } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";
import { listingOf, type PartList } from "./lists";
import { makeRegistry } from "./registry";
import { moveCalls, moveParts } from "./wiring";

export const registerAtStartup = cycleFix({
  id: "register-at-startup",
  title: "Register at Startup",
  summary: "Turns a hub's list of its parts into a registry, which a wiring module fills.",
  options: [{ name: "file", type: "path", description: "The wiring module" }],
  titleAt({ snapshot }, edge) {
    const listing = listingOf(edge, optionsAt(snapshot, edge.importer));
    return listing && `Register the parts of '${listing.name}' at startup`;
  },
  plan,
});

function plan({ project, snapshot, draft, source, options }: PlanContext, edge: ImportEdge): void {
  project.cover([edge.importer]);
  const listing = listingOf(edge, project.options);
  if (!listing) throw new Unavailable("The import is used outside a list of parts.");
  const path = options.file ?? defaultPath(snapshot, edge.importer, listing.lists[0]?.name ?? "parts");
  if (!isSourceFile(path) || path === edge.importer) {
    throw new InputError(`The wiring module has to be a source file other than ${nameOf(edge.importer)}.`);
  }
  const [hub, wiring] = [draft.file(source), draft.open(path, source)];
  const registries = listing.lists.map((list) => makeRegistry(hub, list));
  for (const { register } of registries) wiring.imports.named(hub.path, register);
  for (const { specifier, imported, name } of bindingsOf(source)) {
    wiring.imports.named(moduleOf(wiring, specifier, source), imported, { as: name });
  }
  for (const registry of registries) wiring.append(moveParts(hub, wiring, registry));
  if (listing.calls.length > 0) wiring.append(moveCalls(hub, wiring, listing.calls));
  for (const { target } of importsOf(snapshot, hub.path)) if (target) draft.cutEdge(hub.path, target);
  if (registries[0]) draft.introduce(hub, registries[0].register);
  wireEntryPoints(draft, edge, wiring);
  const retyped = registries.find(({ isRetyped }) => isRetyped);
  if (retyped) requireNoNeedOfShape(draft, retyped.list);
}

function defaultPath(snapshot: Snapshot, hub: string, listName: string): string {
  const extension = languageEndingOf(hub);
  const choices = [["register", ...kebabCase(listName).split("-")]];
  return freeModulePath(snapshot, folderOf(hub), hub, { choices, extension });
}

function wireEntryPoints(draft: Draft, { importer: hub, statement }: ImportEdge, wiring: FileDraft): void {
  const { snapshot } = draft.project;
  const shown = (file: string): string => snapshot.shown(file);
  const all = entryPointsLoading(snapshot, hub);
  // A test that comes to the hub through the program gets the wiring with it.
  const comesThroughAnother = (entry: string): boolean => {
    const loaded = filesLoadedBy(snapshot, entry);
    const isOnTheWay = (file: string): boolean => all.includes(file) && !filesLoadedBy(snapshot, file).includes(entry);
    return loaded.slice(1, loaded.indexOf(hub)).some(isOnTheWay);
  };
  const entries = all.filter((entry) => !comesThroughAnother(entry));
  if (entries.length === 0) {
    const cause = `No entry point loads ${nameOf(hub)}, so nothing would load the wiring.`;
    throw refuse("no-entry-point", statement, cause, "Name the entry point in package.json, or choose another fix.");
  }
  const unwired = withChanges(snapshot, draft.changes({ appendsValues: false, mustStayLoaded: () => false }));
  const behindWiring = new Set(filesLoadedBy(unwired, wiring.path).slice(1));
  for (const entry of entries.filter((file) => !filesLoadedBy(snapshot, file).includes(wiring.path))) {
    if (behindWiring.has(entry)) {
      const cause = `${shown(entry)} is an entry point that the wiring itself has to import, so it cannot import the wiring.`;
      const advice = "Give the project an entry point of its own, or choose another fix.";
      throw refuse("entry-point", statement, cause, advice);
    }
    const file = draft.open(entry, wiring.model);
    const after = lastSetUp(snapshot, file.source, hub);
    file.imports.bare(wiring.path, after ? { after } : { first: true });
  }
  const others = "Any other code that starts from these modules has to import it too.";
  draft.note(
    `${shown(wiring.path)} fills the registry, and is imported by ${entries.map(shown).join(", ")}. ${others}`,
  );
  const { sideEffects } = snapshot.packageOf(wiring.path)?.manifest ?? {};
  if (sideEffects === false || Array.isArray(sideEffects)) {
    draft.note(`List ${shown(wiring.path)} under "sideEffects" in package.json, or a bundler will leave it out.`);
  }
}

/** The last import with load effects, such as a polyfill, that comes before the hub loads. It keeps its lead. */
function lastSetUp(snapshot: Snapshot, entry: ts.SourceFile, hub: string): ts.Statement | undefined {
  let found: ts.Statement | undefined;
  for (const { start, target } of loadedImports(snapshot, entry.fileName)) {
    if (target && filesLoadedBy(snapshot, target).includes(hub)) break;
    const statement = importStatementsOf(entry).find((node) => node.getStart() === start);
    if (statement && (target ? reachesLoadEffects(snapshot, target) : effectOf(snapshot, statement))) found = statement;
  }
  return found;
}

/** Only the compiler can tell all code that counted on the exact keys, positions or types of a list. */
function requireNoNeedOfShape(draft: Draft, { name, declaration }: PartList): void {
  const { snapshot } = draft.project;
  const [error] = errorsOfDraft(draft);
  if (!error) return;
  const cause =
    `A registry cannot keep the exact type that \`${name}\` has from its parts, and \`${error.lineText.trim()}\` ` +
    `in ${snapshot.shown(error.file)} depends on it.`;
  throw refuse(
    "fixed-shape",
    declaration,
    cause,
    "Annotate the list with what its parts have in common, and try again.",
  );
}
