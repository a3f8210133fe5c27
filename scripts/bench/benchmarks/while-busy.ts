import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { CodeActionRequest } from "vscode-languageserver/node";
import { cyclesRequest, planRequest } from "../../../src/protocol";
import { corpus } from "../../corpora";
import type { Benchmark, Row } from "../benchmark";
import { withServer, type Server } from "../language-server";
import { duration, median, percentile } from "../measure";

const pauseMs = 100;

async function timeOf(request: () => Promise<readonly unknown[] | null>): Promise<number> {
  const start = performance.now();
  assert((await request())?.length, "the answer is empty");
  return performance.now() - start;
}

/** Types in a file of mongodb's largest cycle, and asks for its cycles and a lightbulb, for as long as untangling runs. */
async function askWhileUntangling(
  { connection }: Server,
  folder: string,
): Promise<{ cycles: number[]; lightbulb: number[] }> {
  const file = path.join(folder, "src/db.ts");
  const uri = pathToFileURL(file).href;
  const text = fs.readFileSync(file, "utf8");
  const start = {
    line: text.slice(0, text.indexOf("export class Db")).split("\n").length - 1,
    character: "export class ".length,
  };
  const lightbulbAt = { textDocument: { uri }, range: { start, end: start }, context: { diagnostics: [] } };
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version: 0, text },
  });
  await connection.sendRequest(CodeActionRequest.type, lightbulbAt);

  const untangling = { hasEnded: false };
  const task = { type: "untangle", uri: pathToFileURL(folder).href, with: [] } as const;
  const ended = connection.sendRequest(planRequest, { task }).finally(() => (untangling.hasEnded = true));
  const [cycles, lightbulb]: [number[], number[]] = [[], []];
  for (let version = 1; !untangling.hasEnded; version++) {
    const contentChanges = [{ text: `${text}export const typed = ${version};\n` }];
    await connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    lightbulb.push(await timeOf(() => connection.sendRequest(CodeActionRequest.type, lightbulbAt)));
    cycles.push(await timeOf(() => connection.sendRequest(cyclesRequest)));
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
  await ended;
  assert(cycles.length >= 10, "untangling ended too soon to measure anything");
  return { cycles, lightbulb };
}

export const benchmark: Benchmark = async () => {
  const folder = corpus("mongodb");
  const times = await withServer(folder, (server) => askWhileUntangling(server, folder));
  return Object.entries(times).map(([answer, all]): Row => ({
    work: `${answer} after an edit while mongodb is untangled, ${all.length} times`,
    seamwright: `median ${duration(median(all))}, 95th percentile ${duration(percentile(all, 95))}`,
    peer: "none",
    target: "within 200 ms",
    holds: percentile(all, 95) < 200,
  }));
};
