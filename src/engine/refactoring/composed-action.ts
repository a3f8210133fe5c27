import type { Action, Options } from "../actions/action";
import type { Monitor, NotApplicable, Refused } from "../workspace/outcome";
import type { Snapshot } from "../workspace/snapshot";
import type { draftAction, Drafted } from "./plan";

export interface ComposeRequest {
  readonly action: ComposedAction;
  readonly snapshot: Snapshot;
  readonly file: string;
  readonly offset: number;
  readonly options: Options;
  readonly monitor: Monitor;
  /** `probe`: one step shows that there is an edit. `quick`: no step is compiled. `full`: those that fail are left out. */
  readonly effort: "probe" | "quick" | "full";
  /** The same for each effort of one request. */
  readonly identity: object;
  readonly draftAction: typeof draftAction;
}

/** One of the things that an action works on, and that its option `except` can name. */
export interface ActionPart {
  readonly name: string;
  readonly description: string;
}

/** An action that is made of the steps of others. It is offered, formatted and verified as they are. */
export interface ComposedAction extends Omit<Action, "plan"> {
  compose(request: ComposeRequest): Drafted | Refused | NotApplicable;
  partsAt(snapshot: Snapshot, file: string, offset: number): ActionPart[];
}
