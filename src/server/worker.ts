// Holds the typed projects, so that the main thread never waits for the type checker.
import { parentPort } from "node:worker_threads";
import { InputError, type Monitor } from "../engine";
import type { JobMessage, WorkerReply } from "./refactoring/jobs";
import { runJob } from "./refactoring/run-job";
import { LiveSnapshot } from "./workspace/live-snapshot";

const projects = new Map<string, LiveSnapshot>();

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message);
}

parentPort?.on("message", async ({ job, state, cancelled }: JobMessage) => {
  const monitor: Monitor = {
    isCancelled: () => Atomics.load(cancelled, 0) !== 0,
    onProgress: (message) => reply({ type: "progress", message }),
  };
  try {
    const project = projects.get(state.root) ?? new LiveSnapshot(state.root, { absentBases: true });
    projects.set(state.root, project);
    project.invalidate(state.changedPaths);
    // No watcher can be trusted with an edit: one may be late, or report only what its own editor writes.
    if (job.name !== "hints") project.invalidate(project.changedOnDisk());
    reply({ type: "answer", answer: await runJob(project.with(state.openTexts), job, monitor) });
  } catch (error) {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    reply(error instanceof InputError ? { type: "bad-input", message } : { type: "error", message, stack });
  }
});
