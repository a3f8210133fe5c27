// Moves all code of the imported file (the guest) into the importer (the host). Hazards:
// - The two files may differ in package, config, module format, language or directives.
// - Code may mean its own file, as `import.meta` does.
// - A name of the guest may clash in the host, or in a barrel that exports all of the host.
// - A class or function that is renamed has another `name`.
// - Either file may use the other's namespace object as a whole.
// - The guest's code runs at another time, so it or the host's may read a value before it is set.
// - A test that mocks the guest no longer replaces what the host uses.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse, Refusal, Unavailable } from "../../analysis/refusal";
import { topStatementOf } from "../../analysis/syntax";
import { attachedStart } from "../../edit/comments";
import { Draft } from "../../edit/draft";
import { importsOf } from "../../graph/imports";
import { hasLoadEffects } from "../../graph/load/effects";
import { readAboveDeclaration } from "../../graph/load/order";
import { bindingsIn, specifierOf } from "../../modules/bindings";
import { directivesOf } from "../../program/nodes";
import { optionsAt } from "../../program/options";
import { parseFile } from "../../program/parse";
import { Modules } from "../../transforms/modules/modules";
import { outlineOf } from "../../transforms/modules/outline";
import { settle } from "../../verify/settle";
import { isComponent, isDeclarationFile, nameOf } from "../../workspace/paths";
import type { PlanContext } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";
import { leaveReExports, movedCode, movingStatements } from "./guest";
import { requireMergeable } from "./hazards";
import { absorb, adoptImports } from "./host";
import { MergedNames } from "./names";

export const mergeModules = cycleFix({
  id: "merge-modules",
  title: "Merge Modules",
  summary: "Moves the imported file's code into the importer, and leaves re-exports behind.",
  options: [],
  titleAt({ snapshot }, { importer, target, statements }) {
    const isDeclarative = (node: ts.Statement): boolean =>
      specifierOf(node) !== undefined || ts.isExportDeclaration(node);
    if (importer === target || isDeclarationFile(target) || !statements.every(isDeclarative)) return undefined;
    if (isComponent(importer) || isComponent(target)) return undefined;
    const guest = parseFile(snapshot, target);
    const hasCode =
      ts.isExternalModule(guest) && movingStatements(outlineOf(guest, optionsAt(snapshot, target))).length > 0;
    return hasCode ? `Merge ${nameOf(target)} into ${nameOf(importer)}` : undefined;
  },
  plan,
});

function plan({ project, snapshot, draft, source }: PlanContext, edge: ImportEdge): void {
  project.cover([edge.importer, edge.target]);
  const guest = project.sourceOf(edge.target);
  if (!guest) throw new Unavailable(`${nameOf(edge.target)} is not part of a project that the compiler can load.`);
  requireMergeable(snapshot, source, guest, edge.statement);
  let refusal: Refusal | undefined;
  for (const before of placesFor(source, edge, project.options)) {
    const trial = new Draft(project);
    merge(trial, edge, guest, before);
    const obstacle = obstacleTo(trial, edge);
    if (!obstacle) return merge(draft, edge, guest, before);
    refusal ??= obstacle;
  }
  throw refusal;
}

function obstacleTo(trial: Draft, { importer, target, statement }: ImportEdge): Refusal | undefined {
  try {
    // The load check bears this where both files threw before, but the compiler does not.
    const early = readAboveDeclaration(settle(trial).after, importer);
    if (early === undefined || readAboveDeclaration(trial.project.snapshot, importer) !== undefined) return undefined;
    const cause = `Wherever the code of ${nameOf(target)} goes, \`${early}\` would be read before it is set.`;
    return refuse("early-read", statement, cause, "Move that read into a function that is called later.");
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/**
 * The statements before which the guest's code may go, with undefined for the end. It ran first if loading came in
 * through the host, and last if it came in through the guest. Where each needs the other, it goes between.
 */
function placesFor(host: ts.SourceFile, edge: ImportEdge, options: ts.CompilerOptions): (ts.Statement | undefined)[] {
  const isCode = (node: ts.Statement): boolean => specifierOf(node) === undefined && !ts.isExportDeclaration(node);
  const code = host.statements.slice(directivesOf(host).length).filter(isCode);
  const users = edge.statements
    .filter(ts.isImportDeclaration)
    .flatMap(bindingsIn)
    .flatMap(({ name }) => lookupsOf(host, name, options).map(topStatementOf))
    .filter((statement) => isCode(statement) && !ts.isFunctionDeclaration(statement));
  const isAfterImport = ({ pos }: ts.Statement): boolean => pos >= (edge.statements[0]?.end ?? 0);
  return [...new Set([code.find(isAfterImport), undefined, ...users.sort((a, b) => a.pos - b.pos)])];
}

function merge(draft: Draft, edge: ImportEdge, guestSource: ts.SourceFile, before: ts.Statement | undefined): void {
  const { snapshot } = draft.project;
  const [host, guest] = [draft.file(edge.statement), draft.file(guestSource)];
  draft.cutEdge(host.path, guest.path);
  for (const { target } of importsOf(snapshot, guest.path)) if (target) draft.cutEdge(guest.path, target);
  const names = new MergedNames(new Modules(snapshot, draft.project), host, guest);
  adoptImports(host, guest, names, edge.statements[0] ?? edge.statement);
  const { text, isVerbatim } = movedCode(host, guest, names);
  const start = before ? attachedStart(before) : host.source.end;
  host.edit({ start, end: start, text: `\n\n${text}\n\n`, indent: "", isVerbatim });
  absorb(host, guest, names);
  leaveReExports(guest, host, names, hasLoadEffects(snapshot, guest.path));
  if (names.renamed.length > 0)
    draft.note(`To avoid clashes in ${nameOf(host.path)}, this renames ${names.renamed.join(", ")}.`);
}
