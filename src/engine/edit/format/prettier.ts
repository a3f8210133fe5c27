// Prettier's API is asynchronous and planning is not, so it runs in a thread of its own, which is waited for.
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import type { Options } from "prettier";

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  /** How many answers it has sent. */
  readonly answers: Int32Array;
}

/** A thread that has died cannot say so to one that is waiting. */
const patienceMs = 120_000;

let running: Thread | undefined;

/** Starts the thread unless it runs, and does not wait for it. It keeps no process alive. */
export function startPrettier(): Thread {
  if (running) return running;
  const { port1, port2 } = new MessageChannel();
  const answers = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("prettier-thread.cjs", import.meta.url), {
    workerData: { port: port2, answers },
    transferList: [port2],
    execArgv: [],
  });
  worker.unref();
  running = { worker, port: port1, answers };
  return running;
}

/** Undefined for code that Prettier cannot parse. */
export function runPrettier(text: string, options: Options): string | undefined {
  const { worker, port, answers } = startPrettier();
  const answered = Atomics.load(answers, 0);
  port.postMessage({ text, options });
  while (Atomics.load(answers, 0) === answered) {
    if (Atomics.wait(answers, 0, answered, patienceMs) !== "timed-out") continue;
    running = undefined;
    void worker.terminate();
    throw new Error(`Prettier gave no answer for ${options.filepath} in ${patienceMs / 1000} seconds.`);
  }
  const answer: { text?: string; fault?: string } = receiveMessageOnPort(port)?.message;
  if (answer.fault) throw new Error(`Prettier failed on ${options.filepath}: ${answer.fault}`);
  return answer.text;
}
