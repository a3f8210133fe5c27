import path from "node:path";
import { cache, writeJson } from "../corpora";
import { root } from "../paths";
import type { Row } from "./benchmark";
import { cli, duration, ratio, type Measured, type Script } from "./measure";

export function seamwrightCycles(cwd: string): Script {
  return { args: [cli, "cycles", "--format", "json"], cwd, exitCodes: [0, 1] };
}

export function groupsReported({ stdout }: Measured): number {
  return (JSON.parse(stdout) as { cycles: unknown[] }).cycles.length;
}

/** With no rule but `import/no-cycle`. */
export function oxlint(cwd: string, folders = ["src"]): Script {
  const config = path.join(cache, "oxlint.json");
  writeJson(config, { plugins: ["import"], categories: { correctness: "off" }, rules: { "import/no-cycle": "warn" } });
  const bin = path.join(root, "node_modules/oxlint/bin/oxlint");
  return { args: [bin, "--config", config, "--no-ignore", "--format", "json", ...folders], cwd, exitCodes: [0] };
}

export function filesLinted({ stdout }: Measured): number {
  return (JSON.parse(stdout) as { number_of_files: number }).number_of_files;
}

export function besideOxlint(work: string, ours: Measured, peer: Measured, mostTimes: number): Row {
  return {
    work,
    seamwright: duration(ours.ms),
    peer: `oxlint ${duration(peer.ms)}`,
    target: `at most ${mostTimes}× its time: ${ratio(ours.ms, peer.ms)}`,
    holds: ours.ms <= mostTimes * peer.ms,
  };
}
