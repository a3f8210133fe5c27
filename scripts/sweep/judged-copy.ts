import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { Snapshot, writeChanges, type FileChange } from "../../src/engine";
import { layOut, writeJson, type CorpusName } from "../corpora";
import { compile, forgetTrees, type Compiled } from "../judge/compile";
import { brokenPromises, findingsOf, type Findings } from "../judge/promises";

/** Resolves as a bundler does, since the specifiers have no extensions. */
const hook = `export const resolve = (name, context, next) =>
  next(name, context).catch(() => next(name + ".js", context)).catch(() => next(name + "/index.js", context));`;
const loader = `globalThis.__DEV__ = true;
  require("node:module").register("data:text/javascript,${encodeURIComponent(hook)}");
  import(process.argv[1]);`;

/** A copy of a code base, on which an edit is written, compiled afresh, loaded in Node, and taken back. */
export class JudgedCopy {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-sweep-")));
  readonly snapshot: Snapshot;
  private readonly output = path.join(this.folder, ".out");
  private readonly original: Findings;

  constructor(private readonly name: CorpusName) {
    layOut(name, this.folder);
    this.snapshot = Snapshot.open(this.folder);
    const compiled = compile(this.folder);
    this.original = findingsOf(compiled);
    // In the project's own format: a function of a file that is still loading can be called in one, but not the other.
    const isCommonJs = compiled.program.getCompilerOptions().module === ts.ModuleKind.CommonJS;
    writeJson(path.join(this.output, "package.json"), { type: isCommonJs ? "commonjs" : "module" });
    this.emit(compiled, this.snapshot.sourceFiles);
    const failure = this.loadFailure();
    if (failure) throw new Error(`${name} does not load before any edit: ${failure}`);
  }

  /** What is wrong with an edit. Signatures are copied, and with them any `any` that they hold. */
  faultsOf(changes: readonly FileChange[]): string[] {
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
      return failure ? [`no longer loads: ${failure.replaceAll(this.output, "")}`] : [];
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

  private emit({ program }: Compiled, files: readonly string[], onWrite?: (file: string) => void): void {
    for (const source of files.flatMap((file) => program.getSourceFile(file) ?? [])) {
      const file = path.join(this.output, path.relative(this.folder, source.fileName).replace(/\.tsx?$/, ".js"));
      program.emit(source, (_name, text) => {
        onWrite?.(file);
        ts.sys.writeFile(file, text);
      });
    }
  }

  private loadFailure(): string | undefined {
    const entry = path.join(this.output, "src", this.name === "mobx" ? "mobx.js" : "index.js");
    const { status, stderr } = spawnSync(process.execPath, ["-e", loader, pathToFileURL(entry).href], {
      encoding: "utf8",
      timeout: 120_000,
    });
    return status === 0 ? undefined : (/.*Error.*/.exec(stderr)?.[0] ?? stderr);
  }
}
