import { placeOf } from "../../../program/nodes";
import { cycleGroups } from "../../exact-cycles";
import type { LoadModel } from "../model";
import { loadsOf, type Load } from "../timeline";
import { shown, type Edit, type LoadChange } from "./edit";

/** A group of files that load each other after the edit, and were not all in one group before. */
export function findNewCycle(edit: Edit): LoadChange | undefined {
  const { before, after, changed } = edit;
  const groups = cycleGroups(after.snapshot);
  if (groups.length === 0) return undefined;
  const oldGroupOf = new Map(cycleGroups(before.snapshot).flatMap((group) => group.map((file) => [file, group])));
  const isOld = (group: readonly string[]): boolean =>
    group.every((file) => oldGroupOf.has(file) && oldGroupOf.get(file) === oldGroupOf.get(group[0] ?? file));
  const group = groups.find((candidate) => !isOld(candidate));
  if (!group) return undefined;

  const members = new Set(group);
  const loadsWithin = (model: LoadModel, files: readonly string[]): Load[] =>
    files
      .flatMap((file) => (model.snapshot.exists(file) ? loadsOf(model, file) : []))
      .filter(({ file }) => members.has(file));
  const isNew = ({ step, file }: Load): boolean =>
    !loadsWithin(before, [step.module.file]).some((old) => old.file === file);
  const added = loadsWithin(
    after,
    group.filter((file) => changed.has(file)),
  ).find(isNew);
  const standing = loadsWithin(before, added ? [added.file, ...group] : group)[0];
  const { node } = (standing ?? added)?.step ?? { node: after.moduleAt(group[0] ?? "").facts.source };
  const names = group.slice(0, 4).map((file) => shown(edit, file));
  const listed = `${names.join(", ")}${group.length > names.length ? ` and ${group.length - names.length} more` : ""}`;
  const how = added
    ? `${shown(edit, added.step.module.file)} would import ${shown(edit, added.file)}, which`
    : "The edit";
  return {
    code: "new-cycle",
    place: placeOf(node),
    cause: `${how} would put ${listed} in one import cycle.`,
    advice: "Break the dependency that leads back first, or put the new code in another file.",
  };
}
