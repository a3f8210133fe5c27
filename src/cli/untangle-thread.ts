// Untangling computes without a pause, so it gets a thread: the main one stays free to hear an interrupt. A thread's
// stack can also be made deep enough for the compiler to follow a chain of thousands of imports.
import { parentPort, Worker } from "node:worker_threads";
import {
  ConfigFault,
  InputError,
  loadRefactoring,
  Snapshot,
  type Monitor,
  type Untangled,
  type UntangleOptions,
} from "../engine";
import { shownFault, tell } from "./terminal";

export interface ThreadInput {
  readonly root: string;
  readonly options: UntangleOptions;
  readonly interrupted: Int32Array;
}

type Reply =
  | { readonly type: "progress" | "bad-input"; readonly message: string }
  | { readonly type: "answer"; readonly answer: Untangled };

export async function serveThread({ root, options, interrupted }: ThreadInput): Promise<void> {
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  try {
    const { untangle } = await loadRefactoring();
    const answer = untangle(
      Snapshot.open(root, process.cwd(), { absentBases: true }),
      { ...options, isInterrupted: () => Atomics.load(interrupted, 0) !== 0 },
      { onProgress: (message) => reply({ type: "progress", message }) },
    );
    reply({ type: "answer", answer });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ type: "bad-input", message: error instanceof ConfigFault ? shownFault(error) : error.message });
  }
}

/** The first interrupt ends the search. A second one ends the process, as it would have without this. */
export function untangleInThread(root: string, options: UntangleOptions, monitor: Monitor): Promise<Untangled> {
  const interrupted = new Int32Array(new SharedArrayBuffer(4));
  const interrupt = (): void => {
    Atomics.store(interrupted, 0, 1);
    tell("Stopping, to check what has been found so far. Interrupt again to give that up.");
  };
  process.once("SIGINT", interrupt);
  const worker = new Worker(new URL("cli.cjs", import.meta.url), {
    workerData: { root, options, interrupted } satisfies ThreadInput,
    resourceLimits: { stackSizeMb: 64, maxYoungGenerationSizeMb: 192 },
  });
  return new Promise<Untangled>((resolve, reject) => {
    worker.on("error", reject);
    worker.on("message", (reply: Reply) => {
      if (reply.type === "answer") resolve(reply.answer);
      else if (reply.type === "progress") monitor.onProgress?.(reply.message);
      else reject(new InputError(reply.message));
    });
  }).finally(() => process.off("SIGINT", interrupt));
}
