// `npm run sweep [CODE-BASE…] [--sites N] [--seed S] [--only ACTION]… [--compare-compilers]` applies every action at sampled places of
// published code, through one warm engine, and holds each result against a fresh compiler and against Node.
import { parseArgs } from "node:util";
import type { FileChange, PlanRequest } from "../../src/engine";
import type { CorpusName } from "../corpora";
import { compareCompilers } from "../judge/compilers";
import { JudgedCopy } from "./judged-copy";
import { commandFor, mixedSites, planAt } from "./sites";

/** Each code base's share of the sites. The small ones take more, since a site there costs less. */
const shares = {
  "prosemirror-model": 0.2,
  "query-core": 0.2,
  "table-core": 0.14,
  mobx: 0.2,
  rxjs: 0.14,
  mongodb: 0.12,
};
const verdicts = ["done", "refused", "unavailable", "unverified", "wrong", "internal error"] as const;
type Verdict = (typeof verdicts)[number];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sites: { type: "string", default: "1000" },
    seed: { type: "string", default: "1" },
    only: { type: "string", multiple: true, default: [] },
    "compare-compilers": { type: "boolean", default: false },
  },
});

const compared = { edits: 0, rejected: 0, differences: 0 };

function compare(copy: JudgedCopy, request: PlanRequest, changes: readonly FileChange[]): void {
  const { edits, rejected, differences } = compareCompilers(copy.snapshot, changes, commandFor(copy.snapshot, request));
  for (const difference of differences) console.error(`compilers differ: ${difference}`);
  compared.edits += edits;
  compared.rejected += rejected;
  compared.differences += differences.length;
}

function tryAt(copy: JudgedCopy, request: PlanRequest): [Verdict, string] {
  let outcome;
  try {
    outcome = planAt(copy.snapshot, request);
  } catch (error) {
    return ["internal error", error instanceof Error ? (error.stack ?? "") : String(error)];
  }
  if (outcome.status === "unavailable") return ["unavailable", outcome.reason];
  const changes = outcome.status === "planned" ? outcome.changes : outcome.rejected;
  if (changes && values["compare-compilers"]) compare(copy, request, changes);
  if (outcome.status === "refused")
    return [outcome.code === "unverified" ? "unverified" : "refused", `${outcome.code}: ${outcome.reason}`];
  const faults = copy.faultsOf(outcome.changes);
  return faults.length > 0 ? ["wrong", faults.slice(0, 3).join("; ")] : ["done", `${outcome.changes.length} files`];
}

const unknown = positionals.find((name) => !(name in shares));
if (unknown !== undefined || !(Number(values.sites) > 0)) {
  console.error(`Give --sites a number, and name code bases from: ${Object.keys(shares).join(", ")}.`);
  process.exit(2);
}

const results: { action: string; verdict: Verdict }[] = [];
for (const [name, share] of Object.entries(shares)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const copy = new JudgedCopy(name as CorpusName);
  const goal = results.length + Math.ceil(Number(values.sites) * share);
  for (const request of mixedSites(copy.snapshot, values.seed, values.only)) {
    const [verdict, detail] = tryAt(copy, request);
    console.error(`${verdict} ${name} ${commandFor(copy.snapshot, request)}: ${detail}`);
    if (results.push({ action: request.action, verdict }) >= goal) break;
  }
  copy.remove();
}

const count = (verdict: Verdict, rows = results): number => rows.filter((row) => row.verdict === verdict).length;
const line = (label: string, rows: typeof results): string =>
  `| ${[label, rows.length, ...verdicts.map((verdict) => count(verdict, rows))].join(" | ")} |`;
console.log(`| action | sites | ${verdicts.join(" | ")} |\n|${"---|".repeat(verdicts.length + 2)}`);
for (const id of [...new Set(results.map(({ action }) => action))].sort()) {
  console.log(
    line(
      `\`${id}\``,
      results.filter(({ action }) => action === id),
    ),
  );
}
console.log(line("all", results));
if (values["compare-compilers"]) {
  const { edits, rejected, differences } = compared;
  console.log(
    `\nOf ${edits} edits, faulty ones among them, both compilers reject ${rejected}; they differ on ${differences}.`,
  );
}
process.exitCode =
  compared.differences + count("wrong") + count("internal error") > 0 || count("unverified") >= 0.02 * results.length
    ? 1
    : 0;
