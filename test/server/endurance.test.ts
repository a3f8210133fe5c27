import { once } from "node:events";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Client, projectWith } from "./client";
import { crashing, extract, pair, service } from "./samples";

const sources = { ...pair, ...crashing, ...service };
const names = Object.keys(sources);
const scraps = [
  ...names.map((name) => `\nimport "./${name.slice(0, -3)}";\n`),
  "import { ",
  "export class ",
  "`",
  "/*",
  "(",
  "}",
  "type ",
  "\n// seamwright-ignore\n",
  "\r\n",
  "😀",
];
const step = fc.record({
  kind: fc.constantFrom("type", "type", "type", "erase", "close", "save", "delete", "restore", "configure"),
  file: fc.constantFrom(...names),
  place: fc.nat({ max: 1000 }),
  scrap: fc.constantFrom(...scraps),
});

async function take(client, { kind, file, place, scrap }, present) {
  const isOpen = client.documents.has(file);
  if (kind === "configure") {
    const compilerOptions = {
      module: place % 2 ? "preserve" : "commonjs",
      lib: ["es5"],
      types: [],
      verbatimModuleSyntax: place % 4 === 1,
    };
    return client.changeOnDisk({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  }
  if (kind === "save") return isOpen && client.changeOnDisk({ [file]: client.text(file) });
  if (kind === "close" || kind === "delete" || kind === "restore") {
    if (isOpen) await client.close(file);
    if (kind === "close") return undefined;
    present[kind === "delete" ? "delete" : "add"](file);
    return client.changeOnDisk({ [file]: kind === "delete" ? undefined : sources[file] });
  }
  if (!present.has(file)) return undefined;
  if (!isOpen) await client.open(file);
  const start = place % 3 === 0 ? 0 : place % (client.text(file).length + 1);
  return kind === "type" ? client.type(file, start, start, scrap) : client.type(file, start, start + 5, "");
}

/** Diagnostics, the lightbulb at the start of each line, and the edit for one parameter. */
async function answersOf(client, present) {
  const lightbulbs = [];
  for (const file of present) {
    for (const line of client.text(file).split("\n").keys()) {
      lightbulbs.push((await client.codeActions(file, { line, character: 0 })).map(({ title }) => title));
    }
  }
  const position =
    present.has("greet.ts") && client.text("greet.ts").includes("users:") && client.positionOf("greet.ts", "users:");
  const task = {
    type: "action",
    action: "extract-interface",
    uri: client.uri("greet.ts"),
    version: null,
    position,
    options: {},
  };
  const result = position && (await client.request("seamwright/plan", { task }));
  return {
    problems: await client.problems(),
    lightbulbs,
    result: result.edit ? client.textsAfter(result.edit) : result,
  };
}

test("after random edits, half-typed code included, it answers as a fresh server does", async () => {
  const client = await Client.start(projectWith(sources));
  const present = new Set(names);
  const seen = new Set();
  for (const steps of fc.sample(fc.array(step, { minLength: 25, maxLength: 25 }), { seed: 7, numRuns: 3 })) {
    for (const next of steps) {
      await take(client, next, present);
      seen.add(JSON.stringify(next.place % 5 === 0 ? await answersOf(client, present) : await client.problems()));
    }
    const fresh = await Client.start(client.root);
    for (const [file, document] of client.documents) await fresh.open(file, document.getText());
    expect(await answersOf(client, present)).toEqual(await answersOf(fresh, present));
    await fresh.stop();
  }
  expect(seen.size).toBeGreaterThan(10);
});

test("memory stays level over 1,000 edits, on both threads", async () => {
  const probe = fileURLToPath(new URL("heap-probe.cjs", import.meta.url));
  // Whatever kept each version of this file would grow by 40 MB, and the worker, which sees fewer, by 3 MB.
  const ballast = `// ${"x".repeat(50_000)}\n`;
  const greet = `import "./a";\n${service["greet.ts"]}${ballast}export const count = 0;\n`;
  const root = projectWith({ ...service, "greet.ts": greet, "a.ts": `import "./greet";\n` });
  const client = await Client.start(root, { nodeFlags: ["--expose-gc", "--require", probe] });
  await client.open("greet.ts");
  let count = 0;
  const megabytesAfter = async (edits) => {
    for (const end = count + edits; count < end; count++) {
      await client.replace("greet.ts", `count = ${count};`, `count = ${count + 1};`);
      expect(await client.cycles()).toEqual(["a.ts greet.ts"]);
      if (count % 25 !== 24) continue;
      const { edit } = await client.request(
        "codeAction/resolve",
        await client.codeAction("greet.ts", "users:", extract),
      );
      expect(edit.documentChanges).toHaveLength(1);
    }
    client.process.send("measure");
    return (await once(client.process, "message"))[0];
  };
  const warm = await megabytesAfter(200);
  const later = await megabytesAfter(800);
  expect(later.main - warm.main).toBeLessThan(3);
  expect(later.worker - warm.worker).toBeLessThan(2);
});
