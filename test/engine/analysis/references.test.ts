import { expect, test } from "vitest";
import { relativePath } from "../../../src/engine";
import { referencesTo } from "../../../src/engine/analysis/references";
import { symbolAt } from "../../../src/engine/analysis/symbols";
import { nodeAt } from "../../../src/engine/analysis/syntax";
import { withProject } from "../../../src/engine/refactoring/projects";
import { TestProject } from "../../support/project";

/** The code around each reference to what `text` names in `file`, and the files that were loaded to find them. */
function search(disk: TestProject, file: string, text: string) {
  return withProject(disk.snapshot(), disk.path(file), (project) => {
    const name = nodeAt(project.sourceOf(disk.path(file)), disk.offsetOf(file, text));
    return {
      found: referencesTo(project, symbolAt(project.checker, name)).map((node) => node.parent.getText()),
      loaded: project.sources.map(({ fileName }) => relativePath(disk.folder, fileName)).sort(),
    };
  });
}

test("a class is found under every name, and another of its name is not", () => {
  const disk = new TestProject({
    "src/a.ts": "export class Pen {}\nexport default Pen;\n",
    "src/index.ts": 'export { Pen as Quill } from "./a.js";\n',
    "src/b.ts": `import Nib from "./a.js";
import * as kit from "./index.js";
class Pen {}
export const all = [new Nib(), kit.Quill, kit["Quill"], { Nib }, new Pen()];
export const { Quill: taken } = kit;
`,
  });
  expect(search(disk, "src/a.ts", "Pen").found).toEqual([
    "new Nib()",
    "kit.Quill",
    'kit["Quill"]',
    "Nib",
    "Quill: taken",
  ]);
});

test("a member is found where it is read, destructured or given", () => {
  const disk = new TestProject({
    "src/a.ts": `export interface Box<T> { item: T }
declare const box: Box<number>;
export const { item } = box;
export const other: Box<string> = { item: String(box.item) };
export const unrelated = { item: 1 };
`,
  });
  expect(search(disk, "src/a.ts", "item").found).toEqual(["item", "item: String(box.item)", "box.item"]);
});

test("a search widens to the packages that use a declaration, and loads no others", () => {
  const config = '{ "compilerOptions": { "module": "preserve", "lib": ["es5"], "rootDir": "src", "outDir": "dist" } }';
  const user = (name: string) => `import { unit } from "base";\nexport const ${name} = unit;\n`;
  const sources = { base: "export const unit = 1;\n", left: user("left"), right: user("right"), apart: "export {};\n" };
  const packages = Object.entries(sources).flatMap(([name, text]) => [
    [`packages/${name}/package.json`, JSON.stringify({ name, main: "dist/index.js" })],
    [`packages/${name}/tsconfig.json`, config],
    [`packages/${name}/src/index.ts`, text],
  ]);
  const disk = new TestProject(Object.fromEntries(packages));
  disk.link("node_modules/base", "packages/base");
  const { found, loaded } = search(disk, "packages/left/src/index.ts", "unit;");
  expect(found.sort()).toEqual(["left = unit", "right = unit"]);
  expect(loaded).toEqual(["base", "left", "right"].map((name) => `packages/${name}/src/index.ts`));
});
