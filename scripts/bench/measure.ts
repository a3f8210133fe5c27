import { spawnSync } from "node:child_process";
import path from "node:path";
import { dist } from "../paths";

export const cli: string = path.join(dist, "cli.cjs");

/** A Node script to run as a process of its own. */
export interface Script {
  readonly args: readonly string[];
  readonly cwd: string;
  /** Any other exit code fails the benchmark, since a run that broke off would look fast. */
  readonly exitCodes: readonly number[];
}

export interface Measured {
  readonly ms: number;
  readonly stdout: string;
}

export function percentile(values: readonly number[], percent: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil((sorted.length * percent) / 100) - 1)] ?? NaN;
}

export const median = (values: readonly number[]): number => percentile(values, 50);

export const duration = (ms: number): string =>
  ms < 1000 ? `${ms.toFixed(ms < 1 ? 2 : ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`;

export const ratio = (value: number, base: number): string => `${(value / base).toFixed(2)}×`;

export function runCold({ args, cwd, exitCodes }: Script): Measured & { stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const ms = performance.now() - start;
  if (status !== null && exitCodes.includes(status)) return { ms, stdout, stderr };
  throw new Error(`node ${args.join(" ")} exited with ${status}:\n${stderr}`);
}

/** The median time of each script. They take turns, so that a change in the machine's load hits all alike. */
export function race<Name extends string>(scripts: Record<Name, Script>, rounds: number): Record<Name, Measured> {
  const entrants = Object.entries<Script>(scripts).map(([name, script]) => ({ name, script, runs: [] as Measured[] }));
  for (let round = 0; round < rounds; round++) for (const { script, runs } of entrants) runs.push(runCold(script));
  const results = entrants.map(({ name, runs }) => [
    name,
    { ms: median(runs.map(({ ms }) => ms)), stdout: runs[0]?.stdout },
  ]);
  return Object.fromEntries(results);
}

/** Tells, in kilobytes, the most that a process has held, and the same for each child that it still has. */
const memoryProbe = `import { spawnSync } from "node:child_process";
import fs from "node:fs";
process.on("exit", () => {
  const children = spawnSync("pgrep", ["-P", process.pid], { encoding: "utf8" }).stdout.match(/[0-9]+/g) ?? [];
  const peakOf = (pid) => Number(/VmHWM:[^0-9]*([0-9]+)/.exec(fs.readFileSync("/proc/" + pid + "/status", "utf8"))[1]);
  console.error("peak", [process.pid, ...children].map(peakOf).reduce((sum, peak) => sum + peak));
});`;

/** Runs a script once, and adds up the most memory that it and its children held. It needs Linux. */
export function runWithPeakMemory(script: Script): Measured & { megabytes: number } {
  const probe = `data:text/javascript,${encodeURIComponent(memoryProbe)}`;
  const { ms, stdout, stderr } = runCold({ ...script, args: ["--import", probe, ...script.args] });
  return { ms, stdout, megabytes: Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1024 };
}

/** How long synchronous work takes, in milliseconds. */
export function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
