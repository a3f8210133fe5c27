import type { Action } from "./action";
import { extractInterface } from "./extract-interface/extract-interface";
import { importDirectly } from "./fixes/import-directly/import-directly";
import { moveDeclaration } from "./fixes/move-declaration/move-declaration";
import { useTypeImport } from "./fixes/use-type-import/use-type-import";
import { generateDelegate } from "./generate-delegate";
import { generateFake } from "./generate-fake";

/** Every action, in the order of the lightbulb. The cycle fixes come last, with the least invasive first. */
export const actions: readonly Action[] = [
  extractInterface,
  generateFake,
  generateDelegate,
  useTypeImport,
  importDirectly,
  moveDeclaration,
];
