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
  readonly accepted: number;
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
    const found = (await findCycles(snapshot, { onWarning })).filter(({ members }) => members.some(isOfInterest));
    const cycles = withoutAccepted(snapshot, found);
    const breaches = await findBreaches(snapshot);
    return {
      snapshot,
      cycles,
      accepted: found.length - cycles.length,
      breaches: breaches.filter(({ edge }) => isOfInterest(edge.from)),
      warnings,
    };
  } catch (error) {
    if (error instanceof InputError)
      return { snapshot, cycles: [], accepted: 0, breaches: [], warnings, failure: error.message };
    throw error;
  }
}
