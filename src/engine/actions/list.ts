import type { Action } from "./action";
import { generateDelegate } from "./generate-delegate";
import { generateFake } from "./generate-fake";

/** Every action, in the order of the lightbulb. The cycle fixes come last, with the least invasive first. */
export const actions: readonly Action[] = [generateFake, generateDelegate];
