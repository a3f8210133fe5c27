import type { Action } from "../../actions/action";
import { isTestPath } from "../../ecosystem/test-runners";
import { startPrettier } from "../../edit/format/prettier";
import { coveredFrom } from "../../graph/reach";
import { startNative } from "../../verify/native/process";
import type { FileChange } from "../../workspace/change";
import type { Monitor, Planned, Refused } from "../../workspace/outcome";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { verifyTogether } from "../compose";
import { requireSmallCycles } from "../large-files";
import { withinLimits } from "../limits";
import { Course, type Stop } from "./course";
import { chosenFixes, type FixChoice } from "./fixes";
import { remainingCycle, type RemainingCycle } from "./remaining";
import { Search, type Failure, type TakenStep } from "./search";
import { reportedGroups } from "./tangle";

export interface UntangleOptions extends FixChoice {
  /** Only the cycles that touch this folder. */
  readonly folder?: string;
  /** The folder that paths in sentences start from. By default, the workspace's root. */
  readonly cwd?: string;
  /** How long it may search. Checking the result comes on top. */
  readonly seconds?: number;
  /** Unlike a cancellation, an interrupt gives what has been found so far. */
  readonly isInterrupted?: () => boolean;
}

export interface Untangled {
  readonly changes: readonly FileChange[];
  readonly notes: readonly string[];
  readonly steps: readonly { readonly fix: string; readonly summary: string }[];
  /** How many files were in cycles at the start. */
  readonly tangledFiles: number;
  readonly remaining: readonly RemainingCycle[];
  /** Why it ended early, so that another run may get further. */
  readonly stopped?: Stop;
}

const defaultSeconds = 120;
/** The first gain in a group is mostly its greatest, so each of over this many files has it before any is finished. */
const largeGroup = 30;

interface Job {
  readonly fixes: readonly Action[];
  readonly course: Course;
  /** The goals of steps that the compiler has rejected. */
  readonly rejected: Map<string, Failure>;
  groupsIn(snapshot: Snapshot): string[][];
}

/** By the first member of each group that is left. */
type Failures = Map<string, readonly Failure[]>;

/** A large group can take all the time that there is, so the small ones come first, but for those among tests. */
function inTurn({ root }: Snapshot, groups: readonly string[][]): string[][] {
  const isOfTests = (group: readonly string[]): number =>
    Number(group.every((file) => isTestPath(relativePath(root, file))));
  return groups.toSorted((a, b) => isOfTests(a) - isOfTests(b) || a.length - b.length);
}

/** Goes over the groups until a whole sweep changes nothing, which is just what a second run would find. */
function sweep(start: Snapshot, taken: TakenStep[], failures: Failures, job: Job): void {
  const { course, rejected, groupsIn } = job;
  const current = (): Snapshot => taken.at(-1)?.drafted.after ?? start;
  for (let known = -1, isFirst = true; known < taken.length; isFirst = false) {
    known = taken.length;
    for (const members of inTurn(start, groupsIn(current()))) {
      if (course.isOver()) return;
      const search = new Search(current(), members, job);
      taken.push(...search.run(isFirst && members.length > largeGroup ? "first-gain" : "all"));
      failures.set(
        members[0] ?? "",
        [...search.failed].flatMap(([goal, failure]) => (rejected.has(goal) ? [] : failure)),
      );
    }
  }
}

function compiled(start: Snapshot, taken: readonly TakenStep[], monitor: Monitor): Planned | Refused {
  const steps = taken.map(({ drafted }) => drafted);
  return verifyTogether(start, steps, monitor);
}

/** Halves the steps until it has the first after which the compiler objects, and drops them from there on. */
function dropRejected(start: Snapshot, taken: TakenStep[], whole: Refused, { course, rejected }: Job): void {
  let [good, bad, refusal] = [0, taken.length, whole];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    const verdict = compiled(start, taken.slice(0, middle), course.monitor);
    if (verdict.status === "refused") [bad, refusal] = [middle, verdict];
    else good = middle;
  }
  rejected.set(taken[good]?.goal ?? "", refusal);
  taken.length = taken.slice(0, good).findLastIndex(({ isGain }) => isGain) + 1;
}

function untangled(snapshot: Snapshot, job: Job): Untangled {
  const { course, rejected, groupsIn } = job;
  const taken: TakenStep[] = [];
  const failures: Failures = new Map();
  if (groupsIn(snapshot).length > 0) {
    // They come up during the search.
    startNative();
    startPrettier();
  }
  for (;;) {
    sweep(snapshot, taken, failures, job);
    const { stopped } = course;
    if (taken.length > 0) course.tell("Checking the result");
    const verdict = compiled(snapshot, taken, course.monitor);
    if (verdict.status === "refused") {
      dropRejected(snapshot, taken, verdict, job);
      continue;
    }
    const after = taken.at(-1)?.drafted.after ?? snapshot;
    const reasons = new Set([...rejected.values()].map(({ reason }) => reason));
    return {
      changes: verdict.changes,
      notes: [
        ...verdict.notes,
        ...[...reasons].map((reason) => `One fix was left out, and the others stand. Of that fix: ${reason}`),
      ],
      steps: taken.map(({ fix, summary }) => ({ fix, summary })),
      tangledFiles: groupsIn(snapshot).flat().length,
      remaining: groupsIn(after).map((members) =>
        remainingCycle(after, members, failures.get(members[0] ?? "") ?? [], job),
      ),
      ...(stopped && { stopped }),
    };
  }
}

/**
 * Applies fixes until no cycle is left, none helps, or the time is up. Throws an `InputError` for an unknown fix, or
 * `Cancelled`.
 */
export function untangle(snapshot: Snapshot, options: UntangleOptions, monitor: Monitor = {}): Untangled {
  const { cwd = snapshot.root, seconds = defaultSeconds, isInterrupted } = options;
  const fixes = chosenFixes(options);
  // A broken config is reported even where there is no cycle for it to bear on.
  snapshot.settingsIn(options.folder ?? snapshot.root);
  const isCovered = coveredFrom(snapshot, options.folder);
  requireSmallCycles(snapshot, isCovered);
  const groupsIn = (current: Snapshot): string[][] => reportedGroups(current).filter((group) => group.some(isCovered));
  const tangledIn = (current: Snapshot): number => groupsIn(current).flat().length;
  const course = new Course({ cwd, monitor, seconds, isInterrupted, start: snapshot, tangledIn });
  return withinLimits(snapshot, () => untangled(snapshot, { fixes, course, rejected: new Map(), groupsIn }));
}
