import { ts } from "ts-morph";
import { nodeAt } from "../analysis/syntax";
import { createProgram } from "../program/create-program";
import { errorsAround } from "../program/internals";
import { optionsOf } from "../program/options";
import { cached } from "../workspace/cached";
import { Cancelled, type Monitor } from "../workspace/outcome";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";

export interface CompileError {
  readonly file: string;
  readonly code: number;
  readonly message: string;
  readonly start: number;
  readonly line: number;
  readonly lineText: string;
}

function errorOf(source: ts.SourceFile, { code, messageText, start = 0 }: ts.Diagnostic): CompileError {
  const { line } = source.getLineAndCharacterOfPosition(start);
  const lineText = source.text.slice(source.getLineStarts()[line], source.getLineEndOfPosition(start)).trim();
  const message = ts.flattenDiagnosticMessageText(messageText, " ");
  return { file: source.fileName, code, message, start, line: line + 1, lineText };
}

/** A snapshot's programs, one for each config and made when first needed, as `tsc` would compile them. */
class Compilation {
  private readonly programs = new Map<ProjectConfig, ts.Program>();
  private readonly errors = new Map<string, readonly CompileError[]>();

  constructor(private readonly snapshot: Snapshot) {}

  programOf(file: string): ts.Program {
    const config = this.snapshot.configOf(file);
    return cached(this.programs, config, () => createProgram(this.snapshot, config, this.snapshot.filesOf(config)));
  }

  errorsIn(file: string, monitor: Monitor): readonly CompileError[] {
    return cached(this.errors, file, () => {
      if (monitor.isCancelled?.()) throw new Cancelled();
      const program = this.programOf(file);
      const source = program.getSourceFile(file);
      if (!source) return [];
      const { declaration, composite } = optionsOf(this.snapshot.configOf(file));
      const diagnostics = [
        ...program.getSyntacticDiagnostics(source),
        ...this.semanticErrors(program, source, monitor),
        ...(declaration || composite ? program.getDeclarationDiagnostics(source) : []),
      ];
      return diagnostics.map((diagnostic) => errorOf(source, diagnostic));
    });
  }

  /** The errors of the top-level statements and class members at these offsets, which costs far less than the file's. */
  errorsAt(file: string, offsets: readonly number[]): readonly CompileError[] {
    const program = this.programOf(file);
    const source = program.getSourceFile(file);
    if (!source || this.errors.has(file)) return this.errors.get(file) ?? [];
    const isPart = (node: ts.Node): boolean =>
      node.parent === source || (ts.isClassElement(node) && node.parent.parent === source);
    const parts = new Set(offsets.flatMap((offset) => ts.findAncestor(nodeAt(source, offset), isPart) ?? []));
    return errorsAround(program, source, [...parts]).map((diagnostic) => errorOf(source, diagnostic));
  }

  private semanticErrors(program: ts.Program, source: ts.SourceFile, monitor: Monitor): readonly ts.Diagnostic[] {
    const token: ts.CancellationToken = {
      isCancellationRequested: () => monitor.isCancelled?.() ?? false,
      throwIfCancellationRequested: () => {
        if (!monitor.isCancelled?.()) return;
        // A checker that was stopped half-way cannot be asked again.
        this.programs.clear();
        throw new Cancelled();
      },
    };
    return program.getSemanticDiagnostics(source, token);
  }
}

const compilations = new WeakMap<Snapshot, Compilation>();

export function compilationOf(snapshot: Snapshot): Compilation {
  return cached(compilations, snapshot, () => new Compilation(snapshot));
}
