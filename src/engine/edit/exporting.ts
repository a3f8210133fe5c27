import { ts } from "ts-morph";
import { isTopLevel } from "../analysis/region/inputs";
import { declaredName } from "../analysis/symbols";
import { topStatementOf } from "../analysis/syntax";
import type { Draft } from "./draft";
import type { FileDraft } from "./file-draft";

/**
 * A `rename` for `relocate` and the speller: what another module of the project keeps to itself is exported there, and
 * imported into `file`.
 */
export function exportingTo(draft: Draft, file: FileDraft, at?: ts.Node): (symbol: ts.Symbol) => string | undefined {
  return (symbol) => {
    const declarations = symbol.declarations ?? [];
    const source = declarations[0]?.getSourceFile();
    if (!source || source === file.source || !draft.project.isOwn(source) || !ts.isExternalModule(source))
      return undefined;
    if (declarations.some(ts.isSourceFile) || !declarations.every(isTopLevel)) return undefined;
    if (file.imports.symbol(symbol, at) !== undefined) return undefined;
    for (const declaration of declarations) draft.file(source).export(topStatementOf(declaration));
    const isType = !(symbol.flags & ts.SymbolFlags.Value);
    return file.imports.named(source.fileName, declaredName(symbol), { at, isType });
  };
}
