// The places where a file names something that a package exports.
import { ts } from "ts-morph";
import { genericDeclarationOf, isTypeReference, symbolAt } from "../../analysis/symbols";
import { descendants, isLookup, namesIn } from "../../analysis/syntax";
import { hasBehaviour, isClassInstance, isGlobal } from "../../analysis/types/kinds";
import { bindingsOf, type Binding } from "../../modules/bindings";
import { originFinder, type PackagePath } from "../../modules/package-exports";
import { nextLink } from "../../program/nodes";
import type { TypedProject } from "../../program/typed-project";

/** `pg.Pool`, `readFile` or `dns.promises.lookup`: a name, down to the first part that is no namespace. */
export interface PackageMention extends PackagePath {
  readonly node: ts.Node;
  readonly symbol: ts.Symbol;
  /** The parts of `node` that name a namespace, outermost first. */
  readonly namespaces: readonly ts.Node[];
  /** Undefined for `import("pg").Pool`. */
  readonly binding: Binding | undefined;
  /** The `Pool` of `const { Pool } = pg`, where the name came that way. */
  readonly element?: ts.BindingElement;
}

const typeFlags = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Enum;

export const isTypeSymbol = (symbol: ts.Symbol): boolean => Boolean(symbol.flags & typeFlags);

export function isNamespace({ flags }: ts.Symbol): boolean {
  return Boolean(flags & ts.SymbolFlags.Module) && !(flags & (typeFlags | ts.SymbolFlags.Function));
}

/** Whether a name stands for a type, or for a namespace of types. */
export function namesType(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return namesType(parent);
  return ts.isImportTypeNode(node) || ts.isTypeReferenceNode(parent) || ts.isPartOfTypeNode(node);
}

/** A property that holds a class counts as that class, and so does an alias that is just another name for it. */
function meaningOf(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  const aliased =
    symbol && symbol.flags & ts.SymbolFlags.TypeAlias ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
  const isGenericAlias =
    symbol &&
    aliased &&
    genericDeclarationOf(symbol) &&
    isTypeReference(aliased) &&
    aliased.target.isClassOrInterface();
  if (
    aliased &&
    (aliased.isClassOrInterface() || isGenericAlias) &&
    !aliased.symbol.declarations?.some(isGlobal) &&
    (!isGenericAlias || hasBehaviour(checker, aliased))
  )
    return aliased.symbol;
  if (!symbol || isTypeSymbol(symbol) || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property))) {
    return symbol;
  }
  const made = checker.getTypeOfSymbol(symbol).getConstructSignatures()[0]?.getReturnType();
  return made && isClassInstance(made) ? made.symbol : symbol;
}

function symbolOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const name = ts.isQualifiedName(node) ? node.right : ts.isPropertyAccessExpression(node) ? node.name : node;
  return meaningOf(checker, symbolAt(checker, name));
}

/** Whether a mention is of the module itself, or of the object that stands for it as its default export. */
export function isWholeModule({ route, symbol }: Pick<PackageMention, "route" | "symbol">): boolean {
  return route.length === 0 || (route.join() === "default" && !(symbol.flags & ts.SymbolFlags.Class));
}

function deepened(checker: ts.TypeChecker, mention: PackageMention): PackageMention {
  const link = nextLink(mention.node);
  const symbol = link && symbolOf(checker, link.node);
  if (!link || !symbol) return mention;
  if (!isWholeModule(mention) && !isNamespace(mention.symbol) && !isTypeSymbol(symbol)) return mention;
  const [route, namespaces] = [
    [...mention.route, link.name.text],
    [...mention.namespaces, mention.node],
  ];
  return deepened(checker, { ...mention, node: link.node, symbol, route, namespaces });
}

function localUsesOf(checker: ts.TypeChecker, name: ts.Identifier): ts.Identifier[] {
  const declared = checker.getSymbolAtLocation(name);
  const targetOf = (use: ts.Identifier): ts.Symbol | undefined => {
    if (ts.isShorthandPropertyAssignment(use.parent)) return checker.getShorthandAssignmentValueSymbol(use.parent);
    if (ts.isExportSpecifier(use.parent)) return checker.getExportSpecifierLocalTargetSymbol(use.parent);
    return checker.getSymbolAtLocation(use);
  };
  const names = namesIn(name.getSourceFile()).get(name.text) ?? [];
  return names.filter(ts.isIdentifier).filter((use) => use !== name && isLookup(use) && targetOf(use) === declared);
}

/** `const { Pool } = pg` is how an ES module imports from many a CommonJS package. */
function destructured(checker: ts.TypeChecker, mention: PackageMention): PackageMention[] {
  const { parent } = mention.node;
  if (!isWholeModule(mention) || !ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name))
    return [];
  return parent.name.elements.flatMap((element) => {
    const { name, propertyName = name } = element;
    if (!ts.isIdentifier(name) || !ts.isIdentifier(propertyName) || element.dotDotDotToken) return [];
    const symbol = symbolOf(checker, name);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Class)) return [];
    const route = [...mention.route, propertyName.text];
    return localUsesOf(checker, name).map((node) => ({ ...mention, node, symbol, route, element }));
  });
}

/** What one use of an import names. The import's own name counts as a use. */
export function mentionAt(
  { checker, snapshot }: TypedProject,
  binding: Binding,
  use: ts.Node,
): PackageMention | undefined {
  const origin = originFinder(snapshot, binding)?.(use);
  const symbol = origin && symbolOf(checker, origin.node);
  return symbol?.declarations?.length && origin
    ? deepened(checker, { ...origin, symbol, binding, namespaces: [] })
    : undefined;
}

function importTypesIn({ checker }: TypedProject, source: ts.SourceFile): PackageMention[] {
  if (!source.text.includes("import(")) return [];
  return descendants(source, ts.isImportTypeNode).flatMap((node) => {
    const { argument, qualifier, isTypeOf } = node;
    const symbol = qualifier && !isTypeOf ? symbolOf(checker, qualifier) : undefined;
    if (!qualifier || !symbol || !ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return [];
    const route = qualifier.getText().split(".");
    return [{ node, symbol, specifier: argument.literal.text, route, namespaces: [], binding: undefined }];
  });
}

export function packageMentionsIn(project: TypedProject, source: ts.SourceFile): PackageMention[] {
  const { checker, snapshot } = project;
  const imported = bindingsOf(source)
    .filter((binding) => originFinder(snapshot, binding))
    .flatMap((binding) =>
      localUsesOf(checker, binding.identifier).flatMap((use) => mentionAt(project, binding, use) ?? []),
    )
    .flatMap((mention) => [mention, ...destructured(checker, mention)]);
  return [...imported, ...importTypesIn(project, source)].sort((a, b) => a.node.pos - b.node.pos);
}

/** The type that a mention with no type arguments stands for. */
export function defaultInstanceAt(checker: ts.TypeChecker, { node: { parent } }: PackageMention): ts.Type | undefined {
  return ts.isTypeReferenceNode(parent) && !parent.typeArguments ? checker.getTypeFromTypeNode(parent) : undefined;
}
