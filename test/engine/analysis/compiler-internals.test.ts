import { expect, test } from "vitest";
import { internals } from "../../../src/engine/program/internals";

test("the checker goes on past an error that it cannot word, and stops at its other assertions", () => {
  expect(() => internals.Debug.assert(false, "parameter should have errors when reporting errors")).not.toThrow();
  expect(() => internals.Debug.assert(false, "another")).toThrow("another");
});
