import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Client, projectWith } from "./client";
import { crashing, pair } from "./samples";

test("publishes a cycle in closed files unasked, and follows typing and closing", async () => {
  const client = await Client.start(projectWith(pair));
  await expect.poll(() => client.status?.cycles, { timeout: 120_000 }).toBe(1);
  const [problem, ...others] = await client.problems();
  const other = problem.file === "a.ts" ? "b.ts" : "a.ts";
  expect(others).toEqual([]);
  expect(problem).toMatchObject({
    source: "seamwright",
    code: "cycle",
    severity: 2,
    message: `Import cycle: ${problem.file} → ${other} → ${problem.file}.`,
    range: { start: { line: 0, character: 0 }, end: { line: 0, character: 24 } },
    relatedInformation: [{ location: { uri: client.uri(other) }, message: `${other} imports ${problem.file}` }],
  });

  await client.open("a.ts");
  await client.replace("a.ts", "return b;", "return undefined as typeof b | undefined;");
  expect(await client.problems()).toEqual([]);
  await client.close("a.ts");
  expect(await client.problems()).toEqual([problem]);
  expect(await client.stop()).toBe(0);
});

test("marks crashes and breaches, with the severities of the settings", async () => {
  const layers = [
    { name: "high", files: ["base.ts"] },
    { name: "low", files: ["low.ts"] },
  ];
  const root = projectWith({
    ...crashing,
    "low.ts": `import type { Base } from "./base";\nexport type Low = Base;\n`,
    "seamwright.config.json": JSON.stringify({ layers }),
  });
  const client = await Client.start(root);
  const severities = async () =>
    Object.fromEntries((await client.problems()).map(({ code, severity }) => [code, severity]));
  expect(await severities()).toEqual({ cycle: 2, "load-crash": 2, layer: 2 });
  await client.changeOnDisk({ "base.test.ts": `import "./base";` });
  expect(await severities()).toEqual({ cycle: 2, "load-crash": 1, layer: 2 });
  expect(client.status).toEqual({
    cycles: 1,
    crashing: 1,
    breaches: 1,
    accepted: 0,
    skipped: 0,
    unresolved: 0,
    failures: [],
  });
  expect((await client.problems()).find(({ code }) => code === "load-crash")).toMatchObject({
    file: "sub.ts",
    range: { start: client.positionOf("sub.ts", "Base {}") },
    message: expect.stringContaining("base.ts"),
  });

  const severity = { cycle: "off", loadCrash: "information", layer: "loud" };
  await client.notify("workspace/didChangeConfiguration", { settings: { seamwright: { severity } } });
  expect(await severities()).toEqual({ "load-crash": 3, layer: 2 });
});

test("a comment, which a quick fix writes, accepts an import; so does the baseline", async () => {
  const client = await Client.start(projectWith(pair));
  const [problem] = await client.problems();
  const { edit } = await client.codeAction(problem.file, "import", "Accept this import", { diagnostics: [problem] });
  await client.changeOnDisk(client.textsAfter(edit));
  expect(await client.problems()).toEqual([]);

  await client.changeOnDisk(pair);
  expect(await client.problems()).toHaveLength(1);
  const baseline = { format: "seamwright-baseline", version: 1, by: "file", cycles: [["a.ts", "b.ts"]] };
  await client.changeOnDisk({ "seamwright.baseline.json": JSON.stringify(baseline) });
  expect(await client.problems()).toEqual([]);
});

test("follows a changed tsconfig, and says once that it is broken", async () => {
  const root = projectWith({
    ...pair,
    "a.ts": `import { b } from "./b";\nexport const a = (value: typeof b) => value;\n`,
  });
  const client = await Client.start(root);
  const verbatim = { "tsconfig.json": `{ "compilerOptions": { "module": "preserve", "verbatimModuleSyntax": true } }` };
  expect(await client.cycles()).toEqual([]);
  await client.changeOnDisk(verbatim);
  expect(await client.cycles()).toEqual(["a.ts b.ts"]);

  await client.changeOnDisk({ "tsconfig.json": `{ "compilerOptions": ` });
  expect(await client.problems()).toMatchObject([{ file: "tsconfig.json", code: "config", severity: 1 }]);
  await client.open("a.ts");
  expect(await client.codeActions("a.ts", "import")).toEqual([]);
  await client.cycles();
  expect(client.messages).toEqual([expect.stringContaining("tsconfig.json")]);
  expect(client.status.failures).toEqual(client.messages);

  await client.changeOnDisk(verbatim);
  expect(await client.cycles()).toEqual(["a.ts b.ts"]);
  expect(client.status.failures).toEqual([]);
});

test("follows a switch of branches that changes 1,000 files, and a deleted folder with a file still open", async () => {
  const branch = (next) =>
    Object.fromEntries(
      Array.from({ length: 1000 }, (_, index) => [
        `lib/m${index}.ts`,
        `${next(index) < 1000 ? `import "./m${next(index)}";\n` : ""}export {};\n`,
      ]),
    );
  const client = await Client.start(projectWith(branch((index) => index + 1)));
  expect(await client.cycles()).toEqual([]);
  await client.changeOnDisk(branch((index) => (index % 100 === 1 ? index - 1 : index % 100 === 0 ? index + 1 : 0)));
  expect(await client.cycles()).toHaveLength(10);

  await client.open("lib/m0.ts");
  await client.open("lib/m1.ts");
  await client.changeOnDisk({ lib: undefined });
  expect(await client.problems()).toEqual([]);
});

test("serves several folders, as they come and go", async () => {
  const [first, second] = [projectWith(pair), projectWith(crashing)];
  const client = await Client.start(first);
  const folder = (root) => ({ name: "folder", uri: pathToFileURL(root).href });
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [folder(second)], removed: [] } });
  expect(await client.cycles()).toHaveLength(2);
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [folder(first)] } });
  const files = (await client.problems()).map(({ file }) => path.dirname(path.resolve(first, file)));
  expect(new Set(files)).toEqual(new Set([second]));
});

test("one package of a monorepo shows the cycles that touch it, and no others", async () => {
  const manifest = (name) => JSON.stringify({ name, main: "index.ts" });
  const root = projectWith({
    "package.json": JSON.stringify({ workspaces: ["one", "two"] }),
    "one/package.json": manifest("one"),
    "one/index.ts": `import "two";\n`,
    "two/package.json": manifest("two"),
    "two/index.ts": `import "one";\n`,
    "two/a.ts": pair["a.ts"],
    "two/b.ts": pair["b.ts"],
  });
  const client = await Client.start(root, { folders: [path.join(root, "one")] });
  expect(await client.cycles()).toEqual(["one/index.ts two/index.ts"]);
});

test("names files as the editor does: through a link, and with its own percent-encoding", async () => {
  const home = projectWith({ "real/ä #1 100%/a.ts": pair["a.ts"], "real/ä #1 100%/b.ts": pair["b.ts"] });
  const root = path.join(home, "link");
  fs.symlinkSync(path.join(home, "real"), root, "junction");
  const client = await Client.start(root);
  const [{ file }] = await client.problems();
  expect(file).toMatch(/^ä #1 100%\/[ab]\.ts$/);

  const oddUri = client.uri(file).replace("%C3%A4", "%c3%a4").replace(/\.ts$/, "%2Ets");
  await client.open(file, `\n${client.text(file)}`, oddUri);
  expect(await client.problems()).toMatchObject([{ range: { start: { line: 1 } } }]);
  expect([...client.diagnostics.keys()]).toEqual([oddUri]);
});
