import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "../scripts/paths";
import { findBreaches, findCycles, settingsInUse, Snapshot } from "../src/engine";

const source = path.join(root, "src");
const files = fs
  .readdirSync(source, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.replaceAll(path.sep, "/"));

const imports = files.flatMap((file) =>
  ts.preProcessFile(fs.readFileSync(path.join(source, file), "utf8")).importedFiles.map(({ fileName }) => ({
    file,
    target: fileName.startsWith(".") ? path.posix.join(path.posix.dirname(file), fileName) : fileName,
  })),
);

test("front ends use the engine through its one door", () => {
  expect(
    imports.filter(({ file, target }) => !file.startsWith("engine/") && /^engine\/(?!index$)/.test(target)),
  ).toEqual([]);
});

test("Seamwright finds no cycle and no layer breach in its own source", async () => {
  const snapshot = Snapshot.open(root);
  expect(settingsInUse(snapshot).length).toBeGreaterThan(0);
  const isOurs = (file: string) => path.relative(root, file).startsWith("src");
  expect((await findCycles(snapshot)).map(({ members }) => members.filter(isOurs)).flat()).toEqual([]);
  expect((await findBreaches(snapshot)).filter(({ edge }) => isOurs(edge.from)).map(({ message }) => message)).toEqual(
    [],
  );
});
