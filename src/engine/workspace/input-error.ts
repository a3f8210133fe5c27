/** Something that the user gave is wrong: a config, a path, a position or an option. The message names it. */
export class InputError extends Error {
  override readonly name = "InputError";
}

export class TooLarge extends InputError {}
