import { expect, onTestFinished, test, vi } from "vitest";
import { Cancelled, findCycles, InputError, writeChanges } from "../../../src/engine";
import { moveDeclaration } from "../../../src/engine/actions/move-declaration/move-declaration";
import * as annotations from "../../../src/engine/edit/annotations";
import { untangle } from "../../../src/engine/refactoring";
import { draftAction } from "../../../src/engine/refactoring/plan";
import { testFixtures } from "../../support/fixtures";
import { TestProject } from "../../support/project";

testFixtures("untangle");

const small = { lib: ["es2015"] };

/** Two files in a folder, of which one takes a constant from the other. */
const pairIn = (folder: string, constant = "export const LIMIT = 1;") => ({
  [`${folder}/a.ts`]: `import { b } from "./b.js";\n\n${constant}\nexport const a = (): unknown => [b, b, b];\n`,
  [`${folder}/b.ts`]: `import { LIMIT } from "./a.js";\n\nexport const b = (): unknown => [LIMIT, ${"0, ".repeat(40)}];\n`,
});

test("a small declaration joins the large module that it is knotted with", () => {
  const methods = Array.from({ length: 80 }, (_, index) => `  get${index}(): number {\n    return ${index};\n  }\n`);
  const project = new TestProject(
    {
      "src/store.ts": `import { copyOf } from "./copy.js";\n\nexport class Store {\n${methods.join("")}  copy = (): Store => copyOf();\n}\n`,
      "src/copy.ts": `import { Store } from "./store.js";\n\nexport const copyOf = (): Store => new Store();\n`,
      "src/main.ts": `import { copyOf } from "./copy.js";\n\nconsole.log(copyOf().copy().get7());\n`,
    },
    small,
  );
  const { changes, remaining } = untangle(project.snapshot(), { with: [] });
  writeChanges(project.snapshot(), changes);
  expect(remaining).toEqual([]);
  expect(project.read("src/copy.ts")).toBe(`export { copyOf } from "./store.js";\n`);
  expect(project.run("src/main.ts").stdout).toBe("7\n");
});

test.each([
  ["less code, though it is more names", `[${"0, ".repeat(200)}]`, "b"],
  ["code that needs the other import", "ONE + TWO", "b"],
  ["fewer names, though it is a little more code", "[0, 0, 0, 0, 0, 0, 0, 0, 0, 0]", "a"],
])("the cut that is suggested is the one that is made: %s", async (_, value, importer) => {
  const project = new TestProject(
    {
      "src/a.ts": `import { b } from "./b.js";\n\nexport const ONE = 1;\nexport const TWO = 2;\nexport const a = (): unknown => b();\n`,
      "src/b.ts": `import { ONE, TWO } from "./a.js";\n\nexport const b = (): unknown => ${value};\nexport const c = (): number => ONE + TWO;\n`,
    },
    small,
  );
  const [{ cut }] = await findCycles(project.snapshot());
  expect(cut.map(({ from }) => from)).toEqual([project.path(`src/${importer}.ts`)]);
  writeChanges(project.snapshot(), untangle(project.snapshot(), { with: [] }).changes);
  expect(project.read(`src/${importer}.ts`)).not.toContain(cut[0].specifier);
});

test("a step that a spy cannot follow is refused, unless the user chose it", () => {
  const project = new TestProject(
    {
      ...pairIn("src", "export const LIMIT = 1;\nexport const twice = (): number => LIMIT * 2;"),
      "src/b.test.ts": `import * as a from "./a.js";\n\nvi.spyOn(a, "LIMIT", "get");\n`,
    },
    small,
  );
  const draft = (isAskedFor: boolean) =>
    draftAction(project.snapshot(), moveDeclaration, project.path("src/b.ts"), 0, {}, { isAskedFor });
  expect(draft(false)).toMatchObject({ status: "refused", code: "mocked", place: { line: 3 } });
  expect(draft(true)).toMatchObject({ status: "drafted", notes: [expect.stringContaining("src/b.test.ts:3")] });
});

test("only the cycles that touch the folder are untangled", () => {
  const project = new TestProject({ ...pairIn("src/one"), ...pairIn("src/two") }, small);
  const { changes, tangledFiles } = untangle(project.snapshot(), { with: [], folder: project.path("src/two") });
  expect(changes.map(({ file }) => file)).toEqual(
    ["a", "b", "limit"].map((name) => project.path(`src/two/${name}.ts`)),
  );
  expect(tangledFiles).toBe(2);
});

test("a step that the compiler rejects is left out, and the others are taken", () => {
  // The helper has to be exported once it has moved. A planner that forgets its annotation makes the compiler object.
  const forgetful = vi.spyOn(annotations, "annotationsToExport").mockReturnValue([]);
  onTestFinished(() => forgetful.mockRestore());
  const needsAnnotation =
    "const one = Number(1);\nexport const LIMIT: number = one;\nexport const c = (): number => one;";
  const options = { ...small, declaration: true, isolatedDeclarations: true };
  const project = new TestProject({ ...pairIn("src/one"), ...pairIn("src/two", needsAnnotation) }, options);
  const { steps, notes, remaining } = untangle(project.snapshot(), { with: [] });
  expect(steps[0].summary).toBe("`LIMIT` moved from src/one/a.ts to src/one/limit.ts");
  expect(notes).toEqual([expect.stringMatching(/^One fix was left out.*src\/two\/limit\.ts/)]);
  expect(remaining.flatMap(({ members }) => members).filter((file) => file.includes("/one/"))).toEqual([]);
});

test("an interrupt gives what has been freed so far", () => {
  const snapshot = new TestProject({ ...pairIn("src/one"), ...pairIn("src/two") }, small).snapshot();
  let isInterrupted = false;
  const monitor = { onProgress: () => void (isInterrupted = true) };
  const result = untangle(snapshot, { with: [], isInterrupted: () => isInterrupted }, monitor);
  expect(result).toMatchObject({ stopped: "interrupt", steps: { length: 1 }, remaining: [{ fixes: [] }] });
  expect(result.changes).toHaveLength(3);
});

test("it tells of its progress, stops when it is cancelled, and names a fix that it does not admit", () => {
  const snapshot = new TestProject({ ...pairIn("src/one"), ...pairIn("src/two") }, small).snapshot();
  const messages: string[] = [];
  const monitor = { onProgress: (text: string) => void messages.push(text), isCancelled: () => messages.length > 1 };
  expect(() => untangle(snapshot, { with: [] }, monitor)).toThrow(Cancelled);
  expect(messages).toEqual([
    "Freed 0 of 4 files; working on src/one/a.ts",
    "Freed 2 of 4 files; working on src/two/a.ts",
  ]);
  expect(() => untangle(snapshot, { with: ["defer-import"] })).toThrow(InputError);
});
