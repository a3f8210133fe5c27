import type { Monitor } from "../workspace/outcome";
import type { Snapshot } from "../workspace/snapshot";
import { affectedFiles } from "./affected";
import { compilationOf, type CompileError } from "./compile";

/** From the closest match to the loosest: an old error may be reworded by a new name, or move with its code. */
const likenesses: ((error: CompileError) => string)[] = [
  ({ file, code, message, lineText }) => [file, code, message, lineText].join(),
  ({ file, code, message }) => [file, code, message].join(),
  ({ code, lineText }) => [code, lineText].join(),
  ({ code, message }) => [code, message].join(),
  ({ file, code }) => [file, code].join(),
];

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

/** Whether a file that the edit leaves as it is had just the same errors in the same places. */
function wereThere(before: Snapshot, file: string, errors: readonly CompileError[]): boolean {
  const own = errors.filter((error) => error.file === file);
  const old = compilationOf(before).errorsAt(
    file,
    own.map(({ start }) => start),
  );
  return own.every(({ start, code }) => old.some((error) => error.start === start && error.code === code));
}

/** The compiler's errors after an edit that were not there before, in every file that the edit can affect. */
export function newErrors(
  before: Snapshot,
  after: Snapshot,
  changed: readonly string[],
  monitor: Monitor = {},
): readonly CompileError[] {
  const files = affectedFiles(before, after, changed);
  const errors = files.flatMap((file, index) => {
    monitor.onProgress?.(`Checking the edit: ${index + 1} of ${files.length} files`);
    return compilationOf(after).errorsIn(file, monitor);
  });
  const doubtful = [...new Set(errors.map(({ file }) => file))].filter(
    (file) => changed.includes(file) || !wereThere(before, file, errors),
  );
  if (doubtful.length === 0) return [];
  // Most edits leave no error, so the code as it was is compiled only now, and only where it matters.
  const sources = [...new Set([...doubtful, ...changed])].filter((file) => before.exists(file));
  return withoutOld(
    errors.filter(({ file }) => doubtful.includes(file)),
    sources.flatMap((file) => compilationOf(before).errorsIn(file, monitor)),
  );
}
