// What each bundle runs in place of importing ts-morph.
import path from "node:path";
import v8 from "node:v8";
import { loadBundle } from "./code-cache";

/**
 * A command ends before V8 has optimised all of the compiler, and with less inlining it gets further. The flag comes
 * after loading, since V8 turns down a code cache that was made under other flags.
 */
function inlineLess(): void {
  v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
}

/** The bundles of a thread share one compiler. */
export function loadCompiler(bundle: string): unknown {
  const exports = loadBundle(path.join(path.dirname(bundle), "compiler.cjs"));
  if (path.basename(bundle) === "commands.cjs") inlineLess();
  return exports;
}

export function loadParser(bundle: string): unknown {
  const exports = loadBundle(path.join(path.dirname(bundle), "parser.cjs"));
  inlineLess();
  if (process.env.FL) for (const f of process.env.FL.split(",")) v8.setFlagsFromString(f);
  return exports;
}
