import { expect, test } from "vitest";
import { findCycles } from "../../../../src/engine";
import { onDisk } from "../../workspace/on-disk";

const cycle = {
  "base.ts": `import "./part";\nexport class Base {}`,
  "part.ts": `import { Base } from "./base";\nexport class Part extends Base {}`,
};

async function startsIn(snapshot, short) {
  const crashes = (await findCycles(snapshot)).flatMap((found) => found.crashes);
  return crashes.map(({ reachedFrom }) => reachedFrom && short(reachedFrom));
}

test.each([
  [{}, undefined],
  [{ "app.ts": `import "./mid";`, "mid.ts": `import "./base";` }, "app.ts"],
  [{ "app.ts": `import "./part"; import "./mid";`, "mid.ts": `import "./base";` }, undefined],
  [{ "app.ts": `import { Part } from "./part"; import "./base"; export type P = Part;` }, "app.ts"],
  [{ "app.ts": `import "./part";`, "base.test.ts": `import "./base";` }, "base.test.ts"],
  [{ "app.ts": `export const load = () => import("./base");` }, "app.ts"],
  [{ "app.ts": `import "./part"; export const load = () => import("./base");` }, undefined],
  [{ "package.json": { main: "base.js" } }, "base.ts"],
  [{ "package.json": { exports: { "./*": { types: "./*.d.ts" } } } }, undefined],
])("with %j, the crash is reached from %s", async (files, start) => {
  const { snapshot, short } = onDisk({ ...cycle, ...files });
  expect(await startsIn(snapshot, short)).toEqual([start]);
});

test("an edit outside the cycle changes the verdict, and one that has nothing to do with it keeps the finding", async () => {
  const { snapshot, short, at } = onDisk({ ...cycle, "app.ts": "", "other.ts": "" });
  const [first] = await findCycles(snapshot);
  expect((await findCycles(snapshot.with(new Map([[at("other.ts"), "1;"]]))))[0]).toBe(first);
  expect(await startsIn(snapshot.with(new Map([[at("app.ts"), `import "./base";`]])), short)).toEqual(["app.ts"]);
});
