import { ts } from "ts-morph";
import type { TypedProject } from "../program/typed-project";
import { isJavaScript } from "../workspace/paths";
import { filesThatSee } from "./seers";
import { autoImportedFrom, declaredName, resolved, symbolAt, unionParts } from "./symbols";
import { descendants, hasModifier, isWritten, namesIn } from "./syntax";
import { isMadeUpName, requireTemplatesSeen } from "./templates";

/** A declaration that gives something another name, or passes it on. */
export type Alias =
  | ts.ImportClause
  | ts.ImportSpecifier
  | ts.NamespaceImport
  | ts.ImportEqualsDeclaration
  | ts.ExportSpecifier
  | ts.NamespaceExport
  | ts.ExportAssignment;

function aliasName(node: ts.Node): ts.Node | undefined {
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression) ? node.expression : undefined;
  const isAlias =
    ts.isImportClause(node) ||
    ts.isImportOrExportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    ts.isNamespaceExport(node) ||
    ts.isImportEqualsDeclaration(node);
  return isAlias ? node.name : undefined;
}

const aliasIndexes = new WeakMap<TypedProject, Map<ts.Symbol, Alias[]>>();

function indexAliases(project: TypedProject): Map<ts.Symbol, Alias[]> {
  const index = new Map<ts.Symbol, Alias[]>();
  const statements = project.sources
    .flatMap((source) => source.statements)
    .filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || aliasName(node));
  for (const statement of statements) {
    for (const alias of descendants(statement, (node): node is Alias => aliasName(node) !== undefined)) {
      const symbol = symbolAt(project.checker, aliasName(alias) ?? alias);
      if (symbol) index.set(symbol, [...(index.get(symbol) ?? []), alias]);
    }
  }
  return index;
}

/** The files to search have to be in the project before a search can be whole. */
function coverUsers(project: TypedProject, symbol: ts.Symbol): void {
  const files = (symbol.declarations ?? []).filter((node) => project.isOwn(node));
  project.cover(files.map((node) => node.getSourceFile().fileName));
}

/** Every import and export in the project that leads to a symbol. `export *` names nothing, so it is not among them. */
export function aliasesOf(project: TypedProject, symbol: ts.Symbol): readonly Alias[] {
  coverUsers(project, symbol);
  const index = aliasIndexes.get(project) ?? indexAliases(project);
  aliasIndexes.set(project, index);
  return index.get(resolved(project.checker, symbol)) ?? [];
}

/** JavaScript's `import { a as b }` is `const { a: b } = require(…)`. These are the names that it may give. */
function requiredAs(project: TypedProject, names: ReadonlySet<string>): string[] {
  return project.sources
    .filter(({ fileName, text }) => isJavaScript(fileName) && text.includes("require("))
    .flatMap((source) => [...names].flatMap((name) => namesIn(source).get(name) ?? []))
    .flatMap(({ parent }) => (ts.isBindingElement(parent) && ts.isIdentifier(parent.name) ? parent.name.text : []));
}

/** A tool writes such a file anew, and the uses of its globals count as the references. */
function listsAutoImports({ isDeclarationFile, statements }: ts.SourceFile): boolean {
  const declaresOne = (node: ts.Statement): boolean =>
    ts.isVariableStatement(node) && node.declarationList.declarations.some(autoImportedFrom);
  const lists = (node: ts.Statement): boolean =>
    ts.isModuleDeclaration(node) &&
    node.body !== undefined &&
    ts.isModuleBlock(node.body) &&
    node.body.statements.some(declaresOne);
  return isDeclarationFile && statements.some(lists);
}

function isConfinedToItsFile(declaration: ts.Declaration): boolean {
  if (ts.isParameter(declaration) && !ts.isParameterPropertyDeclaration(declaration, declaration.parent)) return true;
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return true;
  const isLocal = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return (isLocal || ts.isFunctionDeclaration(declaration)) && ts.findAncestor(declaration, ts.isBlock) !== undefined;
}

function propertiesNamed(checker: ts.TypeChecker, type: ts.Type | undefined, name: string): ts.Symbol[] {
  if (!type) return [];
  const parts = type.isUnion() ? type.types : [type];
  return parts.flatMap((part) => checker.getPropertyOfType(checker.getApparentType(part), name) ?? []);
}

/** All that a name touches: in `{ a }`, both a variable and a property of the type that the literal has to fit. */
function symbolsTouched(checker: ts.TypeChecker, name: ts.Node, text: string): ts.Symbol[] {
  const { parent } = name;
  const direct = symbolAt(checker, name);
  const touched = direct ? [direct] : [];
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken) {
    if ((parent.propertyName ?? parent.name) !== name) return touched;
    return [...touched, ...propertiesNamed(checker, checker.getTypeAtLocation(parent.parent), text)];
  }
  if (ts.isJsxAttribute(parent) && parent.name === name) {
    return propertiesNamed(checker, checker.getContextualType(parent.parent), text);
  }
  if (!parent.parent || !ts.isObjectLiteralExpression(parent.parent) || !("name" in parent) || parent.name !== name) {
    return touched;
  }
  const literal = parent.parent;
  const type = isWritten(literal) ? checker.getTypeOfAssignmentPattern(literal) : checker.getContextualType(literal);
  return [...touched, ...propertiesNamed(checker, type, text)];
}

/** The keys in `owner[key]` and `{ [key]: … }` that reach a member whose name is computed. */
function usesOfKey(project: TypedProject, key: ts.Expression, declarations: ReadonlySet<ts.Node>): ts.Node[] {
  const { checker } = project;
  const constant = symbolAt(checker, ts.isPropertyAccessExpression(key) ? key.name : key);
  const ownerAt = ({ parent }: ts.Node): ts.Type | undefined => {
    if (ts.isElementAccessExpression(parent)) return checker.getTypeAtLocation(parent.expression);
    if (!ts.isComputedPropertyName(parent) || declarations.has(parent.parent)) return undefined;
    const owner = parent.parent.parent;
    if (ts.isObjectLiteralExpression(owner)) return checker.getContextualType(owner);
    return ts.isObjectBindingPattern(owner) ? checker.getTypeAtLocation(owner) : undefined;
  };
  const hasMember = (type: ts.Type): boolean =>
    checker
      .getApparentType(type)
      .getProperties()
      .some((member) => member.declarations?.some((node) => declarations.has(node)));
  return (constant ? referencesTo(project, constant) : [])
    .map((name) => (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name))
    .filter((use) => {
      const owner = ownerAt(use);
      return owner !== undefined && unionParts(owner).some(hasMember);
    });
}

/** `const { a } = await import("./a")` and `.then(({ a }) => …)` are imports too, so `a` is the export itself. */
function usesOfLoadedName(project: TypedProject, { parent }: ts.Node): ts.Node[] {
  const { checker } = project;
  if (!ts.isBindingElement(parent) || parent.initializer || !ts.isIdentifier(parent.name)) return [];
  const isFromModule = checker.getTypeAtLocation(parent.parent).symbol?.declarations?.some(ts.isSourceFile);
  const local = isFromModule ? checker.getSymbolAtLocation(parent.name) : undefined;
  return (local ? (namesIn(parent.getSourceFile()).get(parent.name.text) ?? []) : []).filter(
    (name) => name !== parent.name && symbolAt(checker, name) === local,
  );
}

/**
 * Every name and string key that refers to a symbol, whatever it was imported as. For a member that includes the keys
 * that destructure it or give it in an object literal. Its declarations and its aliases are not references.
 */
export function referencesTo(project: TypedProject, target: ts.Symbol): ts.Node[] {
  const { checker } = project;
  const symbol = resolved(checker, target);
  const declarations = new Set<ts.Node>(checker.getRootSymbols(symbol).flatMap((root) => root.declarations ?? []));
  const key = [...declarations]
    .map((node) => ts.getNameOfDeclaration(node as ts.Declaration))
    .find((name) => name && ts.isComputedPropertyName(name));
  if (key && ts.isComputedPropertyName(key) && !ts.isLiteralExpression(key.expression))
    return usesOfKey(project, key.expression, declarations);
  const isConfined = declarations.size > 0 && (symbol.declarations ?? []).every(isConfinedToItsFile);
  const names = new Set([declaredName(symbol)]);
  if (!isConfined) {
    coverUsers(project, symbol);
    requireTemplatesSeen(project, symbol);
    // To the compiler, the value of `export default {…}` is a property too.
    const isMember = symbol.flags & ts.SymbolFlags.ClassMember && ![...declarations].some(ts.isExportAssignment);
    const aliases = isMember ? [] : aliasesOf(project, symbol);
    for (const alias of aliases) names.add(ts.isExportAssignment(alias) ? "default" : (alias.name?.text ?? "default"));
    if ([...declarations].some((node) => hasModifier(node, ts.SyntaxKind.DefaultKeyword))) names.add("default");
    if (!isMember) for (const name of requiredAs(project, names)) names.add(name);
  }
  const refers = (name: ts.Node, text: string): boolean => {
    const declared = declarations.has(name.parent) && "name" in name.parent && name.parent.name === name;
    if (declared || (aliasName(name.parent) && !ts.isImportEqualsDeclaration(name.parent))) return false;
    if (isMadeUpName(name)) return false;
    return symbolsTouched(checker, name, text)
      .flatMap((touched) => checker.getRootSymbols(resolved(checker, touched)))
      .some((root) => root === symbol || root.declarations?.some((node) => declarations.has(node)));
  };
  const homes = [...new Set([...declarations].map((node) => node.getSourceFile()))];
  const [home, ...others] = homes;
  const seers = (): readonly ts.SourceFile[] =>
    home && others.length === 0 ? filesThatSee(project, home) : project.sources;
  const sources = isConfined ? homes : seers().filter((source) => !listsAutoImports(source));
  const direct = sources.flatMap((source) =>
    [...names]
      .filter((text) => source.text.includes(text))
      .flatMap((text) => (namesIn(source).get(text) ?? []).filter((name) => refers(name, text)))
      .sort((a, b) => a.pos - b.pos),
  );
  return [...new Set([...direct, ...direct.flatMap((name) => usesOfLoadedName(project, name))])];
}
