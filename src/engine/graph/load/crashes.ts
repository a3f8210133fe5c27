import { ts } from "ts-morph";
import { placeOf } from "../../analysis/refusal";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { importsOf } from "../imports";
import type { Crash } from "./crash";
import { EarlyReads, type EarlyRead } from "./early-reads";
import { isCode, LoadModel } from "./model";

const longestChainShown = 8;

/** For each member of a cycle that is certain to throw when it is loaded first, the read that throws. */
export function findCrashes(snapshot: Snapshot, members: readonly string[]): Crash[] {
  const model = LoadModel.of(snapshot);
  const earlyReads = new EarlyReads(model, members);
  let mayWait: boolean | undefined;
  return members.flatMap((entry) => {
    const [early] = earlyReads.from(entry, true);
    if (!early) return [];
    const { read, need, chain } = early;
    // While one import waits on a top-level await, the later ones run. Only those that wait for the reader cannot.
    const mayOvertake = !need.step.module.facts.isCommonJs && !chain.includes(need.step.module.file);
    if (mayOvertake && (mayWait ??= reachesTopLevelAwait(model, entry))) return [];
    const span = { start: read.node.getStart(), end: read.node.end };
    return [
      { entry, read: placeOf(read.node), span, name: read.name, order: chain, message: describe(snapshot, early) },
    ];
  });
}

function describe(snapshot: Snapshot, { read, need, chain }: EarlyRead): string {
  const name = (file: string): string => relativePath(snapshot.root, file);
  const half = longestChainShown / 2;
  const shown =
    chain.length > longestChainShown
      ? [
          ...chain.slice(0, half).map(name),
          `(${chain.length - longestChainShown} more)`,
          ...chain.slice(-half).map(name),
        ]
      : chain.map(name);
  const what = need.unready === "throws" ? "is read" : `is used while it is still ${need.unready},`;
  const cause = `\`${read.name}\` ${what} before ${name(need.step.module.file)} has set it.`;
  return `Loading ${shown[0]} first throws: ${cause} Load order: ${shown.join(" → ")}.`;
}

function awaitsAtTopLevel(node: ts.Node): boolean {
  if (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) return true;
  return !ts.isFunctionLike(node) && (ts.forEachChild(node, awaitsAtTopLevel) ?? false);
}

function reachesTopLevelAwait(model: LoadModel, entry: string): boolean {
  const { snapshot } = model;
  const files = new Set([entry]);
  for (const file of files) {
    if (snapshot.read(file)?.includes("await") && awaitsAtTopLevel(model.moduleAt(file).facts.source)) return true;
    for (const { kind, target } of importsOf(snapshot, file))
      if (kind === "static" && isCode(target)) files.add(target);
  }
  return false;
}
