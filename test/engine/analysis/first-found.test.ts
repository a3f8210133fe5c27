import { expect, test } from "vitest";
import { FirstFound } from "../../../src/engine/analysis/effects/first-found";

test("a place in a loop finds what the rest of the loop leads to", () => {
  const next = { a: ["b", "clock"], b: ["a"] };
  const search = new FirstFound();
  const at = (key) => (key === "clock" ? key : search.at(key, () => next[key].map(at).find(Boolean)));
  expect([at("a"), at("b")]).toEqual(["clock", "clock"]);
});

test("a search that was cut short leaves no answer behind", () => {
  const search = new FirstFound();
  const cut = () => {
    throw new Error("wider");
  };
  expect(() => search.at("a", cut)).toThrow("wider");
  expect(search.at("a", () => "clock")).toBe("clock");
});
