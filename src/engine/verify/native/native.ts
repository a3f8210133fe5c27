// TypeScript 7 as a checker of edits.
import type { ts } from "ts-morph";
import type { API, Diagnostic, Program } from "typescript-native/sync";
import { Cancelled, type Monitor } from "../../workspace/outcome";
import { compileError, emitsDeclarations, reportChecked, type CompileError, type Compiler } from "../compiler";
import { isBeyondNative, isNativeStricter } from "./dropped";
import { load, nativeNameOf, ownNameOf, type Loaded } from "./load";
import { NativeUnavailable, startNative, stopNative } from "./process";

/** A request cannot be stopped, so a cancellation is noticed only between two. */
const filesInRequest = 50;

/** The last program stays loaded, since the next one takes the trees of its unchanged files. */
let last: Loaded | undefined;

function copyOf(api: API, program: ts.Program): Program {
  if (last?.api === api && last.original === program) return last.copy;
  const earlier = last?.api === api ? last : undefined;
  last = load(api, program);
  earlier?.dispose();
  return last.copy;
}

function messageOf({ text, messageChain = [] }: Diagnostic): string {
  return [text, ...messageChain.map(messageOf)].join(" ");
}

function check(api: API, program: ts.Program, sources: readonly ts.SourceFile[], monitor: Monitor): CompileError[] {
  const copy = copyOf(api, program);
  const errors: CompileError[] = [];
  for (let done = 0; done < sources.length; done += filesInRequest) {
    if (monitor.isCancelled?.()) throw new Cancelled();
    const files = sources.slice(done, done + filesInRequest).map(({ fileName }) => nativeNameOf(fileName));
    reportChecked(monitor, done + files.length, sources.length);
    const diagnostics = [
      ...copy.getSyntacticDiagnostics(files),
      ...copy.getSemanticDiagnostics(files),
      ...(emitsDeclarations(program) ? copy.getDeclarationDiagnostics(files) : []),
    ];
    for (const diagnostic of diagnostics) {
      const source = diagnostic.fileName && program.getSourceFile(ownNameOf(diagnostic.fileName));
      if (source) errors.push(compileError(source, diagnostic.code, messageOf(diagnostic), diagnostic.pos));
    }
  }
  return errors;
}

/** A process that dies, as when the system kills it, is started once more. */
function withProcess<T>(work: (api: API) => T, isRetry = false): T {
  const api = startNative();
  if (!api) throw new NativeUnavailable("There is no native compiler for this platform.");
  try {
    return work(api);
  } catch (cause) {
    if (cause instanceof Cancelled) throw cause;
    stopNative();
    if (isRetry) throw new NativeUnavailable("The native compiler failed twice.", { cause });
    return withProcess(work, true);
  }
}

export const nativeCompiler: Compiler = {
  name: "native",

  errorsIn(program, sources, monitor) {
    if (isBeyondNative(program, sources)) throw new NativeUnavailable("The project uses what TypeScript 7 dropped.");
    const errors = withProcess((api) => check(api, program, sources, monitor));
    // Such an error may be its own, and would then hide others behind an unknown type.
    if (errors.length > 0 && isNativeStricter(program.getCompilerOptions()))
      throw new NativeUnavailable("TypeScript 7 is stricter than the project's options.");
    return errors;
  },
};
