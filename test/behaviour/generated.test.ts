import { expect, onTestFinished, test } from "vitest";
import { asFixture, compose, editNames, hazardNames } from "../../scripts/generate/compose";
import { faultVerdicts, Judge, type Engine } from "../../scripts/generate/judge";
import { InputError, Snapshot } from "../../src/engine";
import { actions, plan, untangle } from "../../src/engine/refactoring";
import { sectionsOf } from "../support/fixture-file";

const firstSeeds = (rounds: number) => Array.from({ length: rounds * editNames.length }, (_, seed) => seed);

function judgeWith(replaced: Partial<Engine> = {}) {
  const judge = new Judge({ InputError, Snapshot, plan, untangle, ...replaced });
  onTestFinished(() => judge.stop());
  return judge;
}

test("the seeds reach every action and every hazard, in both formats", () => {
  const programs = firstSeeds(10).map((seed) => compose(seed));
  expect(new Set(programs.map(({ site }) => site.edit))).toEqual(new Set([...actions.map(({ id }) => id), "untangle"]));
  expect(new Set(programs.flatMap(({ hazards }) => hazards))).toEqual(new Set(hazardNames));
  expect(new Set(programs.map(({ format }) => format))).toEqual(new Set(["esm", "commonjs"]));
});

test("each edit keeps what a generated program prints, or is refused for a hazard", async () => {
  const judge = judgeWith();
  for (const seed of firstSeeds(1)) {
    const program = compose(seed);
    const { verdict, detail } = await judge.judge(program);
    expect.soft(faultVerdicts, asFixture(program, `Seed ${seed}: ${detail}`)).not.toContain(verdict);
    if (verdict !== "done") expect.soft((await judge.judge(compose(seed, []))).verdict, `seed ${seed}`).toBe("done");
  }
});

test("an edit that drops a load effect is wrong, and its fixture keeps just that hazard", async () => {
  const judge = judgeWith({
    plan(snapshot) {
      const changes = snapshot.sourceFiles.map((file) => {
        const before = snapshot.read(file);
        return { file, before, after: before.replace(/import ".*setup.js";/, ""), hasBom: false };
      });
      return { status: "planned", changes, notes: [] };
    },
  });
  const program = compose(0, ["serialise", "bare-import", "proxy"]);
  const [smallest, { verdict, detail }] = await judge.smallest(program, await judge.judge(program));
  expect([verdict, smallest.hazards]).toEqual(["wrong", ["bare-import"]]);
  expect(detail).toContain("before: setting up");
  expect(sectionsOf(asFixture(smallest, detail)).files).toEqual(smallest.files);
});
