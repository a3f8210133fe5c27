import {
  coverageOf,
  findBreaches,
  findCycles,
  idleRules,
  InputError,
  settingsInUse,
  stoppedEdits,
  type Breach,
  type ConfigFault,
  type Coverage,
  type Cycle,
  type Snapshot,
} from "../../engine";
import { siftByBaselines } from "./baselines";

export interface Findings {
  readonly snapshot: Snapshot;
  readonly cycles: readonly Cycle[];
  readonly accepted: number;
  readonly breaches: readonly Breach[];
  readonly coverage: Coverage;
  /** Of files that were left out. */
  readonly warnings: readonly string[];
  /** Why the findings may be wrong or missing, such as a broken config. */
  readonly failures: readonly InputError[];
  /** What is amiss in a config or baseline that still works, such as a layer that holds no file. */
  readonly notes: readonly ConfigFault[];
}

/** The cycles and layer breaches that touch a file of interest, less those that the baseline accepts. */
export async function findingsOf(snapshot: Snapshot, isOfInterest: (file: string) => boolean): Promise<Findings> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const tooDeep = new Set<string>();
  const onTooDeep = (file: string): void => void tooDeep.add(file);
  try {
    const found = (await findCycles(snapshot, { onWarning, onTooDeep })).filter(({ members }) =>
      members.some(isOfInterest),
    );
    const { cycles, faults, notes } = siftByBaselines(snapshot, found);
    const breaches = await findBreaches(snapshot);
    return {
      snapshot,
      cycles,
      accepted: found.length - cycles.length,
      breaches: breaches.filter(({ edge }) => isOfInterest(edge.from)),
      coverage: coverageOf(snapshot, { tooDeep, isOfInterest }),
      warnings,
      failures: [
        ...snapshot.toleratedFaults,
        ...settingsInUse(snapshot).flatMap((settings) => settings.faults),
        ...faults,
        ...stoppedEdits(snapshot).map((message) => new InputError(message)),
      ],
      notes: [...idleRules(snapshot), ...notes],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const coverage = { read: 0, skipped: [], unresolved: [] };
    return { snapshot, cycles: [], accepted: 0, breaches: [], coverage, warnings, failures: [error], notes: [] };
  }
}
