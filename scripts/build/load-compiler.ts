// What each bundle runs in place of importing ts-morph.
import path from "node:path";
import v8 from "node:v8";
import { loadBundle } from "./code-cache";

/** The bundles of a thread share one compiler. */
const shared = globalThis as { seamwrightCompiler?: unknown };

export function loadCompiler(bundle: string): unknown {
  if (shared.seamwrightCompiler) return shared.seamwrightCompiler;
  const { exports } = loadBundle(path.join(path.dirname(bundle), "compiler.cjs"));
  // A command ends before V8 has optimised all of the compiler, and with less inlining it gets further. The flag comes
  // after loading, since V8 turns down a code cache that was made under other flags.
  if (path.basename(bundle) === "commands.cjs") v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  return (shared.seamwrightCompiler = exports);
}
