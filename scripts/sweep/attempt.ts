// Plans an edit at a site, and says what came of it.
import { InputError, type FileChange, type PlanRequest, type Snapshot } from "../../src/engine";
import { plan } from "../../src/engine/refactoring";
import { commandFor } from "./sites";

export const verdicts = ["done", "refused", "unavailable", "unverified", "wrong", "internal error"] as const;
export type Verdict = (typeof verdicts)[number];

export interface Attempt {
  readonly action: string;
  readonly command: string;
  /** `done` stands until a judge has found the edit wrong. */
  readonly verdict: Verdict;
  readonly detail: string;
  /** Those of an `unverified` edit too. */
  readonly changes: readonly FileChange[];
}

export type Attempter = (snapshot: Snapshot, request: PlanRequest) => Attempt;

export function attempt(snapshot: Snapshot, request: PlanRequest): Attempt {
  const came = (verdict: Verdict, detail: string, changes: readonly FileChange[] = []): Attempt => ({
    action: request.action,
    command: commandFor(snapshot, request),
    verdict,
    detail,
    changes,
  });
  try {
    const outcome = plan(snapshot, request);
    if (outcome.status === "planned") return came("done", `${outcome.changes.length} files`, outcome.changes);
    if (outcome.status === "unavailable") return came("unavailable", outcome.reason);
    const { code, reason, rejected } = outcome;
    return came(code === "unverified" ? "unverified" : "refused", `${code}: ${reason}`, rejected);
  } catch (error) {
    // A varied option need not suit every form of its action.
    if (error instanceof InputError) return came("unavailable", error.message);
    return came("internal error", error instanceof Error ? (error.stack ?? "") : String(error));
  }
}

export function withFaults(made: Attempt, faults: readonly string[]): Attempt {
  return faults.length > 0 ? { ...made, verdict: "wrong", detail: faults.slice(0, 3).join("; ") } : made;
}
