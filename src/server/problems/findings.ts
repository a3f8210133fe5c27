import {
  findBreaches,
  findCycles,
  InputError,
  withoutAccepted,
  type Breach,
  type Cycle,
  type Snapshot,
} from "../../engine";

export interface Findings {
  readonly snapshot: Snapshot;
  readonly cycles: readonly Cycle[];
  readonly breaches: readonly Breach[];
  /** Of files that were left out. */
  readonly warnings: readonly string[];
  /** Why none could be found, such as a broken config. */
  readonly failure?: string;
}

/** The cycles and layer breaches that touch a file of interest, less those that the baseline accepts. */
export async function findingsOf(snapshot: Snapshot, isOfInterest: (file: string) => boolean): Promise<Findings> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  try {
    const cycles = withoutAccepted(snapshot, await findCycles(snapshot, { onWarning }));
    const breaches = await findBreaches(snapshot);
    return {
      snapshot,
      cycles: cycles.filter((cycle) => cycle.members.some(isOfInterest)),
      breaches: breaches.filter(({ edge }) => isOfInterest(edge.from)),
      warnings,
    };
  } catch (error) {
    if (error instanceof InputError) return { snapshot, cycles: [], breaches: [], warnings, failure: error.message };
    throw error;
  }
}
