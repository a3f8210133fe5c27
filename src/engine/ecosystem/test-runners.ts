// How Vitest, Jest and node:test find tests, and how those replace a module.

const testPath = /(?:^|\/)(?:__)?(?:tests?|specs?)(?:__)?\/|[.-](?:test|spec)\.[^/]*$/;

/** `path` starts at the workspace's root, since the folders above it say nothing. */
export function isTestPath(path: string): boolean {
  return testPath.test(path);
}

const moduleMock =
  /\b(?:vi|vitest|jest|mock)\s*\.\s*(?:mock|doMock|unstable_mockModule|module)(?:<[^\n]*?>)?\(\s*(?:import\(\s*)?["'`]([^"'`]+)["'`]/g;

/** The calls in a text that replace a module, such as `vi.mock("./db")`. */
export function moduleMocksIn(text: string): { specifier: string; offset: number }[] {
  if (!text.includes("ock")) return [];
  return [...text.matchAll(moduleMock)].map(({ 1: specifier = "", index }) => ({ specifier, offset: index }));
}

const blindHelpers =
  /^(?:(?:vi|vitest|jest|sinon)\.)?(?:spyOn|mocked|spy|stub)$|^(?:t\.)?mock\.method$|^assert(?:\.(?:ok|(?:strict|notStrict)Equal))?$/;
const blindMatchers = /^to(?:Be(?:Defined|Undefined|Null|Truthy|Falsy|InstanceOf|TypeOf)?|Throw(?:Error)?)$/;

/** Whether a test's helper, or else a matcher, never looks at all the fields of what it gets. */
export function ignoresFields(helper: string, matcher = ""): boolean {
  return blindHelpers.test(helper) || (/^expect\b/.test(helper) && blindMatchers.test(matcher));
}
