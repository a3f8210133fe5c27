import { loadRefactoring, type Monitor, type Outcome, type Snapshot } from "../../engine";
import type { Job, JobAnswer, JobName, Jobs } from "./jobs";
import { untangleReport } from "./untangle-report";

type Handlers = { [Name in JobName]: (input: Jobs[Name]["input"]) => JobAnswer<Name> };

/** The palette plans with the defaults while it asks for options, and those are what the user mostly takes. */
const lastPlans = new WeakMap<Snapshot, { key: string; outcome: Outcome }>();

export async function runJob<Name extends JobName>(
  snapshot: Snapshot,
  job: Job<Name>,
  monitor: Monitor,
): Promise<JobAnswer<Name>> {
  const engine = await loadRefactoring();
  const handlers: Handlers = {
    plan: (request) => {
      const key = JSON.stringify(request);
      const last = lastPlans.get(snapshot);
      const outcome = last?.key === key ? last.outcome : engine.plan(snapshot, request, monitor);
      lastPlans.set(snapshot, { key, outcome });
      if (outcome.status !== "planned" || !outcome.newName || outcome.changes.length > 1) return outcome;
      const edited = snapshot.with(new Map(outcome.changes.map(({ file, after }) => [file, after])));
      return { ...outcome, mentions: engine.mentionsOfNewName(edited, outcome.newName) };
    },
    obstacle: (request) => engine.obstacleTo(snapshot, request, monitor),
    firmObstacle: (request) => engine.firmObstacleTo(snapshot, request, monitor),
    parts: (request) => engine.partsAt(snapshot, request),
    fixAll: (imports) => engine.fixAll(snapshot, imports, monitor),
    untangle: (options) => {
      const untangled = engine.untangle(snapshot, options, monitor);
      const { changes } = untangled;
      const { summary, notes } = untangleReport(untangled, snapshot.root);
      return changes.length > 0
        ? { status: "planned", changes, notes: [summary, ...notes] }
        : { status: "unavailable", reason: summary, notes };
    },
    hints: ({ file }) => engine.wideDependencies(snapshot, file, monitor),
  };
  return handlers[job.name](job.input);
}
