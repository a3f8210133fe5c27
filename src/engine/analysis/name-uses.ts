// How a file uses a name of its top level, from its tree alone.
import { ts } from "ts-morph";
import { isInjectedClass } from "../ecosystem/angular/decorators";
import { boundSymbol, internals, localsOf } from "../program/internals";
import { isJavaScript } from "../workspace/paths";
import { descendants, isLookup, namesIn } from "./syntax";

/** `either`: a value if the name has one, as in `export { A }` or a type that decorator metadata records. */
export type NameUse = "none" | "type" | "either" | "value";

function isInType(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent) || ts.isPropertyAccessExpression(parent)) return isInType(parent);
  if (!ts.isExpressionWithTypeArguments(parent)) return ts.isTypeReferenceNode(parent);
  const clause = parent.parent;
  return (
    ts.isHeritageClause(clause) && (clause.token === ts.SyntaxKind.ImplementsKeyword || !ts.isClassLike(clause.parent))
  );
}

function meaningOf(name: ts.Identifier): ts.SymbolFlags {
  if (ts.isExportSpecifier(name.parent)) return ts.SymbolFlags.All;
  if (!isInType(name)) return ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue;
  const isQualifier = ts.isQualifiedName(name.parent) || ts.isPropertyAccessExpression(name.parent);
  return isQualifier ? ts.SymbolFlags.Namespace : ts.SymbolFlags.Type;
}

function declaredIn(scope: ts.Node, name: ts.__String): (ts.Symbol | undefined)[] {
  const own = boundSymbol(scope);
  const isNamedExpression = ts.isFunctionExpression(scope) || ts.isClassExpression(scope);
  const typeParameter = ts.isClassLike(scope) || ts.isInterfaceDeclaration(scope) ? own?.members?.get(name) : undefined;
  return [
    localsOf(scope)?.get(name),
    isNamedExpression && scope.name?.escapedText === name ? own : undefined,
    typeParameter && typeParameter.flags & ts.SymbolFlags.TypeParameter ? typeParameter : undefined,
    ts.isModuleDeclaration(scope) || ts.isEnumDeclaration(scope) ? own?.exports?.get(name) : undefined,
  ];
}

/** Whether a declaration below the file's top level holds `name` at a node. The file must have been bound. */
function isShadowedAt(at: ts.Node, name: string, meaning: ts.SymbolFlags): boolean {
  const escaped = ts.escapeLeadingUnderscores(name);
  for (let inner = at, scope = at.parent; scope && !ts.isSourceFile(scope); inner = scope, scope = scope.parent) {
    // What a function's body declares is out of reach for its signature.
    const body = ts.isFunctionLike(scope) && "body" in scope && scope.body !== inner ? scope.body : undefined;
    const isInReach = (symbol: ts.Symbol): boolean => !body || (symbol.declarations?.[0]?.pos ?? 0) < body.pos;
    if (declaredIn(scope, escaped).some((symbol) => symbol && symbol.flags & meaning && isInReach(symbol))) return true;
  }
  return false;
}

/** Whether an identifier looks its name up and finds the file's top level, or a global. */
export function findsTopLevel(name: ts.Identifier, options: ts.CompilerOptions): boolean {
  if (!isLookup(name)) return false;
  const source = name.getSourceFile();
  if (!localsOf(source)) internals.bindSourceFile(source, options);
  return !isShadowedAt(name, name.text, meaningOf(name));
}

/** The identifiers of this name that find the file's top level, or a global. */
export function lookupsOf(source: ts.SourceFile, name: string, options: ts.CompilerOptions): ts.Identifier[] {
  return (namesIn(source).get(name) ?? []).filter(ts.isIdentifier).filter((each) => findsTopLevel(each, options));
}

function isRecordedAsMetadata(name: ts.Node): boolean {
  let type = ts.findAncestor(name, ts.isTypeReferenceNode) as ts.Node | undefined;
  const isRestElement = (node: ts.Node): boolean =>
    ts.isArrayTypeNode(node) && ts.isParameter(node.parent) && node.parent.dotDotDotToken !== undefined;
  while (
    type &&
    (ts.isUnionTypeNode(type.parent) || ts.isParenthesizedTypeNode(type.parent) || isRestElement(type.parent))
  ) {
    type = type.parent;
  }
  if (!type) return false;
  const member = ts.isParameter(type.parent) ? type.parent.parent : type.parent;
  const decorated = [
    ts.isConstructorDeclaration(member) ? member.parent : member,
    ...(ts.isFunctionLike(member) ? member.parameters : []),
  ];
  return ts.isClassElement(member) && decorated.some((node) => ts.canHaveDecorators(node) && ts.getDecorators(node));
}

/** How one mention uses its name. */
export function useAt(name: ts.Identifier, options: ts.CompilerOptions): NameUse {
  const { parent } = name;
  if (ts.isExportSpecifier(parent)) return ts.isTypeOnlyImportOrExportDeclaration(parent) ? "type" : "either";
  if (ts.isExportAssignment(parent)) return "either";
  if (isInType(name))
    return (options.emitDecoratorMetadata && isRecordedAsMetadata(name)) || isInjectedClass(name) ? "either" : "type";
  const holder = ts.findAncestor(
    name,
    (node) => ts.isTypeQueryNode(node) || ts.isTypeElement(node) || ts.isStatement(node),
  );
  const isErased =
    holder && !ts.isStatement(holder) && !ts.isClassLike(holder.parent) && !ts.isObjectLiteralExpression(holder.parent);
  return isErased ? "type" : "value";
}

function isJsxFactory(source: ts.SourceFile, name: string, options: ts.CompilerOptions): boolean {
  if (source.languageVariant !== ts.LanguageVariant.JSX) return false;
  const pragma = (tag: string): string | undefined => new RegExp(`@${tag}\\s+([\\w$]+)`).exec(source.text)?.[1];
  const isAutomatic = options.jsx === ts.JsxEmit.ReactJSX || options.jsx === ts.JsxEmit.ReactJSXDev;
  if (isAutomatic && !pragma("jsx") && !pragma("jsxFrag")) return false;
  const fallback = options.reactNamespace ?? "React";
  const isNamed = (factory: string): boolean => factory.split(".")[0] === name;
  const makesElements = isNamed(pragma("jsx") ?? options.jsxFactory ?? fallback);
  const makesFragments = makesElements || isNamed(pragma("jsxFrag") ?? options.jsxFragmentFactory ?? fallback);
  const needsIt = (node: ts.Node): boolean =>
    ts.isJsxFragment(node) || (makesElements && ts.isJsxOpeningLikeElement(node));
  return makesFragments && descendants(source, needsIt).length > 0;
}

/** Whether a type in a doc comment of this text names `name`. */
export function mentionsInDocType(text: string, name: string): boolean {
  const withoutPaths = text.replace(/\bimport\([^)]*\)/g, "");
  return new RegExp(`@\\w+\\s*\\{[^}]*(?<![\\w$.])${name.replaceAll("$", "\\$")}(?![\\w$])`).test(withoutPaths);
}

/** The strongest use that a file makes of a top-level name. */
export function useOfName(source: ts.SourceFile, name: string, options: ts.CompilerOptions): NameUse {
  const uses = lookupsOf(source, name, options).map((lookup) => useAt(lookup, options));
  if (uses.includes("value") || isJsxFactory(source, name, options)) return "value";
  if (uses.includes("either")) return "either";
  if (uses.length > 0) return "type";
  return isJavaScript(source.fileName) && mentionsInDocType(source.text, name) ? "type" : "none";
}
