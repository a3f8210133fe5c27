// `cycles` runs in hooks and in CI, so it has a bundle of its own, with no refactorings and only the compiler's parser.
import { isMainThread, workerData } from "node:worker_threads";
import { cyclesEntry } from "./cycles-entry";
import { serveThread } from "./cycles-thread";
import { start } from "./start";

if (isMainThread) start([cyclesEntry]);
else void serveThread(workerData);
