import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { Snapshot, writeChanges, type FileChange } from "../../src/engine";
import { layOut, type CorpusName } from "../corpora";
import { compile, forgetTrees, type Compiled } from "../judge/compile";
import { brokenPromises, findingsOf, type Findings } from "../judge/promises";

/** A copy of a code base, on which an edit is written, compiled afresh, loaded in Node, and taken back. */
export class JudgedCopy {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-sweep-")));
  readonly snapshot: Snapshot;
  private readonly original: Findings;

  constructor(private readonly name: CorpusName) {
    layOut(name, this.folder);
    this.snapshot = Snapshot.open(this.folder);
    const compiled = compile(this.folder);
    this.original = findingsOf(compiled);
    this.emit(compiled, this.snapshot.sourceFiles);
    const failure = this.loadFailure();
    if (failure) throw new Error(`${name} does not load before any edit: ${failure}`);
  }

  /** What is wrong with an edit. Signatures are copied, and with them any `any` that they hold. */
  faultsOf(changes: readonly FileChange[]): string[] {
    const output = path.join(this.folder, ".out");
    const overwritten = new Map<string, string | undefined>();
    writeChanges(this.snapshot, changes);
    try {
      const compiled = compile(this.folder);
      const faults = brokenPromises(this.original, findingsOf(compiled), ["any"]);
      if (faults.length > 0) return faults;
      this.emit(
        compiled,
        changes.map(({ file }) => file),
        (file) => overwritten.set(file, ts.sys.readFile(file)),
      );
      const failure = this.loadFailure();
      return failure ? [`no longer loads: ${failure.replaceAll(output, "")}`] : [];
    } finally {
      writeChanges(
        this.snapshot,
        changes.map((change) => ({ ...change, before: change.after, after: change.before })),
      );
      for (const [file, text] of overwritten) {
        if (text === undefined) fs.rmSync(file);
        else fs.writeFileSync(file, text);
      }
    }
  }

  remove(): void {
    forgetTrees(this.folder);
    fs.rmSync(this.folder, { recursive: true });
  }

  /** As CommonJS, which Node loads although the specifiers have no extensions. */
  private emit({ program }: Compiled, files: readonly string[], onWrite?: (file: string) => void): void {
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
    for (const source of files.flatMap((file) => program.getSourceFile(file) ?? [])) {
      const file = path.join(
        this.folder,
        ".out",
        path.relative(this.folder, source.fileName).replace(/\.tsx?$/, ".js"),
      );
      program.emit(source, (_name, text) => {
        onWrite?.(file);
        ts.sys.writeFile(file, ts.transpileModule(text, { compilerOptions }).outputText);
      });
    }
  }

  private loadFailure(): string | undefined {
    const entry = path.join(this.folder, ".out/src", this.name === "mobx" ? "mobx.js" : "index.js");
    const script = "globalThis.__DEV__ = true; require(process.argv[1])";
    const { status, stderr } = spawnSync(process.execPath, ["-e", script, entry], {
      encoding: "utf8",
      timeout: 120_000,
    });
    return status === 0 ? undefined : (/.*Error.*/.exec(stderr)?.[0] ?? stderr);
  }
}
