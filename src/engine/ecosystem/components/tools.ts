// The frameworks' parsers are large, so each is a chunk of its own that only a project with such files loads.
import { createRequire } from "node:module";

interface Tools {
  vue: Pick<
    typeof import("@vue/language-core"),
    "createVueLanguagePlugin" | "forEachEmbeddedCode" | "getDefaultCompilerOptions" | "parse"
  > & {
    parseMarkup: typeof import("@vue/compiler-dom").parse;
    typings: string[];
  };
  svelte: Pick<typeof import("svelte2tsx"), "svelte2tsx"> & { typings: string[] };
  astro: typeof import("@astrojs/compiler/sync");
}

export function toolsOf<Name extends keyof Tools>(name: Name): Tools[Name] {
  return createRequire(import.meta.url)(`./${name}-tools.cjs`);
}
