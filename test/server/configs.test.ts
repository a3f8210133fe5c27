import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Client, projectWith } from "./client";
import { crashing, pair } from "./samples";

const config = "seamwright.config.json";
const baseline = "seamwright.baseline.json";
const versionOne = (...cycles) => JSON.stringify({ format: "seamwright-baseline", version: 1, by: "file", cycles });

/** Each fault as its file, the text that it marks, its severity and its message. */
async function faultsOf(client) {
  return (await client.problems())
    .filter(({ code }) => code === "config")
    .map(({ file, range: { start, end }, severity, message }) => {
      const marked = client.text(file).split(/\r?\n/)[start.line].slice(start.character, end.character);
      return [file, marked, severity, message];
    });
}

const codesOf = async (client) => (await client.problems()).map(({ code }) => code).sort();
const writeBaseline = (client, folder = ".") => client.request("seamwright/writeBaseline", { uri: client.uri(folder) });

test("a fault in a config or baseline is marked there, and the cycles stay in sight", async () => {
  const client = await Client.start(projectWith(pair));
  const layers = [{ name: "app", files: ["a.ts"] }];
  const conflict = `{\n<<<<<<< HEAD\n${versionOne().slice(1)}\n=======\n}\n>>>>>>> main\n`;
  for (const [file, text, marked, message] of [
    [config, `\ufeff{\r\n\t"layres": []\r\n}`, `"layres"`, `unknown key "layres"`],
    [config, JSON.stringify({ layers: [{ ...layers[0], flies: [] }] }), `"flies"`, `unknown key "flies" in layer 1`],
    [config, `{ "internal": true "ignore": [] }`, `"ignore"`, "comma expected"],
    [config, `{ "baseline": "ci/known.json" }`, `"baseline"`, "There is no baseline ci/known.json"],
    ["jsconfig.json", `{ "extends": "preset" }`, `"extends"`, "Install the project's packages"],
    [baseline, conflict, "<<<<<<< HEAD", "merge conflict"],
    [baseline, versionOne("a.ts"), `"cycles"`, "list of lists"],
  ]) {
    await client.changeOnDisk({ [file]: text });
    expect(await faultsOf(client)).toEqual([[file, marked, 1, expect.stringContaining(message)]]);
    expect(await client.cycles()).toEqual(["a.ts b.ts"]);
    expect(client.status.failures).toEqual([expect.stringContaining(message)]);
    await client.changeOnDisk({ [file]: undefined });
    expect(await codesOf(client)).toEqual(["cycle"]);
    expect(client.status.failures).toEqual([]);
  }
});

test("a broken baseline is marked where there is no cycle for it to accept", async () => {
  const client = await Client.start(projectWith({ "a.ts": "", [baseline]: "[" }));
  expect(await faultsOf(client)).toMatchObject([[baseline, "", 1, expect.stringContaining("not valid JSON")]]);
  expect(client.status.failures).toHaveLength(1);
});

test("the sound rules of a faulty config still hold", async () => {
  const layers = [
    { name: "high", files: ["a.ts"] },
    { name: "low", files: ["b.ts"] },
  ];
  const client = await Client.start(projectWith({ ...pair, [config]: JSON.stringify({ layers, intern: true }) }));
  expect(await codesOf(client)).toEqual(["config", "cycle", "layer"]);
  await expect(writeBaseline(client)).rejects.toThrow(`unknown key "intern"`);
});

test("a layer that holds no file, and an empty config, get a warning", async () => {
  const layers = [
    { name: "all", files: ["*.ts"] },
    { name: "late", files: ["a.ts"] },
    { name: "model", files: ["scr"] },
  ];
  const client = await Client.start(projectWith({ "a.ts": "", [config]: JSON.stringify({ layers }) }));
  expect(await faultsOf(client)).toEqual([
    [config, `"files"`, 2, expect.stringMatching(/"late" holds no file. The layers before it/)],
    [config, `"files"`, 2, expect.stringMatching(/"model" holds no file. Its patterns/)],
  ]);
  await client.changeOnDisk({ [config]: "{}\n" });
  expect(await faultsOf(client)).toEqual([[config, "{}", 2, expect.stringContaining("empty")]]);
  expect(client.status.failures).toEqual([]);
});

describe("a baseline", () => {
  const harmless = {
    ...crashing,
    "sub.ts": `import { Base } from "./base";\nexport class Sub { base = new Base(); }\n`,
  };

  test("that the server writes accepts the cycles, and not a new crash in one", async () => {
    const client = await Client.start(projectWith({ ...pair, ...harmless }));
    expect(await writeBaseline(client)).toEqual({ uri: client.uri(baseline), cycles: 2, crashes: 0 });
    expect(client.status).toMatchObject({ cycles: 0, accepted: 2 });

    await client.changeOnDisk(crashing);
    expect(await codesOf(client)).toEqual(["load-crash"]);
    expect(await client.cycles()).toEqual(["base.ts sub.ts"]);
    expect(client.status).toMatchObject({ cycles: 1, crashing: 1, accepted: 1 });

    expect(await writeBaseline(client)).toMatchObject({ cycles: 2, crashes: 1 });
    expect(await client.problems()).toEqual([]);
  });

  test("of version 1 accepts a crash, and says so", async () => {
    const client = await Client.start(projectWith({ ...crashing, [baseline]: versionOne(["base.ts", "sub.ts"]) }));
    expect(await faultsOf(client)).toEqual([[baseline, `"version"`, 2, expect.stringContaining("Write it again")]]);
    expect(client.status).toMatchObject({ cycles: 0, accepted: 1, failures: [] });
  });

  test("is written where each package's config names it", async () => {
    const inner = {
      "lib/a.ts": pair["a.ts"],
      "lib/b.ts": pair["b.ts"],
      [`lib/${config}`]: `{ "baseline": "own.json" }`,
    };
    const client = await Client.start(projectWith({ ...pair, ...inner, [config]: `{ "baseline": "ci/known.json" }` }));
    expect(await writeBaseline(client)).toMatchObject({ uri: client.uri("ci/known.json"), cycles: 2 });
    expect(JSON.parse(client.text("lib/own.json")).cycles).toEqual([["a.ts", "b.ts"]]);
    expect(JSON.parse(client.text("ci/known.json")).cycles).toEqual([["../a.ts", "../b.ts"]]);
    expect(await client.problems()).toEqual([]);
  });

  test.each([
    [`{ "name": "mine" }`, "not overwritten"],
    [versionOne().replace(`"file"`, `"folder"`), "written with --by folder"],
    [versionOne().replace("1", `2,"include":["types"]`), "written with --include types"],
  ])("does not replace %s", async (text, message) => {
    const root = projectWith({ ...pair, [baseline]: text });
    await expect(writeBaseline(await Client.start(root))).rejects.toThrow(message);
    expect(fs.readFileSync(path.join(root, baseline), "utf8")).toBe(text);
  });
});
