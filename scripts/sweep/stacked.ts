// `npm run sweep:stacked [CODE-BASE] [--edits N] [--seed S]` applies edits to a published code base one on top of
// another, and compares the results of its own tests before and after.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { Snapshot, writeChanges } from "../../src/engine";
import { actions } from "../../src/engine/refactoring";
import { commandFor, planAt, sitesOf } from "./sites";
import { layOutTested, tested, type TestedName } from "./tested";

interface Report {
  testResults: { name: string; status: string; assertionResults: { fullName: string; status: string }[] }[];
}

const triesPerEdit = 12;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { edits: { type: "string", default: "36" }, seed: { type: "string", default: "1" } },
});
const name = (positionals[0] ?? "zod") as TestedName;
if (!(name in tested)) {
  console.error(`Name a code base from: ${Object.keys(tested).join(", ")}.`);
  process.exit(2);
}

function testResults(folder: string): string[] {
  const report = path.join(folder, "report.json");
  const vitest = path.join(folder, "node_modules/vitest/vitest.mjs");
  const flags = ["--reporter=json", `--outputFile=${report}`, "--testTimeout=120000", ...tested[name].vitestFlags];
  spawnSync(process.execPath, [vitest, "run", ...flags], { cwd: folder });
  const { testResults: files }: Report = JSON.parse(fs.readFileSync(report, "utf8"));
  fs.rmSync(report);
  return files.flatMap(({ name: absolute, status, assertionResults }) => {
    const file = path.relative(folder, absolute);
    return [`file ${status}: ${file}`, ...assertionResults.map((test) => `${test.status}: ${file} ${test.fullName}`)];
  });
}

/** Applies the first of a few sampled sites that the engine does not refuse. */
function applyOne(folder: string, id: string, seed: string): boolean {
  const snapshot = Snapshot.open(folder);
  const files = snapshot.sourceFiles.filter((file) => !/\/(tests|__tests__|locales)\//.test(file));
  const action = actions.find((candidate) => candidate.id === id);
  let tries = 0;
  for (const request of action ? sitesOf(snapshot, files, action, seed) : []) {
    const outcome = planAt(snapshot, request);
    console.error(`${outcome.status === "refused" ? outcome.code : outcome.status} ${commandFor(snapshot, request)}`);
    if (outcome.status === "planned") writeChanges(snapshot, outcome.changes);
    if (outcome.status === "planned" || ++tries === triesPerEdit) return outcome.status === "planned";
  }
  return false;
}

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-stacked-")));
layOutTested(name, folder);
const before = testResults(folder);
const applied: string[] = [];
// `defer-import` changes timing on purpose, and the generators write only code that no test calls.
const willing = new Set(actions.map(({ id }) => id).filter((id) => !/^(defer-import|generate-)/.test(id)));
while (applied.length < Number(values.edits) && willing.size > 0) {
  for (const id of willing) {
    if (!applyOne(folder, id, `${values.seed} ${applied.length}`)) willing.delete(id);
    else if (applied.push(id) === Number(values.edits)) break;
  }
}
const after = testResults(folder);
const differences = [
  ...before.filter((result) => !after.includes(result)).map((result) => `before only: ${result}`),
  ...after.filter((result) => !before.includes(result)).map((result) => `after only: ${result}`),
];
const passed = (results: string[]): number => results.filter((result) => result.startsWith("passed")).length;
const kinds = [...new Set(applied)].map((id) => `${applied.filter((other) => other === id).length} ${id}`);
console.log(`${applied.length} edits: ${kinds.join(", ")}`);
console.log(
  `Tests that pass: ${passed(before)} before, ${passed(after)} after. Results that differ: ${differences.length}`,
);
const holds = differences.length === 0 && passed(before) > 0 && applied.length === Number(values.edits);
if (holds) fs.rmSync(folder, { recursive: true });
else console.log([...differences.slice(0, 20), `The edited copy is in ${folder}`].join("\n"));
process.exitCode = holds ? 0 : 1;
