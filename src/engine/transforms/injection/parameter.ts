import { exportingTo } from "../../edit/exporting";
import { relocate } from "../../edit/relocate";
import { addParameter } from "../add-parameter/add-parameter";
import { keepCallers, updatedCallers } from "../add-parameter/callers";
import { canBeArgument } from "../add-parameter/default-value";
import { isWithinReach, type Host, type Rewrite } from "../add-parameter/host";
import type { PlanContext } from "../context";
import type { Idiom, Injected } from "./idiom";

export const updatesCallers = ({ options }: PlanContext): boolean => options.callers === "update";

/** Has the calls pass the real thing. Returns those in the host itself, which pass on what it was given. */
export function passAt({ draft }: PlanContext, host: Host, calls: readonly Rewrite[], injected: Injected): Rewrite[] {
  const recursive = calls.filter(({ at }) => injected.isShared && isWithinReach(host, at));
  for (const { at, edits } of calls.filter((call) => !recursive.includes(call))) {
    const file = draft.file(at);
    const source = relocate(file, injected.source, [], { at, rename: exportingTo(draft, file, at) });
    for (const edit of edits(injected.real(source))) file.edit(edit);
  }
  return recursive;
}

export function lastParameter(context: PlanContext, host: Host): Idiom {
  const isUpdating = updatesCallers(context);
  return {
    takesObject: !isUpdating,
    takesResult: (node) => canBeArgument(context.project, host, node, isUpdating),
    add(injected) {
      const fallback = isUpdating ? undefined : injected.defaultValue();
      const recursive = isUpdating
        ? passAt(context, host, updatedCallers(context, host), injected)
        : keepCallers(context, host);
      const rewrites = [...injected.rewrites, ...(injected.isShared ? recursive : [])];
      addParameter(context.draft, host, { ...injected, fallback, rewrites });
    },
  };
}
