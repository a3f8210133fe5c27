// What a framework demands of the files that it loads by their path or a directive. The compiler checks none of it.
import { ts } from "ts-morph";
import { calledByFramework } from "../analysis/framework-callers";
import { placeInSource, Refusal, refuse } from "../analysis/refusal";
import { descendants, isWritten } from "../analysis/syntax";
import { mayHoldRunes, runeCalledBy } from "../ecosystem/components/runes";
import { isCallingDirective, routedFileAt } from "../ecosystem/routers";
import { filesReaching } from "../graph/load/entry-points";
import { exportKeysOf } from "../graph/load/export-keys";
import { isCode } from "../graph/load/model";
import { bindingsOf } from "../modules/bindings";
import { boundaryOf, boundaryOfFile, frameworkCallsThrough, limitOnExports } from "../modules/framework-calls";
import { factsOf } from "../modules/module-facts";
import { hopsFrom, hopTo } from "../modules/route";
import { parseFile } from "../program/parse";
import type { FileChange } from "../workspace/change";
import { isComponent } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

interface Edit {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly files: readonly string[];
}

/** At the file's directive or first statement. A new file has none yet, so an edited one stands in. */
function refusalAbout({ before, files }: Edit, file: string, code: string, cause: string, advice: string): Refusal {
  const source = parseFile(before, [file, ...files].find((each) => before.exists(each)) ?? file);
  return new Refusal(code, placeInSource(source, source.statements[0]?.getStart() ?? 0), cause, advice);
}

function requireSameParameters({ before, after, files }: Edit): void {
  for (const file of filesReaching(before, files)) {
    const old = frameworkCallsThrough(before, file);
    const now = old.length > 0 && after.exists(file) ? frameworkCallsThrough(after, file) : [];
    for (const { name, callee, role } of old) {
      const same = now.find((each) => each.name === name);
      if (same && same.callee.parameters.length !== callee.parameters.length)
        throw calledByFramework(callee, name, role);
    }
  }
}

function requireSameRoutes(edit: Edit, file: string): void {
  const { before, after } = edit;
  const routed = before.exists(file) !== after.exists(file) && routedFileAt(before, file);
  if (!routed) return;
  const cause = `${routed.framework} takes ${before.shown(file)} for a ${routed.role}, by its path, and the edit would`;
  if (before.exists(file))
    throw refusalAbout(edit, file, "framework-file", `${cause} delete it.`, "Move a declaration out of it instead.");
  const advice = "Name a file outside that folder, with the option `file` or `to`.";
  throw refusalAbout(edit, file, "framework-file", `${cause} create it.`, advice);
}

const valuesDeclaredIn = (snapshot: Snapshot, file: string): string[] =>
  [...(snapshot.exists(file) ? factsOf(snapshot, file).scope.locals : [])]
    .filter(([, declarations]) => declarations.some(({ kind }) => kind === "value" || kind === "enum"))
    .map(([name]) => name);

function requireSameExports(edit: Edit, file: string): void {
  const { before, after, files } = edit;
  const limit = after.exists(file) ? limitOnExports(after, file) : undefined;
  if (!limit) return;
  const directive = boundaryOfFile(after, file);
  // An endpoint may move to a new file that has the same directive.
  const origins = before.exists(file) ? [file] : files.filter((each) => boundaryOfFile(before, each) === directive);
  const old = origins.flatMap((each) => exportKeysOf(before, each));
  const gained = exportKeysOf(after, file).find((key) => !old.includes(key));
  const kept = valuesDeclaredIn(after, file);
  const passedOn =
    isCallingDirective(directive ?? "") &&
    valuesDeclaredIn(before, file).find((name) => old.includes(name) && !kept.includes(name));
  if (gained === undefined && !passedOn) return;
  const change = gained === undefined ? `only pass \`${passedOn}\` on from another file` : `export \`${gained}\``;
  const cause = `${before.shown(file)} ${limit}. The edit would have it ${change}.`;
  const advice = "Move the code that other files need into an ordinary module first, and try again there.";
  throw refusalAbout(edit, file, "framework-exports", cause, advice);
}

const sideOf = (directive: string | undefined): string => (directive ? `"${directive}"` : "no directive");

function requireSameDirectives(edit: Edit, file: string): void {
  const { before, after, files } = edit;
  if (!before.exists(file)) return;
  const directive = boundaryOfFile(before, file);
  const advice = "Choose a file with the same directive, or a new one.";
  if (after.exists(file) && boundaryOfFile(after, file) !== directive) {
    const cause = `${before.shown(file)} opens with ${sideOf(directive)}, and the edit would change that.`;
    throw refusalAbout(edit, file, "directive", cause, advice);
  }
  const others = files.filter((other) => after.exists(other) && boundaryOfFile(after, other) !== directive);
  if (others.length === 0) return;
  const kept = valuesDeclaredIn(after, file);
  const lost = valuesDeclaredIn(before, file).filter((name) => !kept.includes(name));
  for (const other of lost.length > 0 ? others : []) {
    const [had, has] = [valuesDeclaredIn(before, other), valuesDeclaredIn(after, other)];
    const moved = lost.find((name) => has.includes(name) && !had.includes(name));
    if (moved === undefined) continue;
    const cause = `\`${moved}\` would move from ${before.shown(file)}, which has ${sideOf(directive)}, to ${before.shown(other)}, which has ${sideOf(boundaryOfFile(after, other))}. That changes where it runs.`;
    throw refusalAbout(edit, file, "directive", cause, advice);
  }
}

/** For each imported value, the directive on its route that the importer does not have itself. */
function crossingsOf(snapshot: Snapshot, file: string): Map<string, string | undefined> {
  const own = boundaryOfFile(snapshot, file);
  const values = bindingsOf(parseFile(snapshot, file)).filter(({ name }) => factsOf(snapshot, file).reads.has(name));
  return new Map(
    values.map(({ name, specifier, imported }) => {
      const hops = [...hopsFrom(snapshot, hopTo(snapshot, file, specifier, imported))];
      const directives = hops.map(({ module }) => snapshot.hasSource(module) && boundaryOfFile(snapshot, module));
      return [name, directives.find((each) => each && each !== own) || undefined];
    }),
  );
}

function requireSameCrossings({ before, after }: Edit, file: string): void {
  if (!before.exists(file) || !after.exists(file)) return;
  const source = parseFile(before, file);
  const importsIn = (each: ts.SourceFile): string[] => bindingsOf(each).map((one) => `${one.name} ${one.specifier}`);
  const kept = importsIn(parseFile(after, file));
  if (importsIn(source).every((each) => kept.includes(each))) return;
  const old = [...crossingsOf(before, file)].filter(([, directive]) => directive);
  const now = old.length > 0 ? crossingsOf(after, file) : undefined;
  const [name, directive] = old.find(([each, crossed]) => now?.has(each) && now.get(each) !== crossed) ?? [];
  const binding = bindingsOf(source).find((each) => each.name === name);
  if (!binding) return;
  const cause = `\`${name}\` comes through a file that says "${directive}", and the edit would pass that file by.`;
  throw refuse("directive", binding.node, cause, `Put "${directive}" at the top of the file that declares it first.`);
}

/** A function with a directive of its own has to keep it first, with the same parameters. */
function requireSameMarkedFunctions({ before, after, files }: Edit): void {
  const markedIn = (snapshot: Snapshot): ts.SignatureDeclaration[] =>
    files
      .filter((file) => /["']use (?:server|cache)/.test(snapshot.read(file) ?? ""))
      .flatMap((file) => descendants(parseFile(snapshot, file), ts.isFunctionLike).filter(boundaryOf));
  const now = markedIn(after).map(({ parameters }) => parameters.length);
  for (const marked of markedIn(before)) {
    const at = now.indexOf(marked.parameters.length);
    if (at >= 0) now.splice(at, 1);
    else {
      const cause = `The framework calls this function, by its "${boundaryOf(marked)?.text}", and the edit would change its parameters or displace the directive.`;
      const advice = "Move its work into an exported function of an ordinary module, and try again there.";
      throw refuse("framework-calls", marked, cause, advice);
    }
  }
}

/** Svelte rewrites each read of such a variable, which it cannot do in another file. */
function requireRunesKept(edit: Edit, file: string): void {
  const { before, after } = edit;
  if (!mayHoldRunes(file) || isComponent(file) || !after.exists(file)) return;
  const source = parseFile(after, file);
  const old = before.exists(file) ? exportKeysOf(before, file) : [];
  const gained = exportKeysOf(after, file).filter((key) => !old.includes(key));
  const assigned = descendants(source, ts.isIdentifier).filter((name) => isWritten(name));
  for (const { declarationList } of source.statements.filter(ts.isVariableStatement)) {
    for (const { name, initializer } of declarationList.declarations) {
      if (!gained.includes(name.getText())) continue;
      const rune = runeCalledBy(initializer);
      if (rune !== "$derived" && !(rune === "$state" && assigned.some(({ text }) => text === name.getText()))) continue;
      const cause = `The edit would export \`${name.getText()}\`, and Svelte lets no module export a \`$derived\`, or a \`$state\` that is assigned to.`;
      const advice = "Have the code that reads it call a function which returns it, and try again.";
      throw refusalAbout(edit, file, "framework-exports", cause, advice);
    }
  }
}

export function requireFrameworkRules(before: Snapshot, after: Snapshot, changes: readonly FileChange[]): void {
  const edit = { before, after, files: changes.map(({ file }) => file).filter(isCode) };
  requireSameParameters(edit);
  requireSameMarkedFunctions(edit);
  for (const check of [
    requireSameRoutes,
    requireSameDirectives,
    requireSameExports,
    requireSameCrossings,
    requireRunesKept,
  ])
    for (const file of edit.files) check(edit, file);
}
