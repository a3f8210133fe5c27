import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { writeChanges } from "../../../src/engine";
import { TestProject } from "../../support/project";

const files = { "src/a.ts": "a\n", "src/b.ts": "b\n", "src/c.ts": "c\n" };
const listing = (project: TestProject) => fs.readdirSync(project.path("src"), { recursive: true }).sort();
const texts = (project: TestProject) => Object.keys(files).map((file) => project.read(file));

function write(project: TestProject, edits: [file: string, before: string | undefined, after: string | undefined][]) {
  const changes = edits.map(([file, before, after]) => ({ file: project.path(file), before, after, hasBom: false }));
  writeChanges(project.snapshot(), changes);
}

const everyKind = (project: TestProject) =>
  write(project, [
    ["src/a.ts", "a\n", "A\n"],
    ["src/new/d.ts", undefined, "D\n"],
    ["src/b.ts", "b\n", undefined],
    ["src/c.ts", "c\n", "C\n"],
  ]);

afterEach(() => vi.restoreAllMocks());

test("changes, creates and deletes, and keeps modes and links", () => {
  const project = new TestProject(files);
  fs.chmodSync(project.path("src/a.ts"), 0o751);
  project.link("soft.ts", "src/a.ts");
  fs.linkSync(project.path("src/c.ts"), project.path("hard.ts"));
  everyKind(project);
  expect(["soft.ts", "hard.ts", "src/new/d.ts"].map((file) => project.read(file))).toEqual(["A\n", "C\n", "D\n"]);
  expect(fs.statSync(project.path("src/a.ts")).mode & 0o777).toBe(0o751);
  expect(fs.lstatSync(project.path("soft.ts")).isSymbolicLink()).toBe(true);
  expect(listing(project)).toEqual(["a.ts", "c.ts", "new", "new/d.ts"]);
});

test("a read-only file stops the whole edit", () => {
  const project = new TestProject(files);
  fs.chmodSync(project.path("src/c.ts"), 0o444);
  expect(() => everyKind(project)).toThrow("src/c.ts is read-only");
  expect(texts(project)).toEqual(Object.values(files));
});

test("so does a file that changed after planning, or one that appeared", () => {
  const project = new TestProject({ ...files, "src/c.ts": "typed since\n" });
  expect(() => everyKind(project)).toThrow("src/c.ts has changed");
  expect(() => write(project, [["src/a.ts", undefined, "A\n"]])).toThrow("src/a.ts has changed");
  expect(texts(project)).toEqual(["a\n", "b\n", "typed since\n"]);
});

test("a failure half-way takes back what was written", () => {
  const project = new TestProject(files);
  const rename = fs.renameSync;
  vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
    if (String(to).endsWith("c.ts")) throw new Error("ENOSPC: no space left on device");
    rename(from, to);
  });
  expect(() => everyKind(project)).toThrow(/src\/c\.ts: ENOSPC.*as it was/);
  expect(texts(project)).toEqual(Object.values(files));
  expect(listing(project)).toEqual(["a.ts", "b.ts", "c.ts"]);
});

test("nothing is written outside the project or into node_modules, through a link either", () => {
  const [project, other] = [new TestProject(files), new TestProject(files)];
  project.link("src/out", other.path("src"));
  for (const file of ["../escaped.ts", "node_modules/x.ts", "src/out/x.ts"]) {
    expect(() => write(project, [[file, undefined, "x"]])).toThrow("outside the project, or inside node_modules");
  }
  expect(listing(other)).toEqual(["a.ts", "b.ts", "c.ts"]);
});

test.each([
  ["UTF-8 with a mark", (text: string) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["Latin-1", (text: string) => Buffer.from(text, "latin1")],
])("a file in %s stays in it", (_name, encode) => {
  const project = new TestProject({});
  project.write("src/a.ts", encode("// café\n"));
  write(project, [["src/a.ts", "// café\n", "// café\n// thé\n"]]);
  expect(fs.readFileSync(project.path("src/a.ts"))).toEqual(encode("// café\n// thé\n"));
});

test("text that a file's encoding cannot hold is refused by name", () => {
  const project = new TestProject({});
  project.write("src/a.ts", Buffer.from("// café\n", "latin1"));
  expect(() => write(project, [["src/a.ts", "// café\n", "// café €\n"]])).toThrow("src/a.ts is not UTF-8");
});
