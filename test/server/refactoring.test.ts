import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes, ProgressType } from "vscode-languageserver";
import { Client, projectWith, writeFiles } from "./client";
import { extract, pair, service } from "./samples";

test("the lightbulb's action resolves to an edit of the unsaved text, until that text changes", async () => {
  const client = await Client.start(projectWith(service));
  await client.open("greet.ts");
  await client.replace("greet.ts", "  return", "  users.add('😀');\n  return");
  const action = await client.codeAction("greet.ts", "users:", extract);
  expect(action.kind).toMatch(/^refactor\.extract/);
  expect(action.edit).toBeUndefined();

  const { edit } = await client.request("codeAction/resolve", action);
  expect(edit.documentChanges).toMatchObject([{ textDocument: { uri: client.uri("greet.ts"), version: 2 } }]);
  const after = client.textsAfter(edit)["greet.ts"];
  expect(after).toMatch(/export interface (\w+) \{[^}]*add\(name: string\): void;[^]*greet\(users: \1,/);

  const { newName } = await client.request("seamwright/plan", { task: { ...action.data, options: { name: "Names" } } });
  expect(newName).toMatchObject({
    name: "Names",
    isInterface: true,
    location: { range: { start: { character: 17 } } },
  });

  await client.replace("greet.ts", "id: number", "id: 1");
  await expect(client.request("codeAction/resolve", action)).rejects.toThrow(/code changed/);
  expect(fs.readFileSync(path.join(client.root, "greet.ts"), "utf8")).toBe(service["greet.ts"]);
});

test("a refusal is greyed out in the Refactor menu only, and has its place when picked", async () => {
  const client = await Client.start(projectWith(service));
  const unchecked = await client.codeAction("users.ts", "other:", extract);
  expect(unchecked.disabled).toBeUndefined();
  const checked = await client.codeAction("users.ts", "other:", extract, { only: ["refactor"], triggerKind: 1 });
  expect(checked.disabled.reason).toMatch(/^users\.ts:5: .*private/);
  await expect(client.request("codeAction/resolve", unchecked)).rejects.toThrow(/users\.ts:5: .*private/);
  expect(await client.request("seamwright/plan", { task: unchecked.data })).toMatchObject({
    status: "refused",
    location: { uri: client.uri("users.ts"), range: { start: { line: 4 } } },
  });
});

test("a file with CRLF and a byte order mark gets the same edit, open or closed, and so does a new file", async () => {
  const saved = Object.entries(service).map(([file, text]) => [file, `\ufeff${text.replaceAll("\n", "\r\n")}`]);
  const client = await Client.start(projectWith(Object.fromEntries(saved)));
  const textsAfter = async () => {
    const { data } = await client.codeAction("greet.ts", "users:", extract);
    const { edit } = await client.request("seamwright/plan", {
      task: { ...data, options: { name: "Names", file: "names.ts" } },
    });
    expect(edit.documentChanges[0]).toEqual({ kind: "create", uri: client.uri("names.ts") });
    return client.textsAfter(edit);
  };
  const closed = await textsAfter();
  expect(closed["greet.ts"]).toMatch(/^import .*Names.* from "\.\/names";\r\n\r\nexport function greet\(users: Names,/);
  expect(closed["names.ts"]).toMatch(/^\ufeffexport interface Names \{\r\n/);
  await client.open("greet.ts", `\ufeff${client.text("greet.ts")}`);
  expect(await textsAfter()).toEqual({ ...closed, "greet.ts": `\ufeff${closed["greet.ts"]}` });
});

test("an edit is planned again when a closed file changed and no watcher said so", async () => {
  const caller = `import { greet } from "./greet";\nimport { UserService } from "./users";\nexport const hello = (all: UserService) => greet(all, 1);\n`;
  const client = await Client.start(projectWith({ ...service, "hello.ts": caller }));
  const action = await client.codeAction("hello.ts", "all:", extract);
  await client.request("codeAction/resolve", action);
  writeFiles(client.root, { "greet.ts": `// One more line.\n${service["greet.ts"]}` });
  const { edit } = await client.request("codeAction/resolve", action);
  expect(client.textsAfter(edit)["greet.ts"]).toMatch(
    /^\/\/ One more line\.\n[^]*interface (\w+) [^]*greet\(users: \1, id/,
  );
});

test("an editor that cannot resolve gets a command, and no greyed-out entries", async () => {
  const client = await Client.start(projectWith(service), { capabilities: {} });
  const { command } = await client.codeAction("greet.ts", "users:", extract);
  await client.request("workspace/executeCommand", command);
  expect(client.textsAfter(client.appliedEdits[0])["greet.ts"]).toContain("export interface");
  const menu = await client.codeActions("users.ts", "other:", { only: ["refactor"], triggerKind: 1 });
  expect(menu.filter(({ title }) => title.startsWith(extract))).toEqual([]);
  await expect(client.request("workspace/executeCommand", { command: command.command })).rejects.toThrow(/Cannot run/);
});

test("the lightbulb is quiet, the Refactor menu says why, and the palette takes any target", async () => {
  const text = `declare function load(): number;\nexport const most = (...all: number[]) => load();\nexport const half = () => Math.floor(load() / 2);\n`;
  const client = await Client.start(projectWith({ "a.ts": text }));
  const menu = { only: ["refactor"], triggerKind: 1 };
  expect(await client.codeActions("a.ts", "load();")).toEqual([]);
  expect(await client.codeActions("a.ts", "load();", menu)).toMatchObject([
    { disabled: { reason: expect.stringContaining("rest parameter") } },
  ]);
  expect(await client.codeActions("a.ts", "load() /")).toHaveLength(1);
  expect(await client.codeActions("a.ts", "floor", menu)).toEqual([]);
  const at = { action: "inject-dependency", uri: client.uri("a.ts"), position: client.positionOf("a.ts", "floor") };
  expect(await client.request("seamwright/targets", at)).toMatchObject({ areAtPosition: true });
});

test("the palette's questions: targets, and values as they are typed", async () => {
  const client = await Client.start(projectWith(service));
  const about = { action: "extract-interface", uri: client.uri("greet.ts") };
  const at = (needle) =>
    client.request("seamwright/targets", { ...about, position: client.positionOf("greet.ts", needle) });
  expect(await at("users:")).toMatchObject({ areAtPosition: true });
  const elsewhere = await at("export");
  expect(elsewhere.areAtPosition).toBe(false);
  expect(elsewhere.targets.map(({ range }) => range.start)).toContainEqual(client.positionOf("greet.ts", "users:"));

  const check = (option, value) => client.request("seamwright/checkOption", { ...about, option, value });
  expect(await check("name", "Names")).toBeNull();
  expect(await check("name", "class")).toMatch(/not a name/);
  expect(await check("file", "../outside.ts")).toMatch(/outside the project/);
  await expect(client.request("seamwright/targets", { ...about, uri: "untitled:1" })).rejects.toThrow(
    /Save this document/,
  );
});

test("the lightbulb and the cycles answer while the worker is busy, and its work can be cancelled", async () => {
  const lib = `{ "compilerOptions": { "strict": true, "lib": ["esnext", "dom"], "types": [] } }`;
  const client = await Client.start(projectWith({ ...service, ...pair, "tsconfig.json": lib }));
  const { data: task } = await client.codeAction("greet.ts", "users:", extract);
  await client.cycles();
  const source = new CancellationTokenSource();
  const started = new Promise((resolve) => client.connection.onProgress(new ProgressType(), "work", resolve));
  const planning = client
    .request("seamwright/plan", { task, progressToken: "work" }, source.token)
    .catch((error) => error);
  await started;
  const menu = await client.codeAction("users.ts", "other:", extract, { only: ["refactor"], triggerKind: 1 });
  expect(menu.disabled).toBeUndefined();
  expect(await client.cycles()).toEqual(["a.ts b.ts"]);
  source.cancel();
  expect(await planning).toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  expect(await client.request("seamwright/plan", { task })).toMatchObject({ status: "planned" });
});

test("a file that is not UTF-8 is edited only once the editor has decoded it", async () => {
  const text = `// Grüße\n${service["greet.ts"]}`;
  const client = await Client.start(projectWith({ ...service, "greet.ts": Buffer.from(text, "latin1") }));
  const resolve = async () =>
    client.request("codeAction/resolve", await client.codeAction("greet.ts", "users:", extract));
  await expect(resolve()).rejects.toThrow(/greet\.ts is not UTF-8/);
  await client.open("greet.ts");
  await expect(resolve()).rejects.toThrow(/greet\.ts is not UTF-8/);
  await client.open("greet.ts", text);
  expect(client.textsAfter((await resolve()).edit)["greet.ts"]).toMatch(/^\/\/ Grüße\n[^]*interface/);
});

test("the hint on a wide dependency is opt-in, for open files, and has the refactoring as its fix", async () => {
  const members = Array.from({ length: 10 }, (_, index) => `  step${index}(): void {}\n`).join("");
  const client = await Client.start(
    projectWith({ ...service, "users.ts": service["users.ts"].replace("\n", `\n${members}`) }),
  );
  await client.open("greet.ts");
  expect(await client.problems()).toEqual([]);
  await client.notify("workspace/didChangeConfiguration", {
    settings: { seamwright: { hints: { wideDependencies: true } } },
  });
  await expect.poll(() => client.diagnostics.size, { timeout: 120_000 }).toBe(1);
  const [hint] = await client.problems();
  expect(hint).toMatchObject({
    file: "greet.ts",
    code: "wide-dependency",
    severity: 4,
    message: expect.stringContaining("uses 1 of 13 members"),
  });
  const fixes = await client.codeActions("greet.ts", "users:", { only: ["quickfix"], diagnostics: [hint] });
  expect(fixes).toMatchObject([{ kind: "quickfix", isPreferred: true, data: { action: "extract-interface" } }]);
  await client.close("greet.ts");
  expect(await client.problems()).toEqual([]);
});

test("an Angular template counts with its unsaved text", async () => {
  const client = await Client.start(
    projectWith({
      "card.html": "{{ book.title }}",
      "card.ts": [
        `import { Component } from "@angular/core";`,
        "export class Book { title = ''; author = ''; pages = 0; }",
        `@Component({ templateUrl: "./card.html" })`,
        "export class Card { book!: Book; }",
      ].join("\n"),
      "angular.d.ts": `declare module "@angular/core" { export const Component: (settings: object) => any; }`,
    }),
  );
  await client.open("card.ts");
  await client.open("card.html");
  await client.replace("card.html", "title", "author");
  const { edit } = await client.request("codeAction/resolve", await client.codeAction("card.ts", "book!", extract));
  expect(client.textsAfter(edit)["card.ts"]).toMatch(/export interface \w+ \{\s+author: string;?\s+\}/);
});
