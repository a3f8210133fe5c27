// A test's mock of a class's module has no factory or builder, and the real one would construct the real class.
import { filesRunBy, stubsIn, type Stub } from "../../analysis/stubs";
import { exportKeysOf } from "../../graph/load/export-keys";
import { shownStub } from "../mocks/mocks";
import type { ConstructedClass } from "./subject";

function mocksOfClass({ project, file, name }: ConstructedClass): Stub[] {
  const replacesIt = (names: readonly string[]): boolean => names.includes(name) || names.includes("default");
  return stubsIn(project.snapshot).filter(({ module, names }) => module === file.path && (!names || replacesIt(names)));
}

/** Holds back each construction that a test runs with the class mocked. `addition` is what the module gains. */
export function keepMockedConstructions(subject: ConstructedClass, addition: string): void {
  const { draft, project, file, uses, kept } = subject;
  const isExported = (): boolean =>
    exportKeysOf(project.snapshot, file.path).some((key) => key === subject.name || key === "default");
  for (const mock of mocksOfClass(subject)) {
    const files = filesRunBy(project.snapshot, mock.test);
    const place = shownStub(project.snapshot, mock);
    const reached = uses.constructions.filter((node) => {
      const { fileName } = node.getSourceFile();
      return fileName !== file.path && (files?.has(fileName) ?? true);
    });
    for (const node of reached) kept.add(node, `${place} mocks the class, and the ${addition} would go round that`);
    if (reached.length === 0 && isExported()) draft.note(`${place} mocks the class. That mock has no ${addition}.`);
  }
}
