import { ts } from "ts-morph";
import { declaredName, resolved } from "../../../analysis/symbols";
import { importStatementsOf } from "../../../edit/imports/bindings";
import { exportListText } from "../../../edit/imports/re-export";
import { hasName } from "../../../edit/speller/type-text";
import { isTypeSymbol } from "../survey/mentions";
import type { Adapter } from "./adapter";

/** Re-exports the data types that `declared` names, and `data`, which the project imports. Returns their names. */
export function reExportData(adapter: Adapter, data: ReadonlySet<ts.Symbol>, declared: string): Map<ts.Symbol, string> {
  const names = new Map<ts.Symbol, string>();
  const { file, boundary, real } = adapter;
  const { checker, ground } = boundary;
  const isNamed = (symbol: ts.Symbol): boolean => {
    if (!isTypeSymbol(symbol) || symbol.flags & ts.SymbolFlags.Value || !declared.includes(declaredName(symbol)))
      return false;
    return (
      !boundary.named(symbol) && !boundary.aliases.has(symbol) && hasName(declared, file.imports.symbol(symbol) ?? "\0")
    );
  };
  const all = ground.moduleSymbol
    ? checker.getExportsOfModule(ground.moduleSymbol).map((next) => resolved(checker, next))
    : [];
  const module = checker.getSymbolAtLocation(file.source);
  const known = new Map(
    (ground.existing && module ? checker.getExportsOfModule(module) : []).map((next) => [
      resolved(checker, next),
      next.name,
    ]),
  );
  const entries = [...new Set([...data, ...all.filter(isNamed)])].flatMap((symbol) => {
    const [old, name] = [known.get(symbol), real.exportNameOf(symbol)];
    const isFree = name !== undefined && !file.names.isNew(name) && !file.names.holderOf(name);
    const exported = old ?? (isFree ? name : undefined);
    if (exported) names.set(symbol, exported);
    return exported && !old ? [{ local: exported, exported, isType: !(symbol.flags & ts.SymbolFlags.Value) }] : [];
  });
  entries.sort((a, b) => a.local.localeCompare(b.local, "en"));
  const isOfModule = ({ moduleSpecifier, isTypeOnly }: ts.ExportDeclaration): boolean =>
    isTypeOnly && moduleSpecifier?.getText().slice(1, -1) === ground.specifier;
  const clause = file.source.statements.filter(ts.isExportDeclaration).find(isOfModule)?.exportClause;
  const last = importStatementsOf(file.source).at(-1);
  const list = clause && ts.isNamedExports(clause) ? clause.elements : undefined;
  for (const { local } of entries.filter(({ isType }) => isType)) {
    if (list)
      file.addListItem(
        list,
        local,
        list.find((next) => next.name.text > local),
      );
  }
  const text = exportListText(
    entries.filter(({ isType }) => !list || !isType),
    ground.specifier,
    file.style,
  ).join("\n");
  if (text && last) file.insertAfter(last, text);
  else if (text) file.append(text);
  return names;
}
