import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { descendants } from "../../../src/engine/analysis/syntax";
import { Draft } from "../../../src/engine/edit/draft";
import { relocate } from "../../../src/engine/edit/relocate";
import { withProject } from "../../../src/engine/refactoring/projects";
import { settle } from "../../../src/engine/verify/settle";
import { TestProject } from "../../support/project";

const shapes =
  "export class Circle {}\nexport class Square {}\nexport interface Shape {}\nexport default class Line {}\n";

/** The text of `src/a.ts` after `edit`, which gets its draft and ways to find nodes and paths. */
function edited(text: string, edit, files = {}, options = {}) {
  const disk = new TestProject({ "src/a.ts": text, "src/shapes.ts": shapes, ...files }, { lib: ["es5"], ...options });
  return withProject(disk.snapshot(), disk.path("src/a.ts"), (project) => {
    const draft = new Draft(project);
    const find = (code: string, file = "src/a.ts") =>
      descendants(project.sourceOf(disk.path(file)), (node) => !ts.isSourceFile(node) && node.getText() === code)[0];
    edit(draft.file(project.sourceOf(disk.path("src/a.ts"))), find, (file: string) => disk.path(file));
    return settle(draft).changes[0].after;
  });
}

describe("imports follow the final text", () => {
  test("one that the edit left unused goes, with its comments kept", () => {
    const before =
      '// Copyright us\nimport { Circle /* round */ } from "./shapes.js"; // why\n\nexport let a: Circle;\n';
    const after = edited(before, (file, find) => file.replace(find("a: Circle"), "a: 1"));
    expect(after).toBe("// Copyright us\n/* round */ // why\n\nexport let a: 1;\n");
  });

  test("one that loaded a module with effects goes on loading it", () => {
    const files = { "src/shapes.ts": `${shapes}console.log("loaded");\n` };
    const before = 'import { Circle } from "./shapes.js";\n\nexport const a = new Circle();\n';
    expect(edited(before, (file, find) => file.replace(find("new Circle()"), "1"), files)).toBe(
      'import "./shapes.js";\n\nexport const a = 1;\n',
    );
  });

  test("a name that became a type is marked, and one that became a value is unmarked", () => {
    const before = 'import { Circle, type Square } from "./shapes.js";\n\nexport let a: Square = new Circle();\n';
    const after = edited(before, (file, find) =>
      file.replace(find("a: Square = new Circle()"), "a: Circle = new Square()"),
    );
    expect(after).toContain('import { type Circle, Square } from "./shapes.js";');
  });

  test("a list on several lines keeps its layout", () => {
    const before =
      'import {\n  Circle,\n  Square, // last\n} from "./shapes.js";\n\nexport const a = [Circle, Square];\n';
    const after = edited(before, (file, find, path) => {
      file.removeListItem(find("[Circle, Square]").elements[0]);
      file.append(`export let b: ${file.imports.named(path("src/shapes.ts"), "Shape")};`);
    });
    expect(after).toBe(
      'import {\n  type Shape,\n  Square, // last\n} from "./shapes.js";\n\nexport const a = [Square];\n\nexport let b: Shape;\n',
    );
  });

  test("only what is mentioned is imported, under a name that no local hides", () => {
    const after = edited("export function f(Circle: number) {\n  return Circle + 0;\n}\n", (file, find, path) => {
      file.imports.named(path("src/shapes.ts"), "Square");
      file.replace(find("0"), `${file.imports.named(path("src/shapes.ts"), "Circle")}.length`);
    });
    expect(after).toMatch(/^import \{ Circle as Circle2 \} from "\.\/shapes\.js";\n\nexport function/);
  });

  test.each([
    ["@/other", "@/shapes", { module: "preserve", paths: { "@/*": ["./src/*"] } }],
    ["./other", "./shapes", { module: "preserve", paths: { "@/*": ["./src/*"] } }],
    ["./other.js", "./shapes.js", { module: "preserve" }],
    ["./other.ts", "./shapes.ts", { allowImportingTsExtensions: true }],
  ])("a file that writes %s gets %s", (habit, expected, options) => {
    const before = `import { one } from "${habit}";\n\nexport const a = one;\n`;
    const use = (file, _find, path) => file.append(`new ${file.imports.named(path("src/shapes.ts"), "Circle")}();`);
    expect(edited(before, use, { "src/other.ts": "export const one = 1;\n" }, options)).toContain(
      `import { Circle } from "${expected}";`,
    );
  });
});

describe("a new import follows the file's own", () => {
  const lines = (...all: string[]) => `${all.map((line) => line && `import ${line};`).join("\n")}\n`;
  const [fs, zod, aliased] = ['{ open } from "node:fs"', '{ z } from "zod"', '{ one } from "@/other"'];
  const [near, far] = ['{ a } from "./about.js"', '{ t } from "./tools.js"'];
  const [circle, shape] = ['{ Circle } from "./shapes.js"', 'type { Shape } from "./shapes.js"'];
  const [typed, inline] = ['type { B } from "./b.js"', '{ type B } from "./b.js"'];
  const uses = "\nexport const all = [open, z, one, a, t, Circle, Square];\n";

  test.each([
    ["in alphabetical order", [zod, near, far], "Circle", [zod, near, circle, far]],
    ["in a group of its own", [zod, "", near], "open", [fs, "", zod, "", near]],
    ["between groups", [fs, "", near], "z", [fs, "", zod, "", near]],
    ["with no gap where there is none", [fs, near], "z", [fs, zod, near]],
    ["among the types, where they come last", [far, typed], "Shape", [far, typed, shape]],
    ["above the types, where they come last", [far, typed], "Circle", [circle, far, typed]],
    [
      "above the types that a gap sets apart, though packages have theirs too",
      [zod, "", 'type { Z } from "zod"', "", far, "", typed],
      "Circle",
      [zod, "", 'type { Z } from "zod"', "", circle, far, "", typed],
    ],
    ["as a statement, where no type is inline", [typed, circle], "Shape", [typed, circle, shape]],
    ["inline, where all are", [inline], "Shape", [inline, '{ type Shape } from "./shapes.js"']],
    [
      "by the alias in use, and not from `baseUrl`",
      [zod, "", aliased],
      "Circle",
      [zod, "", aliased, '{ Circle } from "@/shapes"'],
    ],
    [
      "with capitals first",
      ['{ B, C, a } from "./b.js"', '{ default as Line } from "./shapes.js"'],
      "Square",
      ['{ B, C, a } from "./b.js"', '{ Square, default as Line } from "./shapes.js"'],
    ],
  ])("%s", (_name, before, name, expected) => {
    const use = (file, _find, path) => {
      file.imports.bind(name, { z: "zod", open: "node:fs" }[name] ?? path("src/shapes.ts"), name);
      file.append(name === "Shape" ? "export let b: Shape;" : `void ${name};`);
    };
    const options = { module: "preserve", baseUrl: "src", paths: { "@/*": ["./*"] } };
    const files = Object.fromEntries(
      ["about", "b", "other", "tools"].map((each) => [`src/${each}.ts`, "export {};\n"]),
    );
    const rest = uses.replace(name, "0");
    const after = edited(lines(...before) + rest, use, files, options);
    expect(after.split(rest)[0]).toBe(lines(...expected));
  });

  test("an import that stands in for a package's goes among the project's", () => {
    const before = `// Copyright us\n\n${lines('{ Circle } from "art"', zod, "", near)}${uses}`;
    const after = edited(before, (file, _find, path) => {
      file.imports.drop("Circle");
      file.imports.bind("Circle", path("src/shapes.ts"), "Circle", { after: file.source.statements[0] });
    });
    expect(after).toBe(`// Copyright us\n\n${lines(zod, "", near, circle)}${uses}`);
  });

  test("a name that became a type leaves its statement, where no type is inline", () => {
    const before = `${lines(typed, '{ Circle, Square } from "./shapes.js"')}\nexport let a: B = [Circle], b = Square;\n`;
    expect(edited(before, (file, find) => file.replace(find("b = Square"), "b: Square"))).toContain(
      lines(typed, circle, 'type { Square } from "./shapes.js"'),
    );
  });
});

describe("new text takes the file's style", () => {
  test("line ends, tabs, quotes and semicolons, but never inside a template", () => {
    const before = "export class A {\r\n\tname = 'a'\r\n}\r\n";
    const after = edited(before, (file) =>
      file.addMember(file.source.statements[0], 'tell() {\n  say("b");\n  return `c\n  d`;\n}'),
    );
    expect(after).toBe(
      "export class A {\r\n\tname = 'a'\r\n\r\n\ttell() {\r\n\t\tsay('b')\r\n\t\treturn `c\r\n  d`\r\n\t}\r\n}\r\n",
    );
  });

  test("a semicolon stays where the next line would continue the statement", () => {
    expect(edited("export let a = 1\n", (file) => file.append("a = 2;\n[a] = [3];"))).toBe(
      "export let a = 1\n\na = 2;\n[a] = [3]\n",
    );
  });

  test("code that moves takes its imports along, and its templates keep their value", () => {
    const code = "[new Round(), `a\n    b`]";
    const files = {
      "src/deep/b.ts": `import { Circle as Round } from "../shapes.js";\nexport function f() {\n    return ${code};\n}\n`,
    };
    const move = (file, find) => file.append(`export const a = ${relocate(file, find(code, "src/deep/b.ts"))};`);
    expect(edited("export {};\n", move, files)).toBe(
      `import { Circle as Round } from "./shapes.js";\n\nexport {};\n\nexport const a = ${code};\n`,
    );
  });
});

test("a default import that is a namespace names the types inside it", () => {
  const files = { "src/kit.ts": "namespace kit {\n  export class Tool {}\n}\nexport default kit;\n" };
  const after = edited(
    'import kit from "./kit.js";\n\nexport const a = new kit.Tool();\n',
    (file, find) => {
      const tool = file.project.checker.getSymbolAtLocation(find("Tool"));
      file.append(`export let b: ${file.imports.symbol(tool)};`);
    },
    files,
  );
  expect(after).toContain("export let b: kit.Tool;");
});

test("code is not copied to a file from which one of its names is out of reach", () => {
  const files = { "src/b.ts": "const rate = 2;\nexport const price = rate * 3;\n" };
  const copy = (file, find) => file.append(relocate(file, find("rate * 3", "src/b.ts")));
  expect(() => edited("export {};\n", copy, files)).toThrow(expect.objectContaining({ code: "not-exported" }));
});
