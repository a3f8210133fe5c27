import fs from "node:fs";
import path from "node:path";
import { structuredPatch } from "diff";
import { expect, test } from "vitest";
import { root } from "../scripts/paths";
import { readFixture, sectionsOf } from "./support/fixture-file";

const example = /<!-- example: (\S+)(?: (\S+))? -->\n[^]*?<!-- \/example -->/g;
const pages = fs
  .readdirSync(path.join(root, "docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

/** Shows every file that the fixture's edit writes, or only the one that is named. */
function exampleOf(name: string, only?: string) {
  const { files, result } = readFixture(name);
  const written = Object.entries(sectionsOf(result).files).filter(([file]) => !only || file === only);
  const blocks = written.map(([file, after]) => {
    if (!(file in files)) return `\`\`\`ts\n// ${file}${after ? " (new)" : ""}\n${after}\`\`\``;
    const { hunks } = structuredPatch("", "", files[file], after, "", "", { context: 6 });
    const lines = hunks.map((hunk) => hunk.lines.map((line) => line.trimEnd()).join("\n"));
    return `\`\`\`diff\n // ${file}\n${lines.join("\n // …\n")}\n\`\`\``;
  });
  return `<!-- example: ${only ? `${name} ${only}` : name} -->\n${blocks.join("\n\n")}\n<!-- /example -->`;
}

test.each(["README.md", ...pages].filter((page) => fs.existsSync(path.join(root, page))))("%s", (page) => {
  const file = path.join(root, page);
  const text = fs.readFileSync(file, "utf8");
  const current = text.replace(example, (_block, name, only) => exampleOf(name, only));
  if (process.env.UPDATE) fs.writeFileSync(file, current);
  else expect(text, "its examples are those of the fixtures").toBe(current);
  const links = [...text.replace(/```[^]*?```|`.*?`/g, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
    (match) => match[1],
  );
  expect(links.filter((link) => !fs.existsSync(path.resolve(path.dirname(file), link)))).toEqual([]);
});
