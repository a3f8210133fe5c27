import type { Action } from "./action";
import { convertToBuilder } from "./convert-to-builder/convert-to-builder";
import { convertToFactory } from "./convert-to-factory/convert-to-factory";
import { deferImport } from "./defer-import/defer-import";
import { extractInterface } from "./extract-interface/extract-interface";
import { generateDelegate } from "./generate-delegate/generate-delegate";
import { generateFake } from "./generate-fake/generate-fake";
import { importDirectly } from "./import-directly/import-directly";
import { injectDependency } from "./inject-dependency/inject-dependency";
import { introduceFacade } from "./introduce-facade/introduce-facade";
import { introduceWrapper } from "./introduce-wrapper/introduce-wrapper";
import { invertDependency } from "./invert-dependency/invert-dependency";
import { mergeModules } from "./merge-modules/merge-modules";
import { moveDeclaration } from "./move-declaration/move-declaration";
import { registerAtStartup } from "./register-at-startup/register-at-startup";
import { replaceTypeSwitch } from "./replace-type-switch/replace-type-switch";
import { useTypeImport } from "./use-type-import/use-type-import";

/** The actions that are one step each, in the order of the lightbulb. The cycle fixes come last, with the least invasive first. */
export const singleActions: readonly Action[] = [
  extractInterface,
  introduceWrapper,
  injectDependency,
  convertToFactory,
  convertToBuilder,
  generateFake,
  generateDelegate,
  replaceTypeSwitch,
  introduceFacade,
  useTypeImport,
  importDirectly,
  moveDeclaration,
  invertDependency,
  registerAtStartup,
  mergeModules,
  deferImport,
];
