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
