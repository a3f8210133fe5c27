// The part of TypeScript that `cycles` uses. It starts in a fifth of the time that the whole compiler takes.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { dist } from "../paths";
import { dropCache } from "./code-cache";
import { typescript } from "./compiler";
import { nodeBundle } from "./options";

export const parser: string = path.join(dist, "parser.cjs");

/** TypeScript's bundle names the source of each section. The services give nodes their methods, such as `getStart`. */
const wantedSection = /^\/\/ src\/(?:compiler\/|services\/(?:services|types|utilities)\.ts)/;

/** Bundles those of TypeScript's exports that the text of the bundle `user` names as a property. */
export async function buildParser(user: string): Promise<void> {
  const [helpers = "", list = "", ...sections] = fs.readFileSync(typescript, "utf8").split(/^(?=\/\/ src\/)/m);
  const code = sections.filter((section) => wantedSection.test(section)).join("");
  const declared = new Set(code.match(/(?<=^(?:var|function\*?) )\w+/gm));
  const named = new Set(fs.readFileSync(user, "utf8").match(/(?<=\.)\w+|\b\w+(?=:)/g));
  const members = [...list.matchAll(/^ {2}(\w+): \(\) => (\w+)/gm)]
    .filter(([, name = "", local = ""]) => named.has(name) && declared.has(local))
    .map(([, name, local]) => `${name}: ${local}`);
  const contents = `${helpers.slice(helpers.indexOf('"use strict"'))}${code}export const ts = { ${members.join()} };`;
  dropCache(parser);
  // As in a browser, it then sets up no `ts.sys`, for which it would load several of Node's modules.
  const define = { "process.browser": "true" };
  await build({ ...nodeBundle, stdin: { contents }, define, external: ["source-map-support"], outfile: parser });
}
