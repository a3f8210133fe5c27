import assert from "node:assert/strict";
import { copiesOf } from "../../corpora";
import type { Benchmark } from "../benchmark";
import { groupsReported, seamwrightCycles } from "../cycle-finders";
import { duration, ratio, runWithPeakMemory } from "../measure";

export const benchmark: Benchmark = async () => {
  const ten = runWithPeakMemory(seamwrightCycles(copiesOf("mongodb", 10)));
  const hundred = runWithPeakMemory(seamwrightCycles(copiesOf("mongodb", 100)));
  assert(groupsReported(ten) >= 10);
  assert.equal(groupsReported(hundred), 10 * groupsReported(ten));
  return [
    {
      work: "`cycles` on 100 copies of mongodb",
      seamwright: `${duration(hundred.ms)}, ${hundred.megabytes.toFixed(0)} MB`,
      peer: `10 copies ${duration(ten.ms)}`,
      target: `at most 12× that, under 1 GB: ${ratio(hundred.ms, ten.ms)}`,
      holds: hundred.ms <= 12 * ten.ms && hundred.megabytes < 1000,
    },
  ];
};
