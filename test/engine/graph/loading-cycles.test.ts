import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { dist } from "../../../scripts/paths";
import { findCycles, helpWithCycles, Snapshot, type Answers, type StartHelper } from "../../../src/engine";
import { onDisk, writeFiles } from "../workspace/on-disk";

const filler = `/*${" ".repeat(4_100_000)}*/`;
const folders = ["p", "q", "r", "s"];

/** Four crashing cycles, with text enough for a helper. */
const large = Object.fromEntries(
  folders.flatMap((folder) => [
    ["setup.ts", "export const ready = true;"],
    [`${folder}/base.ts`, `import { Part } from "./part"; export class Base { make = () => new Part(); }`],
    [
      `${folder}/part.ts`,
      `import { Base } from "./base"; import "../setup"; export class Part extends Base {}\n${filler}`,
    ],
  ]),
);

/** A helper that takes all the groups that are left, and hands its answers over as a thread does. */
function helperOn(root: string, given: Answers[]): StartHelper {
  return async (work) => {
    given.push(await helpWithCycles(Snapshot.open(root), work));
    return structuredClone(given.at(-1) ?? []);
  };
}

test("a helper's answers are those that one thread gives", async () => {
  const { root, snapshot } = onDisk(large);
  const given: Answers[] = [];
  const helped = await findCycles(snapshot, { startHelper: helperOn(root, given) });
  expect(given[0]?.length).toBeGreaterThan(0);
  expect(helped.map(({ crashes }) => crashes.length)).toEqual([1, 1, 1, 1]);
  expect(helped).toEqual(await findCycles(Snapshot.open(root)));

  const args = [path.join(dist, "cli.cjs"), "cycles", "--format", "json"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  expect([status, stderr, JSON.parse(stdout).cycles.length]).toEqual([1, "", 4]);
});

test("a helper that finds other groups on disk answers nothing", async () => {
  const { root, snapshot } = onDisk(large);
  const given: Answers[] = [];
  const startHelper: StartHelper = (work, signal) => {
    writeFiles(root, { "p/base.ts": "export class Base {}" });
    return helperOn(root, given)(work, signal);
  };
  expect(await findCycles(snapshot, { startHelper })).toHaveLength(4);
  expect(given).toEqual([[]]);
});

test("a small workspace starts no helper", async () => {
  const { root, snapshot } = onDisk({ "a.ts": `import "./a";`, "b.ts": `import "./b";` });
  const given: Answers[] = [];
  expect(await findCycles(snapshot, { startHelper: helperOn(root, given) })).toHaveLength(2);
  expect(given).toEqual([]);
});
