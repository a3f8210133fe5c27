import type { Action } from "../../actions/action";
import { singleActions } from "../../actions/list";
import { coveredFrom } from "../../graph/reach";
import type { FileChange } from "../../workspace/change";
import type { Monitor, Planned, Refused } from "../../workspace/outcome";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { unknownName } from "../../workspace/suggest";
import { verifyTogether } from "../compose";
import { requireSmallCycles } from "../large-files";
import { remainingCycle, type RemainingCycle } from "./remaining";
import { Search, type Failure, type SearchOptions, type TakenStep } from "./search";
import { reportedGroups } from "./tangle";

export interface UntangleOptions {
  /** The fixes to admit besides the three that change no signature. */
  readonly with: readonly string[];
  /** Only the cycles that touch this folder. */
  readonly folder?: string;
  /** The folder that paths in sentences start from. By default, the workspace's root. */
  readonly cwd?: string;
}

export interface Untangled {
  readonly changes: readonly FileChange[];
  readonly notes: readonly string[];
  readonly steps: readonly { readonly fix: string; readonly summary: string }[];
  /** How many files were in cycles at the start. */
  readonly tangledFiles: number;
  readonly remaining: readonly RemainingCycle[];
}

const alwaysUsed = ["use-type-import", "import-directly", "move-declaration"];
const admissible = ["invert-dependency", "register-at-startup", "merge-modules"];

function admittedBy(ids: readonly string[]): Action[] {
  const unknown = ids.find((id) => !admissible.includes(id) && !alwaysUsed.includes(id));
  if (unknown !== undefined) throw unknownName("fix for untangle:", unknown, admissible);
  return singleActions.filter(({ id }) => admissible.includes(id) && ids.includes(id));
}

interface Result {
  readonly after: Snapshot;
  readonly taken: readonly TakenStep[];
  /** By the first member of each group that is left. */
  readonly failures: ReadonlyMap<string, readonly Failure[]>;
}

/** Goes over the groups until a whole sweep changes nothing, which is just what a second run would find. */
function sweep(start: Snapshot, groupsIn: (snapshot: Snapshot) => string[][], options: SearchOptions): Result {
  const taken: TakenStep[] = [];
  const failures = new Map<string, Failure[]>();
  let after = start;
  for (let known = -1; known < taken.length;) {
    known = taken.length;
    const groups = groupsIn(after);
    for (const [index, members] of groups.entries()) {
      const [first = ""] = members;
      options.monitor.onProgress?.(
        `Untangling cycle ${index + 1} of ${groups.length}, at ${relativePath(options.cwd, first)}`,
      );
      const search = new Search(after, members, options);
      taken.push(...search.run());
      failures.set(
        first,
        [...search.failed].flatMap(([goal, failure]) => (options.rejected.has(goal) ? [] : failure)),
      );
      after = taken.at(-1)?.drafted.after ?? after;
    }
  }
  return { after, taken, failures };
}

function compiled(start: Snapshot, taken: readonly TakenStep[], monitor: Monitor): Planned | Refused {
  const steps = taken.map(({ drafted }) => drafted);
  return verifyTogether(start, steps, monitor);
}

/** Halves the steps until it has the first after which the compiler objects, so that the others can still be taken. */
function firstRejected(
  start: Snapshot,
  taken: readonly TakenStep[],
  whole: Refused,
  monitor: Monitor,
): [string, Refused] {
  let [good, bad, refusal] = [0, taken.length, whole];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    const verdict = compiled(start, taken.slice(0, middle), monitor);
    if (verdict.status === "refused") [bad, refusal] = [middle, verdict];
    else good = middle;
  }
  return [taken[good]?.goal ?? "", refusal];
}

/** Applies fixes until no cycle is left or none helps. Throws an `InputError` for an unknown fix, or `Cancelled`. */
export function untangle(snapshot: Snapshot, options: UntangleOptions, monitor: Monitor = {}): Untangled {
  const admitted = admittedBy(options.with);
  // A broken config is reported even where there is no cycle for it to bear on.
  snapshot.settingsIn(options.folder ?? snapshot.root);
  const isCovered = coveredFrom(snapshot, options.folder);
  requireSmallCycles(snapshot, isCovered);
  const groupsIn = (current: Snapshot): string[][] => reportedGroups(current).filter((group) => group.some(isCovered));
  const { cwd = snapshot.root } = options;
  const rejected = new Map<string, Failure>();
  for (;;) {
    const { after, taken, failures } = sweep(snapshot, groupsIn, { admitted, cwd, monitor, rejected });
    const verdict = compiled(snapshot, taken, monitor);
    if (verdict.status === "refused") {
      rejected.set(...firstRejected(snapshot, taken, verdict, monitor));
      continue;
    }
    const reasons = new Set([...rejected.values()].map(({ reason }) => reason));
    monitor.onProgress?.("Looking for fixes for what is left");
    return {
      changes: verdict.changes,
      notes: [
        ...verdict.notes,
        ...[...reasons].map((reason) => `One fix was left out, and the others stand. Of that fix: ${reason}`),
      ],
      steps: taken.map(({ fix, summary }) => ({ fix, summary })),
      tangledFiles: groupsIn(snapshot).flat().length,
      remaining: groupsIn(after).map((members) =>
        remainingCycle(after, members, failures.get(members[0] ?? "") ?? [], { cwd, monitor }),
      ),
    };
  }
}
