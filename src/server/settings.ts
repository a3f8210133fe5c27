import { DiagnosticSeverity } from "vscode-languageserver";

export type ProblemCode = "cycle" | "load-crash" | "layer";

export interface Settings {
  /** Undefined turns that kind of diagnostic off. */
  readonly severities: Readonly<Record<ProblemCode, DiagnosticSeverity | undefined>>;
  readonly hintsWideDependencies: boolean;
}

const severities = new Map<unknown, DiagnosticSeverity | undefined>([
  ["error", DiagnosticSeverity.Error],
  ["warning", DiagnosticSeverity.Warning],
  ["information", DiagnosticSeverity.Information],
  ["hint", DiagnosticSeverity.Hint],
  ["off", undefined],
]);

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

/** Reads the section `seamwright` of a client's settings. A value that is not allowed gets the default, and a warning. */
export function readSettings(section: unknown, warn: (message: string) => void): Settings {
  const severity = (name: string, fallback: DiagnosticSeverity): DiagnosticSeverity | undefined => {
    const value = field(field(section, "severity"), name);
    if (severities.has(value)) return severities.get(value);
    if (value !== undefined) {
      const allowed = [...severities.keys()].join(", ");
      warn(`seamwright.severity.${name} is ${JSON.stringify(value)}, but must be one of: ${allowed}.`);
    }
    return fallback;
  };
  return {
    severities: {
      cycle: severity("cycle", DiagnosticSeverity.Warning),
      "load-crash": severity("loadCrash", DiagnosticSeverity.Error),
      layer: severity("layer", DiagnosticSeverity.Warning),
    },
    hintsWideDependencies: field(field(section, "hints"), "wideDependencies") === true,
  };
}
