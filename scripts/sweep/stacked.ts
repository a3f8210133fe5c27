// `npm run sweep:stacked [--edits N] [--seed S]` applies edits to zod one on top of another, and compares the results
// of zod's own tests before and after.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { Snapshot, writeChanges } from "../../src/engine";
import { actions, plan } from "../../src/engine/refactoring";
import { installed, writeJson } from "../corpora";
import { root } from "../paths";
import { commandFor, sitesOf } from "./sites";

interface Report {
  testResults: { name: string; status: string; assertionResults: { fullName: string; status: string }[] }[];
}

const triesPerEdit = 12;
const { values } = parseArgs({
  options: { edits: { type: "string", default: "36" }, seed: { type: "string", default: "1" } },
});

function layOutZod(folder: string): void {
  const modules = installed("zod", ["zod@4.1.12", "@types/node@20.19.9"]);
  fs.cpSync(path.join(modules, "zod/src/v4"), path.join(folder, "src/v4"), { recursive: true });
  for (const entry of ["index.ts", "mini", "locales"])
    fs.cpSync(path.join(modules, "zod/src", entry), path.join(folder, "src", entry), { recursive: true });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(path.join(modules, "@types"), path.join(folder, "node_modules/@types"), "junction");
  fs.symlinkSync(
    fs.realpathSync(path.join(root, "node_modules/vitest")),
    path.join(folder, "node_modules/vitest"),
    "junction",
  );
  const exports = { ".": "./src/index.ts", "./*": "./src/*/index.ts" };
  writeJson(path.join(folder, "package.json"), { name: "zod", type: "module", exports });
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    lib: ["es2022", "dom"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
  };
  writeJson(path.join(folder, "tsconfig.json"), { compilerOptions, include: ["src"] });
}

function testResults(folder: string): string[] {
  const report = path.join(folder, "report.json");
  const vitest = path.join(folder, "node_modules/vitest/vitest.mjs");
  spawnSync(process.execPath, [vitest, "run", "--reporter=json", `--outputFile=${report}`, "--testTimeout=120000"], {
    cwd: folder,
  });
  const { testResults: files }: Report = JSON.parse(fs.readFileSync(report, "utf8"));
  fs.rmSync(report);
  return files.flatMap(({ name, status, assertionResults }) => {
    const file = path.relative(folder, name);
    return [`file ${status}: ${file}`, ...assertionResults.map((test) => `${test.status}: ${file} ${test.fullName}`)];
  });
}

/** Applies the first of a few sampled sites that the engine does not refuse. */
function applyOne(folder: string, id: string, seed: string): boolean {
  const snapshot = Snapshot.open(folder);
  const files = snapshot.sourceFiles.filter((file) => !/\/(tests|locales)\/|\.fake\.ts$/.test(file));
  const action = actions.find((candidate) => candidate.id === id);
  let tries = 0;
  for (const request of action ? sitesOf(snapshot, files, action, seed) : []) {
    const outcome = plan(snapshot, request);
    console.error(`${outcome.status === "refused" ? outcome.code : outcome.status} ${commandFor(snapshot, request)}`);
    if (outcome.status === "planned") writeChanges(snapshot, outcome.changes);
    if (outcome.status === "planned" || ++tries === triesPerEdit) return outcome.status === "planned";
  }
  return false;
}

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-stacked-")));
layOutZod(folder);
const before = testResults(folder);
const applied: string[] = [];
// `defer-import` changes timing on purpose.
const willing = new Set(actions.map(({ id }) => id).filter((id) => id !== "defer-import"));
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
