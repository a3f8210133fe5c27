import { expect, onTestFinished, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver";
import { Cancelled } from "../../src/engine";
import { WorkerThread } from "../../src/server/refactoring/worker-thread";

// Stands in for the type checker: it answers with its thread's id, after doing what the job's name says.
const script = `
  import { parentPort, threadId } from "node:worker_threads";
  parentPort.on("message", ({ job, cancelled }) => {
    parentPort.postMessage({ type: "progress", message: "started" });
    if (job.name === "crash") process.exit(7);
    if (job.name === "wait") while (Atomics.wait(cancelled, 0, 0, 10) !== "not-equal");
    if (job.name === "hang") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    parentPort.postMessage({ type: "answer", answer: threadId });
  });`;

function startThread(patienceMs = 120_000) {
  const thread = new WorkerThread(new URL(`data:text/javascript,${encodeURIComponent(script)}`), patienceMs);
  onTestFinished(() => thread.stop());
  return (name, options) => thread.run({ name }, () => ({}), options);
}

function cancelledOnceStarted() {
  const source = new CancellationTokenSource();
  return { token: source.token, onProgress: () => source.cancel() };
}

test("cancelling reaches running work through the flag, and keeps the worker", async () => {
  const run = startThread();
  const id = await run("answer");
  await expect(run("wait", cancelledOnceStarted())).rejects.toBeInstanceOf(Cancelled);
  expect(await run("answer")).toBe(id);
});

test("a worker that does not heed the flag is replaced", async () => {
  const run = startThread(10);
  const id = await run("answer");
  await expect(run("hang", cancelledOnceStarted())).rejects.toBeInstanceOf(Cancelled);
  expect(await run("answer")).not.toBe(id);
});

test("a worker that dies fails its own job, and the next one runs", async () => {
  const run = startThread();
  const [crashed, next] = await Promise.allSettled([run("crash"), run("answer")]);
  expect(crashed.reason.message).toMatch(/type checker stopped.*exit code 7/);
  expect(next.status).toBe("fulfilled");
});

test("background work gives way to work that the user waits for", async () => {
  const run = startThread();
  const [background, wanted] = await Promise.allSettled([run("wait", { isBackground: true }), run("answer")]);
  expect(background.reason).toBeInstanceOf(Cancelled);
  expect(wanted.status).toBe("fulfilled");
});
