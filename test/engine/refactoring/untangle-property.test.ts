import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf } from "../../../scripts/judge/compile";
import { writeChanges } from "../../../src/engine";
import { untangle } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";
import { blueprint, sourcesOf, type Blueprint } from "./tangled-project";

const sampling = { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 12) };

// Each file is loaded first in a copy of its own. A load that throws gives null.
const loader = `
import { pathToFileURL } from "node:url";
const write = console.log;
const results = [];
for (const file of JSON.parse(process.argv[1])) {
  const lines = [];
  console.log = (...values) => lines.push(values.join(" "));
  const module = await import(pathToFileURL(file)).catch(() => undefined);
  results.push(module ? { lines, exports: Object.keys(module.default ?? module).sort() } : null);
}
write(JSON.stringify(results));
`;

function loadEach(project: TestProject, files: string[]) {
  const compiled = project.compile();
  expect(errorsOf(compiled)).toEqual([]);
  compiled.program.emit();
  const entries = files.map((file, index) => {
    fs.cpSync(project.path(".out"), project.path(`.copies/${index}`), { recursive: true });
    return project.path(`.copies/${index}/${file.replace(/\.ts$/, ".js")}`);
  });
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", loader, JSON.stringify(entries)]);
  return JSON.parse(printed.toString());
}

/** Untangles a project and holds it against what Node did before. */
function untangled(plan: Blueprint) {
  const { sources, options } = sourcesOf(plan);
  const project = new TestProject(sources, options);
  const files = Object.keys(sources).filter((file) => file.endsWith(".ts"));
  const result = untangle(project.snapshot(), { with: [] });
  const story = [...Object.entries(sources), ...result.changes.map(({ file, after }) => [file, after])]
    .map(([file, text]) => `--- ${file}\n${text}`)
    .join("");
  const unexpected = result.notes.filter((note) => !/ keeps `import "[^"]+"` without names/.test(note));
  expect(unexpected, story).toEqual([]);
  if (result.changes.length === 0) return { result, story };
  expect(untangle(project.snapshot(), { with: [] }).changes, "the same again").toEqual(result.changes);
  const before = loadEach(project, files);
  writeChanges(project.snapshot(), result.changes);
  const after = loadEach(project, files);
  files.forEach((file, index) => {
    if (before[index] === null) return;
    expect(after[index]?.exports, `${file}\n${story}`).toEqual(before[index].exports);
    const isImported = Object.values(sources).some((text) => text.includes(`"./${file.slice(4, -3)}.js"`));
    // In CommonJS an early read gives `undefined`, and untangling may cure that.
    if (!isImported && !before[index].lines.join().includes("NaN"))
      expect(after[index].lines, `${file}\n${story}`).toEqual(before[index].lines);
  });
  expect(untangle(project.snapshot(), { with: [] }).changes, `a second run\n${story}`).toEqual([]);
  return { result, story };
}

test("untangling keeps what each entry point prints, and what each file exports", () => {
  const results = fc.sample(blueprint, sampling).map((plan) => untangled(plan).result);
  const tangled = results.reduce((sum, { tangledFiles }) => sum + tangledFiles, 0);
  const left = results.flatMap(({ remaining }) => remaining.flatMap(({ members }) => members)).length;
  expect(tangled).toBeGreaterThan(sampling.numRuns);
  expect(left).toBeLessThan(tangled * 0.75);
});

test("where nothing prints and no declarations need each other, no cycle is left", () => {
  for (const plan of fc.sample(blueprint, { ...sampling, numRuns: Math.ceil(sampling.numRuns / 3) })) {
    const files = plan.files.map((file) => ({ ...file, prints: false }));
    const declarations = plan.declarations.map((one) => ({
      ...one,
      kind: one.kind === "counter" ? ("function" as const) : one.kind,
    }));
    const { result, story } = untangled({ ...plan, files, declarations, hasKnot: false });
    expect(result.remaining, story).toEqual([]);
  }
});
