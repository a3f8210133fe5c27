import { ts } from "ts-morph";
import { declaredName, genericDeclarationOf, resolved } from "../../../analysis/symbols";
import { typeAlias } from "../../../edit/declarations";
import { addReExports } from "../../../edit/imports/export-lists";
import { isTypeSymbol } from "../../../edit/imports/package-mentions";
import { hasName } from "../../../edit/speller/type-text";
import type { Adapter } from "./adapter";

/** A type in a namespace, as `Client.Options` is, cannot be re-exported. An alias frees the name `Client` for its users. */
function aliasOf(adapter: Adapter, symbol: ts.Symbol): string | undefined {
  const isSimple = !(symbol.flags & ts.SymbolFlags.Value) && !genericDeclarationOf(symbol);
  const path = isSimple ? adapter.file.imports.symbol(symbol) : undefined;
  if (!path?.includes(".")) return undefined;
  const isSame = (old: ts.Statement): boolean => ts.isTypeAliasDeclaration(old) && old.type.getText() === path;
  return adapter.helper("type", `data:${path}`, declaredName(symbol), (name) => typeAlias(name, "", path), isSame);
}

/** Re-exports the data types that `declared` names, and `data`, which the project imports. Returns their names. */
export function reExportData(adapter: Adapter, data: ReadonlySet<ts.Symbol>, declared: string): Map<ts.Symbol, string> {
  const names = new Map<ts.Symbol, string>();
  const { file, boundary, real } = adapter;
  const { checker, scope } = boundary;
  const isNamed = (symbol: ts.Symbol): boolean => {
    if (!isTypeSymbol(symbol) || symbol.flags & ts.SymbolFlags.Value || !declared.includes(declaredName(symbol)))
      return false;
    return (
      !boundary.named(symbol) && !boundary.aliases.has(symbol) && hasName(declared, file.imports.symbol(symbol) ?? "\0")
    );
  };
  const all = scope.moduleSymbol
    ? checker.getExportsOfModule(scope.moduleSymbol).map((next) => resolved(checker, next))
    : [];
  const module = checker.getSymbolAtLocation(file.source);
  const known = new Map(
    (scope.existing && module ? checker.getExportsOfModule(module) : []).map((next) => [
      resolved(checker, next),
      next.name,
    ]),
  );
  const entries = [...new Set([...data, ...all.filter(isNamed)])].flatMap((symbol) => {
    const [old, name] = [known.get(symbol), real.exportNameOf(symbol)];
    const isFree = name !== undefined && !file.names.isNew(name) && !file.names.holderOf(name);
    const exported = old ?? (isFree ? name : undefined);
    const own = exported ?? (!name && data.has(symbol) ? aliasOf(adapter, symbol) : undefined);
    if (own) names.set(symbol, own);
    return exported && !old ? [{ local: exported, exported, isType: !(symbol.flags & ts.SymbolFlags.Value) }] : [];
  });
  addReExports(file, entries, scope.specifier);
  return names;
}
