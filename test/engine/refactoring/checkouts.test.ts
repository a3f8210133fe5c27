import { expect, test } from "vitest";
import { Snapshot } from "../../../src/engine";
import { plan, untangle } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";

function outcomeOf(files: Record<string, string>, action: string, file: string, text: string, options = {}) {
  const project = new TestProject(files, { lib: ["es2015"], ...options });
  const request = { action, file: project.path(file), offset: project.offsetOf(file, text), options: {} };
  return plan(Snapshot.open(project.folder, project.folder, { absentBases: true }), request);
}

const cart = "export class Cart {\n  constructor(readonly id: number) {}\n}\n";
const notInstalled = {
  "package.json": JSON.stringify({ type: "module", dependencies: { orm: "1" } }),
  "src/orm.ts": 'export { Model, register } from "orm";\n',
  "src/a.ts": `import { Model, register } from "./orm.js";
class Base extends Model {}
export class User extends Base {}
export const ann = () => new User("ann");
class Store {
  size() { return 1; }
  clear() {}
}
export function count(counted: Store) { return handOver(counted); }
function handOver(store: Store) { register(store); return store.size(); }
`,
  "src/cart.ts": `import { register } from "orm";\n${cart}export const open = () => register(String(new Cart(1).id));\n`,
};

test.each([
  ["convert-to-factory", "User", "Model"],
  ["extract-interface", "store: Store", "register"],
])("%s at %s is refused where it rests on a package that is not installed", (action, text, name) => {
  expect(outcomeOf(notInstalled, action, "src/a.ts", text)).toMatchObject({
    code: "not-installed",
    reason: expect.stringMatching(new RegExp(`${name}.*package orm\\. Install`)),
  });
});

test("an edit that does not rest on it is made, with a note", () => {
  expect(outcomeOf(notInstalled, "convert-to-factory", "src/cart.ts", "Cart")).toMatchObject({
    status: "planned",
    notes: expect.arrayContaining([expect.stringContaining("without the types of orm")]),
  });
});

test("an edit reaches an importer through a bundler's alias", () => {
  const files = {
    "vite.config.js": 'export default { resolve: { alias: { "@": "/src" } } };\n',
    "src/cart.ts": cart,
    "src/pages/till.ts": 'import { Cart } from "@/cart";\nexport const open = () => new Cart(1);\n',
  };
  const { changes } = outcomeOf(files, "convert-to-factory", "src/cart.ts", "Cart", { module: "preserve" });
  expect(changes.map(({ after }) => after)).toContain(
    'import { createCart } from "@/cart";\nexport const open = () => createCart(1);\n',
  );
});

test.each([
  ["is edited", { "src/cart.ts": cart + "//\n".repeat(1_500_000) }, "src/cart.ts is larger"],
  ["imports it", { "src/big.ts": `import "./cart.js";\n${"//\n".repeat(1_500_000)}` }, "src/big.ts, which depends"],
])("a file over 4 MB that %s is named in the refusal", (_, files, words) => {
  expect(outcomeOf({ "src/cart.ts": cart, ...files }, "convert-to-factory", "src/cart.ts", "Cart")).toMatchObject({
    code: "too-large",
    reason: expect.stringContaining(words),
  });
});

test("a config that lacks its base stops only an edit that reaches its files", () => {
  const files = { "src/cart.ts": cart, "site/tsconfig.json": '{ "extends": "preset/base" }', "site/page.ts": "" };
  expect(outcomeOf(files, "convert-to-factory", "src/cart.ts", "Cart").status).toBe("planned");
  const importing = { ...files, "site/page.ts": 'import "../src/cart.js";\n' };
  expect(() => outcomeOf(importing, "convert-to-factory", "src/cart.ts", "Cart")).toThrow(/preset.*Install/);
});

test("untangle keeps every export, so it needs no config of the files that only import what it edits", () => {
  const project = new TestProject({
    "src/a.ts":
      'import { b } from "./b.js";\nimport { c } from "./c.js";\n\nexport const N = 1;\nexport const a = (): unknown => [b, c];\n',
    "src/b.ts": 'import { N } from "./a.js";\n\nexport const b = (): unknown => [N, N, N, N, N, N];\n',
    "src/c.ts": 'import { a } from "./a.js";\n\nexport const c = (): unknown => a;\n',
    "site/tsconfig.json": '{ "extends": "preset/base" }',
    "site/page.ts": 'import "../src/a.js";\n',
  });
  const snapshot = Snapshot.open(project.folder, project.folder, { absentBases: true });
  expect(untangle(snapshot, { with: [] })).toMatchObject({ steps: { length: 1 }, remaining: [{ fixes: [] }] });
});

test("code that moves may take along an import of a package that is not installed", () => {
  const project = new TestProject({
    "src/a.ts":
      'import { x } from "absent";\nimport * as b from "./b.js";\n\nexport const N = x;\nexport const a = (): unknown => [b, x];\n',
    "src/b.ts": 'import { N } from "./a.js";\n\nexport const b = (): unknown => N;\n',
  });
  expect(untangle(project.snapshot(), { with: [] })).toMatchObject({ steps: { length: 1 }, remaining: [] });
});

test("untangle stops at a cycle through a file over 4 MB", () => {
  const big = `import "./a.js";\n${"//\n".repeat(1_500_000)}`;
  const project = new TestProject({ "src/a.ts": 'import "./big.js";\n', "src/big.ts": big });
  expect(() => untangle(project.snapshot(), { with: [] })).toThrow("src/big.ts, which is in a cycle, is larger");
});
