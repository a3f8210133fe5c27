import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import type { FileChange } from "../../src/engine";
import { withFaults, type Attempt } from "./attempt";

interface Report {
  testResults: { name: string; status: string; assertionResults: { fullName: string; status: string }[] }[];
}

const patienceMs = 600_000;

function store(file: string, text: string | undefined): void {
  if (text === undefined) fs.rmSync(file);
  else ts.sys.writeFile(file, text);
}

/** A project whose own tests judge edits, which are written for a run of Vitest and then taken back. */
export class TestedCopy {
  /** How many tests pass before any edit. */
  readonly passing: number;
  private readonly original: readonly string[];

  constructor(
    private readonly folder: string,
    private readonly vitestFlags: readonly string[],
  ) {
    this.original = this.testResults();
    this.passing = this.original.filter((result) => result.startsWith("passed")).length;
    if (this.passing === 0) throw new Error(`No test passes in ${folder} before any edit.`);
  }

  /**
   * Judges edits that were made one on top of another. Where a test stops passing, bisection finds the first edit
   * after which one does. That is `wrong`, and those after it are left out, since they rest on it.
   */
  judge(stack: readonly Attempt[]): Attempt[] {
    const lostAfter = (count: number): string[] => this.lostBy(stack.slice(0, count).flatMap(({ changes }) => changes));
    let lost = stack.length > 0 ? lostAfter(stack.length) : [];
    let [good, bad] = [0, stack.length];
    while (lost.length > 0 && bad - good > 1) {
      const middle = Math.floor((good + bad) / 2);
      const found = lostAfter(middle);
      if (found.length > 0) [bad, lost] = [middle, found];
      else good = middle;
    }
    return stack.slice(0, bad).map((edit, index) => (index === bad - 1 ? withFaults(edit, lost) : edit));
  }

  private lostBy(changes: readonly FileChange[]): string[] {
    for (const { file, after } of changes) store(file, after);
    const results = this.testResults();
    for (const { file, before } of changes.toReversed()) store(file, before);
    // Tests can share a name, so each result is matched once.
    return this.original
      .filter((result) => /^(passed|no unhandled)/.test(result))
      .filter((result) => !results.includes(result) || results.splice(results.indexOf(result), 1).length === 0)
      .map((result) => `no longer: ${result}`);
  }

  private testResults(): string[] {
    const report = path.join(this.folder, "report.json");
    const vitest = path.join(this.folder, "node_modules/vitest/vitest.mjs");
    const flags = ["--reporter=json", `--outputFile=${report}`, "--testTimeout=120000", "--pool=threads", "--no-cache"];
    const { status } = spawnSync(process.execPath, [vitest, "run", ...flags, ...this.vitestFlags], {
      cwd: this.folder,
      stdio: "ignore",
      timeout: patienceMs,
    });
    if (!fs.existsSync(report)) return [];
    const { testResults: files }: Report = JSON.parse(fs.readFileSync(report, "utf8"));
    fs.rmSync(report);
    const results = files.flatMap(({ name, assertionResults }) =>
      assertionResults.map((test) => `${test.status}: ${path.relative(this.folder, name)} ${test.fullName}`),
    );
    return status === 0 ? [...results, "no unhandled error or failure"] : results;
  }
}
