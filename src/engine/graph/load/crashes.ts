import { placeOf } from "../../program/nodes";
import type { Snapshot } from "../../workspace/snapshot";
import { exactGroupsIn } from "../exact-cycles";
import { importsOf } from "../imports";
import { perGroup, sketchOf } from "../sketch/sketch";
import type { Crash } from "./crash";
import { EarlyReads, type EarlyRead } from "./early-reads";
import { isCode, LoadModel } from "./model";
import { walk, type Load } from "./timeline";
import { topLevelAwaitIn } from "./top-level-await";

/** A crash within one group of files, when loading comes into the group at the start of `order`. */
interface Failure extends Omit<Crash, "entry" | "message"> {
  readonly cause: string;
  /** The file that should have run first. */
  readonly setter: string;
}

/** A file of a group in which some load order crashes. */
interface Door {
  readonly group: readonly string[];
  readonly failure: Failure | undefined;
}

const longestChainShown = 8;

const doorsIn = perGroup((snapshot, suspect) =>
  exactGroupsIn(snapshot, suspect).flatMap((group) => {
    const failures = failuresIn(LoadModel.passing(snapshot), group);
    const doors = group.map((file, index): [string, Door] => [file, { group, failure: failures[index] }]);
    return failures.some((failure) => failure) ? doors : [];
  }),
);

/** For each member of a cycle that is certain to throw when it is loaded first, the read that throws. */
export function findCrashes(snapshot: Snapshot, members: readonly string[]): Crash[] {
  const sketch = sketchOf(snapshot);
  const reached = new Set(members);
  for (const file of reached) for (const target of sketch.files.get(file)?.loads ?? []) reached.add(target);
  const suspects = sketch.suspects.filter(({ members: [first = ""] }) => reached.has(first));
  const doors = new Map(suspects.flatMap((suspect) => doorsIn(snapshot, suspect)));
  if (doors.size === 0) return [];
  const own = doors.get(members[0] ?? "")?.group;
  const reachesOthers = [...reached].some((file) => (doors.get(file)?.group ?? own) !== own);
  const model = reachesOthers ? LoadModel.passing(snapshot) : undefined;
  return members.flatMap((entry) => {
    const failure = doors.get(entry)?.failure ?? (model && failureBeyond(model, entry, doors));
    if (!failure) return [];
    const { cause, read, span, name } = failure;
    const order = shortened(failure.order).map((file) =>
      typeof file === "string" ? snapshot.shown(file) : `(${file} more)`,
    );
    return [
      {
        read,
        span,
        name,
        order: failure.order,
        entry,
        message: `Loading ${order[0]} first throws: ${cause} Load order: ${order.join(" → ")}.`,
      },
    ];
  });
}

/** A long chain with a count in place of its middle. */
function shortened(chain: readonly string[]): (string | number)[] {
  const half = longestChainShown / 2;
  const hidden = chain.length - longestChainShown;
  return hidden > 1 ? [...chain.slice(0, half), hidden, ...chain.slice(-half)] : [...chain];
}

/** A crash in another group, which loading `entry` comes into at the wrong file. */
function failureBeyond(model: LoadModel, entry: string, doors: ReadonlyMap<string, Door>): Failure | undefined {
  const entered = new Set([doors.get(entry)?.group]);
  const started = new Set<string>();
  let found: Failure | undefined;
  let isCertain = true;
  const follows = (load: Load, chain: readonly string[]): boolean => {
    const { group, failure } = doors.get(load.file) ?? {};
    isCertain &&= load.isCertain;
    const isFresh = failure && !entered.has(group) && !started.has(failure.setter);
    if (isCertain && isFresh) found ??= { ...failure, order: [...chain, ...failure.order] };
    entered.add(group);
    started.add(load.file);
    return isCertain && !found;
  };
  walk(model, entry, follows, ({ steps }) => steps.some((step) => model.run(step).derails));
  return found;
}

function failuresIn(model: LoadModel, group: readonly string[]): (Failure | undefined)[] {
  const earlyReads = new EarlyReads(model, group, true);
  let mayWait: boolean | undefined;
  return group.map((entry) => {
    const [early] = earlyReads.from(entry);
    if (!early) return undefined;
    const { module } = early.need.step;
    // While one import waits on a top-level await, the later ones run. Only those that wait for the reader cannot.
    const mayOvertake = !module.facts.isCommonJs && !early.chain.includes(module.file);
    return mayOvertake && (mayWait ??= reachesTopLevelAwait(model, entry)) ? undefined : describe(model, early);
  });
}

function describe({ snapshot }: LoadModel, { read, need, chain }: EarlyRead): Failure {
  const { node, name } = read;
  const what = need.unready === "throws" ? "is read" : `is used while it is still ${need.unready},`;
  const cause = `\`${name}\` ${what} before ${snapshot.shown(need.step.module.file)} has set it.`;
  return {
    name,
    read: placeOf(node),
    span: { start: node.getStart(), end: node.end },
    order: chain,
    cause,
    setter: need.step.module.file,
  };
}

function reachesTopLevelAwait({ snapshot }: LoadModel, entry: string): boolean {
  const files = new Set([entry]);
  for (const file of files) {
    if (topLevelAwaitIn(snapshot, file)) return true;
    for (const { kind, target } of importsOf(snapshot, file)) {
      if (kind === "static" && isCode(target)) files.add(target);
    }
  }
  return false;
}
