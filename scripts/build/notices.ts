import fs from "node:fs";
import path from "node:path";
import { dist, root } from "../paths";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

/** ts-morph ships a copy of TypeScript inside its own code, which no bundler can see. */
const compilerPackages = ["ts-morph", "typescript"];

const manifestIn = (folder: string): Manifest => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

function installed(name: string, from: string): string {
  const folder = path.join(from, "node_modules", name);
  return fs.existsSync(folder) || from === path.dirname(from) ? folder : installed(name, path.dirname(from));
}

function noticeOf(folder: string): string {
  const { name, version, license } = manifestIn(folder);
  const files = fs.readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|third-?party)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Writes the licences of the packages that the bundles hold, given the files that went into them. */
export function writeNotices(inputs: readonly string[]): void {
  const named = [...compilerPackages, ...Object.keys(manifestIn(root).dependencies ?? {})];
  const folders = new Set([
    ...inputs
      .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [])
      .map((folder) => path.resolve(root, folder)),
    ...named.map((name) => installed(name, root)),
  ]);
  // Some packages are published with their dependencies bundled in.
  for (const folder of folders) {
    for (const name of Object.keys(manifestIn(folder).dependencies ?? {})) folders.add(installed(name, folder));
  }
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  const text = ["Seamwright includes code from these packages.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`);
  fs.writeFileSync(path.join(dist, "THIRD-PARTY-NOTICES.txt"), `${text}\n`);
}
