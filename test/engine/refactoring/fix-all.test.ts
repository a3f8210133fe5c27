import { expect, test } from "vitest";
import { fixAll, plan } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";

const classUsing = (name: string) => `import { use } from "./user.js";\n\nexport class ${name} {\n  use = use;\n}\n`;

function projectWith(user: string, verbatimModuleSyntax = true) {
  const files = {
    "src/index.ts": `export * from "./one.js";\nexport * from "./two.js";\nexport { default as three } from "./three.js";\nexport * from "./user.js";\n`,
    "src/one.ts": "export const one = 1;\nexport const first = 1;\nexport const half = (n: number) => n / 2;\n",
    "src/two.ts": "export const two = 2;\nexport class Pair {}\n",
    "src/three.ts": "export default 3;\n",
    "src/owner.ts": `${classUsing("Owner")}export const adopt = () => 1;\n`,
    "src/other.ts": classUsing("Other"),
    "src/user.ts": user,
  };
  return new TestProject(files, { lib: ["es2015"], verbatimModuleSyntax });
}

/** The text of user.ts after a save, with these of its imports in a cycle that is shown. */
function saved(user: string, shown = ["index", "owner", "other"], isVerbatim = true) {
  const project = projectWith(user, isVerbatim);
  const targets = shown.map((name) => project.path(`src/${name}.ts`));
  const outcome = fixAll(project.snapshot(), { file: project.path("src/user.ts"), targets });
  expect(outcome.status).not.toBe("refused");
  return outcome.status === "planned" ? outcome.changes[0]?.after : user;
}

const using = (code: string) => `\nexport const use = (): unknown => ${code};\n`;

test("both fixes apply, to the imports that are shown and not ignored", () => {
  const user = `import { one } from "./index.js";
import { Owner } from "./owner.js";
// seamwright-ignore
import { Other } from "./other.js";

export const use = (_owner?: Owner, _other?: Other): number => one;
`;
  const typed = user.replace("import { Owner", "import type { Owner");
  expect(saved(user)).toBe(typed.replace("./index.js", "./one.js"));
  expect(saved(user, ["owner"])).toBe(typed);
});

test.each([true, false])("a name whose use is commented out stays, in its turn (verbatim: %s)", (isVerbatim) => {
  const user = `import { one, half,first } from "./index.js";\n${using("[one, first /* half(2) */]")}`;
  expect(saved(user, ["index"], isVerbatim)).toBe(user.replace("./index.js", "./one.js"));
});

test.each([
  `import { adopt } from "./owner.js";\n${using("0")}`,
  `import { Owner, adopt } from "./owner.js";\n${using("0 as unknown as Owner")}`,
  `import * as all from "./index.js";\n${using("all.one")}`,
  `import { use as again } from "./index.js";\n${using("again")}`,
])("an import that is still being typed, or whose name would go, stays as it is: %s", (user) => {
  expect(saved(user)).toBe(user);
});

const commented = `import {
  // The start.
  one,
  Pair, // Only a type.
  three,
  half, // Soon.
  first,
} from "./index.js";
${using("[one, first, three] as unknown as Pair")}`;

const split = `import {
  // The start.
  one,
  half, // Soon.
  first,
} from "./one.js";
import type {
  Pair, // Only a type.
} from "./two.js";
import three from "./three.js";
${using("[one, first, three] as unknown as Pair")}`;

test("names that part keep their order and their comments, in the file's style", () => {
  const restyled = (text: string) => text.replaceAll("\n", "\r\n").replaceAll("  ", "\t").replaceAll('"', "'");
  expect(saved(commented)).toBe(split);
  expect(saved(restyled(commented))).toBe(restyled(split));
});

test("the quick fix keeps an unused name and the comments too", () => {
  const project = projectWith(commented);
  const request = { action: "import-directly", file: project.path("src/user.ts"), offset: 0, options: {} };
  expect(plan(project.snapshot(), request)).toMatchObject({ status: "planned", changes: [{ after: split }] });
});
