// The options of Prettier that bear on the layout of code. Plug-ins and parsers are never taken from a config.
import type { Options } from "prettier";
import type { JsonObject } from "../../workspace/json";
import type { ImportGroups } from "./import-groups";

const isCount = (value: unknown): boolean => typeof value === "number" && value >= 0 && Math.floor(value) === value;
const isFlag = (value: unknown): boolean => typeof value === "boolean";
const oneOf =
  (...choices: unknown[]) =>
  (value: unknown): boolean =>
    choices.includes(value);

const tests = new Map<string, (value: unknown) => boolean>([
  ["printWidth", isCount],
  ["tabWidth", isCount],
  ["useTabs", isFlag],
  ["semi", isFlag],
  ["singleQuote", isFlag],
  ["jsxSingleQuote", isFlag],
  ["bracketSpacing", isFlag],
  ["bracketSameLine", isFlag],
  ["singleAttributePerLine", isFlag],
  ["experimentalTernaries", isFlag],
  ["quoteProps", oneOf("as-needed", "consistent", "preserve")],
  ["trailingComma", oneOf("all", "es5", "none")],
  ["arrowParens", oneOf("always", "avoid")],
  ["objectWrap", oneOf("preserve", "collapse")],
  ["experimentalOperatorPosition", oneOf("start", "end")],
]);

/** Those with a value that Prettier takes. */
export function layoutOptionsIn(written: JsonObject): Options {
  return Object.fromEntries(Object.entries(written).filter(([name, value]) => tests.get(name)?.(value)));
}

/** Whether an option is set to something that is not known, such as the result of a call. */
export function hasUnknownValue(written: JsonObject): boolean {
  return Object.entries(written).some(([name, value]) => tests.get(name)?.(value) === false);
}

/** A formatter that the project may hold a file to. */
export interface Formatter {
  readonly options: Options;
  /** It has a config, and is not merely a dependency. */
  readonly hasConfig: boolean;
  /** Some options could not be read, so they need not have their defaults. */
  readonly isPartial: boolean;
  readonly importGroups?: ImportGroups;
}
