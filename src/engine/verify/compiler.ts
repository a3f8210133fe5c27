import type { ts } from "ts-morph";
import { writtenInTemplate } from "../program/template-sources";
import type { CompilerName, Monitor } from "../workspace/outcome";
import type { Place } from "../workspace/place";

export interface CompileError {
  readonly file: string;
  readonly code: number;
  readonly message: string;
  readonly start: number;
  readonly line: number;
  readonly lineText: string;
  /** Where in a component's template it stands, if it does. */
  readonly inTemplate?: Place;
}

/** What checks a program. The program says which files it has and where their imports lead, and need not be bound. */
export interface Compiler {
  readonly name: CompilerName;
  errorsIn(program: ts.Program, sources: readonly ts.SourceFile[], monitor: Monitor): CompileError[];
  /** At least the errors around these offsets, where those cost less than the whole file's. */
  errorsAt?(program: ts.Program, source: ts.SourceFile, offsets: readonly number[]): CompileError[];
}

export function compileError(source: ts.SourceFile, code: number, message: string, start: number): CompileError {
  const written = writtenInTemplate(source, start);
  if (written) {
    const { place, lineText } = written;
    return { file: source.fileName, code, message, start, line: place.line, lineText, inTemplate: place };
  }
  const { line } = source.getLineAndCharacterOfPosition(start);
  const lineText = source.text.slice(source.getLineStarts()[line], source.getLineEndOfPosition(start)).trim();
  return { file: source.fileName, code, message, start, line: line + 1, lineText };
}

export function emitsDeclarations(program: ts.Program): boolean {
  const { declaration, composite } = program.getCompilerOptions();
  return Boolean(declaration || composite);
}

export function reportChecked(monitor: Monitor, done: number, all: number): void {
  monitor.onProgress?.(`Checking the edit: ${done} of ${all} files`);
}
