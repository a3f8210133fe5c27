import { valueLabel } from "./arguments";
import type { Command, CommandEntry } from "./command";
import { section } from "./help-section";
import { paint } from "./terminal";

export function overview(commands: readonly CommandEntry[]): string {
  return [
    "Seamwright refactors TypeScript toward interfaces, and finds and breaks import cycles.",
    `${paint("bold", "Usage:")} seamwright COMMAND [--help]\n       seamwright --version`,
    section(
      "Commands",
      commands.map(({ name, summary }) => [name, summary]),
    ),
    section("Exit codes", [
      ["0", "Done, or nothing found"],
      ["1", "Findings, a refusal, or an action that does not apply"],
      ["2", "Bad input: a broken config, a missing path, an unknown name"],
      ["3", "A bug in Seamwright"],
    ]),
  ].join("\n\n");
}

export async function commandHelp(entry: CommandEntry, command: Command, operands: string[]): Promise<string> {
  const flags = Object.entries(command.flags).map(([name, flag]): [string, string] => [
    `--${name} ${valueLabel(flag) ?? ""}`.trim(),
    flag.description,
  ]);
  return [
    `${entry.summary}.`,
    [paint("bold", "Usage:"), "seamwright", entry.name, ...command.operands, "[FLAGS]"].join(" "),
    section("Flags", flags),
    ...(command.details ? [await command.details(operands)] : []),
  ].join("\n\n");
}
