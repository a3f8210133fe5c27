import { loadRefactoring, type Monitor, type Snapshot } from "../../engine";
import type { Job, JobAnswer, JobName, Jobs } from "./jobs";
import { untangleReport } from "./untangle-report";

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
    fixAll: ({ file }) => engine.fixAll(snapshot, file, monitor),
    untangle: (options) => {
      const untangled = engine.untangle(snapshot, options, monitor);
      const { changes } = untangled;
      const { summary, notes } = untangleReport(untangled);
      return changes.length > 0
        ? { status: "planned", changes, notes: [summary, ...notes] }
        : { status: "unavailable", reason: summary, notes };
    },
    hints: ({ file }) => engine.wideDependencies(snapshot, file, monitor),
  };
  return handlers[job.name](job.input);
}
