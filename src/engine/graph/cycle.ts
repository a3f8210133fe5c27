import type { Deferral } from "../ecosystem/deferrals";
import type { Place, Span } from "../workspace/place";
import type { Crash } from "./load/crash";

/** An import of one workspace file by another. */
export interface Edge extends Span {
  readonly from: string;
  /** The specifier, where a rule for packages is broken by an import from outside the workspace. */
  readonly to: string;
  readonly specifier: string;
  readonly place: Place;
  /** What it brings, without types where it brings values too. */
  readonly names: readonly string[];
  /** `type` is an import that the compiler drops, however it is written. */
  readonly kind: "static" | "type" | "dynamic";
  /** A rough measure of the work that it takes to remove it. */
  readonly cost: number;
}

/** All the imports by which one member of a cycle depends on another. */
export interface Link {
  readonly from: string;
  readonly to: string;
  readonly edges: readonly Edge[];
}

/** Imports of a cut that have one cause, and so one cure. */
export interface CutGroup {
  /**
   * `types`: nothing of them is needed at run time. `own-barrel`: `target` is a barrel, and they lie in its folder.
   * `barrel`: all that they bring is declared behind `target`. `module`: any other.
   */
  readonly cause: "types" | "own-barrel" | "barrel" | "module";
  /** The member that they import. Undefined for `types`. */
  readonly target: string | undefined;
  readonly edges: readonly Edge[];
  /** Some need what `target` declares itself, so that no other import would do. */
  readonly needsTarget: boolean;
  /** How many members this cure alone takes out of all cycles. */
  readonly frees: number;
}

/** A group whose members can all reach each other. */
export interface Cycle {
  /** Sorted: files, folders, or the names of packages. */
  readonly members: readonly string[];
  readonly links: readonly Link[];
  readonly edges: readonly Edge[];
  /** The shortest loop: one import for each step. */
  readonly loop: readonly Edge[];
  /** The cheapest imports that were found whose removal leaves no loop, in the order of `causes`. */
  readonly cut: readonly Edge[];
  /** The cut by cause, first what frees most. */
  readonly causes: readonly CutGroup[];
  /** Every loop passes through an import that a framework defers on purpose. */
  readonly deferral?: Deferral;
  /** The members that throw when they are loaded first. */
  readonly crashesFrom: readonly string[];
  readonly crashes: readonly Crash[];
  /** A baseline accepts the cycle but not these crashes, which are only the new ones. */
  readonly isAccepted?: true;
}

export type Grouping = "file" | "folder" | "package";

/** The kinds of import that count besides those that run while a file loads. */
export type Inclusion = "types" | "dynamic";

/** Sentences to follow a message about a cycle that a framework defers. */
export function deferralNote({ deferral }: Cycle): string {
  return deferral ? ` It is deferred on purpose by ${deferral.idiom}. ${deferral.advice}` : "";
}

/** Several entries can crash at one read. Those that happen come first, among the reads and within each. */
export function crashesByRead(cycle: Cycle): [Crash, ...Crash[]][] {
  const byRead = new Map<string, [Crash, ...Crash[]]>();
  for (const crash of cycle.crashes) {
    const key = `${crash.span.start} ${crash.read.file}`;
    const known = byRead.get(key);
    if (known) known.push(crash);
    else byRead.set(key, [crash]);
  }
  return [...byRead.values()];
}
