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

function textsIn(folder: string) {
  return fs
    .readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(ts|txt)$/.test(name))
    .map((name) => fs.readFileSync(path.join(root, folder, name), "utf8"))
    .join("\n");
}

test("every kind of refusal has a test", () => {
  const codes = [
    ...textsIn("src/engine").matchAll(/(?:refuse\(|new Refusal\(|\bcode: |\bkind\(\s*"\w+",)\s*"([a-z-]+)"/g),
  ].map(([, code]) => code);
  const tests = textsIn("test");
  expect(codes.length).toBeGreaterThan(100);
  const isTested = (code: string) => tests.includes(`refused ${code} `) || tests.includes(`code: "${code}"`);
  // These say why a part of an edit was left out, so they show in notes, which have no code.
  const ofNotes = ["provider-edited", "kept-with"];
  expect(codes.filter((code) => !isTested(code) && !ofNotes.includes(code))).toEqual([]);
});

test("a name that the engine exports has one meaning", () => {
  const names = files
    .filter((file) => file.startsWith("engine/"))
    .flatMap((file) => {
      const exported = /(?<=^export (?:async )?(?:function\*?|class|interface|type|const) )\w+/gm;
      return [...new Set(fs.readFileSync(path.join(source, file), "utf8").match(exported))];
    });
  expect(names.length).toBeGreaterThan(1000);
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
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
