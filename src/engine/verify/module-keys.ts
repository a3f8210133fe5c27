import { enumerationsOf } from "../analysis/enumerations";
import { refuse } from "../analysis/refusal";
import { exportKeysOf } from "../graph/load/export-keys";
import { isCode } from "../graph/load/model";
import type { TypedProject } from "../program/typed-project";
import type { FileChange } from "../workspace/change";
import type { Snapshot } from "../workspace/snapshot";

/** How the edit changes the keys of a module, as the end of a sentence. */
function changeOfKeys(before: Snapshot, after: Snapshot, module: string): string | undefined {
  const [old, now] = [exportKeysOf(before, module), exportKeysOf(after, module)];
  if (old.join() === now.join()) return undefined;
  const gained = now.find((key) => !old.includes(key));
  if (gained !== undefined) return `add \`${gained}\` to them`;
  const lost = old.find((key) => !now.includes(key));
  return lost === undefined ? "change their order" : `take \`${lost}\` from them`;
}

/** A module that is enumerated keeps its keys. */
export function requireSameKeys(project: TypedProject, after: Snapshot, changes: readonly FileChange[]): void {
  const { snapshot: before } = project;
  for (const { file } of changes) {
    if (!isCode(file) || !before.exists(file) || !after.exists(file) || !changeOfKeys(before, after, file)) continue;
    for (const { module, at } of enumerationsOf(project, file)) {
      const change = changeOfKeys(before, after, module);
      if (!change) continue;
      const cause = `This can see all the exports of ${before.shown(module)}, and the edit would ${change}.`;
      const advice = "List the exports that it needs by name, in place of the whole namespace, and try again.";
      throw refuse("enumerated-module", at, cause, advice);
    }
  }
}
