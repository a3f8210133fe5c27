import { loadRefactoring, type Monitor, type Snapshot } from "../../engine";
import type { Job, JobAnswer, JobName, Jobs } from "./jobs";

type Handlers = { [Name in JobName]: (input: Jobs[Name]["input"]) => JobAnswer<Name> };

export async function runJob<Name extends JobName>(
  snapshot: Snapshot,
  job: Job<Name>,
  monitor: Monitor,
): Promise<JobAnswer<Name>> {
  const engine = await loadRefactoring();
  const handlers: Handlers = {
    plan: (request) => engine.plan(snapshot, request, monitor),
    obstacle: (request) => engine.obstacleTo(snapshot, request, monitor),
    fixAll: () => ({ status: "unavailable", reason: "There is nothing to fix." }),
    untangle: () => ({ status: "unavailable", reason: "There is nothing to untangle." }),
    hints: () => [],
  };
  return handlers[job.name](job.input);
}
