import { expect, test } from "vitest";
import { Client, projectWith } from "./client";
import { crashing } from "./samples";

const tsconfig = JSON.stringify({
  compilerOptions: { module: "preserve", lib: ["es5"], types: [], verbatimModuleSyntax: true },
});
const typeCycle = {
  "order.ts": `import { print } from "./print";\nexport class Order {\n  text = () => print(this);\n}\n`,
  "print.ts": `import { Order } from "./order";\nexport const print = (order: Order): string => typeof order;\n`,
};
const knot = {
  "even.ts": `import { isOdd } from "./odd";\nexport const isEven = (n: number): boolean => n === 0 || isOdd(n - 1);\n`,
  "odd.ts": `import { isEven } from "./even";\nexport const isOdd = (n: number): boolean => n !== 0 && isEven(n - 1);\n`,
};

async function fixesOf(client, code, file) {
  const problem = (await client.problems()).find((found) => found.code === code && found.file === file);
  // A request that asks for refactorings too waits longest for the check, which a busy machine needs.
  const context = { only: ["quickfix", "refactor"], triggerKind: 1, diagnostics: [problem] };
  return (await client.codeActions(file, problem.range.start, context)).filter(({ kind }) => kind === "quickfix");
}

async function apply(client, action) {
  const { edit } = await client.request("codeAction/resolve", action);
  await client.changeOnDisk(client.textsAfter(edit));
}

test("a cycle, a crash and a breach each have a preferred fix that removes them", async () => {
  const layers = [
    { name: "high", files: ["high.ts"] },
    { name: "low", files: ["low*.ts"] },
  ];
  const client = await Client.start(
    projectWith({
      ...typeCycle,
      ...crashing,
      // The import that is marked here cannot go by a move, but the one back to it can.
      "shape.ts": `import { here } from "./square";\nexport class Shape {\n  corners = [0, 90, 180, 270];\n}\nexport const home = () => here();\n`,
      "square.ts": `import { Shape } from "./shape";\nexport const here = () => import.meta;\nexport const square = () => new Shape();\n`,
      "tsconfig.json": tsconfig,
      "seamwright.config.json": JSON.stringify({ layers }),
      "high.ts": `export const limit = 3;\nexport const title = "High";\n`,
      "low.ts": `import { limit } from "./high";\nexport const double = limit * 2;\n`,
    }),
  );
  for (const [code, file, action] of [
    ["cycle", "print.ts", "use-type-import"],
    ["load-crash", "sub.ts", "move-declaration"],
    ["cycle", "shape.ts", "move-declaration"],
    ["layer", "low.ts", "move-declaration"],
  ]) {
    const fixes = await fixesOf(client, code, file);
    const preferred = fixes.filter(({ isPreferred }) => isPreferred);
    expect(preferred).toEqual([fixes.find(({ disabled }) => !disabled)]);
    expect(preferred).toMatchObject([{ kind: "quickfix", data: { action }, diagnostics: [{ code }] }]);
    await apply(client, preferred[0]);
  }
  expect(await client.problems()).toEqual([]);
});

test("saving leaves the imports alone for which no cycle is shown", async () => {
  const client = await Client.start(projectWith({ ...typeCycle, "tsconfig.json": tsconfig }));
  const fixAll = () => client.codeActions("print.ts", "import", { only: ["source.fixAll"] });
  const baseline = { format: "seamwright-baseline", version: 1, by: "file", cycles: [Object.keys(typeCycle)] };
  for (const [file, text] of [
    ["order.ts", `// seamwright-ignore\n${typeCycle["order.ts"]}`],
    ["seamwright.baseline.json", JSON.stringify(baseline)],
    ["seamwright.config.json", `{ "ignore": ["order.ts"] }`],
  ]) {
    await client.changeOnDisk({ [file]: text });
    expect(await fixAll()).toEqual([]);
    await client.changeOnDisk({ [file]: typeCycle[file] });
    expect(await fixAll()).toHaveLength(1);
  }
  await client.notify("workspace/didChangeConfiguration", { settings: { seamwright: { severity: { cycle: "off" } } } });
  expect(await fixAll()).toEqual([]);
});

test("fixing all is offered only where it has work, and untangling says what is left", async () => {
  const client = await Client.start(projectWith({ ...typeCycle, ...crashing, ...knot, "tsconfig.json": tsconfig }));
  const fixAll = (file) => client.codeActions(file, "import", { only: ["source.fixAll"] });
  const [action] = await fixAll("print.ts");
  expect(action.kind).toBe("source.fixAll.seamwright");
  await apply(client, action);
  expect(await fixAll("print.ts")).toEqual([]);
  expect(await client.cycles()).toEqual(["base.ts sub.ts", "even.ts odd.ts"]);

  const untangle = (...args) =>
    client.request("workspace/executeCommand", { command: "seamwright.untangleFolder", arguments: args });
  await untangle();
  await client.changeOnDisk(client.textsAfter(client.appliedEdits[0]));
  expect(await client.cycles()).toEqual(["even.ts odd.ts"]);
  expect(client.messages).toEqual([
    expect.stringContaining("2 of 4"),
    expect.stringMatching(/^A cycle is left: .*\n  - .*isEven.*isOdd.*\n  - You could run "Seamwright: Invert/),
  ]);
  await expect(untangle()).rejects.toThrow(/No cycle can be untangled[^]*isEven/);
  await expect(untangle(client.uri("."), ["guess"])).rejects.toThrow(/guess/);
});
