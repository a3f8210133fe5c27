// Makes a program's edit, and compares what the program prints before and after.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { diffArrays } from "diff";
import ts from "typescript";
import type { FileChange } from "../../src/engine";
import { compose, type Program } from "./compose";
import { testFile } from "./draft";
import { Runner, transpiled } from "./runner";

export const verdicts = ["done", "noted", "refused", "unavailable", "unverified", "wrong", "internal error"] as const;
export type Verdict = (typeof verdicts)[number];
export const faultVerdicts: readonly Verdict[] = ["unverified", "wrong", "internal error"];

export interface Judgement {
  readonly verdict: Verdict;
  readonly detail: string;
}

type Door = typeof import("../../src/engine");
export type Engine = Pick<Door, "Snapshot" | "InputError"> &
  Pick<typeof import("../../src/engine/refactoring"), "plan" | "untangle">;

/** The engine of a checkout, which may be of another commit. */
export async function engineIn(checkout: string): Promise<Engine> {
  const door: Door = await import(pathToFileURL(path.resolve(checkout, "src/engine/index.ts")).href);
  return { ...door, ...(await door.loadRefactoring()) };
}

interface Edited {
  readonly changes: readonly FileChange[];
  readonly notes: readonly string[];
}

const probeFile = "src/probe.ts";
const declarations = new Map<string, string>();

function packageFiles(folder: string, text: string): [string, string][] {
  const types = declarations.get(text) ?? ts.transpileDeclaration(text, {}).outputText;
  declarations.set(text, types);
  const manifest = { name: folder.slice("node_modules/".length), type: "module", main: "index.js" };
  return [
    [`${folder}/index.d.ts`, types],
    [`${folder}/index.js`, transpiled(text, {}, true)],
    [`${folder}/package.json`, JSON.stringify(manifest)],
  ];
}

/** As a fixture's project is laid out. */
export function layOutProgram({ files, compilerOptions }: Program, folder: string): void {
  const usual = {
    target: "es2022",
    module: "nodenext",
    lib: ["es2022"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
  };
  const all = Object.entries({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...usual, ...compilerOptions }, include: ["src"] }),
    "node_modules/@types/node/index.d.ts": "declare const console: { log(...values: unknown[]): void };\n",
    ...files,
  }).flatMap(([file, text]): [string, string][] =>
    /^node_modules\/.+\/index\.ts$/.test(file) ? packageFiles(path.posix.dirname(file), text) : [[file, text]],
  );
  for (const [file, text] of all) ts.sys.writeFile(path.join(folder, file), text);
}

export class Judge {
  private readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-generated-")));
  private readonly runner = new Runner();

  constructor(private readonly engine: Engine) {}

  async judge(program: Program): Promise<Judgement> {
    fs.rmSync(this.folder, { recursive: true });
    layOutProgram(program, this.folder);
    let edited;
    try {
      edited = this.edit(program);
    } catch (error) {
      // A varied option need not suit every form of its action.
      if (error instanceof this.engine.InputError) return { verdict: "unavailable", detail: error.message };
      return { verdict: "internal error", detail: error instanceof Error ? (error.stack ?? "") : String(error) };
    }
    return "verdict" in edited ? edited : this.compare(program, edited);
  }

  /** The program without each hazard that its fault can do without. */
  async smallest(program: Program, judgement: Judgement): Promise<[Program, Judgement]> {
    for (const hazard of program.hazards) {
      const smaller = compose(
        program.seed,
        program.hazards.filter((other) => other !== hazard),
      );
      const next = await this.judge(smaller);
      if (next.verdict === judgement.verdict) return this.smallest(smaller, next);
    }
    return [program, judgement];
  }

  async stop(): Promise<void> {
    await this.runner.stop();
    fs.rmSync(this.folder, { recursive: true });
  }

  private edit({ files, site: { edit, file, text, options = {} } }: Program): Edited | Judgement {
    const snapshot = this.engine.Snapshot.open(this.folder);
    if (edit === "untangle") {
      const result = this.engine.untangle(snapshot, { with: Object.keys(options) });
      return result.changes.length > 0 ? result : { verdict: "refused", detail: result.remaining[0]?.reasons[0] ?? "" };
    }
    const offset = files[file]?.indexOf(text) ?? -1;
    if (offset < 0) throw new Error(`${file} does not hold ${text}`);
    const outcome = this.engine.plan(snapshot, { action: edit, file: `${snapshot.root}/${file}`, offset, options });
    if (outcome.status === "planned") return outcome;
    if (outcome.status === "unavailable") return { verdict: "unavailable", detail: outcome.reason };
    return {
      verdict: outcome.code === "unverified" ? "unverified" : "refused",
      detail: `${outcome.code}: ${outcome.reason}`,
    };
  }

  private async compare(program: Program, { changes, notes }: Edited): Promise<Judgement> {
    const { probe } = program.site;
    const before: Record<string, string> = { ...program.files, ...(probe && { [probeFile]: probe.before }) };
    const after: Record<string, string> = { ...program.files, ...(probe && { [probeFile]: probe.after }) };
    for (const change of changes) {
      const file = path.relative(this.folder, change.file).replaceAll(path.sep, "/");
      if (change.after === undefined) delete after[file];
      else after[file] = change.after;
    }
    let judgement: Judgement = { verdict: "done", detail: `${changes.length} files` };
    for (const entry of [...program.entries, ...(probe ? [probeFile] : [])]) {
      const was = await this.runner.run({ ...program, files: before }, entry);
      // A load that threw may now succeed.
      if (!was.loads) continue;
      const now = await this.runner.run({ ...program, files: after }, entry);
      const differences = diffArrays([...was.lines], [...now.lines]).flatMap(({ added, removed, value }) =>
        added || removed
          ? value.map((line) => `  ${added ? "after: " : "before:"} ${line.replaceAll(/\s+/g, " ")}`)
          : [],
      );
      if (differences.length === 0) continue;
      const detail = [`${entry} prints something else.`, ...differences].join("\n");
      // Where a mock has no new place, the edit may name the test instead.
      const isNoted = entry === testFile && notes.some((note) => note.includes(testFile));
      if (!isNoted) return { verdict: "wrong", detail };
      judgement = { verdict: "noted", detail };
    }
    return judgement;
  }
}
