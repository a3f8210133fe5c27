// Runs `seamwright cycles` on the example, so that the bundle's code cache holds the functions which that calls.
import v8 from "node:v8";
import { loadBundle, saveCache } from "./code-cache";

const [node = "", script = "", bundle = ""] = process.argv;
process.argv = [node, script, "cycles", "examples/bookshop"];
// V8 turns down a cache that was made under other flags than those that a process starts with.
v8.setFlagsFromString = () => {};
const loaded = loadBundle(bundle);
process.once("beforeExit", () => {
  saveCache(bundle, loaded.script);
  // 1 says that it found the example's cycles.
  if (process.exitCode === 1) process.exitCode = 0;
});
