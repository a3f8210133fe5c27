// `npm run sweep:testable -- [--classes N] [--functions N] [--seed S] [--only NAME]… [--diffs DIR]` applies
// `make-testable` to a sample of the classes and exported functions of hardhat and apollo-server that have hard-wired
// dependencies, through one warm engine.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { createTwoFilesPatch } from "diff";
import { relativePath, type FileChange } from "../../src/engine";
import { plan } from "../../src/engine/refactoring";
import { isExportedByName, topLevelHostsIn } from "../../src/engine/refactoring/make-testable/subject";
import { hardWiredIn } from "../../src/engine/refactoring/make-testable/survey";
import { withProject } from "../../src/engine/refactoring/projects";
import { shuffled } from "../seeded";
import { TestableCopy } from "./testable-copy";

const { values } = parseArgs({
  options: {
    classes: { type: "string", default: "100" },
    functions: { type: "string", default: "0" },
    seed: { type: "string", default: "1" },
    only: { type: "string", multiple: true, default: [] },
    diffs: { type: "string" },
  },
});

interface Candidate {
  readonly copy: TestableCopy;
  readonly file: string;
  readonly name: string;
  readonly offset: number;
  readonly isClass: boolean;
  readonly dependencies: number;
}

/** Every class and exported function that has a dependency, whether or not that looks as if it could be injected. */
function candidatesIn(copy: TestableCopy): Candidate[] {
  return copy.snapshot.sourceFiles.flatMap((file) =>
    withProject(copy.snapshot, file, (project) => {
      const source = project.sourceOf(file);
      return (source ? topLevelHostsIn(source) : []).flatMap((tested) => {
        const isClass = "members" in tested.host;
        const dependencies =
          isClass || (values.functions !== "0" && isExportedByName(tested)) ? hardWiredIn(project, tested).length : 0;
        const { name } = tested;
        return dependencies > 0 ? { copy, file, name: name.text, offset: name.getStart(), isClass, dependencies } : [];
      });
    }),
  );
}

function keepDiff({ copy, name }: Candidate, changes: readonly FileChange[], notes: readonly string[]): void {
  if (!values.diffs) return;
  const patches = changes.map(({ file, before = "", after = "" }) => {
    const shown = relativePath(copy.folder, file);
    return createTwoFilesPatch(shown, shown, before, after);
  });
  fs.mkdirSync(values.diffs, { recursive: true });
  fs.writeFileSync(path.join(values.diffs, `${name}.diff`), [...notes, ...patches].join("\n"));
}

type Verdict = "done" | "no seam" | "no test" | "refused" | "wrong";

interface Result {
  readonly verdict: Verdict;
  readonly detail: string;
  readonly seconds: number;
  readonly staying?: number;
  readonly passes?: boolean;
}

function attemptAt(candidate: Candidate): Result {
  const { copy, file, offset } = candidate;
  const start = process.cpuUsage();
  const outcome = plan(copy.snapshot, { action: "make-testable", file, offset, options: {} });
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  if (outcome.status !== "planned") return { verdict: "refused", detail: outcome.reason, seconds };
  const { changes, notes } = outcome;
  keepDiff(candidate, changes, notes);
  const test = changes.find((change) => change.file.endsWith(".test.ts"))?.file;
  const { faults, loadFailure, testFailure } = copy.judge(changes, test);
  const stays = notes.filter((note) => / stays as it is\b/.test(note) && note.startsWith("`"));
  const detail = [...faults, ...(testFailure ? [`test fails: ${testFailure}`] : []), ...stays].join("\n    ");
  if (faults.length > 0) return { verdict: "wrong", detail, seconds };
  if (loadFailure) return { verdict: "no test", detail: [loadFailure, ...notes].join("\n    "), seconds };
  if (!notes.some((note) => note.startsWith("A test can now replace"))) return { verdict: "no seam", detail, seconds };
  return { verdict: "done", detail, seconds, staying: stays.length, passes: !testFailure };
}

const copies = [new TestableCopy("hardhat"), new TestableCopy("apollo-server")];
const labelOf = ({ copy, file, name }: Candidate): string => `${relativePath(copy.folder, file)}#${name}`;
const all = shuffled(copies.flatMap(candidatesIn), values.seed, labelOf);

/** Prints a table, and tells whether the goal is met. */
function measure(kind: "classes" | "functions"): boolean {
  const ofKind = all.filter(({ isClass }) => isClass === (kind === "classes"));
  const sample = ofKind.filter(({ name }) => values.only.length === 0 || values.only.includes(name));
  const results = sample.slice(0, Number(values[kind])).map((candidate) => {
    const result = attemptAt(candidate);
    const size = `${candidate.dependencies} dependencies, ${result.seconds.toFixed(1)} s`;
    console.error(`${result.verdict} ${labelOf(candidate)} (${size})\n    ${result.detail}`.trimEnd());
    return result;
  });
  if (results.length === 0) return true;
  const count = (test: (result: Result) => unknown): number => results.filter(test).length;
  const times = results.map(({ seconds }) => seconds).sort((a, b) => a - b);
  console.log(`\n| ${results.length} of the ${ofKind.length} ${kind} with dependencies | |\n|---|---|`);
  for (const verdict of ["done", "no seam", "no test", "refused", "wrong"])
    console.log(`| ${verdict} | ${count((result) => result.verdict === verdict)} |`);
  console.log(`| done, and no dependency stays | ${count(({ staying }) => staying === 0)} |`);
  console.log(`| done, and the first test passes | ${count(({ passes }) => passes)} |`);
  console.log(
    `| median and longest CPU time | ${times[times.length >> 1]?.toFixed(1)} s, ${times.at(-1)?.toFixed(1)} s |`,
  );
  return (
    count(({ verdict }) => verdict === "done") >= 0.8 * results.length &&
    count(({ verdict }) => verdict === "wrong") === 0
  );
}

const met = [measure("classes"), measure("functions")];
for (const copy of copies) copy.remove();
process.exitCode = met.every(Boolean) ? 0 : 1;
