// The format is described in test/fixtures/README.md.
import fs from "node:fs";
import path from "node:path";
import { root } from "../../scripts/paths";

export const fixtureFolder = path.join(root, "test/fixtures");
export const resultMark = "======== result\n";

/** Splits at the `--- PATH` lines. */
export function sectionsOf(text: string) {
  const [head, ...rest] = text.split(/^--- (.+)\n/m);
  const files: Record<string, string> = {};
  while (rest.length > 0) files[rest.shift()] = rest.shift();
  return { head, files };
}

export function readFixture(name: string) {
  const file = path.join(fixtureFolder, `${name}.txt`);
  const [input, result = ""] = fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n").split(resultMark);
  const { head, files } = sectionsOf(input);
  const { "probe.ts": probe, ...project } = files;
  const all = (key: string) => [...head.matchAll(new RegExp(`^${key}: *(.*)$`, "gm"))].map((match) => match[1]);
  const words = (key: string) => all(key).flatMap((line) => line.split(" "));
  const steps = all("apply").map((line) => {
    const match = /^(\S+) (.+?)@"(.*)"((?: \w+=\S*)*)$/.exec(line);
    if (!match) throw new Error(`Cannot read "apply: ${line}"`);
    const [, action, path, text, settings] = match;
    return {
      line,
      action,
      path,
      text,
      options: Object.fromEntries(
        settings
          .split(" ")
          .filter(Boolean)
          .map((pair) => pair.split("=")),
      ),
    };
  });
  return {
    file,
    input,
    result,
    files: project,
    probe,
    steps,
    untangles: all("untangle").map((line) => line.split(" ").filter(Boolean)),
    options: Object.assign({}, ...all("options").map((line) => JSON.parse(line))),
    links: all("link").map((line) => line.split(" ")),
    packages: words("needs"),
    allowed: words("allow"),
    saved: words("save"),
    hidden: words("hide"),
  };
}

export function fixturesIn(folder: string) {
  const names = fs.readdirSync(path.join(fixtureFolder, folder)).filter((name) => name.endsWith(".txt"));
  return names.map((name) => `${folder}/${name.slice(0, -".txt".length)}`);
}
