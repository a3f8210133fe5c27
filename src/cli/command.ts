export const exit = {
  /** Done, or nothing found. */
  ok: 0,
  /** Findings, a refusal, or an action that does not apply. */
  findings: 1,
  badInput: 2,
  bug: 3,
} as const;

export type ExitCode = (typeof exit)[keyof typeof exit];

export interface Flag {
  readonly description: string;
  /** How the help names the flag's value, such as FILE. A flag with neither this nor `choices` is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** `repeat`: the flag may be given again. `commas`: so may it, and each value may be a list. */
  readonly many?: "repeat" | "commas";
}

/** A command's arguments, checked against its operands and flags. */
export interface Arguments {
  readonly operands: readonly string[];
  has(flag: string): boolean;
  value(flag: string): string | undefined;
  values(flag: string): readonly string[];
}

export interface Command {
  /** As the help shows them. An optional one stands in square brackets. */
  readonly operands: readonly string[];
  readonly flags: Readonly<Record<string, Flag>>;
  /** What the help says below the flags, given the operands that were typed. */
  details?(operands: readonly string[]): Promise<string>;
  /** Throws an `InputError` for bad input. */
  run(args: Arguments): Promise<ExitCode>;
}

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that runs is loaded, so none pays for another's start. */
  readonly load: () => Promise<{ command: Command }>;
}
