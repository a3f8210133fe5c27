import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { dist } from "../../scripts/paths";
import { actions } from "../../src/engine/refactoring";
import { TestProject } from "../support/project";

const clock = "export interface Clock {\n  now(): number;\n}\n";
const cli = path.join(dist, "cli.cjs");
const projectWith = (files = {}) => new TestProject({ "src/clock.ts": clock, ...files }, { lib: ["es2015"] });

function run(project: TestProject, line: string | string[], nodeFlags: string[] = []) {
  const args = [...nodeFlags, cli, ...(Array.isArray(line) ? line : line.split(" "))];
  return spawnSync(process.execPath, args, {
    cwd: project.folder,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });
}

test("the diff makes, through git, what --write makes, however the files are saved", () => {
  const files = { "src/mes écrans/a b.ts": `\ufeff${clock.replace("export ", "").replaceAll("\n", "\r\n")}export {};` };
  const [patched, written] = [projectWith(files), projectWith(files)];
  const args = ["apply", "generate-fake", "src/mes écrans/a b.ts:1:11"];
  const { stdout, stderr } = run(patched, args);
  expect(stderr).toContain("note: Clock is now exported");
  expect(spawnSync("git", ["apply", "-"], { cwd: patched.folder, input: stdout }).status).toBe(0);
  expect(run(written, [...args, "--write"]).status).toBe(0);
  for (const file of ["src/mes écrans/a b.ts", "src/mes écrans/a b.fake.ts"])
    expect(patched.read(file)).toBe(written.read(file));
});

test("a diff that reaches a sibling package starts at the root, and its note says how to apply it", () => {
  const manifest = (name: string) => JSON.stringify({ name, type: "module", exports: "./index.ts" });
  const project = projectWith({
    "package.json": JSON.stringify({ workspaces: ["src/*"] }),
    "src/lib/package.json": manifest("lib"),
    "src/lib/index.ts": "export class Parcel {}\n",
    "src/app/package.json": manifest("app"),
    "src/app/index.ts": `import { Parcel } from "lib";\n\nexport const parcel = new Parcel();\n`,
  });
  project.link("node_modules/lib", "src/lib");
  const cwd = project.path("src/lib");
  spawnSync("git", ["init"], { cwd: project.folder });
  const args = [cli, "apply", "convert-to-factory", "index.ts:1:14"];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(stderr).toContain("git -C ../.. apply");
  expect(spawnSync("git", ["-C", "../..", "apply"], { cwd, input: stdout }).status).toBe(0);
  for (const file of ["src/lib/index.ts", "src/app/index.ts"]) expect(project.read(file)).toContain("createParcel");
});

test("a write that is killed loses no code, and the next command rolls it back", () => {
  const files = {
    "src/guest.ts": `import { host } from "./host.js";\n\nexport const guest = (): unknown => host;\n`,
    "src/host.ts": `import { guest } from "./guest.js";\n\nexport const host = (): unknown => guest;\n`,
    "kill.cjs": `const fs = require("node:fs");
      const { renameSync } = fs;
      fs.renameSync = (from, to) => {
        renameSync(from, to);
        if (to.endsWith(".ts") && !to.includes(".seamwright-edit")) process.kill(process.pid, "SIGKILL");
      };`,
  };
  const project = projectWith(files);
  const merge = "apply merge-modules src/host.ts:1:1 --write";
  expect(run(project, merge, ["--require", "./kill.cjs"]).status).not.toBe(0);
  expect(project.read("src/host.ts")).toContain("const guest =");
  expect(run(project, "cycles")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/rolled back.*src\/host\.ts/),
  });
  for (const [file, text] of Object.entries(files)) expect(project.read(file)).toBe(text);
  expect(run(project, merge)).toMatchObject({ status: 0, stderr: expect.not.stringContaining("rolled back") });
});

test("`actions` lists what the lightbulb shows, and the rest with --all", () => {
  const project = projectWith({ "src/a.ts": "export const low = () => Math.floor(1);\n" });
  expect(run(project, "actions src/a.ts:1:31")).toMatchObject({ stdout: "", stderr: expect.stringContaining("--all") });
  expect(run(project, "actions src/a.ts:1:31 --all").stdout).toContain("inject-dependency");
});

test("--json has the same fields for every outcome", () => {
  const project = projectWith();
  const outcome = (line: string) => {
    const { status, stdout } = run(project, `apply generate-fake ${line} --json`);
    return { exit: status, ...JSON.parse(stdout) };
  };
  const nothing = { code: null, reason: null, place: null, files: [], notes: [], checkedBy: null };
  expect(outcome("src/clock.ts:1:18")).toEqual({
    ...nothing,
    exit: 0,
    status: "planned",
    files: ["src/clock.fake.ts", "src/support.fake.ts"],
    checkedBy: "native",
  });
  expect(outcome("src/clock.ts:1:18 --write")).toMatchObject({ exit: 0, status: "written" });
  expect(outcome("src/clock.ts:1:18")).toMatchObject({
    exit: 1,
    status: "refused",
    code: "name-taken",
    place: expect.stringMatching(/^src\/clock\.fake\.ts:\d+:17$/),
  });
  expect(outcome("src/clock.ts:2:3")).toEqual({
    ...nothing,
    exit: 1,
    status: "unavailable",
    reason: expect.any(String),
  });
});

test.each([
  ["apply generate-fake src/clock.ts", "FILE:LINE:COL"],
  ["apply generate-fake src/clock.ts#Clock.later", "It declares these: now."],
  ["apply generate-fake src/clok.ts:1:1", "no file src/clok.ts"],
  ["apply generate-fake src/clock.ts:9:1", "no line 9"],
  ["apply generate-fake src/clock.ts:1:99", "no column 99"],
  ["apply generate-fake package.json:1:1", "neither TypeScript nor JavaScript"],
  ["apply generate-fak src/clock.ts:1:18", 'Did you mean "generate-fake"'],
  ["apply generate-fake src/clock.ts:1:18 --set nmae=x", 'Did you mean "name"'],
  ["apply generate-fake src/clock.ts:1:18 --set name=class", "not a name"],
  ["apply generate-fake src/clock.ts:1:18 --set file=../out.ts", "outside the project"],
  ["apply generate-fake src/clock.ts:1:18 --set file=src/notes.txt", "source file"],
])("%s is bad input", (line, cause) => {
  const project = projectWith();
  const { status, stderr } = run(project, `${line} --write`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(fs.readdirSync(project.path("src"))).toEqual(["clock.ts"]);
});

test("an interrupt while writing lets the edit finish", () => {
  const project = projectWith({ "src/clock.ts": `${clock.replace("export ", "")}export {};\n` });
  const interrupter = `const fs = require("fs"), rename = fs.renameSync;
    fs.renameSync = (...paths) => { rename(...paths); process.kill(process.pid, "SIGINT"); };`;
  project.write("interrupt.cjs", interrupter);
  run(project, "apply generate-fake src/clock.ts:1:11 --write", ["--require", project.path("interrupt.cjs")]);
  expect(fs.readdirSync(project.path("src"))).toEqual(["clock.fake.ts", "clock.ts", "support.fake.ts"]);
  expect(project.read("src/clock.ts")).toContain("export interface Clock");
});

test("`actions` lists what applies, and --help tells an action's options", () => {
  const project = projectWith();
  const listed = JSON.parse(run(project, "actions src/clock.ts:1:18 --json").stdout).actions;
  expect(listed.map(({ id }) => id)).toEqual(expect.arrayContaining(["generate-fake", "generate-delegate"]));
  expect(run(project, "apply generate-fake --help").stdout).toMatch(/name=NAME[^]*file=PATH/);
  const { stdout } = run(project, "apply --help");
  expect(actions.filter(({ id }) => !stdout.includes(id))).toEqual([]);
});
