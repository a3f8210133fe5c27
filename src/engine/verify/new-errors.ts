import type { CompilerName, Monitor } from "../workspace/outcome";
import { isJavaScript } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { isErrorIn } from "../workspace/typescript-versions";
import { affectedFiles, byConfig, importingFiles } from "./affected";
import { bundledCompiler } from "./bundled";
import { compilationOf } from "./compile";
import type { CompileError, Compiler } from "./compiler";
import { filesDrawnInto } from "./drawn-in";
import { isBeyondNative } from "./native/dropped";
import { nativeCompiler } from "./native/native";
import { NativeUnavailable } from "./native/process";

/** From the closest match to the loosest: an old error may be reworded by a new name, or move with its code. */
const likenesses: ((error: CompileError) => string)[] = [
  ({ file, code, message, lineText }) => [file, code, message, lineText].join(),
  ({ file, code, message }) => [file, code, message].join(),
  ({ code, lineText }) => [code, lineText].join(),
  ({ code, message }) => [code, message].join(),
  ({ file, code }) => [file, code].join(),
];

const isOfAbsentPackage = ({ code, message }: CompileError): boolean => code === 2307 && !message.includes("'.");

function withoutOld(errors: readonly CompileError[], old: readonly CompileError[]): readonly CompileError[] {
  const unmatched = new Set(old);
  return likenesses.reduce((fresh, likeness) => {
    const waiting = new Map<string, CompileError[]>();
    for (const error of unmatched) waiting.set(likeness(error), [...(waiting.get(likeness(error)) ?? []), error]);
    return fresh.filter((error) => {
      const match = waiting.get(likeness(error))?.pop();
      return !match || !unmatched.delete(match);
    });
  }, errors);
}

/** An edit: the snapshots on its two sides, and the files in which they differ. */
export interface CheckedEdit {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly changed: readonly string[];
}

/** The files with errors that are not known to have been there, in the same places. */
function doubtfulFiles(
  compiler: Compiler,
  { before, changed }: CheckedEdit,
  config: ProjectConfig,
  errors: readonly CompileError[],
): string[] {
  const wereThere = (file: string): boolean => {
    const own = errors.filter((error) => error.file === file);
    const offsets = own.map(({ start }) => start);
    const old = compilationOf(before).errorsAt(compiler, config, file, offsets);
    return own.every(({ start, code }) => old?.some((error) => error.start === start && error.code === code));
  };
  return [...new Set(errors.map(({ file }) => file))].filter((file) => changed.includes(file) || !wereThere(file));
}

export function newErrorsBy(
  compiler: Compiler,
  edit: CheckedEdit,
  monitor: Monitor = {},
  affected: readonly string[] = affectedFiles(edit.before, edit.after, edit.changed),
): readonly CompileError[] {
  const { before, after, changed } = edit;
  const doubtful = new Set<string>();
  const errors = [...byConfig(after, affected)].flatMap(([config, files]) => {
    const drawnIn = new Set(filesDrawnInto(config, before, after));
    const found = compilationOf(after)
      .errorsIn(compiler, config, [...new Set([...files, ...drawnIn])], monitor)
      .filter((error) => isErrorIn(config.typescript, error))
      .map((error) => (drawnIn.has(error.file) ? { ...error, drawnInto: config.file } : error));
    for (const file of doubtfulFiles(compiler, edit, config, found)) doubtful.add(file);
    return found;
  });
  if (doubtful.size === 0) return [];
  // Most edits leave no error, so the code as it was is compiled only now, and only where it matters.
  const sources = [...new Set([...doubtful, ...changed])].filter((file) => before.exists(file));
  const old = [...byConfig(before, sources)].flatMap(([config, files]) =>
    compilationOf(before).errorsIn(compiler, config, files, monitor),
  );
  // One more import of a package that is not installed is no new fault.
  const standing = [...old, ...errors.filter(({ file }) => !doubtful.has(file))];
  const absent = new Set(standing.filter(isOfAbsentPackage).map(({ message }) => message));
  const suspect = errors.filter(({ file, message }) => doubtful.has(file) && !absent.has(message));
  // A file that comes under one more config has its old errors there once more.
  const drawnIn = suspect.filter(({ drawnInto }) => drawnInto);
  const others = suspect.filter(({ drawnInto }) => !drawnInto);
  const oldThere = old.filter(({ file }) => drawnIn.some((error) => error.file === file));
  return [...withoutOld(others, old), ...withoutOld(drawnIn, oldThere)];
}

export interface CompileVerdict {
  readonly errors: readonly CompileError[];
  readonly checkedBy: CompilerName;
}

/** The affected files that need the bundled compiler, and stand so far from the edit that they need not take it along. */
function filesApart({ before, after, changed }: CheckedEdit, affected: readonly string[]): Set<string> {
  const importing = importingFiles(before, changed);
  const sharingGlobals = affected.filter((file) => isJavaScript(file) && !importing.has(file));
  const ofOtherConfigs = [...byConfig(after, affected)].flatMap(([config, files]) => {
    if (files.some((file) => changed.includes(file))) return [];
    const program = compilationOf(after).programOf(config);
    const sources = files.flatMap((file) => program.getSourceFile(file) ?? []);
    return isBeyondNative(program, sources) ? files : [];
  });
  return new Set([...sharingGlobals, ...ofOtherConfigs]);
}

/** The two compilers word some errors differently, so one of them checks both sides of an edit. */
export function checkEdit(edit: CheckedEdit, monitor: Monitor = {}): CompileVerdict {
  const affected = affectedFiles(edit.before, edit.after, edit.changed);
  const apart = filesApart(edit, affected);
  const near = affected.filter((file) => !apart.has(file));
  try {
    const errors = newErrorsBy(nativeCompiler, edit, monitor, near);
    return { errors: [...errors, ...newErrorsBy(bundledCompiler, edit, monitor, [...apart])], checkedBy: "native" };
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    return { errors: newErrorsBy(bundledCompiler, edit, monitor, affected), checkedBy: "bundled" };
  }
}
