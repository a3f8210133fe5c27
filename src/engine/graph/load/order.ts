import { ts } from "ts-morph";
import type { Snapshot } from "../../workspace/snapshot";
import { filesReaching, isEntryPoint } from "./entry-points";
import { isCode, LoadModel } from "./model";
import type { LoadTimeRead } from "./run/run";
import { walk } from "./timeline";

/** The files that loading `entry` loads, itself first, in the order in which they start. */
export function filesLoadedBy(snapshot: Snapshot, entry: string): string[] {
  if (!isCode(entry) || !snapshot.exists(entry)) return [entry];
  const files = [entry];
  walk(
    LoadModel.of(snapshot),
    entry,
    ({ file }) => files.push(file) > 0,
    () => false,
  );
  return files;
}

/** The entry points that load a file, sorted. */
export function entryPointsLoading(snapshot: Snapshot, file: string): string[] {
  return [...filesReaching(snapshot, [file])]
    .filter((entry) => isCode(entry) && isEntryPoint(snapshot, entry) && filesLoadedBy(snapshot, entry).includes(file))
    .sort();
}

/** A name that a file reads while it loads, above its own declaration of it. */
export function readAboveDeclaration(snapshot: Snapshot, file: string): string | undefined {
  const model = LoadModel.of(snapshot);
  const module = model.moduleAt(file);
  const reads = module.steps.flatMap((step) => model.run(step).reads);
  const isEarly = ({ needs, step, node, isCertain }: LoadTimeRead): boolean =>
    (isCertain || ts.findAncestor(node, ts.isFunctionLike) === undefined) &&
    needs.some((need) => need.step.module === module && step.module === module && need.step.index > step.index);
  return reads.find(isEarly)?.name;
}
