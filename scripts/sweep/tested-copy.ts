import fs from "node:fs";
import ts from "typescript";
import type { FileChange } from "../../src/engine";
import { withFaults, type Attempt } from "./attempt";
import type { Checks } from "./checks";

function store({ file, hasBom }: FileChange, text: string | undefined): void {
  if (text === undefined) fs.rmSync(file);
  else ts.sys.writeFile(file, text, hasBom);
}

/** A project whose own checks judge edits, which are written for a run of those and then taken back. */
export class TestedCopy {
  /** The checks that pass before any edit. */
  readonly passing: readonly string[];

  constructor(
    private readonly folder: string,
    private readonly checks: Checks,
  ) {
    this.passing = checks(folder);
  }

  /**
   * Judges edits that were made one on top of another. Where a check stops passing, bisection finds the first edit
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
    for (const change of changes) store(change, change.after);
    const results = this.checks(this.folder);
    for (const change of changes.toReversed()) store(change, change.before);
    // Tests can share a name, so each result is matched once.
    return this.passing
      .filter((result) => !results.includes(result) || results.splice(results.indexOf(result), 1).length === 0)
      .map((result) => `no longer passes: ${result}`);
  }
}
