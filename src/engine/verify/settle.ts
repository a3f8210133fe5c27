import { Refusal } from "../analysis/refusal";
import type { Draft, Loading } from "../edit/draft";
import { compareLoading } from "../graph/load/compare";
import { hasLoadEffects, reachesLoadEffects } from "../graph/load/effects";
import type { FileChange } from "../workspace/change";
import type { Snapshot } from "../workspace/snapshot";
import { requireNoConflict } from "./conflicts";
import { requireFrameworkRules } from "./framework-rules";
import { requireSameKeys } from "./module-keys";
import { requireTemplatesRead } from "./templates";

export interface Settled {
  readonly changes: readonly FileChange[];
  readonly after: Snapshot;
}

export function withChanges(snapshot: Snapshot, changes: readonly FileChange[]): Snapshot {
  return snapshot.with(new Map(changes.map(({ file, after }) => [file, after])));
}

/** A planner may compile its draft. The same snapshot then spares verification from compiling it again. */
const lastResults = new WeakMap<Draft, { texts: string; settled: Settled }>();

/**
 * Turns a draft into text that loads as the code did before. It tries the neatest imports first, then more careful
 * ones, and refuses if none keeps the order of loading.
 */
export function settle(draft: Draft): Settled {
  const { snapshot } = draft.project;
  const ways: Loading[] = [
    { appendsValues: false, mustStayLoaded: (target) => hasLoadEffects(snapshot, target) },
    { appendsValues: true, mustStayLoaded: (target) => reachesLoadEffects(snapshot, target) },
    { appendsValues: true, mustStayLoaded: () => true },
  ];
  const tried = new Set<string>();
  let refusal: Refusal | undefined;
  for (const way of ways) {
    const changes = draft.changes(way);
    const texts = changes.flatMap(({ file, after }) => [file, after]).join("\0");
    if (tried.has(texts)) continue;
    requireNoConflict(changes);
    tried.add(texts);
    const last = lastResults.get(draft);
    if (last?.texts === texts) return last.settled;
    const after = withChanges(snapshot, changes);
    const change = compareLoading(
      snapshot,
      after,
      changes.map(({ file }) => file),
    );
    if (!change) {
      requireFrameworkRules(snapshot, after, changes);
      requireSameKeys(draft.project, after, changes);
      requireTemplatesRead(snapshot, after, changes);
      lastResults.set(draft, { texts, settled: { changes, after } });
      return { changes, after };
    }
    refusal ??= new Refusal(change.code, change.place, change.cause, change.advice);
  }
  throw refusal;
}
