// Which crashes happen: those at whose first file an entry point or a test comes into the cycle.
import { isNamedAsTest, isTestPath } from "../../ecosystem/test-runners";
import { cached } from "../../workspace/cached";
import { relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { Cycle } from "../cycle";
import { importsOf } from "../imports";
import { loadedImports } from "../loaded-imports";
import { sketchOf } from "../sketch/sketch";
import type { Crash } from "./crash";
import { filesReaching, isNamedEntry, startsProgram } from "./entry-points";

/** How loading comes into a cycle. */
interface Arrival {
  readonly member: string;
  /** The files that have started to load by then. */
  readonly started: ReadonlySet<string>;
}

class Arrivals {
  /** The files that can lead to the cycle, or to another file that one of its crashes needs unloaded. */
  readonly leading: ReadonlySet<string>;
  readonly #members: ReadonlySet<string>;
  readonly #known = new Map<string, Arrival[]>();

  constructor(
    private readonly snapshot: Snapshot,
    { members, crashes }: Cycle,
  ) {
    this.#members = new Set(members);
    const others = crashes.flatMap(({ order }) => order.filter((file) => !this.#members.has(file)));
    this.leading = filesReaching(snapshot, [...members, ...others]);
  }

  /** The nearest entry point that loads in the order of the crash, or else the nearest test. */
  startOf({ entry, order }: Crash): string | undefined {
    const { snapshot } = this;
    const candidates = new Set([entry]);
    for (const file of candidates) {
      for (const importer of sketchOf(snapshot).possibleImportersOf(file))
        if (!this.#members.has(importer)) candidates.add(importer);
    }
    const isTest = (file: string): boolean => isTestPath(relativePath(snapshot.root, file));
    const fits = ({ member, started }: Arrival): boolean =>
      member === entry && !order.some((file) => started.has(file));
    const reaches = (file: string): boolean =>
      cached(this.#known, file, () => this.#from(file)).some(fits) && this.#isStart(file);
    const all = [...candidates];
    return all.find((file) => !isTest(file) && reaches(file)) ?? all.find((file) => isTest(file) && reaches(file));
  }

  #isStart(file: string): boolean {
    // Another member loads it, which is known without parsing all its importers.
    const isLoaded = this.#members.size > 1 && this.#members.has(file);
    return isNamedAsTest(file) || (isLoaded ? isNamedEntry : startsProgram)(this.snapshot, file);
  }

  /** One at most, unless only `import()`s lead to the cycle: any of those may come first. */
  #from(start: string): Arrival[] {
    const arrivals: Arrival[] = [];
    const turns = new Map<string, ReadonlySet<string>>([[start, new Set()]]);
    for (const [first, before] of turns) {
      const started = new Set(before);
      const member = this.#load(first, started);
      if (member) arrivals.push({ member, started });
      for (const file of member ? [] : [...started].slice(before.size)) {
        for (const { kind, target } of importsOf(this.snapshot, file)) {
          if (kind === "dynamic" && target && this.leading.has(target) && !turns.has(target))
            turns.set(target, started);
        }
      }
    }
    return arrivals;
  }

  /** Adds files to `started` as Node would load them, up to the first member. */
  #load(first: string, started: Set<string>): string | undefined {
    const pending = [first];
    for (let file = pending.pop(); file; file = pending.pop()) {
      if (this.#members.has(file)) return file;
      if (started.has(file)) continue;
      started.add(file);
      for (const { target } of loadedImports(this.snapshot, file).toReversed())
        if (target && this.leading.has(target)) pending.push(target);
    }
    return undefined;
  }
}

interface Verdict {
  snapshot: Snapshot;
  readonly leading: ReadonlySet<string>;
  readonly cycle: Cycle;
}

function judge(snapshot: Snapshot, cycle: Cycle): Verdict {
  const arrivals = new Arrivals(snapshot, cycle);
  const crashes = cycle.crashes.map((crash): Crash => {
    const reachedFrom = arrivals.startOf(crash);
    const who = reachedFrom ? snapshot.shown(reachedFrom) : "No entry point or test";
    const starter = reachedFrom === crash.entry ? `${who} is an entry point or a test.` : `${who} loads in this order.`;
    return { ...crash, reachedFrom, message: `${crash.message} ${starter}` };
  });
  crashes.sort((a, b) => Number(!a.reachedFrom) - Number(!b.reachedFrom));
  return { snapshot, leading: arrivals.leading, cycle: { ...cycle, crashes } };
}

function stillHolds({ snapshot: earlier, leading }: Verdict, snapshot: Snapshot): boolean {
  const bearsOnIt = (file: string): boolean =>
    (leading.has(file) ||
      sketchOf(snapshot)
        .files.get(file)
        ?.imports.some((target) => leading.has(target)) === true) &&
    earlier.readIfAble(file) !== snapshot.readIfAble(file);
  return earlier.layout === snapshot.layout && snapshot.editedSince(earlier)?.some(bearsOnIt) === false;
}

const verdicts = new WeakMap<Cycle, Verdict>();

/** The cycle with who reaches each crash, those first that happen. It stays the same object while no edit bears on it. */
export function withReachedCrashes(snapshot: Snapshot, cycle: Cycle): Cycle {
  if (cycle.crashes.length === 0) return cycle;
  const known = verdicts.get(cycle);
  const verdict = known && stillHolds(known, snapshot) ? known : judge(snapshot, cycle);
  verdict.snapshot = snapshot;
  verdicts.set(cycle, verdict);
  return verdict.cycle;
}
