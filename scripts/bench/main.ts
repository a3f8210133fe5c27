// `npm run bench [NAME…]` runs the named files of benchmarks/, or all of them, and prints a Markdown table.
import fs from "node:fs";
import os from "node:os";
import type { Benchmark } from "./benchmark";

const folder = new URL("benchmarks/", import.meta.url);
const known = fs.readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(", ")}.`);
  process.exit(2);
}

const memory = Math.round(os.totalmem() / 2 ** 30);
console.log(
  `${os.availableParallelism()} cores (${os.cpus()[0]?.model.trim()}), ${memory} GB, Node ${process.version}\n`,
);
console.log("| work | Seamwright | peer | target | holds |\n|---|---|---|---|---|");
for (const name of named.length > 0 ? named : known) {
  const { benchmark }: { benchmark: Benchmark } = await import(new URL(`${name}.ts`, folder).href);
  for (const { work, seamwright, peer, target, holds } of await benchmark()) {
    console.log(`| ${[work, seamwright, peer, target, holds ? "yes" : "NO"].join(" | ")} |`);
    if (!holds) process.exitCode = 1;
  }
}
