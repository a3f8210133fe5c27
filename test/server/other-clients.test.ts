// Clients that report less than VS Code does, or break the protocol.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ErrorCodes } from "vscode-languageserver";
import { Client, fullCapabilities, projectWith, writeFiles } from "./client";
import { extract, pair, service } from "./samples";

test.each([
  ["cannot watch", {}],
  ["says that it watches", fullCapabilities],
])("a save brings in what came and went unreported, for an editor that %s", async (_name, capabilities) => {
  const root = projectWith({ "a.ts": pair["a.ts"] });
  const client = await Client.start(root, { capabilities });
  const cyclesAfterSave = async () => {
    await client.notify("textDocument/didSave", { textDocument: { uri: client.uri("a.ts") } });
    return client.cycles();
  };
  expect(await client.cycles()).toEqual([]);
  writeFiles(root, { "b.ts": pair["b.ts"], "new/self.ts": `import "./self";\n` });
  // The editor's own write beside them must not make them look known.
  await client.changeOnDisk({ "a.ts": `${pair["a.ts"]}\n` });
  await client.cycles();
  expect(await cyclesAfterSave()).toEqual(["a.ts b.ts", "new/self.ts"]);
  fs.rmSync(path.join(root, "new"), { recursive: true });
  writeFiles(root, { "b.ts": pair["b.ts"].replace("./a", "./c") });
  expect(await cyclesAfterSave()).toEqual([]);
  expect(client.registrations.length > 0).toBe(capabilities === fullCapabilities);
});

test("an edit reaches the callers that no watcher has reported", async () => {
  const client = await Client.start(projectWith({ "order.ts": "export class Order {}\n", "old.ts": "export {};\n" }));
  const edited = async () => {
    const action = await client.codeAction("order.ts", "Order", "Convert to factory");
    return Object.keys(client.textsAfter((await client.request("codeAction/resolve", action)).edit)).sort();
  };
  expect(await edited()).toEqual(["order.ts"]);
  const caller = (from) => `import { Order } from "${from}";\nexport const order = new Order();\n`;
  writeFiles(client.root, { "shop/new.ts": caller("../order"), "old.ts": caller("./order") });
  expect(await edited()).toEqual(["old.ts", "order.ts", "shop/new.ts"]);
});

test("an edit that a command left half written is reported, and left alone", async () => {
  const root = projectWith({ "a.ts": "", ".seamwright-edit/files.json": `{ "files": ["a.ts"] }` });
  const client = await Client.start(root);
  await client.cycles();
  expect(client.status.failures).toEqual([expect.stringContaining("roll the edit back")]);
  await client.changeOnDisk({ ".seamwright-edit": undefined });
  await client.cycles();
  expect(client.status.failures).toEqual([]);
});

test("a document that is opened or changed with no text is read from disk, and spoils no other", async () => {
  const client = await Client.start(projectWith({ ...service, ...pair }));
  const textDocument = { uri: client.uri("a.ts"), languageId: "typescript", version: 2 };
  await client.notify("textDocument/didOpen", { textDocument });
  await client.codeAction("greet.ts", "users:", extract);
  expect(await client.cycles()).toEqual(["a.ts b.ts"]);

  await client.open("a.ts", "");
  expect(await client.cycles()).toEqual([]);
  await client.notify("textDocument/didChange", { textDocument, contentChanges: [{}] });
  expect(await client.cycles()).toEqual(["a.ts b.ts"]);
});

test("no request is answered before `initialize`, or after `shutdown`", async () => {
  const client = new Client(projectWith(service), []);
  const codeOf = (request) =>
    request.then(
      () => "answered",
      ({ code }) => code,
    );
  const requests = () =>
    Promise.all([client.codeActions("greet.ts", "users:"), client.cycles(), client.request("unknown")].map(codeOf));
  try {
    expect(await requests()).toEqual(Array(3).fill(ErrorCodes.ServerNotInitialized));
    await client.request("initialize", { processId: null, capabilities: {}, rootUri: client.uri(".") });
    expect(await requests()).toEqual(["answered", "answered", ErrorCodes.MethodNotFound]);
    await client.request("shutdown");
    expect(await requests()).toEqual(Array(3).fill(ErrorCodes.InvalidRequest));
    expect(await codeOf(client.request("shutdown"))).toBe(ErrorCodes.InvalidRequest);
  } finally {
    client.connection.dispose();
    client.process.kill();
  }
});
