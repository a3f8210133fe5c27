import type { Place, Span } from "../../workspace/place";

/** A read that is certain to throw when `entry` is the first file to load. */
export interface Crash {
  readonly entry: string;
  readonly read: Place;
  /** Of the read, in the file of `read`. */
  readonly span: Span;
  readonly name: string;
  /** The chain of imports from `entry` to the file that is running when it throws. */
  readonly order: readonly string[];
  /** An entry point or test that really loads in this order. Only `findCycles` looks for one. */
  readonly reachedFrom?: string;
  readonly message: string;
}
