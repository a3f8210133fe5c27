import type { Action } from "./action";

/** Every action, in the order of the lightbulb. The cycle fixes come last, with the least invasive first. */
export const actions: readonly Action[] = [];
