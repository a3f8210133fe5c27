import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { onTestFinished } from "vitest";
import { compile, forgetTrees } from "../../scripts/judge/compile";
import { root } from "../../scripts/paths";
import { normalize, Snapshot } from "../../src/engine";

const consoleOnly = "declare const console: { log(...values: unknown[]): void };\n";

/** A small project on disk, removed when its test ends. A `node_modules/NAME/index.ts` is built into a package. */
export class TestProject {
  readonly folder = normalize(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-"))));

  constructor(files: Record<string, string>, compilerOptions = {}, laterCode = "") {
    onTestFinished(() => {
      forgetTrees(this.folder);
      fs.rmSync(this.folder, { recursive: true, force: true });
    });
    // Node's types take most of a small project's time, so they are there only where they are used.
    const usesNode = [...Object.values(files), laterCode].some((text) =>
      /node:|\b(process|Buffer|setTimeout|fetch|require)\b/.test(text),
    );
    if (usesNode) this.link("node_modules/@types/node", path.join(root, "node_modules/@types/node"));
    else this.write("node_modules/@types/node/index.d.ts", consoleOnly);
    const defaults = {
      target: "es2022",
      module: "nodenext",
      lib: ["es2023"],
      types: ["node"],
      strict: true,
      noUnusedLocals: true,
      skipLibCheck: true,
    };
    this.write("package.json", JSON.stringify({ name: "sample", private: true, type: "module" }));
    this.write(
      "tsconfig.json",
      JSON.stringify({ compilerOptions: { ...defaults, ...compilerOptions }, include: ["src"] }),
    );
    for (const [file, text] of Object.entries(files)) {
      if (/^node_modules\/.+\/index\.ts$/.test(file)) this.writePackage(path.posix.dirname(file), text);
      else this.write(file, text);
    }
  }

  path(file: string) {
    return `${this.folder}/${file}`;
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  write(file: string, text: string | Buffer) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), text);
  }

  link(from: string, to: string) {
    fs.mkdirSync(path.dirname(this.path(from)), { recursive: true });
    fs.symlinkSync(path.resolve(this.folder, to), this.path(from), "junction");
  }

  snapshot() {
    return Snapshot.open(this.folder);
  }

  /** Where a text first stands in a file. */
  offsetOf(file: string, text: string) {
    const offset = this.read(file)
      .replace(/^\ufeff/, "")
      .indexOf(text);
    if (offset < 0) throw new Error(`${file} does not hold ${JSON.stringify(text)}`);
    return offset;
  }

  /** By `judge.json` where the project has several configs. */
  compile() {
    const config = fs.existsSync(this.path("judge.json")) ? "judge.json" : "tsconfig.json";
    return compile(this.folder, config, { noEmit: false, rootDir: this.folder, outDir: this.path(".out") });
  }

  /** Emits the project and runs one of its files in Node. */
  run(file: string, compiled = this.compile()) {
    compiled.program.emit();
    const built = this.path(`.out/${file.replace(/\.([cm]?)tsx?$/, ".$1js")}`);
    const { status, stdout, stderr } = spawnSync(process.execPath, [built], {
      cwd: this.folder,
      encoding: "utf8",
      timeout: 60_000,
    });
    fs.rmSync(this.path(".out"), { recursive: true, force: true });
    return { status, stdout, stderr };
  }

  private writePackage(folder: string, text: string) {
    const options = { compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext } };
    this.write(`${folder}/index.js`, ts.transpileModule(text, options).outputText);
    this.write(`${folder}/index.d.ts`, ts.transpileDeclaration(text, options).outputText);
    this.write(
      `${folder}/package.json`,
      JSON.stringify({ name: folder.slice("node_modules/".length), type: "module", main: "index.js" }),
    );
  }
}
