import { parseArgs } from "node:util";
import { InputError, unknownName } from "../engine";
import type { Arguments, Command, Flag } from "./command";

/** How the help shows a flag's value. Undefined for a switch. */
export function valueLabel(flag: Flag): string | undefined {
  return flag.value ?? flag.choices?.join(flag.many === "commas" ? "," : "|");
}

function valuesOf(name: string, flag: Flag, value: string | undefined): string[] {
  const label = valueLabel(flag);
  if (label === undefined) {
    if (value !== undefined) throw new InputError(`${name} takes no value, but was given "${value}".`);
    return [];
  }
  if (!value || value.startsWith("--")) throw new InputError(`${name} needs a value: ${name} ${label}`);
  const values = flag.many === "commas" ? value.split(",").map((item) => item.trim()) : [value];
  for (const item of values) {
    if (flag.choices && !flag.choices.includes(item)) throw unknownName(`${name} value`, item, flag.choices);
  }
  return values;
}

function checkOperands(command: Command, operands: readonly string[]): void {
  const missing = command.operands.slice(operands.length).filter((operand) => !operand.startsWith("["));
  if (missing.length > 0) throw new InputError(`Missing ${missing.join(" and ")}. Add --help to see the usage.`);
  const extra = operands[command.operands.length];
  if (extra !== undefined) throw new InputError(`Unexpected argument "${extra}". Add --help to see the usage.`);
}

export function parseArguments(command: Command, args: string[]): Arguments {
  const flags = new Map(Object.entries(command.flags));
  const options = Object.fromEntries(
    [...flags].map(([name, flag]) => [name, { type: valueLabel(flag) ? "string" : "boolean" } as const]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = flags.get(token.name);
    if (!flag) {
      const known = [...flags.keys(), "help"].map((name) => `--${name}`);
      throw unknownName("flag", token.rawName.startsWith("--") ? token.rawName : (args[token.index] ?? ""), known);
    }
    const earlier = flag.many ? (given.get(token.name) ?? []) : [];
    given.set(token.name, [...earlier, ...valuesOf(token.rawName, flag, token.value)]);
  }
  checkOperands(command, positionals);
  return {
    operands: positionals,
    has: (flag) => given.has(flag),
    value: (flag) => given.get(flag)?.at(-1),
    values: (flag) => given.get(flag) ?? [],
  };
}
