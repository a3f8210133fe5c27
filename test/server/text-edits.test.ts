import fc from "fast-check";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { replacementsBetween } from "../../src/server/refactoring/text-edits";
import { Positions } from "../../src/server/workspace/positions";

function applied(before, after) {
  const positions = new Positions(before);
  const edits = replacementsBetween(before, after).map((edit) => ({
    range: positions.rangeOf(edit),
    newText: edit.text,
  }));
  return TextDocument.applyEdits(TextDocument.create("", "", 0, before), edits);
}

test("the edits turn any text into any other, through lines and columns", () => {
  const text = fc
    .array(fc.constantFrom("a", "b", " ", "\n", "\r\n", "😀", "😁", "\u2028"), { maxLength: 30 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, (before, after) => {
      expect(applied(before, after)).toBe(after);
      expect(replacementsBetween(before, after).every((edit) => edit.text.isWellFormed())).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("an edit covers only the words that change", () => {
  expect(replacementsBetween("one\nf(users: UserService);\n", "one\nf(users: UserProvider);\n")).toEqual([
    { start: 13, end: 24, text: "UserProvider" },
  ]);
});

test("a file that changes throughout becomes one edit", () => {
  const lines = (word) => Array.from({ length: 1100 }, (_, index) => `${word}${index}\nsame\n`).join("");
  expect(replacementsBetween(lines("a"), lines("b"))).toHaveLength(1);
  expect(applied(lines("a"), lines("b"))).toBe(lines("b"));
});
