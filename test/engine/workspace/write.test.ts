import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { recoverEdits, writeChanges } from "../../../src/engine";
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

describe("whichever step fails", () => {
  const steps = ["mkdirSync", "writeFileSync", "chmodSync", "renameSync", "rmSync", "rmdirSync"] as const;

  /** Fails one change to the disk or, as a kill does, all from that one on. Returns whether `work` got that far. */
  function failing(step: number, how: "once" | "for good", work: () => void) {
    let count = 0;
    for (const name of steps) {
      const real: Function = fs[name];
      vi.spyOn(fs, name).mockImplementation((...args) => {
        const turn = count++;
        if (turn < step || (turn > step && how === "once")) return real(...args);
        if (turn === step && name === "writeFileSync") real(args[0], String(args[1]).slice(0, 1));
        throw Object.assign(new Error("ENOSPC"), { syscall: name });
      });
    }
    let message = "";
    try {
      work();
    } catch (error) {
      message = String(error);
    }
    vi.restoreAllMocks();
    return { isReached: count > step, message };
  }

  function linkedProject() {
    const project = new TestProject(files);
    fs.chmodSync(project.path("src/b.ts"), 0o751);
    fs.linkSync(project.path("src/c.ts"), project.path("hard.ts"));
    return project;
  }

  const stateOf = (project: TestProject) =>
    fs
      .readdirSync(project.folder, { recursive: true, encoding: "utf8" })
      .sort()
      .map((name) => {
        const stats = fs.statSync(project.path(name));
        return [name, stats.mode, stats.isFile() && project.read(name)];
      });

  function endStates() {
    const project = linkedProject();
    const before = stateOf(project);
    everyKind(project);
    return { before, after: stateOf(project) };
  }

  test.each(["once", "for good"] as const)("%s, the edit ends whole or undone, and says which", (how) => {
    const { before, after } = endStates();
    const said = new Set<string>();
    for (let step = 0; ; step++) {
      const project = linkedProject();
      const { isReached, message } = failing(step, how, () => everyKind(project));
      if (!isReached) break;
      if (how === "once" && message)
        expect([message, stateOf(project)]).toEqual([expect.stringMatching(/as it was/), before]);
      const [note = ""] = recoverEdits(project.snapshot());
      expect(stateOf(project)).toEqual(message ? before : after);
      if (note) expect(note).toMatch(message ? /rolled back/ : /The edit stays/);
      said.add(/No file|These files|stays/.exec(note)?.[0] ?? "");
    }
    expect([...said]).toEqual(how === "once" ? ["", "stays"] : ["", "No file", "These files", "stays"]);
  });

  function killedAtTheEnd() {
    const project = linkedProject();
    const rename = fs.renameSync;
    vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
      if (String(to).endsWith("-done")) fs.cpSync(from as string, project.path("kept"), { recursive: true });
      rename(from, to);
    });
    everyKind(project);
    vi.restoreAllMocks();
    fs.renameSync(project.path("kept"), project.path(".seamwright-edit"));
    return project;
  }

  test("in rolling back, the command after it finishes that", () => {
    const { before } = endStates();
    for (let step = 0, isReached = true; isReached; step++) {
      const project = killedAtTheEnd();
      ({ isReached } = failing(step, "for good", () => recoverEdits(project.snapshot())));
      recoverEdits(project.snapshot());
      expect(stateOf(project)).toEqual(before);
    }
  });

  test.each([
    ["src/a.ts", "A\ntyped since\n", "src/a.ts changed afterwards"],
    [".seamwright-edit/pid", String(process.ppid), `Process ${process.ppid} is writing`],
    [".seamwright-edit/files.json", `{ "files": ["../outside.ts"] }`, "no list of the project's own files"],
  ])("nothing is rolled back once %s holds %j", (file, text, message) => {
    const project = killedAtTheEnd();
    project.write(file, text);
    const state = stateOf(project);
    expect(() => recoverEdits(project.snapshot())).toThrow(message);
    expect(stateOf(project)).toEqual(state);
  });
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
])("a file in %s stays in it", (_name, encode) => {
  const project = new TestProject({});
  project.write("src/a.ts", encode("// café\n"));
  write(project, [["src/a.ts", "// café\n", "// café\n// thé\n"]]);
  expect(fs.readFileSync(project.path("src/a.ts"))).toEqual(encode("// café\n// thé\n"));
});

const latin1 = (text: string) => Buffer.from(text, "latin1");

test("lines that are not UTF-8 keep their bytes, though they read alike", () => {
  const project = new TestProject({});
  project.write("src/a.ts", latin1("// é\r\nold();\r\n// è"));
  write(project, [["src/a.ts", "// \ufffd\r\nold();\r\n// \ufffd", "first();\r\n// \ufffd\r\nnext();\r\n// \ufffd"]]);
  expect(fs.readFileSync(project.path("src/a.ts"))).toEqual(latin1("first();\r\n// é\r\nnext();\r\n// è"));
});

test("so do the words of such a line that is edited", () => {
  const project = new TestProject({});
  project.write("src/a.ts", latin1('new Cup("café", "crème");\n'));
  write(project, [["src/a.ts", 'new Cup("caf\ufffd", "cr\ufffdme");\n', 'cup("cr\ufffdme",\n"caf\ufffd");\n']]);
  expect(fs.readFileSync(project.path("src/a.ts"))).toEqual(latin1('cup("crème",\n"café");\n'));
});

test.each([
  ["changes a line whose words read alike", 'a();\nb("\ufffd", "\ufffd", 1);\n'],
  ["adds text beyond ASCII", 'a();\n// €\nb("\ufffd", "\ufffd");\n'],
])("an edit that %s in a file that is not UTF-8 is refused with its line", (_name, after) => {
  const project = new TestProject({});
  project.write("src/a.ts", latin1('a();\nb("é", "è");\n'));
  expect(() => write(project, [["src/a.ts", 'a();\nb("\ufffd", "\ufffd");\n', after]])).toThrow(
    /src\/a.ts is not UTF-8.* line 2/,
  );
  expect(fs.readFileSync(project.path("src/a.ts"))).toEqual(latin1('a();\nb("é", "è");\n'));
});

test("text that could not be read is not copied into another file", () => {
  const project = new TestProject({});
  project.write("src/b.ts", "");
  expect(() => write(project, [["src/b.ts", "", "/** caf\ufffd */\n"]])).toThrow("from a file that is not UTF-8");
});
