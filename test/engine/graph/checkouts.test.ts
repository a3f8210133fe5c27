import { expect, test } from "vitest";
import { resolveModule } from "../../../src/engine/program/resolve";
import { targetOf } from "../../../src/engine/program/targets";
import { onDisk } from "../workspace/on-disk";

/** Where the graph and the typed programs take a specifier. */
function both(files: Record<string, string | object>, from: string, specifier: string, links = {}) {
  const { snapshot, at, short } = onDisk({ [from]: "", ...files }, links);
  return [targetOf(snapshot, at(from), specifier, "statement"), resolveModule(snapshot, specifier, at(from))].map(
    short,
  );
}

test.each([
  ["vite.config.ts", `export default defineConfig({ resolve: { alias: { "@": path.resolve(__dirname, "src") } } });`],
  [
    "vite.config.js",
    `export default { resolve: { alias: { '@/': fileURLToPath(new URL('./src/', import.meta.url)) } } }`,
  ],
  ["vite.config.js", `// alias: { "@": "/wrong" }\r\nexport default () => ({ resolve: { alias: { "@": "/src" } } })`],
  [
    "vite.config.mts",
    "const alias = [{ find: /^@\\/(.*)/, replacement: `${import.meta.dirname}/src/$1` }]\nexport default { resolve: { alias } }",
  ],
  [
    "vitest.config.ts",
    `const at = (p: string): string => resolve(here, p)\nconst here = dirname(fileURLToPath(import.meta.url))\nexport default { test: { alias: [{ find: "@", replacement: at("src") }] } }`,
  ],
  [
    "webpack.config.js",
    `const shared = { "@": [__dirname + "/none", path.join(__dirname, "src")] };\nmodule.exports = { resolve: { alias: { ...shared } } };`,
  ],
  [
    "build/webpack.base.js",
    `function up(p) { return path.join(__dirname, "..", p) }\nmodule.exports = { resolve: { alias: { "@/lib/a$": up("src/lib/a.js") } } }`,
  ],
  ["jest.config.js", `module.exports = { moduleNameMapper: { "\\\\.css$": "stub", "^@/(.*)$": "<rootDir>/src/$1" } };`],
  ["package.json", `{ "jest": { "rootDir": "src", "moduleNameMapper": { "^@/(.*)$": ["<rootDir>/$1"] } } }`],
  ["nuxt.config.ts", `export default defineNuxtConfig({ srcDir: "src/" })`],
  ["svelte.config.js", `export default { kit: { alias: { "@/*": "src/*" } } }`],
])("an alias in %s: %s", (config, text) => {
  const files = { "package.json": {}, "src/lib/a.js": "", [config]: text };
  expect(both(files, "src/main.js", "@/lib/a")).toEqual(["src/lib/a.js", "src/lib/a.js"]);
});

test.each([
  ["is computed", `export default { resolve: { alias: { "@": pick(process.env.MODE, "src") } } }`],
  ["refers to itself", `const a = b + b, c = 1; const b = a + a; export default { resolve: { alias: { "@": a } } }`],
  ["is cut short", "export default { resolve: { alias: { '@': `${"],
])("an alias that %s leads nowhere", (_, text) => {
  expect(both({ "src/a.js": "", "vite.config.js": text }, "src/main.js", "@/a")).toEqual([undefined, undefined]);
});

test("paths go before an alias, and a fake does not stand for a package", () => {
  const files = {
    "package.json": { dependencies: { mailer: "1" } },
    "tsconfig.json": { compilerOptions: { module: "preserve", paths: { "@/*": ["./src/*"] } } },
    "jest.config.json": { moduleNameMapper: { "^@/(.*)": "<rootDir>/fakes/$1", "^mailer$": "<rootDir>/fakes/a" } },
    "src/a.ts": "",
    "fakes/a.ts": "",
  };
  expect(both(files, "src/main.ts", "@/a")).toEqual(["src/a.ts", "src/a.ts"]);
  expect(both(files, "src/main.ts", "mailer")).toEqual([undefined, undefined]);
});

test("an alias follows the unsaved text of its config", () => {
  const config = (folder: string) => `export default { resolve: { alias: { "@": "/${folder}" } } }`;
  const { snapshot, at, short } = onDisk({ "one/a.js": "", "two/a.js": "", "vite.config.js": config("one") });
  const edited = snapshot.with(new Map([[at("vite.config.js"), config("two")]]));
  const targets = [snapshot, edited].map((each) => short(targetOf(each, at("one/a.js"), "@/a", "statement")));
  expect(targets).toEqual(["one/a.js", "two/a.js"]);
});

const copy = "node_modules/.pnpm/core@file+libs+core/node_modules/core";
const copied = (home: string) => ({ [`${home}/package.json`]: { name: "core" }, [`${home}/index.d.ts`]: "" });

test.each([
  ["not installed", { core: "^2.0.0" }, {}, {}, true],
  ["under Plug'n'Play", { core: "workspace:^" }, { ".pnp.cjs": "throw 1" }, {}, true],
  ["injected", { core: "^2.0.0" }, copied(copy), { "app/node_modules/core": copy }, true],
  ["copied from a path", { core: "file:../libs/core" }, copied("app/node_modules/core"), {}, true],
  ["given another name", { base: "workspace:core@*" }, {}, {}, true],
  ["named like a fixture", { core: "*" }, { "libs/x/fixtures/package.json": { name: "core" } }, {}, true],
  ["asked for in another version", { core: "^1.0.0" }, {}, {}, false],
])("a sibling package that is %s", (_, dependencies, more, links, isReached) => {
  const files = {
    "app/package.json": { name: "app", type: "module", dependencies },
    "app/tsconfig.json": { compilerOptions: { module: "nodenext" } },
    "libs/core/package.json": { name: "core", version: "2.1.0", exports: { "./*": "./dist/*.js" } },
    "libs/core/src/cart.ts": "",
    ...more,
  };
  const expected = isReached ? "libs/core/src/cart.ts" : undefined;
  expect(both(files, "app/a.ts", `${Object.keys(dependencies)[0]}/cart`, links)).toEqual([expected, expected]);
});
