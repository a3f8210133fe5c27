import type { Action } from "../actions/action";
import { singleActions } from "../actions/list";
import type { ComposedAction } from "./composed-action";
import { makeTestable } from "./make-testable/make-testable";

/** Every action, in the order of the lightbulb. */
export const actions: readonly (Action | ComposedAction)[] = [makeTestable, ...singleActions];
