import { importDirectly } from "../actions/fixes/import-directly/import-directly";
import { useTypeImport } from "../actions/fixes/use-type-import/use-type-import";
import { hasIgnoreComment, isIgnoredFile } from "../graph/ignoring";
import { importsOf } from "../graph/imports";
import { parseFile } from "../program/parse";
import { Cancelled, type Monitor, type Outcome } from "../workspace/outcome";
import { isSourceFile } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { verifyTogether } from "./compose";
import { siteIn } from "./offers";
import { draftAction, type Drafted } from "./plan";

const fixes = [useTypeImport, importDirectly];

/** Whether `fixAll` may find something to do. It asks no type checker. */
export function offersFixAll(snapshot: Snapshot, file: string): boolean {
  const source = parseFile(snapshot, file);
  return importsOf(snapshot, file).some(({ start }) =>
    fixes.some((fix) => fix.offer(siteIn(snapshot, source, start)).length > 0),
  );
}

/** `tried` holds each fix with the module that it was tried on. */
function nextFix(snapshot: Snapshot, file: string, tried: Set<string>, monitor: Monitor): Drafted | undefined {
  const source = parseFile(snapshot, file);
  for (const { target, start } of importsOf(snapshot, file)) {
    if (target === undefined || hasIgnoreComment(source.text, start)) continue;
    for (const action of fixes) {
      if (monitor.isCancelled?.()) throw new Cancelled();
      const attempt = `${action.id} ${target}`;
      if (tried.has(attempt) || action.offer(siteIn(snapshot, source, start)).length === 0) continue;
      tried.add(attempt);
      const drafted = draftAction(snapshot, action, file, start, {});
      if (drafted.status === "drafted") return drafted;
    }
  }
  return undefined;
}

/** Applies the two fixes that touch only this file's imports, wherever they apply. One that is refused is left out. */
export function fixAll(snapshot: Snapshot, given: string, monitor: Monitor = {}): Outcome {
  const file = snapshot.realPath(given);
  const steps: Drafted[] = [];
  const tried = new Set<string>();
  const isOurs =
    isSourceFile(file) && snapshot.exists(file) && snapshot.isEditable(file) && !isIgnoredFile(snapshot, file);
  for (
    let step = isOurs && nextFix(snapshot, file, tried, monitor);
    step;
    step = nextFix(step.after, file, tried, monitor)
  )
    steps.push(step);
  if (steps.length === 0)
    return { status: "unavailable", reason: "No import of this file can become a type import or a direct one." };
  return verifyTogether(snapshot, steps, monitor);
}
