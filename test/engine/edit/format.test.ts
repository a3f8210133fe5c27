import { format, resolveConfig } from "prettier";
import { describe, expect, test } from "vitest";
import { formatChanges } from "../../../src/engine/edit/format/format";
import { plan } from "../../../src/engine/refactoring";
import { TestProject } from "../../support/project";

/** What formatting makes of an edit that gives `src/a.ts` this text. */
function formatted(files: Record<string, string>, after: string, project = new TestProject(files)) {
  const change = { file: project.path("src/a.ts"), before: files["src/a.ts"], after, hasBom: false };
  const { changes, notes } = formatChanges(project.snapshot(), [change]);
  return { text: changes[0].after, notes };
}

const sample = `export function ship(parcel: Parcel, carrier: Carrier, note = "fragile") { return carrier.take({ parcel }, (fee) => fee); }\n`;
const narrow = { printWidth: 44, semi: false, singleQuote: true };
const literal = "{ printWidth: 44, semi: false, singleQuote: true }";

test("a method whose result has to be broken is laid out as Prettier leaves it", async () => {
  const fields = `id: string; status: "queued" | "running" | "completed" | "failed"; progress: number`;
  const after = `export interface Jobs {\n  find(id: string): Promise<{ ${fields} }>;\n}\n`;
  const { text } = formatted({ ".prettierrc": "{}", "src/a.ts": "" }, after);
  expect(text).toContain("find(id: string): Promise<{\n");
  expect(await format(text, { parser: "typescript" })).toBe(text);
});

describe("a config is read as Prettier reads it", () => {
  test.each<[string, Record<string, string>]>([
    ["JSON", { ".prettierrc": JSON.stringify(narrow) }],
    ["YAML, as Windows saves it", { ".prettierrc.yml": "\ufeff# ours\r\nprintWidth: 44\r\nsemi: false\r\n" }],
    ["JSON5", { ".prettierrc.json5": `// ours\n${literal}` }],
    ["TOML", { ".prettierrc.toml": "printWidth = 44\nuseTabs = true\n" }],
    ["a module", { "prettier.config.js": `const config = ${literal}\nexport default config\n` }],
    ["package.json", { "package.json": JSON.stringify({ prettier: narrow }), ".prettierrc": "printWidth: 200" }],
    [
      "a package's, by name",
      {
        ".prettierrc": '"house-style"',
        "node_modules/house-style/package.json": '{ "main": "style.js" }',
        "node_modules/house-style/style.js": `module.exports = ${literal};`,
      },
    ],
    [
      "a package's, spread",
      {
        ".prettierrc.cjs": 'module.exports = { ...require("house/.prettierrc.json"), arrowParens: "avoid" };',
        "node_modules/house/package.json": "{}",
        "node_modules/house/.prettierrc.json": JSON.stringify(narrow),
      },
    ],
    [
      "overrides",
      {
        ".prettierrc": JSON.stringify({
          overrides: [
            { files: "*.{ts,js}", options: narrow },
            { files: ["src/**"], excludeFiles: "src/a.*", options: { useTabs: true } },
          ],
        }),
      },
    ],
    [
      ".editorconfig below the nearest config",
      {
        ".prettierrc": "semi: false",
        "src/.prettierrc": "singleQuote: true",
        ".editorconfig":
          "root = true\n[*]\nindent_style = space\nindent_size = 4\n[*.ts]\nmax_line_length = 50\n[*.md]\nindent_size = 8\n",
      },
    ],
  ])("%s", async (_name, files) => {
    const project = new TestProject(files);
    const options = await resolveConfig(project.path("src/a.ts"), { editorconfig: true });
    const expected = await format(sample, { ...options, parser: "typescript" });
    expect(expected).not.toBe(await format(sample, { parser: "typescript" }));
    expect(formatted(files, sample, project)).toEqual({ text: expected, notes: [] });
  });

  test.each<[string, Record<string, string>, object]>([
    [
      "Biome's",
      {
        "base.json": '{ "formatter": { "lineWidth": 44 } }',
        "biome.jsonc": `{ // ours\n "extends": ["./base.json"], "javascript": { "formatter": { "semicolons": "asNeeded" } },
          "overrides": [{ "includes": ["src/**"], "javascript": { "formatter": { "quoteStyle": "single" } } }] }`,
      },
      { ...narrow, useTabs: true },
    ],
    ["Oxfmt's", { ".oxfmtrc.json": JSON.stringify(narrow) }, narrow],
    [
      "Oxfmt's in a Vite config",
      { "vite.config.mts": `export default defineConfig({ plugins: [react()], fmt: ${JSON.stringify(narrow)} });` },
      narrow,
    ],
    [
      "the defaults of Prettier 2",
      { "package.json": '{ "devDependencies": { "prettier": "^2.8.0" } }', ".prettierrc": "printWidth: 44" },
      { printWidth: 44, trailingComma: "es5" },
    ],
    ["an ignored file", { ".prettierrc": JSON.stringify(narrow), ".prettierignore": "src\n" }, { printWidth: 120 }],
    [
      "a script is not run",
      { ".prettierrc.cjs": "throw new Error();\nmodule.exports = { printWidth: 44, useTabs: Boolean(1) };" },
      { printWidth: 44 },
    ],
  ])("%s", async (_name, files, options) => {
    expect(formatted(files, sample).text).toBe(await format(sample, { ...options, parser: "typescript" }));
  });

  test("one that is broken is named, and the edit goes on", () => {
    const { text, notes } = formatted({ ".prettierrc.json": '{ "semi": ' }, "export const a  = 1;\n");
    expect(text).toBe("export const a = 1;\n");
    expect(notes).toEqual([expect.stringMatching(/^\.prettierrc\.json cannot be read \(This is not valid JSON/)]);
  });
});

describe("old text", () => {
  const config = { ".prettierrc": "printWidth: 50" };
  const member = "  send(parcel: Parcel, carrier: Carrier, note: string): void {}\n";
  const laidOut = "  send(\n    parcel: Parcel,\n    carrier: Carrier,\n    note: string,\n  ): void {}\n";

  test.each([
    ["LF", (text: string) => text],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ])("that is laid out by hand stays, beside and within what is edited: %s", (_name, saved) => {
    const grid = "export const grid = [ 1, 0,\n                      0, 1 ];\n\n";
    const code = (parameters: string, call: string, more: string) =>
      saved(`${grid}export class Post {\n  constructor(${parameters}) {\n    ${call}( 1,2 );\n  }\n${more}}\n`);
    const before = code("depot: Depot", "open", "");
    const after = code("depot: Depot, clock: Clock, tariff: Tariff", "clock.open", member);
    expect(formatted({ ...config, "src/a.ts": before }, after).text).toBe(
      code("\n    depot: Depot,\n    clock: Clock,\n    tariff: Tariff,\n  ", "clock.open", laidOut),
    );
  });

  test("that Prettier left as it was is joined and broken as Prettier would", () => {
    const before = 'import {\n  Carrier,\n  Depot,\n  Parcel,\n  Tariff,\n} from "./post-office";\n';
    const after = before.replace("  Depot,\n  Parcel,\n", "");
    expect(formatted({ ...config, "src/a.ts": before }, after).text).toBe(
      'import { Carrier, Tariff } from "./post-office";\n',
    );
  });

  test("that goes against the config sets the style of what is added to it", () => {
    const before = "export const a = {\n\tb: 'c'\n}\n";
    expect(formatted({ ...config, "src/a.ts": before }, `${before}\nif (a) { say('d') }\n`).text).toBe(
      `${before}\nif (a) {\n\tsay('d')\n}\n`,
    );
  });

  test("that would continue a new statement stays apart from it", () => {
    const [head, tail] = ["let a = 1\n", "[a] = [3]\n"];
    const files = { ".prettierrc": "semi: false", "src/a.ts": `${head};${tail}` };
    expect(formatted(files, `${head}a = 2;\n${tail}`).text).toBe(`${head}a = 2\n;${tail}`);
  });

  test("that does not parse stays as it is", () => {
    const after = "export const a  = (;\n";
    expect(formatted({ ...config, "src/a.ts": "export const b = (;\n" }, after).text).toBe(after);
  });
});

test("a component's script is laid out at its own indentation, and its markup stays", () => {
  const component = (code: string) =>
    `<script lang="ts">\n\tlet text = \`a\n b\`;\n${code}</script>\n\n<p  >{ text }</p>\n`;
  const project = new TestProject({ ".prettierrc": "useTabs: true\nprintWidth: 30", "src/A.svelte": component("") });
  const after = component("\tsend(parcel, carrier, `c\n d`);\n\tsend(parcel, carrier, tariff);\n");
  const change = { file: project.path("src/A.svelte"), before: component(""), after, hasBom: false };
  expect(formatChanges(project.snapshot(), [change]).changes[0].after).toBe(
    component(
      "\tsend(\n\t\tparcel,\n\t\tcarrier,\n\t\t`c\n d`,\n\t);\n\tsend(\n\t\tparcel,\n\t\tcarrier,\n\t\ttariff,\n\t);\n",
    ),
  );
});

test("the new name is found in the formatted text", () => {
  const project = new TestProject(
    {
      ".prettierrc": "printWidth: 30",
      "src/a.ts": "export function roll(sides) {\n  return Math.random();\n}\n",
    },
    { strict: false, lib: ["es5"] },
  );
  const [file, offset] = [project.path("src/a.ts"), project.offsetOf("src/a.ts", "random")];
  const { changes, newName } = plan(project.snapshot(), {
    action: "inject-dependency",
    file,
    offset,
    options: { name: "dom" },
  });
  expect(changes[0].after.slice(0, newName.end)).toBe("export function roll(\n  sides,\n  dom");
  expect(newName.end - newName.start).toBe(3);
});

test("where a shared config is not installed, the code outweighs an older Prettier's defaults", () => {
  const call = (name) => `${name}(\n  "${"long ".repeat(9)}",\n  "${"text ".repeat(9)}",\n);\n`;
  const manifest = JSON.stringify({ prettier: "house-style", devDependencies: { prettier: "2.6.2" } });
  const after = call("first") + call("second");
  expect(formatted({ "package.json": manifest, "src/a.ts": call("first") }, after).text).toBe(after);
});

test("a Prettier that has no config, and that the file does not follow, sets no width", () => {
  const line = (name) => `export const ${name} = carrier.take(parcel, "fragile", "this side up", "keep it dry", 12);\n`;
  const files = { "node_modules/prettier/package.json": '{ "version": "3.0.0" }', "src/a.ts": line("first") };
  expect(formatted(files, line("first") + line("second")).text).toBe(line("first") + line("second"));
});
