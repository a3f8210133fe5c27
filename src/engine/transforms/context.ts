// What an action, and each step that it takes, is given to work on.
import type { ts } from "ts-morph";
import type { Draft } from "../edit/draft";
import type { TypedProject } from "../program/typed-project";
import type { Snapshot } from "../workspace/snapshot";

/** Checked against the action's `OptionSpec`s, with their defaults filled in. Booleans are "true" or "false". */
export type Options = Readonly<Record<string, string | undefined>>;

/**
 * What a form is worth to someone who has not asked for it. One that is `doubtful` is likely to be refused, so it waits
 * for the Refactor menu, which tries it first. One that is `pointless` is in no menu. Any can be asked for by name.
 */
export type Merit = "useful" | "doubtful" | "pointless";

/** A cursor in a parsed file. */
export interface Site {
  readonly snapshot: Snapshot;
  readonly source: ts.SourceFile;
  readonly offset: number;
  /** The innermost node at the cursor, or the name that ends there. A keyword gives the node that it belongs to. */
  readonly node: ts.Node;
}

export interface PlanContext extends Site {
  readonly project: TypedProject;
  readonly options: Options;
  readonly draft: Draft;
  /** Whether this is the first try of an action that `hasQuickPlan`. */
  readonly isQuick: boolean;
}
