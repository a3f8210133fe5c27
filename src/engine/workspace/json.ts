import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { InputError } from "./input-error";
import { placeAt } from "./lines";

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/** Reads an object from JSON that may hold comments and trailing commas. An empty text gives an empty object. */
export function parseJsonObject(file: string, text: string): JsonObject {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${file} is nested too deeply to be read.`);
    throw error;
  }
  const [first] = errors;
  if (first) {
    const { line, column } = placeAt(file, text, first.offset);
    const problem = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
    throw new InputError(`${file}:${line}:${column} is not valid JSON: ${problem.toLowerCase()}.`);
  }
  if (value !== undefined && !isJsonObject(value)) throw new InputError(`${file} must hold a JSON object.`);
  return value ?? {};
}
