import type { Action } from "../../actions/action";
import { singleActions } from "../../actions/list";
import { InputError } from "../../workspace/input-error";
import { unknownName } from "../../workspace/suggest";

export interface FixChoice {
  /** The fixes to admit besides the others. */
  readonly with: readonly string[];
  /** The fixes to use in place of the three that change no signature. */
  readonly only?: readonly string[];
}

const withIds = (ids: readonly string[]): Action[] =>
  ids.flatMap((id) => singleActions.filter((action) => action.id === id));

/** They change no signature. */
export const plainFixes = withIds(["use-type-import", "import-directly", "move-declaration"]);
const admissible = singleActions.filter(({ id }) =>
  ["invert-dependency", "register-at-startup", "merge-modules"].includes(id),
);
/** In the order in which to advise them. */
export const allFixes = [
  ...plainFixes,
  ...withIds(["register-at-startup", "invert-dependency", "merge-modules", "defer-import"]),
];

export function chosenFixes({ with: more, only = [] }: FixChoice): Action[] {
  const usable = [...plainFixes, ...admissible];
  const known = usable.map(({ id }) => id);
  const ids = [...more, ...only];
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown === "defer-import")
    throw new InputError("untangle does not use defer-import, since it changes timing. Apply it at one import.");
  if (unknown !== undefined) throw unknownName("fix for untangle:", unknown, known);
  return usable.filter((fix) => ids.includes(fix.id) || (only.length === 0 && plainFixes.includes(fix)));
}
