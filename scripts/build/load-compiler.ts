// What each bundle runs in place of importing ts-morph.
import path from "node:path";
import v8 from "node:v8";
import { loadBundle } from "./code-cache";

const inlining = { usual: 920, less: 150 };
const setInlining = (bytes: number): void => v8.setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${bytes}`);

/**
 * A command ends before V8 has optimised all of the compiler, and with less inlining it gets further. The flag is off
 * while a bundle loads, since V8 turns down a code cache that was made under other flags.
 */
function loadForCommand(bundle: string): unknown {
  setInlining(inlining.usual);
  const exports = loadBundle(bundle);
  setInlining(inlining.less);
  return exports;
}

/** The bundles of a thread share one compiler. Under `cycles`, only a framework's parser asks for it. */
export function loadCompiler(bundle: string): unknown {
  const isCommand = path.basename(bundle) === "commands.cjs" || process.argv[2] === "cycles";
  return (isCommand ? loadForCommand : loadBundle)(path.join(path.dirname(bundle), "compiler.cjs"));
}

export function loadParser(bundle: string): unknown {
  return loadForCommand(path.join(path.dirname(bundle), "parser.cjs"));
}
