import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { dist } from "../../scripts/paths";
import { TestProject } from "../support/project";

const files = {
  "src/even.ts": `import { tag } from "./tag.js";\nimport { odd } from "./odd.js";\n\nexport const MARK = "*";\nexport const even = (n: number): string => (n ? odd(n - 1) : tag());\n`,
  "src/odd.ts": `import { even } from "./even.js";\n\nexport const odd = (n: number): string => even(n - 1);\n`,
  "src/tag.ts": `import { MARK } from "./even.js";\n\nexport const tag = (): string => MARK.repeat(2).padEnd(10, ".");\n`,
};

function run(cwd: string, line: string) {
  const args = [path.join(dist, "cli.cjs"), "untangle", ...line.split(" ").filter(Boolean)];
  return spawnSync(process.execPath, args, { cwd, encoding: "utf8", env: { ...process.env, NO_COLOR: "1" } });
}

test("it prints a diff, writes what helped, and exits with 1 for as long as a cycle is left", () => {
  const project = new TestProject(files);
  const preview = run(project.folder, "");
  expect(preview.status).toBe(1);
  expect(preview.stdout).toContain("+++ b/src/mark.ts");
  expect(preview.stderr).toMatch(/`even` \(src\/even\.ts:\d+\) and `odd` \(src\/odd\.ts:3\) need each other/);
  expect(project.read("src/tag.ts")).toBe(files["src/tag.ts"]);

  const written = run(project.path("src"), "--write --json");
  expect(written.status).toBe(1);
  expect(JSON.parse(written.stdout)).toMatchObject({
    status: "written",
    files: ["even.ts", "mark.ts", "tag.ts"],
    steps: [{ fix: "move-declaration", summary: "`MARK` moved from even.ts to mark.ts" }],
    remaining: [
      { members: ["even.ts", "odd.ts"], declarations: [{ name: "even" }, { name: "odd", place: "odd.ts:3:14" }] },
    ],
  });
  expect(run(project.folder, "--with merge-modules --write").status).toBe(0);
  expect(run(project.folder, "")).toMatchObject({ status: 0, stdout: "", stderr: "No import cycles.\n" });
});

test("`--only` and `--seconds` limit what it does, and it says how to go on", () => {
  const { folder } = new TestProject(files);
  const only = JSON.parse(run(folder, "--only import-directly --json").stdout);
  expect(only).toMatchObject({ status: "unchanged", remaining: [{ members: { length: 3 } }] });
  const late = run(folder, "--seconds 0");
  expect(late).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("The time ran out.") });
  expect(run(folder, "--seconds soon")).toMatchObject({ status: 2, stderr: expect.stringContaining('"soon"') });
});

test("an unknown fix is bad input", () => {
  const { status, stderr } = run(new TestProject(files).folder, "--with merge-module");
  expect(status).toBe(2);
  expect(stderr).toMatch(/merge-module.*merge-modules/);
});
