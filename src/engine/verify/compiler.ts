import type { ts } from "ts-morph";
import { componentOf, fileOffsetOf, fileTextOf, isInScript, isMadeUp } from "../program/components";
import { writtenInTemplate } from "../program/template-sources";
import { placeAt } from "../workspace/lines";
import type { CompilerName, Monitor } from "../workspace/outcome";
import { isComponent } from "../workspace/paths";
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
  /** It comes from the way a component is made into code: from the mapper's own names, or from two scripts in one scope. */
  readonly isIdle?: boolean;
  /** The config under which it is an error, where the file is old and only the edit brings it there. */
  readonly drawnInto?: string;
}

/** What checks a program. The program says which files it has and where their imports lead, and need not be bound. */
export interface Compiler {
  readonly name: CompilerName;
  errorsIn(program: ts.Program, sources: readonly ts.SourceFile[], monitor: Monitor): CompileError[];
  /** At least the errors around these offsets, where those cost less than the whole file's. */
  errorsAt?(program: ts.Program, source: ts.SourceFile, offsets: readonly number[]): CompileError[];
}

/** A framework that is not installed, and names that are not used. */
const ofMadeUpCode = [2307, 6133, 6192, 6196, 6198, 6199];
const doubleNames = [2300, 2393, 2440, 2451];

function componentError(source: ts.SourceFile, code: number, message: string, start: number): CompileError {
  const [file, text, offset] = [source.fileName, fileTextOf(source), fileOffsetOf(source, start)];
  const place = placeAt(file, text, offset);
  const lineText = text.split("\n", place.line).at(-1)?.trim() ?? "";
  const inTemplate = isInScript(source, offset) ? undefined : place;
  const hasScopesInOne = componentOf(source)?.scripts.some(({ runs }) => runs === "apart");
  const isIdle = ofMadeUpCode.includes(code) ? isMadeUp(source, start) : hasScopesInOne && doubleNames.includes(code);
  return { file, code, message, start, line: place.line, lineText, inTemplate, isIdle };
}

export function compileError(source: ts.SourceFile, code: number, message: string, start: number): CompileError {
  const written = writtenInTemplate(source, start);
  if (written) {
    const { place, lineText } = written;
    return { file: source.fileName, code, message, start, line: place.line, lineText, inTemplate: place };
  }
  if (isComponent(source.fileName)) return componentError(source, code, message, start);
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
