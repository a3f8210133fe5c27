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

/** A group whose members can all reach each other. */
export interface Cycle {
  /** Sorted: files, folders, or the names of packages. */
  readonly members: readonly string[];
  readonly links: readonly Link[];
  readonly edges: readonly Edge[];
  /** The shortest loop: one import for each step. */
  readonly loop: readonly Edge[];
  /** The cheapest imports that were found whose removal leaves no loop. */
  readonly cut: readonly Edge[];
  /** The members that throw when they are loaded first. */
  readonly crashesFrom: readonly string[];
  readonly crashes: readonly Crash[];
  /** A baseline accepts the cycle but not these crashes, which are only the new ones. */
  readonly isAccepted?: true;
}

export type Grouping = "file" | "folder" | "package";

/** The kinds of import that count besides those that run while a file loads. */
export type Inclusion = "types" | "dynamic";

/** Several entries can crash at one read. */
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
