import { expect, test } from "vitest";
import { pathOf, uriOf } from "../../src/server/workspace/uris";

test.each([
  "file:///c%3A/My%20Code/a.ts",
  "file:///C:/My%20Code/a.ts",
  "file:///c:/My Code/a.ts",
  "file:///C%3a/My%20Code/a.ts",
])("%s is one Windows path", (uri) => expect(pathOf(uri)).toBe("C:/My Code/a.ts"));

test("a path goes back to the URI that VS Code would write", () => {
  expect(uriOf("C:/My Code/#1/ä.ts")).toBe("file:///c%3A/My%20Code/%231/%C3%A4.ts");
  expect(pathOf(uriOf("/code/100%41/a.ts"))).toBe("/code/100%41/a.ts");
});

test("only file URIs name files", () => {
  expect(["untitled:Untitled-1", "git:/code/a.ts?ref=HEAD"].map(pathOf)).toEqual([undefined, undefined]);
});
