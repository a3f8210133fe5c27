// The messages that the extension and the server exchange beside standard LSP.
import {
  NotificationType,
  RequestType,
  RequestType0,
  type Location,
  type Position,
  type Range,
  type WorkspaceEdit,
} from "vscode-languageserver-protocol";
import type { ActionInfo, ActionPart } from "./engine";

export type { ActionInfo, ActionPart };
export type OptionSpec = ActionInfo["options"][number];
export type OptionValues = Readonly<Record<string, string>>;

/** A document as it was when the user asked. `version` is null for one that is not open. */
export interface DocumentVersion {
  readonly uri: string;
  readonly version: number | null;
}

export interface ActionTask extends DocumentVersion {
  readonly type: "action";
  readonly action: string;
  readonly position: Position;
  readonly options: OptionValues;
}

export interface FixAllTask extends DocumentVersion {
  readonly type: "fix-all";
  /** The paths of the imported files with which the document is in a cycle that is shown. */
  readonly targets: readonly string[];
}

export interface UntangleTask {
  readonly type: "untangle";
  /** A workspace folder. */
  readonly uri: string;
  /** The fixes to admit beside those that change no signature. */
  readonly with: readonly string[];
}

/** All that the server needs to work out an edit. It is also a code action's `data`. */
export type Task = ActionTask | FixAllTask | UntangleTask;

export interface NewName {
  readonly name: string;
  /** In the text after the edit. */
  readonly location: Location;
  /** The other places in that file that name it, where the edit is to that file alone. */
  readonly mentions: readonly Range[];
  readonly isInterface: boolean;
}

export interface PlannedEdit {
  readonly status: "planned";
  readonly edit: WorkspaceEdit;
  readonly notes: readonly string[];
  readonly newName?: NewName;
}

export type TaskResult =
  | PlannedEdit
  | { readonly status: "refused"; readonly reason: string; readonly location: Location }
  /** Nothing to do, bad input, or text that has changed since the user asked. */
  | { readonly status: "unavailable"; readonly reason: string; readonly notes?: readonly string[] };

export const outdated = {
  status: "unavailable",
  reason: "The code changed while the edit was being worked out, so nothing was edited. Ask for it again.",
} satisfies TaskResult;

export interface Target {
  readonly title: string;
  readonly range: Range;
  readonly options: OptionValues;
}

export interface Targets {
  readonly targets: readonly Target[];
  /** Whether they are at the position asked about. If not, they are all those of the file. */
  readonly areAtPosition: boolean;
}

export interface Status {
  readonly cycles: number;
  /** How many of the cycles can crash on load. */
  readonly crashing: number;
  readonly breaches: number;
  /** The cycles that a baseline accepts. They are not among `cycles`, nor in the graph. */
  readonly accepted: number;
  /** The files that were not read, and the imports of the project's own files that lead nowhere. Either can hide a cycle. */
  readonly skipped: number;
  readonly unresolved: number;
  /**
   * Why the counts may be wrong, such as a broken config or baseline. While there is one, a count of 0 does not mean
   * "no cycles". One that lies in a file is also a diagnostic there.
   */
  readonly failures: readonly string[];
}

export interface WrittenBaseline {
  readonly uri: string;
  /** How many cycles it accepts, and how many reads in them that crash on load. */
  readonly cycles: number;
  readonly crashes: number;
}

/** A `packages` rule that would keep an adapter the one way into its packages. */
export interface PackageRuleOffer {
  readonly packages: readonly string[];
  /** How many other files import them, and so are allowed too. */
  readonly others: number;
  /** Adds it to seamwright.config.json. */
  readonly edit: WorkspaceEdit;
}

export interface GraphFile {
  readonly uri: string;
  /** From the workspace's root, with `/`. */
  readonly path: string;
}

export interface GraphImport {
  /** Indexes of the group's files. */
  readonly from: number;
  readonly to: number;
  readonly location: Location;
  readonly names: readonly string[];
  readonly isCut: boolean;
  readonly isInLoop: boolean;
}

export interface GraphCrash {
  /** Undefined where the read lies in a function outside the group. */
  readonly file: number | undefined;
  readonly location: Location;
  readonly name: string;
  readonly message: string;
}

export interface CycleGraph {
  readonly files: readonly GraphFile[];
  readonly imports: readonly GraphImport[];
  readonly crashes: readonly GraphCrash[];
}

export const actionsRequest = new RequestType0<readonly ActionInfo[], void>("seamwright/actions");

export const targetsRequest = new RequestType<{ action: string; uri: string; position?: Position }, Targets, void>(
  "seamwright/targets",
);

/** Answers with what is wrong with an option's value, or null. */
export const checkOptionRequest = new RequestType<
  { action: string; uri: string; option: string; value: string },
  string | null,
  void
>("seamwright/checkOption");

/** Reports its progress to `progressToken`, as strings. */
export const planRequest = new RequestType<{ task: Task; progressToken?: string }, TaskResult, void>("seamwright/plan");

/** Answers with what stands in a task's way whichever options it gets, or null. */
export const firmObstacleRequest = new RequestType<{ task: ActionTask }, TaskResult | null, void>(
  "seamwright/firmObstacle",
);

/** Answers with what a task works on, each of which its option `except` can name. */
export const partsRequest = new RequestType<{ task: ActionTask }, readonly ActionPart[], void>("seamwright/parts");

/** Whether a file that has just changed on disk is a source of a project, and not built output or a package's. */
export const isSourceRequest = new RequestType<{ uri: string }, boolean, void>("seamwright/isSource");

/** Answers once the findings are up to date with every change that was sent before it, and their status is sent. */
export const cyclesRequest = new RequestType0<readonly CycleGraph[], void>("seamwright/cycles");

/**
 * Accepts the present cycles of a workspace folder: writes them to the baseline that its config names, or else to
 * seamwright.baseline.json. The new status is sent before the answer. It fails with a message for the user.
 */
export const writeBaselineRequest = new RequestType<{ uri: string }, WrittenBaseline, void>("seamwright/writeBaseline");

/** Asks about an adapter. Null where its packages have a rule, or are imported all over. */
export const packageRuleRequest = new RequestType<{ uri: string }, PackageRuleOffer | null, void>(
  "seamwright/packageRule",
);

/** Sent whenever the findings may have changed. */
export const statusNotification = new NotificationType<Status>("seamwright/status");

export const fixAllKind = "source.fixAll.seamwright";
