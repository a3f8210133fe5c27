import { Worker } from "node:worker_threads";
import { CancellationToken } from "vscode-languageserver";
import { Cancelled, InputError } from "../../engine";
import type { Job, JobAnswer, JobMessage, JobName, WorkerReply, WorkspaceState } from "./jobs";

export interface RunOptions {
  readonly token?: CancellationToken;
  readonly onProgress?: (message: string) => void;
  /** Work that nobody asked for, which is cancelled when other work arrives. */
  readonly isBackground?: boolean;
}

interface Entry extends RunOptions {
  readonly job: Job;
  readonly state: () => WorkspaceState;
  /** Shared with the worker, which reads it between steps: it can take no message while it computes. */
  readonly cancelled: Int32Array;
  readonly resolve: (answer: never) => void;
  readonly reject: (error: Error) => void;
}

/** An unused worker is stopped, which gives its memory back. */
const idleMs = 15 * 60_000;
const resourceLimits = { maxOldGenerationSizeMb: 4096, stackSizeMb: 16 };

const isCancelled = (entry: Entry): boolean => Atomics.load(entry.cancelled, 0) !== 0;

/** Runs jobs one at a time on a worker that starts on demand, and again after it has died. */
export class WorkerThread {
  private worker: Worker | undefined;
  private running: Entry | undefined;
  private waiting: Entry[] = [];
  private timer: NodeJS.Timeout | undefined;

  /**
   * `patienceMs` is how long cancelled work may hold up the next job before the worker is replaced. Loading a large
   * project cannot be cancelled, and the next job is likely to need it, so this is generous.
   */
  constructor(
    private readonly script: URL,
    private readonly patienceMs = 10_000,
  ) {}

  /** Whether it does work that the user waits for. */
  get isBusy(): boolean {
    return [this.running, ...this.waiting].some((entry) => entry && !entry.isBackground && !isCancelled(entry));
  }

  /** `state` is asked when the job starts. Rejects with `Cancelled` as soon as the token says so. */
  run<Name extends JobName>(
    job: Job<Name>,
    state: () => WorkspaceState,
    options: RunOptions = {},
  ): Promise<JobAnswer<Name>> {
    const { token = CancellationToken.None } = options;
    if (token.isCancellationRequested) return Promise.reject(new Cancelled());
    return new Promise((resolve, reject) => {
      const entry = { ...options, job, state, cancelled: new Int32Array(new SharedArrayBuffer(4)), resolve, reject };
      token.onCancellationRequested(() => this.cancel(entry));
      if (!entry.isBackground) {
        for (const other of [...this.waiting, this.running]) if (other?.isBackground) this.cancel(other);
      }
      this.waiting.push(entry);
      this.advance();
    });
  }

  stop(): void {
    for (const entry of [...this.waiting, this.running]) if (entry) this.cancel(entry);
    this.discardWorker();
  }

  private cancel(entry: Entry): void {
    Atomics.store(entry.cancelled, 0, 1);
    this.waiting = this.waiting.filter((other) => other !== entry);
    entry.reject(new Cancelled());
    if (entry === this.running) this.advance();
  }

  private advance(): void {
    clearTimeout(this.timer);
    if (this.running) {
      if (isCancelled(this.running) && this.isBusy) this.discardWorkerIn(this.patienceMs);
      return;
    }
    this.running = this.waiting.shift();
    if (this.running) {
      const { job, state, cancelled } = this.running;
      this.worker ??= this.startWorker();
      this.worker.postMessage({ job, state: state(), cancelled } satisfies JobMessage);
    } else if (this.worker) this.discardWorkerIn(idleMs);
  }

  private startWorker(): Worker {
    const worker = new Worker(this.script, { resourceLimits });
    const fail = (cause: string): void => {
      if (worker !== this.worker) return;
      this.running?.reject(new Error(`The type checker stopped, and starts again with the next request: ${cause}`));
      this.discardWorker();
    };
    worker.on("message", (reply: WorkerReply) => worker === this.worker && this.receive(reply));
    worker.on("error", (error) => fail(error.message));
    worker.on("exit", (code) => fail(`exit code ${code}`));
    return worker;
  }

  private receive(reply: WorkerReply): void {
    const entry = this.running;
    if (!entry) return;
    if (reply.type === "progress") {
      if (!isCancelled(entry)) entry.onProgress?.(reply.message);
      return;
    }
    // The worker answers the job that `run` was typed for.
    if (reply.type === "answer") entry.resolve(reply.answer as never);
    else if (reply.type === "bad-input") entry.reject(new InputError(reply.message));
    else entry.reject(Object.assign(new Error(reply.message), { stack: reply.stack }));
    this.running = undefined;
    this.advance();
  }

  private discardWorkerIn(delayMs: number): void {
    this.timer = setTimeout(() => this.discardWorker(), delayMs).unref();
  }

  private discardWorker(): void {
    void this.worker?.terminate();
    this.worker = this.running = undefined;
    this.advance();
  }
}
