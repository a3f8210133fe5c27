// How Vitest, Jest and node:test find tests, and how those replace what the code uses.

const testPath = /(?:^|\/)(?:__)?(?:tests?|specs?)(?:__)?\/|[.-](?:test|spec)\.[^/]*$/;

/** `path` starts at the workspace's root, since the folders above it say nothing. */
export function isTestPath(path: string): boolean {
  return testPath.test(path);
}

/** Whether a runner loads the file for its name, and not only because a test imports it. */
export const isNamedAsTest = (path: string): boolean => /[.-](?:test|spec)\.[^/]*$/.test(path);

const stubbers = {
  module: /^(?:vi|vitest|jest|(?:t\.)?mock)\.(?:mock|doMock|unstable_mockModule|module)$/,
  member:
    /(?:^|\.)spyOn$|^(?:sinon|sandbox)\.(?:stub|spy|replace\w*)$|^jest\.replaceProperty$|\bmock\.(?:method|getter|property)$|^(?:Object|Reflect)\.(?:assign|defineProperty|set)$/,
  global: /^(?:vi|vitest)\.stubGlobal$/,
};

/** What a call replaces: a module, a member of its first argument, or a global. */
export function stubKindOf(callee: string): keyof typeof stubbers | undefined {
  return (["module", "member", "global"] as const).find((kind) => stubbers[kind].test(callee));
}

const stubWords =
  /\b(?:vi|vitest|jest|sinon|sandbox|mock)\s*\.\s*\w+[(<]|\bspyOn\(|\b(?:assign|defineProperty|set)\(\s*(?:global|window)|\b(?:global|globalThis)\b[^\n=;]*\.\w+ = /;

/** A quick test that spares most files from being parsed. */
export const mayStub = (text: string): boolean => stubWords.test(text);

/** The globals that fake timers and request interceptors replace, with no code of the project naming them. */
export const isCommonlyFaked = (name: string): boolean =>
  /^(?:Date|performance|fetch|(?:set|clear)(?:Timeout|Interval|Immediate)|(?:request|cancel)AnimationFrame)$/.test(
    name,
  );

/** Whether a call only gives its argument the type of a mock. */
export const typesAsMock = (callee: string): boolean => /^(?:vi|vitest|jest)\.mocked$/.test(callee);

/** Whether a call runs its test on the very rows that it was given, as `test.each(rows)(…)` does. */
export const passesOwnRows = (callee: string): boolean =>
  /^(?:it|test|describe)(?:\.\w+)*\.(?:each|for)\b/.test(callee);

/** Whether a call in a test file declares a test or a hook, which the runner calls once the file has loaded. */
export const declaresTest = (callee: string): boolean =>
  /^(?:it|test|(?:before|after)(?:Each|All))(?:$|\.(?!describe\b))/.test(callee);

/** Whether a call takes a function as its title, of which it reads only the name: `describe(parse, …)`. */
export const takesTitle = (callee: string): boolean =>
  /^(?:describe|it|test|suite)(?:\.(?:only|skip|concurrent))?$/.test(callee);

const blindHelpers =
  /^(?:(?:vi|vitest|jest|sinon)\.)?(?:spyOn|mocked|spy|stub)$|^(?:t\.)?mock\.method$|^assert(?:\.(?:ok|(?:strict|notStrict)Equal))?$/;
const blindMatchers =
  /^to(?:Be(?:Defined|Undefined|Null|Truthy|Falsy|InstanceOf|TypeOf)?|Throw(?:Error)?(?:Matching\w+)?)$/;

/** Whether a test's helper, or else a matcher, never looks at all the fields of what it gets. */
export function ignoresFields(helper: string, matcher = ""): boolean {
  // The arguments that are expected are compared, but not the mock that got them.
  const isMock = helper === "expect" && /^toHave(?:Been)?\w*(?:Called|Returned)/.test(matcher);
  return isMock || blindHelpers.test(helper) || (/^expect\b/.test(helper) && blindMatchers.test(matcher));
}

export type RunnerId = "vitest" | "jest" | "mocha" | "node";

/** What shows that a project uses each runner. The first that fits counts. */
const runnerSigns: readonly { id: RunnerId; module: string; command: RegExp; packages: readonly string[] }[] = [
  { id: "vitest", module: "vitest", command: /\bvitest\b/, packages: ["vitest"] },
  { id: "jest", module: "@jest/globals", command: /\bjest\b/, packages: ["jest", "ts-jest", "@types/jest"] },
  { id: "mocha", module: "mocha", command: /\bmocha\b/, packages: ["mocha"] },
  { id: "node", module: "node:test", command: /\s--test\b/, packages: [] },
];

export const moduleOfRunner = (runner: RunnerId): string =>
  runnerSigns.find(({ id }) => id === runner)?.module ?? runner;

export const runnerImportedAs = (specifier: string): RunnerId | undefined =>
  runnerSigns.find(({ module }) => module === specifier)?.id;

export const runnerStartedBy = (script: string): RunnerId | undefined =>
  runnerSigns.find(({ command }) => command.test(script))?.id;

export const runnerAmong = (dependencies: readonly string[]): RunnerId | undefined =>
  runnerSigns.find(({ packages }) => packages.some((name) => dependencies.includes(name)))?.id;

/** Such tests need a browser or a server, and mostly have a runner and a naming of their own. */
export const isEndToEndPath = (path: string): boolean =>
  /(?:^|[/._-])(?:e2e|cypress|playwright|integration|system-test)[/._-]/.test(path);

/** The folders that projects keep their tests in, at the top of a package. */
export const testFolderNames: readonly string[] = ["test", "tests", "__tests__", "spec"];

/** The function that starts an assertion on a value. */
export function isAssertionName(callee: string): boolean {
  return callee === "expect";
}
