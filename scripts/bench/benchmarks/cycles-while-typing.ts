import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { debounceMs } from "../../../src/server/problems/problems";
import { copiesOf } from "../../corpora";
import type { Benchmark } from "../benchmark";
import { withServer, type Server } from "../language-server";
import { duration, median, percentile } from "../measure";

/** Files of mongodb that are in no cycle, so that an import of itself adds one, and files of its largest group. */
const outsideCycles = ["error.ts", "explain.ts", "operations/insert.ts"];
const insideCycles = ["collection.ts", "db.ts", "mongo_client.ts"];
const editsOfEach = 8;

/** The time from the end of the debounce to the new findings, for each edit. Each second one adds `line`. */
async function type(
  server: Server,
  file: string,
  line: string,
  cyclesAfter: (hasLine: boolean) => number,
): Promise<number[]> {
  const { connection } = server;
  const uri = pathToFileURL(file).href;
  const text = fs.readFileSync(file, "utf8");
  const opened = server.nextStatus();
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version: 0, text },
  });
  await opened;
  const times: number[] = [];
  for (let version = 1; version <= editsOfEach; version++) {
    const hasLine = version % 2 === 1;
    // Each text is new, so that no cache can know it.
    const contentChanges = [{ text: `${text}${hasLine ? line : ""}\nexport const typed = ${version};\n` }];
    const status = server.nextStatus();
    const start = performance.now();
    await connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    assert.equal((await status).cycles, cyclesAfter(hasLine));
    times.push(performance.now() - start - debounceMs);
  }
  return times;
}

export const benchmark: Benchmark = async () => {
  const folder = copiesOf("mongodb", 100);
  const times = await withServer(folder, async (server, { cycles }) => {
    const all: number[] = [];
    for (const name of [...outsideCycles, ...insideCycles]) {
      const added = outsideCycles.includes(name) ? 1 : 0;
      const file = path.join(folder, "packages/copy-50/src", name);
      all.push(
        ...(await type(
          server,
          file,
          `import "./${path.basename(name, ".ts")}";`,
          (hasLine) => cycles + (hasLine ? added : 0),
        )),
      );
    }
    return all;
  });
  return [
    {
      work: "an edit to its new diagnostics, in 100 copies of mongodb",
      seamwright: `median ${duration(median(times))}, 95th percentile ${duration(percentile(times, 95))}`,
      peer: "none",
      target: "under 100 ms after the debounce",
      holds: median(times) < 100,
    },
  ];
};
