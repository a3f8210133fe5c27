// Where a project keeps its tests, and where code that only tests need stays out of its build.
import { isEndToEndPath, isTestPath, testFolderNames } from "../../ecosystem/test-runners";
import { stemOf } from "../../edit/names/module-path";
import { commonest } from "../../edit/style/style";
import { cached } from "../../workspace/cached";
import {
  childOf,
  commonFolder,
  folderOf,
  foldersUpFrom,
  isDeclarationFile,
  isInside,
  nameOf,
  relativePath,
  resolvePath,
} from "../../workspace/paths";
import type { ProjectConfig, Snapshot } from "../../workspace/snapshot";

const homeOf = (snapshot: Snapshot, file: string): string => snapshot.packageOf(file)?.folder ?? snapshot.root;
const markOf = (test: string): string | undefined => /[.-](?:test|spec)(?=\.\w+$)/.exec(test)?.[0];
const withoutEnding = (file: string): string => nameOf(file).replace(/(?:[.-](?:test|spec)|\.d)?\.\w+$/, "");
const endingOf = (file: string): string => /\.[cm]ts$/.exec(file)?.[0] ?? ".ts";

/** The unit tests of a file's package, the nearest first. */
export function unitTestsAround(snapshot: Snapshot, file: string): string[] {
  const home = homeOf(snapshot, file);
  const inFolders = snapshot.sourceFiles.filter((other) => {
    const path = relativePath(home, other);
    return isTestPath(path) && !isEndToEndPath(path) && !isDeclarationFile(other) && homeOf(snapshot, other) === home;
  });
  const marked = inFolders.filter(markOf);
  const hasTests = (other: string): boolean => /^\s*(?:describe|it|test)\(/m.test(snapshot.readIfAble(other) ?? "");
  const nearness = (test: string): number => commonFolder([file, test])?.length ?? 0;
  // A script that is run by hand may be called `quick-test.js` too.
  const tests = [marked.filter(hasTests), marked].find(({ length }) => length > 0) ?? inFolders.filter(hasTests);
  return tests.sort((a, b) => nearness(b) - nearness(a));
}

/** The folder that the tests of `file` would have, if they lay to it as `test` lies to its own subject. */
function folderLike(test: string, subject: string, file: string): string {
  const [from, to] = [folderOf(subject), folderOf(test)];
  if (isInside(from, to)) return resolvePath(folderOf(file), relativePath(from, to) || ".");
  // `src/a/b` and `test/a/b` mirror each other below `src` and `test`.
  let [sources, tests] = [from, to];
  while (nameOf(sources) === nameOf(tests)) [sources, tests] = [folderOf(sources), folderOf(tests)];
  return isInside(sources, file) ? resolvePath(tests, relativePath(sources, folderOf(file)) || ".") : tests;
}

function runnerSettingsIn(snapshot: Snapshot, file: string): string {
  const home = homeOf(snapshot, file);
  const configs = [...snapshot.list(home).keys()].filter((name) => /^(?:jest|vitest)\.config\./.test(name));
  const texts = configs.map((name) => snapshot.readIfAble(childOf(home, name)) ?? "");
  return [JSON.stringify(snapshot.packageOf(file)?.manifest.jest ?? ""), ...texts]
    .join("\n")
    .replace(/^\s*\/\/.*/gm, "");
}

/** What a runner's settings say that its tests are called, if they say. */
function patternsOfTests(snapshot: Snapshot, file: string): string | undefined {
  return /\b(?:testRegex|testMatch|include)["']?:\s*(\[[^]*?["']\s*,?\s*\]|(["']).*?\2)/.exec(
    runnerSettingsIn(snapshot, file),
  )?.[1];
}

/** The configs that emit a file. */
function buildsOf(snapshot: Snapshot, file: string): ProjectConfig[] {
  return snapshot.configsHolding(file).filter((config) => config.file && !config.compilerOptions.noEmit);
}

/** Whether a build emits a path, into a folder that its package's `files` lists, if it has such a list. */
function isShipped(snapshot: Snapshot, build: ProjectConfig, path: string): boolean {
  if (!snapshot.configsHolding(path).includes(build)) return false;
  const { outDir, rootDir } = build.compilerOptions;
  const listed = snapshot.packageOf(path)?.manifest.files;
  if (!Array.isArray(listed) || typeof outDir !== "string" || typeof rootDir !== "string") return true;
  const output = resolvePath(outDir, relativePath(rootDir, path));
  const holds = (entry: unknown): boolean =>
    typeof entry === "string" &&
    isInside(resolvePath(homeOf(snapshot, path), entry.replace(/\/?\*.*/, "") || "."), output);
  return listed.some(holds);
}

/** The first of these paths that one of the builds which ship `file` leaves out. */
function outsideBuild(snapshot: Snapshot, file: string, paths: readonly string[]): string | undefined {
  const builds = buildsOf(snapshot, file).filter((build) => isShipped(snapshot, build, file));
  return paths.find((path) => builds.some((build) => !isShipped(snapshot, build, path)));
}

function testFoldersOf(snapshot: Snapshot, file: string): string[] {
  const home = homeOf(snapshot, file);
  return testFolderNames.map((name) => childOf(home, name)).filter((folder) => snapshot.isDirectory(folder));
}

/** Where tests lie apart, under `top`: their own folder, unless that mirrors one of the sources. */
function folderAmong(snapshot: Snapshot, tests: readonly string[], top: string, file: string): string | undefined {
  const common = commonFolder(tests);
  if (!common || common === top || !isInside(top, common)) return common;
  const isMirrored = (sources: string): boolean =>
    isInside(homeOf(snapshot, file), sources) && snapshot.isDirectory(resolvePath(sources, relativePath(top, common)));
  const sources = foldersUpFrom(folderOf(file)).find(isMirrored);
  return sources ? resolvePath(top, relativePath(sources, folderOf(file)) || ".") : common;
}

/** The path that a test of `file` has by the habits of its package. It may be taken. */
export function testPathFor(snapshot: Snapshot, file: string): string {
  const tests = unitTestsAround(snapshot, file);
  const subjects = new Map<string, string[]>();
  for (const other of snapshot.sourceFiles.filter((each) => !isTestPath(relativePath(snapshot.root, each))))
    cached(subjects, withoutEnding(other), () => []).push(other);
  const votes = tests.flatMap((test) => {
    const named = subjects.get(withoutEnding(test)) ?? [];
    const subject = named.find((each) => isInside(folderOf(each), test)) ?? (named.length === 1 ? named[0] : undefined);
    return subject ? folderLike(test, subject, file) : [];
  });
  const [nearest] = tests;
  const top = testFoldersOf(snapshot, file).find((each) => nearest !== undefined && isInside(each, nearest));
  const folder = commonest(votes) ?? (top && folderAmong(snapshot, tests, top, file)) ?? folderOf(file);
  const patterns = patternsOfTests(snapshot, file) ?? "";
  const configured = patterns.includes("spec") && !patterns.includes("test") ? ".spec" : ".test";
  const mark = commonest(tests.map((test) => markOf(test) ?? "")) ?? configured;
  return childOf(folder, withoutEnding(file) + mark + endingOf(file));
}

/** Beside `file`, unless a build would take it in there, and leaves a folder of tests out. */
export function fakePathFor(snapshot: Snapshot, file: string, isJest: boolean): string {
  const name = `${withoutEnding(file) || stemOf(file)}.fake${endingOf(file)}`;
  const beside = childOf(folderOf(file), name);
  const testFolder = folderOf(testPathFor(snapshot, file));
  const apart = [
    ...testFoldersOf(snapshot, file).map((folder) => childOf(folder, "fakes")),
    ...(testFolder === folderOf(file) ? [] : [testFolder]),
    ...(snapshot.isDirectory(childOf(folderOf(file), "__mocks__")) ? [childOf(folderOf(file), "__mocks__")] : []),
  ];
  // Unless it is told otherwise, Jest takes every file in such a folder for a test, and fails one that has none.
  const isTakenForTest = (folder: string): boolean =>
    isJest && /\/__tests__(?:\/|$)/.test(folder) && !/\.\W*(?:spec|test)/.test(patternsOfTests(snapshot, file) ?? "");
  const paths = apart.filter((folder) => !isTakenForTest(folder)).map((folder) => childOf(folder, name));
  return snapshot.exists(beside) ? beside : (outsideBuild(snapshot, file, [beside, ...paths]) ?? beside);
}
