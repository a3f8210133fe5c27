import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { attempt } from "../../scripts/sweep/attempt";
import { commandChecks, vitestChecks } from "../../scripts/sweep/checks";
import { actionsAmong } from "../../scripts/sweep/sites";
import { Stacker } from "../../scripts/sweep/stack";
import { withSteadyTests } from "../../scripts/sweep/tested";
import { TestedCopy } from "../../scripts/sweep/tested-copy";
import { TestProject } from "../support/project";

test("a project's own tests find the spoilt edit in a stack", () => {
  const names = ["a", "b", "c"];
  const sources = names.map((name) => [`src/${name}.ts`, `export class Box {\n  size = 1;\n}\n`]);
  const project = new TestProject({
    ...Object.fromEntries(sources),
    "src/box.test.js": `for (const name of ${JSON.stringify(names)})
      test(name, async () => expect(new (await import(\`./\${name}.ts\`)).Box().size).toBe(1));`,
  });
  project.link("node_modules/vitest", path.join(root, "node_modules/vitest"));
  const copy = new TestedCopy(project.folder, vitestChecks(["--globals"]));
  const [first, second, third] = new Stacker(
    project.snapshot(),
    actionsAmong(["convert-to-factory"]),
    "1",
    attempt,
  ).stack(3);
  const [{ file: victim }] = second.changes;
  const spoil = (change) =>
    change.file === victim ? { ...change, after: change.after.replace("= 1", "= 2") } : change;
  // The third edit rests on the second, so it carries the fault on.
  const spoilt = [second, third].map((edit) => ({ ...edit, changes: edit.changes.map(spoil) }));

  expect(copy.judge([first, ...spoilt])).toMatchObject([
    { verdict: "done" },
    { verdict: "wrong", detail: expect.stringContaining(`box.test.js ${path.basename(victim, ".ts")}`) },
  ]);
  for (const [file, text] of sources) expect(project.read(file)).toBe(text);
});

test("a command is a check that passes by its exit code, in the project's folder", () => {
  const project = new TestProject({ "passes.js": "", "fails.js": "process.exit(1);" });
  expect(commandChecks(["node passes.js", "node fails.js"])(project.folder)).toEqual(["node passes.js"]);
});

test("a test that waits on real time is skipped", () => {
  const steady = `it("a", () => { vi.useFakeTimers(); sleep(1); });\ntest("b", () => {});\n`;
  expect(withSteadyTests("a.test.ts", `${steady}describe("c", () => it("d", () => sleep(1)));`)).toBe(
    `${steady}describe("c", () => it.skip("d", () => sleep(1)));`,
  );
});
