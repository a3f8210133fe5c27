import type { ts } from "ts-morph";
import { placeInSource, placeOf } from "../program/nodes";
import type { Place } from "../workspace/place";

export { placeInSource, placeOf };

/** Thrown where the code stands in the way of an edit. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly code: string,
    readonly place: Place,
    /** What the code there does. */
    override readonly cause: string,
    /** What the user can do instead. An action that only mentions the obstacle leaves this out. */
    readonly advice: string,
  ) {
    super(`${cause} ${advice}`);
  }
}

/** Thrown where an action has nothing to work on. */
export class Unavailable extends Error {
  override readonly name = "Unavailable";
}

/** Whether a check that throws its refusal does so. */
export function isRefused(check: () => void): boolean {
  try {
    check();
    return false;
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}

/** `cause` and `advice` are whole sentences: what `at` does, and what the user can do instead. */
export function refuse(code: string, at: ts.Node, cause: string, advice: string): Refusal {
  return new Refusal(code, placeOf(at), cause, advice);
}
