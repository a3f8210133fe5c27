// The build makes a chunk of this file, with the texts in it.
const { readFileSync } = require("node:fs");
const { svelte2tsx } = require("svelte2tsx");

const typings = [
  readFileSync(require.resolve("svelte2tsx/svelte-shims-v4.d.ts"), "utf8"),
  readFileSync(require.resolve("svelte2tsx/svelte-jsx-v4.d.ts"), "utf8"),
];

module.exports = { svelte2tsx, typings };
