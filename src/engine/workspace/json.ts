import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { ConfigFault } from "./config-fault";
import { placeAt } from "./lines";

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function syntaxFault(file: string, text: string, { error, offset, length }: ParseError): ConfigFault {
  const marker = /^(?:<{7}|={7}|>{7}).*/m.exec(text);
  const [start, width] = marker ? [marker.index, marker[0].length] : [offset, length];
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  const problem = marker
    ? "This is a merge conflict's marker. Resolve the conflict."
    : `This is not valid JSON: ${cause.toLowerCase()}.`;
  return new ConfigFault(file, problem, { ...placeAt(file, text, start), start, end: start + width });
}

/** Reads an object from JSON that may hold comments and trailing commas. An empty text gives an empty object. */
export function parseJsonObject(file: string, text: string): JsonObject {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    if (error instanceof RangeError) throw new ConfigFault(file, "This is nested too deeply to be read.");
    throw error;
  }
  if (errors[0]) throw syntaxFault(file, text, errors[0]);
  if (value !== undefined && !isJsonObject(value)) throw new ConfigFault(file, "This must hold a JSON object.");
  return value ?? {};
}
