import { ts } from "ts-morph";

/** The module in `const name: typeof import("./a").name`, as a tool declares a global that it imports by itself. */
export function autoImportedFrom(node: ts.Node): ts.ImportTypeNode | undefined {
  if (!ts.isVariableDeclaration(node) || !node.type) return undefined;
  const type = ts.isIndexedAccessTypeNode(node.type) ? node.type.objectType : node.type;
  const isGlobal = Boolean(node.parent.parent.parent?.parent?.flags & ts.NodeFlags.GlobalAugmentation);
  return isGlobal && ts.isImportTypeNode(type) && type.isTypeOf ? type : undefined;
}

function autoImported(checker: ts.TypeChecker, { valueDeclaration: node }: ts.Symbol): ts.Symbol | undefined {
  const from = node && autoImportedFrom(node);
  if (!from || !ts.isLiteralTypeNode(from.argument)) return undefined;
  const key = ts.isIndexedAccessTypeNode(from.parent) ? from.parent.indexType : from.qualifier;
  const module = checker.getSymbolAtLocation(from.argument.literal);
  return key && module && checker.tryGetMemberInModuleExports(key.getText().replace(/["']/g, ""), module);
}

/** What a symbol stands for, behind imports and exports. */
export function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const exported = checker.getExportSymbolOfSymbol(autoImported(checker, symbol) ?? symbol);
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

export function parameterNodeOf(parameter: ts.Symbol): ts.ParameterDeclaration | undefined {
  const node = parameter.valueDeclaration;
  return node && ts.isParameter(node) ? node : undefined;
}

export function isRest(parameter: ts.Symbol): boolean {
  return parameterNodeOf(parameter)?.dotDotDotToken !== undefined;
}

/** The first of a type's declarations that has type parameters. */
export function genericDeclarationOf(
  symbol: ts.Symbol,
): ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration | undefined {
  return symbol.declarations
    ?.filter((node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
    .find((node) => node.typeParameters);
}

/** A type's members if it is a union, and otherwise the type alone. */
export function unionParts(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isTypeReference(type: ts.Type): type is ts.TypeReference {
  return Boolean(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
}

/** Whether a module is, or exports, the very class or function that a symbol declares. */
export function exportsValueOf(checker: ts.TypeChecker, module: ts.Symbol, symbol: ts.Symbol): boolean {
  const whole = checker.getTypeOfSymbol(module);
  return [whole, ...whole.getProperties().map((next) => checker.getTypeOfSymbol(next))].some(
    (type) => type.symbol === symbol,
  );
}

/** A type as a message gives it, where a module goes by its file's name and not by its whole path. */
export function shownType(checker: ts.TypeChecker, type: ts.Type): string {
  return checker.typeToString(type).replace(/import\("[^"]*\/([^"/]+)"[^)]*\)/g, 'import("$1")');
}
