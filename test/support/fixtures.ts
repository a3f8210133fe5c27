import fs from "node:fs";
import { expect, test } from "vitest";
import { errorsOf } from "../../scripts/judge/compile";
import { compareCompilers } from "../../scripts/judge/compilers";
import { brokenPromises, findingsOf } from "../../scripts/judge/promises";
import { root } from "../../scripts/paths";
import { relativePath, writeChanges } from "../../src/engine";
import { plan, untangle } from "../../src/engine/refactoring";
import { fixturesIn, readFixture, resultMark } from "./fixture-file";
import { TestProject } from "./project";

type Fixture = ReturnType<typeof readFixture>;

const main = "src/main.ts";
const stepMark = "after ";

function asSaved(text: string, ways: string[]) {
  const indented = ways.includes("tabs")
    ? text.replace(/^( {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2))
    : text;
  return (
    (ways.includes("bom") ? "\ufeff" : "") + (ways.includes("crlf") ? indented.replaceAll("\n", "\r\n") : indented)
  );
}

function asWritten(text: string, ways: string[]) {
  const plain = text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  return ways.includes("tabs") ? plain.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)) : plain;
}

/** Lays a fixture's project out, before any edit. */
export function projectOf({ files, probe, options, links, packages, saved }: Fixture) {
  const stored = Object.entries(files).map(([file, text]) => [
    file,
    file.startsWith("node_modules/") ? text : asSaved(text, saved),
  ]);
  const project = new TestProject(Object.fromEntries(stored), options, probe);
  for (const [from, to] of links) project.link(from, to);
  for (const name of packages) project.link(`node_modules/${name}`, `${root}/node_modules/${name}`);
  return project;
}

function applyStep(project: TestProject, { action, path, text, options }: Fixture["steps"][number]) {
  const snapshot = project.snapshot();
  const outcome = plan(snapshot, { action, file: project.path(path), offset: project.offsetOf(path, text), options });
  if (outcome.status === "unavailable") return { said: [`unavailable: ${outcome.reason}`], edited: [] };
  if (outcome.status === "refused") {
    const { code, place, reason, rejected } = outcome;
    if (rejected) throw new Error([reason, ...rejected.map(({ file, after }) => `--- ${file}\n${after}`)].join("\n"));
    const at = `${relativePath(project.folder, place.file)}:${place.line}`;
    return { said: [`refused ${code} at ${at}: ${reason}`], edited: [] };
  }
  if (process.env.COMPARE_COMPILERS) expect(compareCompilers(snapshot, outcome.changes, text).differences).toEqual([]);
  writeChanges(snapshot, outcome.changes);
  return {
    said: outcome.notes.map((note) => `note: ${note}`),
    edited: outcome.changes.map(({ file }) => relativePath(project.folder, file)),
  };
}

/** Applies a fixture's steps on disk, and tells what came of them. A step that throws does not hide the later ones. */
export function applySteps(project: TestProject, { steps, untangles }: Fixture) {
  const messages: string[] = [];
  const changed = new Set<string>();
  for (const step of steps) {
    if (steps.length > 1) messages.push(stepMark + step.line);
    try {
      const { said, edited } = applyStep(project, step);
      messages.push(...said);
      for (const file of edited) changed.add(file);
    } catch (error) {
      expect.soft(error, `apply: ${step.line}`).toBeUndefined();
    }
  }
  for (const fixes of untangles) {
    const snapshot = project.snapshot();
    const result = untangle(snapshot, { with: fixes });
    writeChanges(snapshot, result.changes);
    messages.push(...result.steps.map(({ fix, summary }) => `${fix}: ${summary}`));
    messages.push(...result.notes.map((note) => `note: ${note}`));
    for (const { reasons, fixes: found, advice } of result.remaining) {
      const tries = found.map(
        ({ action, place }) => `${action} at ${relativePath(project.folder, place.file)}:${place.line}:${place.column}`,
      );
      messages.push(`left: ${reasons.join(" ")} ${advice ?? `You could apply ${tries.join(", or ")}.`}`);
    }
    for (const { file } of result.changes) changed.add(relativePath(project.folder, file));
    expect(untangle(project.snapshot(), { with: fixes }).changes, "a second run").toEqual([]);
  }
  return { messages, changed: [...changed].sort() };
}

/** What each step said and what each file holds, by its heading, so that each difference is reported apart. */
function partsOf(result: string) {
  const [head, ...rest] = result.split(new RegExp(`^((?:${stepMark}|--- ).+)\n`, "m"));
  const parts = new Map([["messages", head]]);
  for (let index = 0; index < rest.length; index += 2) {
    const heading = rest[index];
    parts.set(parts.has(heading) ? `${heading} (part ${index / 2 + 1})` : heading, rest[index + 1]);
  }
  return parts;
}

function checkResult(project: TestProject, fixture: Fixture, { messages, changed }: ReturnType<typeof applySteps>) {
  const sections = changed.map((file) => {
    if (!fs.existsSync(project.path(file))) return `--- ${file} (deleted)\n`;
    const text = project.read(file);
    expect(text, `${file} is stored as its project's files are`).toBe(
      asSaved(asWritten(text, fixture.saved), fixture.saved),
    );
    if (fixture.hidden.includes(file)) return "";
    return `--- ${file}\n${asWritten(text, fixture.saved)}`;
  });
  const result = [...messages.map((message) => `${message}\n`), ...sections].join("");
  if (process.env.UPDATE) return fs.writeFileSync(fixture.file, fixture.input + resultMark + result);
  const [got, wanted] = [partsOf(result), partsOf(fixture.result)];
  for (const part of new Set([...wanted.keys(), ...got.keys()]))
    expect.soft(got.get(part), part).toBe(wanted.get(part));
}

function checkFixture(name: string) {
  const fixture = readFixture(name);
  const { files, allowed, probe } = fixture;
  const project = projectOf(fixture);
  const original = project.compile();
  const before = findingsOf(original);
  if (!allowed.includes("errors")) expect(before.errors).toEqual([]);
  const applied = applySteps(project, fixture);
  checkResult(project, fixture, applied);
  if (applied.changed.length === 0) return;

  const edited = project.compile();
  expect(brokenPromises(before, findingsOf(edited), allowed)).toEqual([]);
  if (main in files) {
    const [was, now] = [project.run(main, original), project.run(main, edited)];
    expect(now.status, now.stderr).toBe(0);
    if (!allowed.includes("crash")) expect(now.stdout, was.stderr).toBe(was.stdout);
  }
  if (probe === undefined) return;
  project.write("src/probe.ts", probe);
  const probed = project.compile();
  expect(errorsOf(probed).filter((error) => error.startsWith("src/probe.ts"))).toEqual([]);
  const { status, stderr } = project.run("src/probe.ts", probed);
  expect(status, stderr).toBe(0);
}

/** One test for each fixture in a folder of test/fixtures. */
export function testFixtures(folder: string) {
  for (const name of fixturesIn(folder)) test(name, () => checkFixture(name));
}
