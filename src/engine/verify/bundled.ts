// The compiler that plans, TypeScript 6, as a checker of edits.
import { ts } from "ts-morph";
import { nodeAt } from "../analysis/syntax";
import { errorsAround } from "../program/internals";
import { Cancelled, type Monitor } from "../workspace/outcome";
import { compileError, emitsDeclarations, reportChecked, type CompileError, type Compiler } from "./compiler";

function errorOf(source: ts.SourceFile, { code, messageText, start = 0 }: ts.Diagnostic): CompileError {
  return compileError(source, code, ts.flattenDiagnosticMessageText(messageText, " "), start);
}

function tokenOf({ isCancelled }: Monitor): ts.CancellationToken {
  return {
    isCancellationRequested: () => isCancelled?.() ?? false,
    throwIfCancellationRequested: () => {
      if (isCancelled?.()) throw new Cancelled();
    },
  };
}

export const bundledCompiler: Compiler = {
  name: "bundled",

  errorsIn(program, sources, monitor) {
    const token = tokenOf(monitor);
    return sources.flatMap((source, index) => {
      token.throwIfCancellationRequested();
      reportChecked(monitor, index + 1, sources.length);
      return [
        ...program.getSyntacticDiagnostics(source),
        ...program.getSemanticDiagnostics(source, token),
        ...(emitsDeclarations(program) ? program.getDeclarationDiagnostics(source) : []),
      ].map((diagnostic) => errorOf(source, diagnostic));
    });
  },

  errorsAt(program, source, offsets) {
    const isPart = (node: ts.Node): boolean =>
      node.parent === source || (ts.isClassElement(node) && node.parent.parent === source);
    const parts = new Set(offsets.flatMap((offset) => ts.findAncestor(nodeAt(source, offset), isPart) ?? []));
    return errorsAround(program, source, [...parts]).map((diagnostic) => errorOf(source, diagnostic));
  },
};
