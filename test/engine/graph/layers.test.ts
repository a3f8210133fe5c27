import { Ajv } from "ajv";
import { expect, test } from "vitest";
import schema from "../../../media/seamwright.schema.json";
import { findBreaches, idleRules, packageRuleFor } from "../../../src/engine";
import { parseSettings } from "../../../src/engine/workspace/settings";
import { onDisk, type Files } from "../workspace/on-disk";

async function breachesIn(files: Files) {
  const { snapshot, short } = onDisk(files);
  return (await findBreaches(snapshot)).map(({ edge }) => `${short(edge.from)}:${edge.place.line}`);
}

const layers = [
  { name: "pages", files: ["./app/(shop)/**", "app/[id]"] },
  { name: "logic", files: ["src/**/*.{ts,tsx}", "!src/model"] },
  { name: "basics", files: ["src\\model\\"] },
];

test("an import of any kind may lead within a layer or down, and not up", async () => {
  const breaches = await breachesIn({
    "seamwright.config.json": { layers, ignore: ["**/*.gen.ts"] },
    "app/(shop)/page.ts": `import "../[id]/page"; import "../../src/model/m";`,
    "app/[id]/page.ts": "",
    "free.ts": `import "./app/(shop)/page";`,
    "src/logic.ts": `import "../free";\nimport "../app/(shop)/page";\nimport "../app/[id]/page";`,
    "src/model/m.gen.ts": `import "../logic";`,
    "src/model/m.ts": [
      `import type { A } from "../logic";`,
      `export const f = () => import("../logic");`,
      `// import "../logic";`,
      `// seamwright-ignore`,
      `import "../logic";`,
    ].join("\n"),
  });
  expect(breaches).toEqual(["src/logic.ts:2", "src/logic.ts:3", "src/model/m.ts:1", "src/model/m.ts:2"]);
});

test("the innermost `internal` folder decides, and the config of the imported package can ask for it", async () => {
  const breaches = await breachesIn({
    "lib/seamwright.config.json": { internal: true },
    "lib/internal/a.ts": "",
    "lib/internal/db/internal/b.ts": "",
    "lib/internal/db/c.ts": `import "./internal/b";`,
    "lib/index.ts": `import "./internal/a";\nimport "./internal/db/internal/b";`,
    "lib-admin/x.ts": `import "../lib/internal/a";`,
  });
  expect(breaches).toEqual(["lib-admin/x.ts:1", "lib/index.ts:2"]);
});

test("the parts of an isolated layer may not import each other", async () => {
  const breaches = await breachesIn({
    "seamwright.config.json": { layers: [{ name: "features", files: ["app/*", "!app/shared"], isolated: true }] },
    "app/cart/deep/a.ts": `import "../b";\nimport "../../cart-old/c";\nimport "../../flags";\nimport "../../shared/d";`,
    "app/cart/b.ts": "",
    "app/cart-old/c.ts": `import type { B } from "../cart/b";`,
    "app/flags.ts": "",
    "app/shared/d.ts": "",
  });
  expect(breaches).toEqual(["app/cart-old/c.ts:1", "app/cart/deep/a.ts:2", "app/cart/deep/a.ts:3"]);
});

test("only the listed files may import a package, and the most specific rule decides", async () => {
  const packages = { "@cloud/*": ["store.ts"], "@cloud/mail": ["mail.ts"], fs: [] };
  const breaches = await breachesIn({
    "seamwright.config.json": { packages },
    "store.ts": `import "@cloud/files/node";\nimport "@cloud/mail";`,
    "mail.ts": `import "@cloud/mail";\nexport * from "@cloud/files";`,
    "other.ts": `import "fs-extra";\nimport type { Stats } from "node:fs";\nimport("fs/promises");\nimport "./fs";`,
    "fs.ts": `// seamwright-ignore\nimport "fs";`,
  });
  expect(breaches).toEqual(["mail.ts:2", "other.ts:2", "other.ts:3", "store.ts:2"]);
});

test("a layer that holds no file gets a warning", () => {
  const { snapshot } = onDisk({
    "seamwright.config.json": { layers: [{ name: "logic", files: ["scr"] }] },
    "src/a.ts": "",
  });
  expect(idleRules(snapshot)).toMatchObject([{ problem: expect.stringContaining(`The layer "logic" holds no file`) }]);
});

const fitsSchema = new Ajv({ strict: false }).compile(schema);

test.each([{}, { $schema: "x", layers, internal: true, packages: { pg: ["db.ts"] }, ignore: [], baseline: "b.json" }])(
  "%j is a valid config",
  (json) => {
    expect(fitsSchema(json)).toBe(true);
    const settings = parseSettings("/c.json", JSON.stringify(json));
    expect([settings.layers.length, settings.faults]).toEqual(["layers" in json ? 3 : 0, []]);
  },
);

test.each([
  [{ layer: [] }, `unknown key "layer"`],
  [{ layers: {} }, `"layers" must be a list`],
  [{ layers: ["a"] }, "Layer 1 must be an object"],
  [{ layers: [{ name: "a", flies: [] }] }, `unknown key "flies" in layer 1`],
  [{ layers: [{ files: [] }] }, `Layer 1 needs a "name"`],
  [{ layers: [{ name: "a", files: "src" }] }, `"files" of the layer "a" must be a list`],
  [{ layers: [{ name: "a", files: [], isolated: 1 }] }, `"isolated" must be true or false`],
  [{ packages: [] }, `"packages" must be an object`],
  [{ packages: { pg: "db.ts" } }, `The files for the package "pg" must be a list`],
  [{ internal: "yes" }, `"internal" must be true or false`],
  [{ ignore: [""] }, `"ignore" must be a list`],
  [{ baseline: true }, `"baseline" must be`],
])("%j is rejected by the schema and by name", (json, message) => {
  expect(fitsSchema(json)).toBe(false);
  expect(parseSettings("/c.json", JSON.stringify(json)).faults[0]?.message).toContain(message);
});

test("the rule for an adapter allows those who import its package today, and keeps the config's comments", () => {
  const files = {
    "src/store-adapter.ts": `import "@acme/store/client"; import "node:stream"; import "kit"; import "./ids";`,
    "src/ids.ts": "",
    "src/errors.ts": `export { Missing } from "@acme/store";`,
    ...Object.fromEntries([1, 2, 3, 4].map((number) => [`src/view${number}.ts`, `import "kit";`])),
  };
  const ruleWith = (config: Files) => {
    const { snapshot } = onDisk({ ...files, ...config });
    return packageRuleFor(snapshot, `${snapshot.root}/src/store-adapter.ts`);
  };
  const fresh = ruleWith({});
  expect(fresh).toMatchObject({ packages: ["@acme/store"], others: 1, change: { before: undefined } });
  expect(JSON.parse(fresh.change.after)).toEqual({
    packages: { "@acme/store": ["src/store-adapter.ts", "src/errors.ts"] },
  });
  const extended = ruleWith({ "seamwright.config.json": `{\n\t// Ours\n\t"internal": true\n}\n` });
  expect(extended.change.after).toMatch(/^\{\n\t\/\/ Ours\n\t"internal": true,\n\t"packages": \{\n\t\t"@acme/);
  expect(ruleWith({ "seamwright.config.json": fresh.change.after })).toBeUndefined();
});
