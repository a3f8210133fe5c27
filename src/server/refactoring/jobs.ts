// What passes between the main thread and the worker. All of it is plain data.
import type { ActionPart, Outcome, PlanRequest, Span } from "../../engine";

export interface WorkspaceState {
  readonly root: string;
  readonly openTexts: ReadonlyMap<string, string>;
  readonly changedPaths: readonly string[];
}

export interface Hint {
  readonly span: Span;
  readonly message: string;
}

export interface Jobs {
  /** `mentions` are those of the new name, where the edit is to one file. */
  plan: { input: PlanRequest; answer: Outcome & { readonly mentions?: readonly Span[] } };
  /** Why an action would be refused or not apply, as far as that shows before the edit is compiled. */
  obstacle: { input: PlanRequest; answer: Exclude<Outcome, { status: "planned" }> | undefined };
  /** The same, where no option would lift it. */
  firmObstacle: Jobs["obstacle"];
  parts: { input: PlanRequest; answer: readonly ActionPart[] };
  fixAll: { input: { file: string; targets: readonly string[] }; answer: Outcome };
  untangle: {
    input: { folder: string; with: readonly string[] };
    answer: Outcome & { readonly notes?: readonly string[] };
  };
  hints: { input: { file: string }; answer: readonly Hint[] };
}

export type JobName = keyof Jobs;
export type JobAnswer<Name extends JobName> = Jobs[Name]["answer"];

export interface Job<Name extends JobName = JobName> {
  readonly name: Name;
  readonly input: Jobs[Name]["input"];
}

export interface JobMessage {
  readonly job: Job;
  readonly state: WorkspaceState;
  readonly cancelled: Int32Array;
}

export type WorkerReply =
  | { readonly type: "progress"; readonly message: string }
  | { readonly type: "answer"; readonly answer: JobAnswer<JobName> }
  | { readonly type: "bad-input"; readonly message: string }
  | { readonly type: "error"; readonly message: string; readonly stack: string | undefined };
