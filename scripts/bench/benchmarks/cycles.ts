import assert from "node:assert/strict";
import { corpus, type CorpusName } from "../../corpora";
import type { Benchmark, Row } from "../benchmark";
import { besideOxlint, filesLinted, groupsReported, oxlint, seamwrightCycles } from "../cycle-finders";
import { race } from "../measure";

function rowOf(name: CorpusName, hasCycles: boolean, mostTimes: number): Row {
  const folder = corpus(name);
  const { ours, peer } = race({ ours: seamwrightCycles(folder), peer: oxlint(folder) }, 11);
  assert.equal(groupsReported(ours) > 0, hasCycles);
  assert(filesLinted(peer) > 100, "oxlint passed over the files");
  return besideOxlint(`\`cycles\` on ${name}, which has ${hasCycles ? "some" : "none"}`, ours, peer, mostTimes);
}

export const benchmark: Benchmark = async () => [
  rowOf("effect", false, 1),
  rowOf("rxjs", false, 1.25),
  rowOf("mongodb", true, 3),
];
