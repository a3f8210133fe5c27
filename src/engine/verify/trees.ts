// The first program that takes a tree notes on it the imports that its options add: tslib, and the JSX runtime. A
// checker whose options add others fails an assertion on that tree, so its program gets one of its own.
import { ts } from "ts-morph";
import { jsxRulesOf } from "../modules/emit-rules";
import { internals } from "../program/internals";
import { optionsAt, optionsOf } from "../program/options";
import { parseCached, parseToCheck } from "../program/parse";
import { isComponent } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";

function lacksAddedImports(source: ts.SourceFile, config: ProjectConfig): boolean {
  const noted: readonly ts.StringLiteralLike[] | undefined = Reflect.get(source, "imports");
  if (!noted || source.isDeclarationFile) return false;
  const mayHoldJsx = source.languageVariant === ts.LanguageVariant.JSX;
  const runtime = mayHoldJsx ? jsxRulesOf(config.compilerOptions, source.text).runtime : undefined;
  const added = [...(optionsOf(config).importHelpers ? ["tslib"] : []), ...(runtime ? [runtime] : [])];
  return added.some((specifier, index) => noted[index]?.text !== specifier || noted[index].pos >= 0);
}

/** The tree in which a config's program looks for a file's errors. */
export function treeUnder(snapshot: Snapshot, config: ProjectConfig, file: string): ts.SourceFile {
  const shared = parseToCheck(snapshot, file);
  if (isComponent(file) || !lacksAddedImports(shared, config)) return shared;
  const how = {
    languageVersion: shared.languageVersion,
    impliedNodeFormat: shared.impliedNodeFormat,
    setExternalModuleIndicator: internals.getSetExternalModuleIndicator(optionsAt(snapshot, file)),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
  return parseCached(file, shared.text, how, config);
}
