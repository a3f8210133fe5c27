// `npm run sweep -- [CODE-BASE…] [--sites N] [--edits N] [--tested] [--seed S] [--only ACTION]… [--compare-compilers]`
// applies every action at sampled places of published code, through one warm engine. A code base that ships its tests
// is judged by them; the others by a fresh compiler and by loading them in Node. With
// `--folder DIR --check COMMAND…` it sweeps a copy of any project, judged by those commands.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { Snapshot, type PlanRequest } from "../../src/engine";
import type { CorpusName } from "../corpora";
import { compareCompilers } from "../judge/compilers";
import { tally } from "../tally";
import { attempt, verdicts, withFaults, type Attempt, type Verdict } from "./attempt";
import { commandChecks, vitestChecks, type Checks } from "./checks";
import { JudgedCopy } from "./judged-copy";
import { actionsAmong, mixedSites } from "./sites";
import { Stacker } from "./stack";
import { layOutTested, tested, type TestedName } from "./tested";
import { TestedCopy } from "./tested-copy";

/** Each code base's share of the sites. The small ones take more, since a site there costs less. */
const shares = {
  "prosemirror-model": 0.2,
  "query-core": 0.2,
  "table-core": 0.14,
  mobx: 0.2,
  rxjs: 0.14,
  mongodb: 0.12,
};
/** How many edits one run of a code base's tests judges. */
const stackHeight = 50;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sites: { type: "string", default: "1000" },
    edits: { type: "string" },
    tested: { type: "boolean", default: false },
    seed: { type: "string", default: "1" },
    only: { type: "string", multiple: true, default: [] },
    folder: { type: "string" },
    check: { type: "string", multiple: true, default: [] },
    "compare-compilers": { type: "boolean", default: false },
  },
});
const sites = Number(values.sites);
const edits = Number(values.edits ?? sites * 0.3);
const known = new Set(Object.keys({ ...(!values.tested && shares), ...tested }));
// npm starts a script in the package's root, and says where the user was.
const ownFolder = values.folder && path.resolve(process.env.INIT_CWD ?? "", values.folder);

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

if (positionals.some((name) => !known.has(name)) || !(sites > 0 && edits >= 0))
  fail(`Give --sites and --edits a number, and name code bases from: ${[...known].join(", ")}.`);
if (Boolean(ownFolder) !== values.check.length > 0) fail("Give --folder and at least one --check together.");
if (ownFolder && !fs.statSync(ownFolder, { throwIfNoEntry: false })?.isDirectory())
  fail(`There is no folder ${ownFolder}.`);

const compared = { edits: 0, rejected: 0, differences: 0 };

function attemptAndCompare(snapshot: Snapshot, request: PlanRequest): Attempt {
  const made = attempt(snapshot, request);
  if (made.changes.length === 0 || !values["compare-compilers"]) return made;
  const comparison = compareCompilers(snapshot, made.changes, made.command);
  for (const difference of comparison.differences) console.error(`compilers differ: ${difference}`);
  compared.edits += comparison.edits;
  compared.rejected += comparison.rejected;
  compared.differences += comparison.differences.length;
  return made;
}

function logged(name: string, made: Attempt): Attempt {
  console.error(`${made.verdict} ${name} ${made.command}: ${made.detail}`);
  return { ...made, changes: [] };
}

const count = (results: readonly Attempt[], ...kinds: Verdict[]): number =>
  results.filter(({ verdict }) => kinds.includes(verdict)).length;

function sweepLoaded(name: CorpusName, goal: number): Attempt[] {
  const copy = new JudgedCopy(name);
  const results: Attempt[] = [];
  for (const request of mixedSites(copy.snapshot, values.seed, values.only)) {
    const made = attemptAndCompare(copy.snapshot, request);
    const faults = made.verdict === "done" ? copy.faultsOf(made.changes) : [];
    if (results.push(logged(name, withFaults(made, faults))) >= goal) break;
  }
  copy.remove();
  return results;
}

/** Stacks edits in a temporary folder that `fill` lays out. Each of `required` has to pass there before any edit. */
function sweepChecked(
  name: string,
  goal: number,
  fill: (folder: string) => void,
  checks: Checks,
  required: readonly string[] = [],
): Attempt[] {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-tested-")));
  process.once("exit", () => fs.rmSync(folder, { recursive: true }));
  fill(folder);
  const copy = new TestedCopy(folder, checks);
  const failing = required.find((check) => !copy.passing.includes(check));
  if (failing) fail(`\`${failing}\` fails in a copy of ${name} before any edit.`);
  if (copy.passing.length === 0) fail(`No test passes in ${name} before any edit.`);
  const stacker = new Stacker(Snapshot.open(folder), actionsAmong(values.only), values.seed, attemptAndCompare);
  const results: Attempt[] = [];
  for (let left = goal; left > 0; left = goal - count(results, "done", "wrong")) {
    const attempts = stacker.stack(Math.min(left, stackHeight));
    if (attempts.length === 0) break;
    const judged = copy.judge(attempts.filter(({ verdict }) => verdict === "done"));
    const others = attempts.filter(({ verdict }) => verdict !== "done");
    results.push(...[...others, ...judged].map((made) => logged(name, made)));
  }
  console.log(`${name}: ${count(results, "done", "wrong")} of ${goal} edits, judged by ${copy.passing.length} checks`);
  return results;
}

function sweepTested(name: TestedName, goal: number): Attempt[] {
  return sweepChecked(name, goal, (folder) => layOutTested(name, folder), vitestChecks(tested[name].vitestFlags));
}

/** The copy has the packages too, so that the links of a workspace lead into it. */
function sweepFolder(original: string): Attempt[] {
  const how = { recursive: true, verbatimSymlinks: true, mode: fs.constants.COPYFILE_FICLONE };
  const fill = (folder: string): void => fs.cpSync(original, folder, how);
  return sweepChecked(original, edits, fill, commandChecks(values.check), values.check);
}

const isChosen = (name: string): boolean => (positionals.length === 0 && !ownFolder) || positionals.includes(name);
const loaded = Object.entries(shares)
  .filter(([name]) => !values.tested && isChosen(name))
  .flatMap(([name, share]) => sweepLoaded(name as CorpusName, Math.ceil(sites * share)));
if (loaded.length > 0) console.log(`Compiled and loaded:\n\n${tally(loaded, "sites", verdicts)}\n`);

const chosen = Object.entries(tested).filter(([name]) => edits > 0 && isChosen(name));
const whole = chosen.reduce((sum, [, { share }]) => sum + share, 0);
const judged = chosen.flatMap(([name, { share }]) =>
  sweepTested(name as TestedName, Math.round((edits * share) / whole)),
);
if (ownFolder) judged.push(...sweepFolder(ownFolder));
if (judged.length > 0) console.log(`\nJudged by their own checks:\n\n${tally(judged, "sites", verdicts)}`);

if (values["compare-compilers"]) {
  const { rejected, differences } = compared;
  console.log(
    `\nOf ${compared.edits} edits, faulty ones among them, both compilers reject ${rejected}; they differ on ${differences}.`,
  );
}
const all = [...loaded, ...judged];
const faults = compared.differences + count(all, "wrong", "internal error");
process.exitCode = faults > 0 || count(all, "unverified") >= 0.02 * all.length ? 1 : 0;
