import { execFileSync } from "node:child_process";
import { findCrashes } from "../../../../src/engine/graph/load/crashes";
import { cycleGroups } from "../../../../src/engine/graph/exact-cycles";
import { onDisk, writeFiles } from "../../workspace/on-disk";
import { emitted } from "../compiler-truth";

export type Sources = Record<string, string>;

export interface Verdicts {
  /** The members of cycles that the model says throw when loaded first, and those that do in Node. */
  claimed: string[];
  thrown: string[];
}

const runner = `
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
const entries = JSON.parse(process.argv[1]);
const thrown = [];
for (const entry of entries) {
  const load = async () => (process.argv[2] === "commonjs" ? createRequire(entry)(entry) : import(pathToFileURL(entry)));
  await load().catch(() => thrown.push(entry));
}
process.stdout.write(JSON.stringify(thrown));
process.exit(0);
`;

/** Judges many small projects at once: one compilation and one Node process, with a copy of a project for each entry. */
export function judge(projects: Sources[], options: Record<string, unknown>): Verdicts[] {
  const compilerOptions = { target: "es2022", moduleResolution: "bundler", allowJs: true, ...options };
  const files: Sources = { "tsconfig.json": JSON.stringify({ compilerOptions }) };
  projects.forEach((sources, index) => {
    for (const [name, text] of Object.entries(sources)) files[`p${index}/${name}`] = text;
  });
  const { root, snapshot, short } = onDisk(files);
  const groups = cycleGroups(snapshot);
  const claimed = groups.flatMap((group) => findCrashes(snapshot, group)).map(({ entry }) => short(entry));
  const outputs = emitted(root, files);
  const type = options.module === "commonjs" ? "commonjs" : "module";
  const built = onDisk({ "package.json": { type } }).root;
  const members = groups.flat().map((file) => file.slice(root.length + 1));
  const entries = members.map((member, copy) => {
    const [folder, name] = member.split("/");
    const toJs = (file: string) => file.replace(/\.ts$/, ".js");
    const names = Object.keys(projects[Number(folder.slice(1))]);
    const texts = names.map((file) => [`${copy}/${toJs(file)}`, outputs.get(`${root}/${folder}/${file}`)]);
    writeFiles(built, Object.fromEntries(texts));
    return `${built}/${copy}/${toJs(name)}`;
  });
  const args = ["--input-type=module", "-e", runner, JSON.stringify(entries), type];
  const failed: string[] = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  const thrown = failed.map((entry) => members[entries.indexOf(entry)]);
  const within = (list: (string | undefined)[], index: number) =>
    list.flatMap((file) => (file?.startsWith(`p${index}/`) ? [file.split("/")[1]] : [])).sort();
  return projects.map((_, index) => ({ claimed: within(claimed, index), thrown: within(thrown, index) }));
}
