import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { copiesOf, corpus } from "../../corpora";
import type { Benchmark } from "../benchmark";
import { besideOxlint, filesLinted, groupsReported, oxlint, seamwrightCycles } from "../cycle-finders";
import { race, runCold, runWithPeakMemory } from "../measure";

export const benchmark: Benchmark = async () => {
  const folder = copiesOf("mongodb", 100);
  const sources = fs.readdirSync(path.join(folder, "packages")).map((copy) => `packages/${copy}/src`);
  const inOneCopy = groupsReported(runCold(seamwrightCycles(corpus("mongodb"))));
  const { megabytes } = runWithPeakMemory(seamwrightCycles(folder));
  const { ours, peer } = race({ ours: seamwrightCycles(folder), peer: oxlint(folder, sources) }, 3);
  assert(inOneCopy > 0);
  assert.equal(groupsReported(ours), 100 * inOneCopy);
  assert(filesLinted(peer) > 10_000, "oxlint passed over the files");
  assert(filesLinted(peer) < 20_000, "oxlint read the installed packages too");
  const work = "`cycles` on 100 copies of mongodb";
  return [
    besideOxlint(work, ours, peer, 3),
    {
      work: `peak memory of ${work}`,
      seamwright: `${megabytes.toFixed(0)} MB`,
      peer: "",
      target: "under 1 GB",
      holds: megabytes < 1000,
    },
  ];
};
