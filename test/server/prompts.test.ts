// What the palette asks the server before and between its prompts, and what follows a plan.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { ProgressType } from "vscode-languageserver";
import { dist } from "../../scripts/paths";
import { Client, projectWith, writeFiles } from "./client";
import { crashing, extract, service } from "./samples";

const inSources = Object.fromEntries(Object.entries(service).map(([file, text]) => [`src/${file}`, text]));
const configWith = (options) =>
  JSON.stringify({
    compilerOptions: { strict: true, module: "preserve", lib: ["es5"], types: [], ...options },
    include: ["src"],
  });
const built = { rootDir: "src", outDir: "dist" };

async function checkerIn(options) {
  const client = await Client.start(projectWith({ ...inSources, "tsconfig.json": configWith(options) }));
  return (value, action = "introduce-wrapper") =>
    client.request("seamwright/checkOption", { action, uri: client.uri("src/greet.ts"), option: "file", value });
}

test("a path that cannot work is turned down as it is typed", async () => {
  const check = await checkerIn({ ...built, verbatimModuleSyntax: true });
  expect(await check("src/ports/mail.ts")).toBeNull();
  expect(await check("src/mail.mts")).toBeNull();
  expect(await check("lib/mail.ts")).toMatch(/outside the `rootDir` of tsconfig\.json\. Give a path in src\//);
  expect(await check("src/mail.js")).toMatch(/is JavaScript/);
  expect(await check("src/mail.tsx")).toMatch(/does not set `jsx`/);
  expect(await check("src/mail.cts")).toMatch(/CommonJS/);
  expect(await check("src/users.ts/mail.ts")).toMatch(/src\/users\.ts, which is a file/);
  expect(await check("src/mail#1.ts")).toMatch(/holds "#"/);
  expect(await check("src/.ts")).toMatch(/has to name a source file/);
  // Nothing in src imports these.
  expect(await check("test/users.fake.ts", "generate-fake")).toBeNull();
  expect(await check("test/users-delegate.ts", "generate-delegate")).toBeNull();
});

test("where a path may lie follows the config", async () => {
  const loose = await checkerIn({ outDir: "dist", module: "commonjs" });
  expect(await loose("lib/mail.ts")).toBeNull();
  expect(await loose("dist/mail.ts")).toMatch(/`outDir`/);
  expect(await loose("src/mail.mts")).toMatch(/ES module/);
  const composite = await checkerIn({ composite: true });
  expect(await composite("lib/mail.ts")).toMatch(/not among the files that tsconfig\.json includes/);
});

test("the command line turns such a path down as bad input", () => {
  const cwd = projectWith({ ...inSources, "tsconfig.json": configWith(built) });
  const args = ["apply", "extract-interface", "src/greet.ts:3:23", "--set", "file=lib/names.ts"];
  const { status, stderr } = spawnSync(process.execPath, [path.join(dist, "cli.cjs"), ...args], {
    cwd,
    encoding: "utf8",
  });
  expect(stderr).toMatch(/file=lib\/names\.ts is outside the `rootDir`/);
  expect(status).toBe(2);
});

test("a refusal is known before the prompts, unless an answer could lift it", async () => {
  const client = await Client.start(projectWith(service));
  const firmAt = async (file, needle, options = {}) => {
    const { data } = await client.codeAction("greet.ts", "users:", extract);
    const task = { ...data, uri: client.uri(file), position: client.positionOf(file, needle), options };
    return { firm: await client.request("seamwright/firmObstacle", { task }), task };
  };
  expect((await firmAt("greet.ts", "users:")).firm).toBeNull();
  expect((await firmAt("users.ts", "other:")).firm).toMatchObject({
    status: "refused",
    reason: expect.stringMatching(/private/),
  });
  const taken = await firmAt("greet.ts", "users:", { name: "UserService" });
  expect(await client.request("seamwright/plan", { task: taken.task })).toMatchObject({ status: "refused" });
  expect(taken.firm).toBeNull();
});

test("a new name comes with its mentions, and not with others of its spelling", async () => {
  const text = `export class Stamp {\n  // Not now.\n  at() {\n    return Date.now();\n  }\n}\n`;
  const client = await Client.start(projectWith({ "stamp.ts": text }));
  const position = client.positionOf("stamp.ts", "now()");
  const task = { type: "action", action: "inject-dependency", uri: client.uri("stamp.ts"), version: null, position };
  const { edit, newName } = await client.request("seamwright/plan", { task: { ...task, options: { name: "now" } } });
  const lines = client.textsAfter(edit)["stamp.ts"].split("\n");
  for (const { start, end } of [newName.location.range, ...newName.mentions]) {
    const line = lines[start.line];
    lines[start.line] = `${line.slice(0, start.character)}NOW${line.slice(end.character)}`;
  }
  expect(lines.join("\n")).toMatch(/Date\.now\(\)/);
  expect(lines.join("\n")).toMatch(/Not now\.[^]*return this\.NOW\(\)/);
});

test("a file that is opened and typed in during a plan has it made again", async () => {
  const client = await Client.start(
    projectWith({ "box.ts": `export class Box {\n  size = 1;\n}\n`, "use.ts": `export {};\n` }),
  );
  const position = client.positionOf("box.ts", "Box");
  const task = {
    type: "action",
    action: "convert-to-factory",
    uri: client.uri("box.ts"),
    version: null,
    position,
    options: {},
  };
  const started = new Promise((resolve) => client.connection.onProgress(new ProgressType(), "p", resolve));
  const planning = client.request("seamwright/plan", { task, progressToken: "p" });
  await started;
  await client.open("use.ts", `import { Box } from "./box";\nexport const box = new Box();\n`);
  expect(client.textsAfter((await planning).edit)["use.ts"]).toContain("createBox()");
});

test("untangling says beforehand what the whole edit does, and creates all its files in one run", async () => {
  const twice = Object.entries(crashing).flatMap((entry) =>
    ["one", "two"].map((folder) => [`${folder}/${entry[0]}`, entry[1]]),
  );
  const client = await Client.start(projectWith(Object.fromEntries(twice)));
  const { edit, notes } = await client.request("seamwright/plan", {
    task: { type: "untangle", uri: client.uri("."), with: [] },
  });
  expect(notes[0]).toBe("The whole edit frees 4 of 4 files from import cycles, and leaves no cycles.");
  expect(edit.documentChanges.map(({ kind = "edit" }) => kind).join(" ")).toMatch(/^create create( edit)+$/);
});

test("a new source bears on a plan, and built output does not", async () => {
  const client = await Client.start(projectWith({ ...inSources, "tsconfig.json": configWith(built) }));
  await client.cycles();
  writeFiles(client.root, { "src/new.ts": "", "dist/greet.js": "", "node_modules/mail/index.js": "" });
  const isSource = (file) => client.request("seamwright/isSource", { uri: client.uri(file) });
  expect(await Promise.all(["src/new.ts", "dist/greet.js", "node_modules/mail/index.js"].map(isSource))).toEqual([
    true,
    false,
    false,
  ]);
});
