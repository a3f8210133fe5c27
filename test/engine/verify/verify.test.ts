import { expect, test } from "vitest";
import { Cancelled } from "../../../src/engine";
import { verify } from "../../../src/engine/verify/verify";
import { withChanges } from "../../../src/engine/verify/settle";
import { TestProject } from "../../support/project";

function verified(files, after: string, monitor = {}) {
  const project = new TestProject(files, { lib: ["es5"] });
  const snapshot = project.snapshot();
  const file = project.path("src/a.ts");
  const changes = [{ file, before: files["src/a.ts"], after, hasBom: false }];
  return verify(snapshot, { changes, after: withChanges(snapshot, changes) }, { file, line: 1, column: 1 }, monitor);
}

const counted = "export interface A { count: number }\n";
const renamed = "export interface A { total: number }\n";

test("an error two type imports away stops the edit", () => {
  const outcome = verified(
    {
      "src/a.ts": counted,
      "src/b.ts": 'import type { A } from "./a.js";\nexport declare const b: A;\n',
      "src/c.ts": 'import { b } from "./b.js";\nb.count;\n',
    },
    renamed,
  );
  expect(outcome).toMatchObject({ code: "unverified", reason: expect.stringContaining("src/c.ts:2") });
});

test("so does one under another config, or in a file that only shares a global", () => {
  const spec = { "tsconfig.spec.json": '{ "extends": "./tsconfig.json", "include": ["test"] }' };
  const user = 'import type { A } from "../src/a.js";\nexport type N = A["count"];\n';
  expect(verified({ ...spec, "src/a.ts": counted, "test/t.ts": user }, renamed).reason).toContain("test/t.ts:2");
  const global = (name: string) => `export {};\ndeclare global { interface G { ${name}: 1 } }\n`;
  expect(verified({ "src/a.ts": global("a"), "src/b.ts": 'export type N = G["a"];\n' }, global("b")).reason).toContain(
    "src/b.ts:1",
  );
});

test("an old error is tolerated, and a second one like it is not", () => {
  const files = { "src/a.ts": 'export const a: number = "";\n' };
  expect(verified(files, `\n${files["src/a.ts"]}`).status).toBe("planned");
  expect(verified(files, `${files["src/a.ts"]}export const b: number = "";\n`).status).toBe("refused");
});

test("notes tell of a package's exports and of components", () => {
  const { notes } = verified(
    {
      "package.json": '{ "name": "kit", "type": "module", "exports": "./src/index.ts" }',
      "src/index.ts": 'export * from "./a.js";\n',
      "src/a.ts": `${counted}export const gone = 1;\n`,
      "src/Card.vue": '<script setup lang="ts">\nimport { gone } from "./a";\n</script>\n',
    },
    `${renamed}export const fresh = 1;\n`,
  );
  expect(notes).toEqual([
    "This changes what kit exports to the outside from src/index.ts: it adds fresh; changes A; removes gone.",
    "An edited module is imported by src/Card.vue, which Seamwright neither edits nor checks.",
  ]);
});

test("checking can be cancelled", () => {
  expect(() => verified({ "src/a.ts": counted }, renamed, { isCancelled: () => true })).toThrow(Cancelled);
});
