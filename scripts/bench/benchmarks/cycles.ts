import assert from "node:assert/strict";
import { corpus, type CorpusName } from "../../corpora";
import type { Benchmark, Row } from "../benchmark";
import { dpdm, filesLinted, groupsReported, oxlint, seamwrightCycles } from "../cycle-finders";
import { duration, race, ratio } from "../measure";

function withoutCycles(name: CorpusName): Row {
  const folder = corpus(name);
  const { ours, peer } = race({ ours: seamwrightCycles(folder), peer: oxlint(folder) }, 11);
  assert.equal(groupsReported(ours), 0);
  assert(filesLinted(peer) > 200, "oxlint passed over the files");
  return {
    work: `\`cycles\` on ${name}, which has none`,
    seamwright: duration(ours.ms),
    peer: `oxlint ${duration(peer.ms)}`,
    target: `at most 1.5× its time: ${ratio(ours.ms, peer.ms)}`,
    holds: ours.ms <= 1.5 * peer.ms,
  };
}

function withCycles(name: CorpusName): Row {
  const folder = corpus(name);
  const { ours, peer } = race({ ours: seamwrightCycles(folder), peer: dpdm(folder) }, 5);
  assert(groupsReported(ours) > 0);
  assert.match(peer.stdout, / -> /);
  return {
    work: `\`cycles\` on ${name}, with load crashes`,
    seamwright: duration(ours.ms),
    peer: `dpdm ${duration(peer.ms)}`,
    target: `at least 4× as fast: ${ratio(peer.ms, ours.ms)}`,
    holds: peer.ms >= 4 * ours.ms,
  };
}

export const benchmark: Benchmark = async () => [withoutCycles("effect"), withoutCycles("rxjs"), withCycles("mongodb")];
