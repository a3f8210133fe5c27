// A module that says `export =` has a default export only under interop.
import { ts } from "ts-morph";
import { bindingsOf } from "../../modules/bindings";
import { optionsToWrite } from "../../program/holders";
import { moduleFormatOf } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import { isJavaScript } from "../../workspace/paths";
import { moduleAt } from "./routes";

/** What has to take the place of a default import of this module, which would not compile or would be undefined. */
export function insteadOfDefault(project: TypedProject, file: string, specifier: string): "require" | "*" | undefined {
  const { snapshot, checker } = project;
  const { esModuleInterop, allowSyntheticDefaultImports } = optionsToWrite(snapshot, file);
  const isCommonJs = moduleFormatOf(snapshot, file) === "commonjs";
  if (allowSyntheticDefaultImports !== false && (esModuleInterop !== false || !isCommonJs)) return undefined;
  const module = moduleAt(project, specifier, file);
  if (!module?.exports?.has(ts.InternalSymbolName.ExportEquals)) return undefined;
  if (checker.getExportsOfModule(module).some(({ name }) => name === "default")) return undefined;
  // Code that imports it so already is built by another tool, or knows more of the module than its types say.
  const importsDefault = (source: ts.SourceFile): boolean =>
    snapshot.configOf(source.fileName) === snapshot.configOf(file) &&
    bindingsOf(source).some((each) => each.specifier === specifier && each.imported === "default" && !each.isTypeOnly);
  if (project.sources.some(importsDefault)) return undefined;
  return isCommonJs && !isJavaScript(file) ? "require" : "*";
}
