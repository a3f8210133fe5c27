// Runs `seamwright cycles` from the first bundle, so that the code cache of each holds the functions which that calls.
import v8 from "node:v8";
import { loadBundle, saveCache } from "./code-cache";

const [node = "", script = "", args = "", ...bundles] = process.argv;
process.argv = [node, script, "cycles", ...args.split(" ")];
// V8 turns down a cache that was made under other flags than those that a process starts with.
v8.setFlagsFromString = () => {};
loadBundle(bundles[0] ?? "");
process.once("beforeExit", () => {
  bundles.forEach(saveCache);
  // 1 says that it found cycles.
  if (process.exitCode === 1) process.exitCode = 0;
});
