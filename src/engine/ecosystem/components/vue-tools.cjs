// The build makes a chunk of this file, with the texts in it.
const { readFileSync } = require("node:fs");
const { parse: parseMarkup } = require("@vue/compiler-dom");
const {
  createVueLanguagePlugin,
  forEachEmbeddedCode,
  getDefaultCompilerOptions,
  parse,
} = require("@vue/language-core");

const typings = [
  readFileSync(require.resolve("@vue/language-core/types/template-helpers.d.ts"), "utf8"),
  readFileSync(require.resolve("@vue/language-core/types/props-fallback.d.ts"), "utf8"),
];

module.exports = {
  createVueLanguagePlugin,
  forEachEmbeddedCode,
  getDefaultCompilerOptions,
  parse,
  parseMarkup,
  typings,
};
