import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cycleGroups } from "../../../src/engine/graph/exact-cycles";
import { loadedImports } from "../../../src/engine/graph/loaded-imports";
import { Snapshot } from "../../../src/engine/workspace/snapshot";
import { onDisk, writeFiles } from "../workspace/on-disk";
import { emitted, groupsOf, specifiersLoadedBy } from "./compiler-truth";
import { everyWay, filesOf, projects, type GeneratedProject } from "./generated-project";

const seed = Number(process.env.SEED ?? 7);
const numRuns = Number(process.env.RUNS ?? 60);

function laidOver(snapshot: Snapshot, files: Record<string, string>) {
  return snapshot.with(new Map(Object.entries(files).map(([name, text]) => [`${snapshot.root}/${name}`, text])));
}

function holdAgainstCompiler(base: Snapshot, project: GeneratedProject) {
  const files = filesOf(project);
  const snapshot = laidOver(base, files);
  const graph = new Map<string, string[]>();
  for (const [file, javaScript] of emitted(base.root, files)) {
    const expected = specifiersLoadedBy(javaScript);
    const found = new Set(loadedImports(snapshot, file).map(({ specifier }) => specifier));
    expect([...found].sort(), `${JSON.stringify(project.options)}\n${snapshot.read(file)}`).toEqual(expected);
    graph.set(
      file,
      expected.map((specifier) => `${base.root}/${specifier.slice(2, -3)}.tsx`),
    );
  }
  expect(graph.size).toBe(project.files.length + 1);
  expect(cycleGroups(snapshot), JSON.stringify(project.options)).toEqual(groupsOf(graph));
}

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ["with the native binary", ""],
  ["without the native binary", "1"],
])("%s", (_, isOff) => {
  test("generated projects have the edges and groups of the compiler's output", () => {
    vi.stubEnv("SEAMWRIGHT_NO_NATIVE", isOff);
    // One lineage for all, so that a stale cache would show.
    const { snapshot } = onDisk({});
    fc.assert(
      fc.property(projects(false), (project) => holdAgainstCompiler(snapshot, project)),
      { seed, numRuns },
    );
  });
});

test.each([
  { module: "esnext" },
  { module: "commonjs", emitDecoratorMetadata: true, strict: false },
  { module: "esnext", emitDecoratorMetadata: true, isolatedModules: true },
  { module: "esnext", preserveConstEnums: true },
  { module: "esnext", verbatimModuleSyntax: true },
])("each way to import, alone in a loop of two, is judged as the compiler does under %j", (options) => {
  const files = everyWay.flatMap((way, index): GeneratedProject["files"] => [
    [[way, 2 * index + 1]],
    [["import FROM;", 2 * index]],
  ]);
  holdAgainstCompiler(onDisk({}).snapshot, { options, files });
});

test("Node runs the modules of generated projects in the order that their loaded imports give", () => {
  const { root, at } = onDisk({});
  const samples = fc.sample(projects(true), { seed, numRuns: 30 });
  const expected = samples.flatMap((project, index) => {
    const files = filesOf(project);
    const folder = at(`p${index}`);
    writeFiles(folder, {
      ...files,
      "package.json": { type: project.options.module === "esnext" ? "module" : "commonjs" },
    });
    for (const [file, text] of emitted(folder, files)) writeFiles("/", { [file.replace(/\.tsx?$/, ".js")]: text });
    const snapshot = Snapshot.open(folder);
    const started = new Set<string>();
    const order = (file: string): string[] => {
      if (started.has(file)) return [];
      started.add(file);
      return [...loadedImports(snapshot, file).flatMap(({ target }) => order(target ?? "")), file.slice(-6, -4)];
    };
    return order(`${folder}/f0.tsx`);
  });
  const script = samples.map((_, index) => `await import("./p${index}/f0.js");`).join("\n");
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
  expect(printed.trim().split("\n")).toEqual(expected);
  expect(expected.length).toBeGreaterThan(samples.length * 1.5);
});
