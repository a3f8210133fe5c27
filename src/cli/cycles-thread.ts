// A second thread for `cycles`, which decides some of the groups of a large workspace.
import os from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { helpWithCycles, Snapshot, type Answers, type SharedWork, type StartHelper } from "../engine";

interface ThreadInput {
  readonly root: string;
  readonly folder: string;
  readonly work: SharedWork;
}

export async function serveThread({ root, folder, work }: ThreadInput): Promise<void> {
  parentPort?.postMessage(await helpWithCycles(Snapshot.open(root, process.cwd(), { reportsOn: folder }), work));
}

/** For a report on `folder`. On one core it answers nothing. */
export function helperThread(root: string, folder: string): StartHelper {
  return async (work, signal) => {
    if (os.availableParallelism() < 2) return [];
    const worker = new Worker(new URL("cli.cjs", import.meta.url), {
      argv: ["cycles"],
      workerData: { root, folder, work } satisfies ThreadInput,
      // oxc's parser needs the stack that a main thread has.
      resourceLimits: { stackSizeMb: 8 },
    });
    signal.addEventListener("abort", () => void worker.terminate());
    return new Promise<Answers>((resolve, reject) => {
      worker.on("message", resolve);
      worker.on("error", reject);
      worker.on("exit", () => resolve([]));
    });
  };
}
