// `npm run generate -- [--edits N] [--from SEED] [--seed SEED]… [--only EDIT]… [--shard K/N] [--engine CHECKOUT] [--faults DIR]`
// edits generated programs, and compares what each prints before and after.
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { root } from "../paths";
import { tally } from "../tally";
import { asFixture, compose, editNames, editOf } from "./compose";
import { engineIn, faultVerdicts, Judge, verdicts, type Verdict } from "./judge";

const { values } = parseArgs({
  options: {
    edits: { type: "string", default: "3000" },
    from: { type: "string", default: "0" },
    seed: { type: "string", multiple: true, default: [] },
    only: { type: "string", multiple: true, default: [] },
    shard: { type: "string", default: "1/1" },
    engine: { type: "string", default: root },
    faults: { type: "string" },
  },
});
const [shard = 0, shards = 0] = values.shard.split("/").map(Number);
const areNumbers = [values.edits, values.from, ...values.seed].every((text) => /^\d+$/.test(text));
if (!areNumbers || !(shard >= 1 && shard <= shards) || values.only.some((name) => !editNames.includes(name))) {
  console.error(
    `Give --edits, --from and --seed whole numbers, --shard K/N, and --only one of: ${editNames.join(", ")}.`,
  );
  process.exit(2);
}

const results: { action: string; verdict: Verdict; isPlain: boolean }[] = [];
const count = (...kinds: Verdict[]): number => results.filter(({ verdict }) => kinds.includes(verdict)).length;
const goal = Math.ceil(Number(values.edits) / shards);
const isShort = (): boolean => count("done", "noted", "wrong") < goal;

/** A shard takes whole rounds of the edits. An engine that refuses nearly everything ends the run too. */
function* seeds(): Generator<number> {
  for (let seed = Number(values.from); isShort() && results.length < goal * 4; seed++) {
    const isOurs = Math.floor(seed / editNames.length) % shards === shard - 1;
    if (isOurs && (values.only.length === 0 || values.only.includes(editOf(seed)))) yield seed;
  }
}

const judge = new Judge(await engineIn(values.engine));
const shown = new Set<string>();
for (const seed of values.seed.length > 0 ? values.seed.map(Number) : seeds()) {
  const [action, program] = [editOf(seed), compose(seed)];
  const judgement = await judge.judge(program);
  const { verdict } = judgement;
  results.push({ action, verdict, isPlain: program.hazards.length === 0 });
  console.error(`${verdict} ${seed} ${action} [${program.hazards.join(" ")}]: ${judgement.detail.split("\n")[0]}`);
  if (!faultVerdicts.includes(verdict)) continue;
  const [smallest, { detail }] = await judge.smallest(program, judgement);
  const kind = [action, ...smallest.hazards].join("+");
  if (shown.has(kind)) continue;
  shown.add(kind);
  const fixture = asFixture(smallest, `Seed ${seed}, ${kind}, ${verdict}: ${detail}`);
  if (values.faults) ts.sys.writeFile(path.resolve(values.faults, `${kind}.txt`), fixture);
  else console.log(fixture);
}
await judge.stop();

const plain = results.filter(({ isPlain }) => isPlain);
const plainDone = plain.filter(({ verdict }) => verdict === "done").length;
console.log(tally(results, "programs", verdicts));
console.log(`\nOf ${plain.length} programs with no hazard, ${plainDone} are done.`);
if (shown.size > 0) console.log(`Kinds of fault: ${[...shown].sort().join(", ")}`);
const fallsShort = values.seed.length === 0 && isShort();
if (fallsShort) console.log(`Fewer than ${goal} edits were made.`);
process.exitCode = count(...faultVerdicts) > 0 || fallsShort ? 1 : 0;
