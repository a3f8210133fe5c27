import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { copyExample } from "../../scripts/example";
import { errorsOf } from "../../scripts/judge/compile";
import { brokenPromises, findingsOf } from "../../scripts/judge/promises";
import { dist } from "../../scripts/paths";
import { TestProject } from "../support/project";

const reminders = "src/orders/reminders.ts";
const adapter = "src/orders/postbox-adapter.ts";

const unitTest = `import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeOutbox } from "./outbox.fake.js";
import { Order } from "./order.js";
import { fakePostboxClient } from "./postbox-adapter.fake.js";
import { Reminders } from "./reminders.js";

test("only the overdue order gets a reminder", async () => {
  const outbox = fakeOutbox({ send: async () => "letter-1" });
  const client = fakePostboxClient({ outbox: () => outbox });
  const dueAt = (time: number, email: string) => new Order({ id: 1, name: "Reader", email }, [], time);

  const sent = await new Reminders(client, () => 100).remindOverdue([
    dueAt(99, "late@example.com"),
    dueAt(101, "early@example.com"),
  ]);

  assert.equal(sent, 1);
  assert.deepEqual(client.calls.outbox, [["shop@example.com"]]);
  assert.deepEqual(outbox.calls.send.map(([letter]) => letter.to), ["late@example.com"]);
});
`;

function apply(project: TestProject, action: string, file: string, text: string, ...options: string[]) {
  const lines = project.read(file).slice(0, project.offsetOf(file, text)).split("\n");
  const place = `${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  const args = [
    path.join(dist, "cli.cjs"),
    "apply",
    action,
    place,
    "--write",
    ...options.flatMap((each) => ["--set", each]),
  ];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: project.folder, encoding: "utf8" });
  expect(status, stderr).toBe(0);
}

test("a class that calls an SDK and the clock gets a unit test with no mocking library and no cast", () => {
  const project = new TestProject({});
  copyExample(project.folder);
  const original = project.compile();
  const [before, printed] = [findingsOf(original), project.run("src/main.ts", original)];

  apply(project, "introduce-wrapper", reminders, "PostboxClient");
  apply(project, "inject-dependency", reminders, "client =");
  apply(project, "inject-dependency", reminders, "now()");
  const edited = project.compile();
  expect(brokenPromises(before, findingsOf(edited), [])).toEqual([]);
  expect(project.run("src/main.ts", edited)).toEqual({ ...printed, status: 0 });

  apply(project, "generate-fake", adapter, "PostboxClient {");
  apply(project, "generate-fake", adapter, "Outbox {", "file=src/orders/outbox.fake.ts");
  project.write("src/orders/reminders.test.ts", unitTest);
  project.write("judge.json", JSON.stringify({ extends: "./tsconfig.json", compilerOptions: { types: ["node"] } }));
  const tested = project.compile();
  expect(errorsOf(tested)).toEqual([]);
  const { status, stdout } = project.run("src/orders/reminders.test.ts", tested);
  expect(stdout).toMatch(/pass 1\n/);
  expect(status).toBe(0);
});
