import path from "node:path";
import { cache, installed, writeJson } from "../corpora";
import { root } from "../paths";
import { cli, type Measured, type Script } from "./measure";

export function seamwrightCycles(cwd: string): Script {
  return { args: [cli, "cycles", "--format", "json"], cwd, exitCodes: [0, 1] };
}

export function groupsReported({ stdout }: Measured): number {
  return (JSON.parse(stdout) as { cycles: unknown[] }).cycles.length;
}

/** With no rule but `import/no-cycle`. */
export function oxlint(cwd: string): Script {
  const config = path.join(cache, "oxlint.json");
  writeJson(config, { plugins: ["import"], categories: { correctness: "off" }, rules: { "import/no-cycle": "warn" } });
  const bin = path.join(root, "node_modules/oxlint/bin/oxlint");
  return { args: [bin, "--config", config, "--no-ignore", "--format", "json", "src"], cwd, exitCodes: [0] };
}

export function filesLinted({ stdout }: Measured): number {
  return (JSON.parse(stdout) as { number_of_files: number }).number_of_files;
}

/** `-T` leaves out the imports that only types need. */
export function dpdm(cwd: string): Script {
  const bin = path.join(installed("dpdm", ["dpdm@4.3.0"]), ".bin/dpdm");
  return { args: [bin, "-T", "--no-tree", "--no-warning", "--no-progress", "src/**/*.ts"], cwd, exitCodes: [0] };
}
