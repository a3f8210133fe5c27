import type { Snapshot } from "../../workspace/snapshot";
import type { Edit, LoadChange } from "./compare/edit";
import { EffectOrder } from "./compare/effect-order";
import { findNewCycle } from "./compare/new-cycles";
import { findNewEarlyRead, ProjectReads } from "./compare/new-early-reads";
import { Pairing } from "./compare/pairing";
import { filesReaching, isEntryPoint } from "./entry-points";
import { isCode, LoadModel } from "./model";
import { isDeclarative } from "./modules/module";
import { bareImportOf } from "./run/run-step";
import { loadedFrom, scriptOf } from "./timeline";
import { topLevelAwaitIn } from "./top-level-await";

export type { LoadChange };

/**
 * The first way in which an edit of the `changed` files makes loading worse: a cycle that is new or has grown, a name
 * that is read before it is set, or an entry point of `before` whose load effects differ.
 */
export function compareLoading(before: Snapshot, after: Snapshot, changed: readonly string[]): LoadChange | undefined {
  const files = new Set(changed.filter((file) => isCode(file) && before.read(file) !== after.read(file)));
  if (files.size === 0) return undefined;
  const models = { before: LoadModel.of(before), after: LoadModel.of(after) };
  const edit: Edit = { ...models, changed: files, pairing: new Pairing(models.before, models.after, files) };
  const isRewired = [...files].some((file) => outlineOf(edit.before, file) !== outlineOf(edit.after, file));
  const cycle = isRewired ? findNewCycle(edit) : undefined;
  if (cycle) return cycle;

  const reads = { before: new ProjectReads(edit.before, files), after: new ProjectReads(edit.after, files) };
  const isRisky = (file: string): boolean => reads.after.isRisky(file);
  const stays = (file: string): boolean => isCode(file) && before.exists(file) && after.exists(file);
  if (!isRewired && !edit.pairing.isRearranged) {
    const neighbours = new Set([...files].flatMap((file) => reads.after.groupOf(file)));
    return findNewEarlyRead(edit, reads, [...neighbours].filter(stays).filter(isRisky));
  }

  const affected = [...filesReaching(before, files)].filter(stays);
  const risky = filesReaching(after, [...loadedFrom(edit.after, affected)].filter(isRisky));
  const earlyRead = findNewEarlyRead(
    edit,
    reads,
    affected.filter((file) => risky.has(file)),
  );
  if (earlyRead) return earlyRead;

  const entries = affected.filter((file) => isEntryPoint(before, file)).sort();
  const order = new EffectOrder(edit, entries);
  for (const entry of entries) {
    const change = order.changeFrom(entry);
    if (change && !reads.before.from(entry).some(({ isCrash }) => isCrash)) return change;
  }
  return undefined;
}

/** What a file loads, and where that falls among its own steps. */
function outlineOf(model: LoadModel, file: string): string {
  if (!model.snapshot.exists(file)) return "";
  const parts = scriptOf(model, file).flatMap((item) =>
    item.kind === "load"
      ? [item.file]
      : item.steps.map((step) => bareImportOf(step) ?? (isDeclarative(step) ? "" : "step")),
  );
  return [topLevelAwaitIn(model.snapshot, file) ? "await" : "", ...parts]
    .filter(Boolean)
    .join("\n")
    .replace(/(?:\nstep)+$/, "");
}
