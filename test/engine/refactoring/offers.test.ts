import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../scripts/paths";
import { Snapshot } from "../../../src/engine";
import { offersAt } from "../../../src/engine/refactoring";

test("every cursor in a file gets an answer, between statements and at its end too", () => {
  const snapshot = Snapshot.open(path.join(root, "examples/bookshop"));
  const file = `${snapshot.root}/src/stock/stock.ts`;
  const cursors = Array.from({ length: snapshot.read(file).length + 1 }, (_, offset) => offset);
  const actions = new Set(cursors.flatMap((offset) => offersAt(snapshot, file, offset)).map(({ action }) => action));
  expect(actions).toContain("inject-dependency");
});
