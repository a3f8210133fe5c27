// The fixes that run on saving. The user is in the middle of typing, so they change no more than a cycle needs.
import { ts } from "ts-morph";
import type { Action } from "../actions/action";
import { importDirectlyAsWritten } from "../actions/import-directly/import-directly";
import { useTypeImport } from "../actions/use-type-import/use-type-import";
import { useOfName } from "../analysis/name-uses";
import { statementAt } from "../analysis/syntax";
import { hasIgnoreComment } from "../graph/ignoring";
import { importsOf } from "../graph/imports";
import { bindingsIn, importStatementsOf } from "../modules/bindings";
import { optionsAt } from "../program/options";
import { parseFile } from "../program/parse";
import { Cancelled, type Monitor, type Outcome } from "../workspace/outcome";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { verifyTogether } from "./compose";
import { siteIn } from "./offers";
import { draftAction, type Drafted } from "./plan";

/** A file, and those of the files that it imports with which it is in a cycle that the user sees. */
export interface ShownImports {
  readonly file: string;
  readonly targets: readonly string[];
}

interface Attempt {
  readonly action: Action;
  readonly start: number;
}

/** A name with no use yet may be a function that is about to be called, which `import type` would break. */
function hasUnusedName(snapshot: Snapshot, source: ts.SourceFile, offset: number): boolean {
  const statement = importStatementsOf(source).find((node) => node === statementAt(source, offset));
  const options = optionsAt(snapshot, source.fileName);
  const bindings = statement ? bindingsIn(statement) : [];
  return bindings.some(({ name, isTypeOnly }) => !isTypeOnly && useOfName(source, name, options) === "none");
}

/** The fixes that are offered for a file's imports of one target. Each changes all of those, so none may be ignored. */
function attemptsOn(snapshot: Snapshot, file: string, target: string): Attempt[] {
  if (!holdsCode(file) || !snapshot.exists(file) || !snapshot.isEditable(file)) return [];
  const source = parseFile(snapshot, file);
  const starts = importsOf(snapshot, file).flatMap((found) => (found.target === target ? found.start : []));
  if (starts.some((start) => hasIgnoreComment(source.text, start))) return [];
  const isSettled = !starts.some((start) => hasUnusedName(snapshot, source, start));
  return (isSettled ? [useTypeImport, importDirectlyAsWritten] : [importDirectlyAsWritten]).flatMap((action) => {
    const start = starts.find((offset) => action.offer(siteIn(snapshot, source, offset)).length > 0);
    return start === undefined ? [] : { action, start };
  });
}

/** The imported files for which `fixAll` may find something to do. It asks no type checker. */
export function fixableTargets(snapshot: Snapshot, file: string): string[] {
  const targets = new Set(importsOf(snapshot, file).flatMap(({ target }) => target ?? []));
  return [...targets].filter((target) => attemptsOn(snapshot, file, target).length > 0);
}

function firstFix(snapshot: Snapshot, file: string, target: string, monitor: Monitor): Drafted | undefined {
  for (const { action, start } of attemptsOn(snapshot, file, target)) {
    if (monitor.isCancelled?.()) throw new Cancelled();
    const drafted = draftAction(snapshot, action, file, start, {});
    if (drafted.status === "drafted") return drafted;
  }
  return undefined;
}

/** Applies the two fixes that touch only these imports, wherever they apply. One that is refused is left out. */
export function fixAll(snapshot: Snapshot, { file, targets }: ShownImports, monitor: Monitor = {}): Outcome {
  const steps: Drafted[] = [];
  for (const target of targets) {
    const step = firstFix(steps.at(-1)?.after ?? snapshot, file, target, monitor);
    if (step) steps.push(step);
  }
  if (steps.length === 0)
    return { status: "unavailable", reason: "No import of this file can become a type import or a direct one." };
  return verifyTogether(snapshot, steps, monitor);
}
