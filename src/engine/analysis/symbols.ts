import { ts } from "ts-morph";

/** What a symbol stands for, behind imports and exports. */
export function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const exported = checker.getExportSymbolOfSymbol(symbol);
  return checker.getMergedSymbol(exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported);
}

/** What a name refers to, behind imports and exports. A shorthand property gives the value that it reads. */
export function symbolAt(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const { parent } = name;
  const symbol =
    parent && ts.isShorthandPropertyAssignment(parent) && parent.name === name
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(name);
  return symbol && resolved(checker, symbol);
}

/** The name that a symbol's declaration gives it. A default export's symbol is itself called `default`. */
export function declaredName(symbol: ts.Symbol): string {
  const name = symbol.declarations?.map(ts.getNameOfDeclaration).find((node) => node && ts.isMemberName(node));
  return name && ts.isMemberName(name) ? name.text : symbol.name;
}

/** A type's members if it is a union, and otherwise the type alone. */
export function unionParts(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isTypeReference(type: ts.Type): type is ts.TypeReference {
  return Boolean(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
}
