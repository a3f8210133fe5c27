import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { dist } from "../../scripts/paths";
import { TestProject } from "../support/project";

const clock = "export interface Clock {\n  now(): number;\n}\n";

function fakeOfClock(files) {
  const { folder } = new TestProject({ "src/clock.ts": clock, ...files }, { lib: ["es2015"] });
  const args = ["--max-old-space-size=512", path.join(dist, "cli.cjs"), "apply", "generate-fake", "src/clock.ts:1:18"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", timeout: 150_000 });
  return [status, stderr];
}

test("a generated sum of 20,000 terms is within the limits", () => {
  expect(fakeOfClock({ "src/clock.ts": `${clock}export const sum = 1${" + 1".repeat(20_000)};\n` })).toEqual([0, ""]);
});

test("nesting past the compiler's stack is refused by the file's name", () => {
  const deep = `export const deep = ${"[".repeat(20_000)}${"]".repeat(20_000)};\n`;
  expect(fakeOfClock({ "src/deep.ts": deep })).toEqual([
    2,
    expect.stringContaining("src/deep.ts is nested too deeply"),
  ]);
});

test("so is a file over the size limit", () => {
  expect(fakeOfClock({ "src/big.ts": "//\n".repeat(6_000_000) })).toEqual([
    2,
    expect.stringMatching(/src\/big\.ts.*16 MB/),
  ]);
});

test("a chain of imports past the compiler's stack is refused as that", () => {
  const chain = Array.from({ length: 3000 }, (_, index) => [`src/m${index}.ts`, `import "./m${index + 1}.js";\n`]);
  expect(fakeOfClock(Object.fromEntries(chain))).toEqual([2, expect.stringContaining("A chain of 3000 files")]);
});
