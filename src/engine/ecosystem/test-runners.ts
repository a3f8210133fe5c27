// How Vitest, Jest and node:test find tests, and how those replace what the code uses.

const testPath = /(?:^|\/)(?:__)?(?:tests?|specs?)(?:__)?\/|[.-](?:test|spec)\.[^/]*$/;

/** `path` starts at the workspace's root, since the folders above it say nothing. */
export function isTestPath(path: string): boolean {
  return testPath.test(path);
}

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

/** Whether a call runs its test on the very rows that it was given, as `test.each(rows)(…)` does. */
export const passesOwnRows = (callee: string): boolean =>
  /^(?:it|test|describe)(?:\.\w+)*\.(?:each|for)\b/.test(callee);

const blindHelpers =
  /^(?:(?:vi|vitest|jest|sinon)\.)?(?:spyOn|mocked|spy|stub)$|^(?:t\.)?mock\.method$|^assert(?:\.(?:ok|(?:strict|notStrict)Equal))?$/;
const blindMatchers = /^to(?:Be(?:Defined|Undefined|Null|Truthy|Falsy|InstanceOf|TypeOf)?|Throw(?:Error)?)$/;

/** Whether a test's helper, or else a matcher, never looks at all the fields of what it gets. */
export function ignoresFields(helper: string, matcher = ""): boolean {
  return blindHelpers.test(helper) || (/^expect\b/.test(helper) && blindMatchers.test(matcher));
}
