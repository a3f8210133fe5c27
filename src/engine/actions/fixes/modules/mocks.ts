import type { Draft } from "../../../edit/draft";
import { resolveModule } from "../../../program/resolve";
import { isInside, relativePath } from "../../../workspace/paths";

const testFile = /\.(?:test|spec)\.|\/(?:tests?|__tests__|spec)\//;
const mocking = /\b(?:vi|jest|mock)\.(?:mock|doMock|unstable_mockModule|module)\(\s*(?:import\(\s*)?["']([^"']+)["']/g;

/** A test that replaces a module by its path no longer replaces what is now imported from another. */
export function noteMocks(draft: Draft, module: string): void {
  const { snapshot } = draft.project;
  const { root } = snapshot;
  const folder = snapshot.packageOf(module)?.folder ?? root;
  const mocks = (file: string): boolean =>
    [...(snapshot.read(file) ?? "").matchAll(mocking)].some(
      ([, specifier = ""]) => resolveModule(snapshot, specifier, file) === module,
    );
  const tests = snapshot.sourceFiles.filter(
    (file) => isInside(folder, file) && testFile.test(`/${relativePath(root, file)}`),
  );
  for (const test of tests.filter(mocks))
    draft.note(
      `${relativePath(root, test)} mocks ${relativePath(root, module)}. Code that now imports from elsewhere gets the real thing.`,
    );
}
