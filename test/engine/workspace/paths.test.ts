import { expect, test } from "vitest";
import {
  commonFolder,
  foldersUpFrom,
  isInside,
  normalize,
  relativePath,
  resolvePath,
} from "../../../src/engine/workspace/paths";

test.each([
  ["c:\\Users\\Ada\\app\\", "C:/Users/Ada/app"],
  ["C:/app/./src/../a.ts", "C:/app/a.ts"],
  ["d:\\", "D:/"],
  ["\\\\?\\c:\\app", "C:/app"],
  ["\\\\server\\share\\app", "//server/share/app"],
  ["\\\\?\\UNC\\server\\share\\app", "//server/share/app"],
  ["/app//src/../a.ts", "/app/a.ts"],
  ["/", "/"],
])("%s is spelled %s", (given, spelled) => expect(normalize(given)).toBe(spelled));

test("the folders above a path end at its root", () => {
  expect(foldersUpFrom("C:/app/src")).toEqual(["C:/app/src", "C:/app", "C:/"]);
  expect(foldersUpFrom("//server/share/app")).toEqual(["//server/share/app", "//server/share"]);
  expect(foldersUpFrom("/app")).toEqual(["/app", "/"]);
});

test("paths on a drive combine whatever the case of its letter", () => {
  expect(resolvePath("C:/app", "..\\shared\\a.ts")).toBe("C:/shared/a.ts");
  expect(resolvePath("C:/app", "d:\\lib")).toBe("D:/lib");
  expect(relativePath("C:/app/src", normalize("c:\\app\\lib\\a.ts"))).toBe("../lib/a.ts");
  expect(commonFolder(["C:/a/x.ts", "C:/b/x.ts"])).toBe("C:/");
  expect([
    isInside("C:/", "C:/app"),
    isInside("C:/app", normalize("c:/app/a.ts")),
    isInside("C:/app", "C:/app2"),
  ]).toEqual([true, true, false]);
});
