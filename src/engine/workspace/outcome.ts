import type { FileChange } from "./change";
import type { Place, Span } from "./place";

export interface PlanRequest {
  readonly action: string;
  readonly file: string;
  readonly offset: number;
  /** As the user typed them. Relative paths start at `cwd`, or else at the workspace's root. */
  readonly options: Readonly<Record<string, string>>;
  readonly cwd?: string;
}

/** A name that an edit introduces, with its span in the file's text after the edit. */
export interface NewName extends Span {
  readonly file: string;
  readonly name: string;
  readonly isInterface: boolean;
}

/** TypeScript 7's own binary, or the TypeScript 6 that plans. */
export type CompilerName = "native" | "bundled";

export interface Planned {
  readonly status: "planned";
  readonly changes: readonly FileChange[];
  readonly notes: readonly string[];
  readonly newName?: NewName;
  /** Which compiler accepted it. */
  readonly checkedBy?: CompilerName;
}

export interface Refused {
  readonly status: "refused";
  /** The kind of refusal. `unverified` means that the compiler rejected a plan, which is a bug in its planner. */
  readonly code: string;
  readonly reason: string;
  /** The part of the reason that gives no advice, where a planner refused. */
  readonly cause?: string;
  readonly place: Place;
  /** The edit that the compiler rejected, for finding the bug. */
  readonly rejected?: readonly FileChange[];
}

export interface NotApplicable {
  readonly status: "unavailable";
  readonly reason: string;
}

export type Outcome = Planned | Refused | NotApplicable;

/** How a front end follows and stops long work. */
export interface Monitor {
  readonly isCancelled?: () => boolean;
  readonly onProgress?: (message: string) => void;
}

export class Cancelled extends Error {
  override readonly name = "Cancelled";
}
