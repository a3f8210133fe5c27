import { isMainThread, workerData } from "node:worker_threads";
import { commands } from "./command-table";
import { start } from "./start";

if (isMainThread) start(commands);
else void import("./untangle-thread").then(({ serveThread }) => serveThread(workerData));
