import { expect, test } from "vitest";
import { Snapshot } from "../../../src/engine";
import { offsetOfName } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";

const text = `import fs, { readFileSync as read } from "node:fs";
export class Desk {
  #key = 1;
  constructor(private readonly lamp: object, size: number) {}
  open(drawer: string): void;
  open(drawer: unknown): void { [1].map((drawer) => drawer); }
  get top(): number { return 1; }
  set top(value: number) {}
}
export const tidy = ({ pens }: { pens: number }) => pens;
export function twice() { { const a = 1; } { const a = 2; } }
`;

function offsetOf(path: string) {
  const project = new TestProject({ "src/desk.ts": text });
  return offsetOfName(Snapshot.open(project.folder), project.path("src/desk.ts"), path);
}

test.each([
  ["read", "read }"],
  ["Desk.#key", "#key"],
  ["Desk.lamp", "lamp"],
  ["Desk.constructor.size", "size"],
  ["Desk.open.drawer", "drawer: unknown"],
  ["Desk.top", "top()"],
])("%s is found", (path, found) => expect(offsetOf(path)).toBe(text.indexOf(found)));

test("a name in a pattern is found, and not the one in its type", () => {
  expect(offsetOf("tidy.pens")).toBe(text.indexOf("pens"));
});

test("a missing or ambiguous name tells what is there", () => {
  expect(() => offsetOf("Desk.shut")).toThrow('no "shut". It declares these: #key, constructor, lamp, open, top.');
  expect(() => offsetOf("twice.a")).toThrow(/more than once.*desk\.ts:11:35, .*desk\.ts:11:52/);
});
