import { astro } from "./astro";
import type { ComponentFormat } from "./component";
import { svelte } from "./svelte";
import { vue } from "./vue";

export { asInTemplate, isOwnersMember } from "./vue-template";

/** The framework of a component. Its parser is loaded when it is first asked to read. */
export function formatOfComponent(file: string): ComponentFormat {
  return file.endsWith(".vue") ? vue : file.endsWith(".svelte") ? svelte : astro;
}

/** The names that only the code made from a component has. */
export const madeUpName =
  /\b(?:__(?:p|self|list|component|template|take|unref|each|valueOf|svelte\w+)|\w+__AstroComponent_)\b/;
