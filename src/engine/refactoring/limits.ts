import { importsOf } from "../graph/imports";
import { mayNestDeeply } from "../graph/sketch/nesting";
import { InputError } from "../workspace/input-error";
import type { Snapshot } from "../workspace/snapshot";

/** The compiler follows imports by recursion. A shorter chain cannot be what overflowed its stack. */
const longChain = 500;

function longestChain(snapshot: Snapshot): number {
  const seen = new Set<string>();
  let longest = 0;
  for (const start of snapshot.sourceFiles) {
    const pending: [file: string, depth: number][] = [[start, 1]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [file, depth] = next;
      if (seen.has(file)) continue;
      seen.add(file);
      longest = Math.max(longest, depth);
      for (const { target } of importsOf(snapshot, file)) if (target) pending.push([target, depth + 1]);
    }
  }
  return longest;
}

/** Names the input where that is what overflows the compiler's call stack. Any other overflow is our own bug. */
export function withinLimits<T>(snapshot: Snapshot, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const deep = snapshot.sourceFiles.find((file) => mayNestDeeply(snapshot.read(file) ?? ""));
    if (deep) {
      throw new InputError(
        `${snapshot.shown(deep)} is nested too deeply for the compiler. Simplify it, or exclude it in the tsconfig.`,
      );
    }
    const chain = longestChain(snapshot);
    if (chain < longChain) throw error;
    throw new InputError(`A chain of ${chain} files, each importing the next, is too long for the compiler.`);
  }
}
