// What a project's own checks say of the code in its folder.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Runs the checks, and names each one that passes. */
export type Checks = (folder: string) => string[];

interface Report {
  testResults: { name: string; assertionResults: { fullName: string; status: string }[] }[];
}

const patienceMs = 600_000;

/** Each of Vitest's tests is a check. */
export function vitestChecks(extraFlags: readonly string[]): Checks {
  return (folder) => {
    const report = path.join(folder, "report.json");
    const vitest = path.join(folder, "node_modules/vitest/vitest.mjs");
    const flags = ["--reporter=json", `--outputFile=${report}`, "--testTimeout=120000", "--pool=threads", "--no-cache"];
    const { status } = spawnSync(process.execPath, [vitest, "run", ...flags, ...extraFlags], {
      cwd: folder,
      stdio: "ignore",
      timeout: patienceMs,
    });
    if (!fs.existsSync(report)) return [];
    const { testResults: files }: Report = JSON.parse(fs.readFileSync(report, "utf8"));
    fs.rmSync(report);
    const passed = files.flatMap(({ name, assertionResults }) =>
      assertionResults
        .filter((test) => test.status === "passed")
        .map((test) => `${path.relative(folder, name)} ${test.fullName}`),
    );
    // An error outside any test shows only in the exit code.
    return status === 0 && passed.length > 0 ? [...passed, "the run as a whole"] : passed;
  };
}

/** Each shell command is a check, which passes by exiting with 0. */
export function commandChecks(commands: readonly string[]): Checks {
  return (cwd) =>
    commands.filter(
      (command) => spawnSync(command, { cwd, shell: true, stdio: "ignore", timeout: patienceMs }).status === 0,
    );
}
