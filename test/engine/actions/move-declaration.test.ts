import { expect, test } from "vitest";
import { plan } from "../../../src/engine/refactoring";
import { readFixture } from "../../support/fixture-file";
import { projectOf, testFixtures } from "../../support/fixtures";

testFixtures("move-declaration");

test("`to` has to be another file, of the code's language", () => {
  const project = projectOf(readFixture("move-declaration/jsx-and-barrels"));
  const request = { action: "move-declaration", file: project.path("src/Toolbar.tsx"), offset: 0 };
  const moveTo = (to: string) => () => plan(project.snapshot(), { ...request, options: { to } });
  expect(moveTo("src/Page.tsx")).toThrow("where the code is now");
  expect(moveTo("src/button.ts")).toThrow("ends in .tsx");
  expect(moveTo("src/button.jsx")).toThrow("is JavaScript");
});

test("a file in a merge conflict is not edited", () => {
  const project = projectOf(readFixture("move-declaration/enumerated-commonjs"));
  const sides = ["<".repeat(7) + " ours", "=".repeat(7), ">".repeat(7) + " theirs", ""].join("\n");
  const page = project.path("src/page.ts");
  const snapshot = project.snapshot();
  const request = { action: "move-declaration", file: project.path("src/footer.ts"), offset: 0, options: {} };
  const outcome = plan(snapshot.with(new Map([[page, snapshot.read(page) + sides]])), request);
  expect(outcome).toMatchObject({ code: "merge-conflict", place: { file: page, line: 5 } });
});
