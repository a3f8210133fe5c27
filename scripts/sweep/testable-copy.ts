import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { Snapshot, writeChanges, type FileChange } from "../../src/engine";
import { layOut, type CorpusName } from "../corpora";
import { brokenPromises, textureOf, type Findings } from "../judge/promises";
import { root } from "../paths";

export interface TestableVerdict {
  /** What is wrong with the edit itself. */
  readonly faults: readonly string[];
  /** Why the started test does not load, or does not pass. */
  readonly loadFailure?: string;
  readonly testFailure?: string;
}

const compiler = path.join(root, "node_modules/typescript-native/bin/tsc");

/** A copy of a code base, on which an edit is written, built by `tsc`, run in Node, and taken back. */
export class TestableCopy {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-testable-")));
  readonly snapshot: Snapshot;
  private readonly errors: readonly string[];

  constructor(name: CorpusName) {
    layOut(name, this.folder);
    this.snapshot = Snapshot.open(this.folder);
    this.errors = this.build("before");
  }

  judge(changes: readonly FileChange[], test: string | undefined): TestableVerdict {
    writeChanges(this.snapshot, changes);
    try {
      const findings = (side: "before" | "after", errors: readonly string[]): Findings => {
        const textures = changes.map((change) =>
          textureOf(ts.createSourceFile(change.file, change[side] ?? "", ts.ScriptTarget.Latest, true)),
        );
        return {
          errors,
          weakenings: textures.flatMap(({ weakenings }) => weakenings),
          comments: textures.flatMap(({ comments }) => comments),
        };
      };
      // Signatures are copied, and with them any `any` that they hold.
      const faults = brokenPromises(findings("before", this.errors), findings("after", this.build("after")), ["any"]);
      const testFailure = test && this.failureOf("after", test);
      const edited = changes.filter(({ before }) => before !== undefined).map(({ file }) => file);
      // A test that passes has loaded its subject.
      for (const file of test && !testFailure && edited.length === 1 ? [] : edited) {
        const failure = this.failureOf("after", file);
        if (failure && !this.failureOf("before", file)) faults.push(`no longer loads: ${failure}`);
      }
      if (!test) return { faults, loadFailure: "no test was started" };
      // With a pattern that no test has, the file is only loaded.
      return {
        faults,
        testFailure,
        loadFailure: testFailure && this.failureOf("after", test, "--test-name-pattern=^$"),
      };
    } finally {
      const undone = changes.map((change) => ({ ...change, before: change.after, after: change.before }));
      writeChanges(this.snapshot, undone);
    }
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true });
  }

  /** The errors of the whole project. Its output lies as deep as `src` does, for code that looks for `package.json`. */
  private build(side: string): string[] {
    const flags = ["--outDir", `.${side}`, "--rootDir", "src", "--pretty", "false"];
    const { stdout } = spawnSync(process.execPath, [compiler, ...flags], { cwd: this.folder, encoding: "utf8" });
    return [...stdout.matchAll(/^(.*?)(?:\(\d+,\d+\): )?error (TS.*)/gm)].map(([, file, error]) => `${file} ${error}`);
  }

  private failureOf(side: string, file: string, ...flags: string[]): string | undefined {
    const built = path.join(`.${side}`, path.relative(path.join(this.folder, "src"), file)).replace(/\.ts$/, ".js");
    const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, built], {
      cwd: this.folder,
      encoding: "utf8",
      timeout: 60_000,
    });
    return status === 0 ? undefined : (/.*\w*[Ee]rror.*:.*/.exec(stderr + stdout)?.[0].trim() ?? `exit ${status}`);
  }
}
