// Compiles a program's files one by one, and has the sandbox run them.
import { once } from "node:events";
import fs from "node:fs";
import { Worker } from "node:worker_threads";
import { transform } from "esbuild";
import ts from "typescript";
import type { Program } from "./compose";
import type { Job, Printed } from "./sandbox";

const patienceMs = 60_000;
const compiled = new Map<string, string>();

/** Most files recur, from one program to the next. */
export function transpiled(text: string, options: Readonly<Record<string, unknown>>, isEsm: boolean): string {
  const json = { ...options, target: "es2022", module: isEsm ? "esnext" : "commonjs" };
  const key = JSON.stringify([text, json, isEsm]);
  const { options: compilerOptions } = ts.convertCompilerOptionsFromJson(json, "");
  const script = compiled.get(key) ?? ts.transpileModule(text, { compilerOptions }).outputText;
  compiled.set(key, script);
  return script;
}

/** esbuild is much faster, but makes the exports of CommonJS getters, which no test could stub. */
async function scriptOf(text: string, compilerOptions: Program["compilerOptions"], isEsm: boolean): Promise<string> {
  if (!isEsm) return transpiled(text, compilerOptions, false);
  const tsconfigRaw = JSON.stringify({ compilerOptions });
  const key = tsconfigRaw + text;
  const script = compiled.get(key) ?? (await transform(text, { loader: "ts", target: "es2022", tsconfigRaw })).code;
  compiled.set(key, script);
  return script;
}

function mocksIn(text: string): string {
  if (!text.includes(".mock(")) return "";
  const { statements } = ts.createSourceFile("entry.ts", text, ts.ScriptTarget.ES2022, true);
  const calls = statements.map((statement) => statement.getText()).filter((code) => /^(vi|jest)\.mock\(/.test(code));
  return calls.length > 0 ? transpiled(calls.join("\n"), {}, false) : "";
}

export class Runner {
  private readonly worker = new Worker(
    transpiled(fs.readFileSync(new URL("sandbox.ts", import.meta.url), "utf8"), {}, false),
    { eval: true, execArgv: ["--experimental-vm-modules", "--no-warnings"] },
  );

  async run({ files, format, compilerOptions }: Program, entry: string): Promise<Printed> {
    const mocks = mocksIn(files[entry] ?? "");
    const isEsm = format === "esm" && mocks === "";
    const sources = Object.entries(files).filter(([file]) => file.endsWith(".ts"));
    const scripts = Object.fromEntries(
      await Promise.all(sources.map(async ([file, text]) => [file, await scriptOf(text, compilerOptions, isEsm)])),
    );
    this.worker.postMessage({ scripts, entry, isEsm, mocks } satisfies Job, []);
    const [printed] = await once(this.worker, "message", { signal: AbortSignal.timeout(patienceMs) });
    return printed;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
