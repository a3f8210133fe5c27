// Finds the client at the cursor, from syntax alone.
import { ts } from "ts-morph";
import {
  descendants,
  hasModifier,
  isAccess,
  isLookup,
  namesIn,
  outermost,
  spanOf,
  unwrapped,
} from "../../../analysis/syntax";
import { bindingsOf, type Binding } from "../../../edit/imports/bindings";
import { parseFile } from "../../../program/parse";
import { resolveModule } from "../../../program/resolve";
import { isJavaScript } from "../../../workspace/paths";
import type { Snapshot } from "../../../workspace/snapshot";
import type { Form, Site } from "../../action";
import { calleeOf, isCall } from "./extent";

type Own =
  ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration | ts.BindingElement;

/** A declaration that can hold a client. */
export type Declared = Own | Binding["node"];

export function isImported(node: ts.Node): node is Binding["node"] {
  const isWhole = ts.isImportClause(node) || ts.isNamespaceImport(node) || ts.isImportEqualsDeclaration(node);
  return isWhole || ts.isImportSpecifier(node);
}

function isOwn(node: ts.Node): node is Own {
  const isMember = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
  return isMember || ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node);
}

/** The first name of a type or an expression that says where its value comes from. */
function headOf(node: ts.Node | undefined): ts.Identifier | undefined {
  if (!node || ts.isIdentifier(node)) return node;
  if (ts.isTypeReferenceNode(node)) {
    const isUtility = /^(ReturnType|InstanceType|Awaited|Readonly|NonNullable)$/.test(node.typeName.getText());
    return headOf(isUtility ? node.typeArguments?.[0] : node.typeName);
  }
  if (ts.isTypeQueryNode(node)) return headOf(node.exprName);
  if (ts.isQualifiedName(node)) return headOf(node.left);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.map(headOf).find(Boolean);
  if (ts.isBinaryExpression(node)) return headOf(node.right);
  if (isCall(node)) return headOf(calleeOf(node));
  if (isAccess(node) || ts.isAwaitExpression(node) || ts.isExpressionWithTypeArguments(node))
    return headOf(node.expression);
  return ts.isExpression(node) && unwrapped(node) !== node ? headOf(unwrapped(node)) : undefined;
}

/** The code that tells what a declaration is: its type, its value, or what it extends. */
function cluesOf(declaration: ts.Node): (ts.Node | undefined)[] {
  if (ts.isBindingElement(declaration)) {
    const key = (declaration.propertyName ?? declaration.name).getText();
    const properties = (namesIn(declaration.getSourceFile()).get(key) ?? []).map(({ parent }) => parent);
    const declared = properties.filter((node) => ts.isPropertySignature(node) || ts.isPropertyDeclaration(node));
    return [...declared.map(({ type }) => type), ...cluesOf(declaration.parent.parent)];
  }
  if (isOwn(declaration) && !ts.isBindingElement(declaration))
    return [declaration.type ?? ("initializer" in declaration ? declaration.initializer : undefined)];
  if (ts.isTypeAliasDeclaration(declaration)) return [declaration.type];
  if (ts.isExportAssignment(declaration)) return [declaration.expression];
  if (ts.isFunctionDeclaration(declaration))
    return [declaration.type ?? declaration.body?.statements.findLast(ts.isReturnStatement)?.expression];
  const isHeir = ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration);
  return isHeir
    ? [declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]]
    : [];
}

function topLevelNamed(source: ts.SourceFile, name: string): ts.Node[] {
  const isDefault = (node: ts.Node): boolean =>
    ts.isExportAssignment(node) || hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  if (name === "default") return source.statements.filter(isDefault);
  const isTop = (node: ts.Node): boolean =>
    (ts.isVariableDeclaration(node) ? node.parent.parent : node).parent === source;
  return (namesIn(source).get(name) ?? [])
    .filter((node) => !ts.isIdentifier(node) || !isLookup(node))
    .map(({ parent }) => parent)
    .filter(isTop);
}

/** Whether a name of a file's top level leads to a package within a few steps. */
function leadsToPackage(snapshot: Snapshot, source: ts.SourceFile, name: string, steps = 6): boolean {
  const through = (specifier: string, imported: string): boolean => {
    const file = resolveModule(snapshot, specifier, source.fileName);
    if (!file || !snapshot.isEditable(file)) return !specifier.startsWith(".");
    return (
      /\/(__)?generated(__)?\//.test(file) || leadsToPackage(snapshot, parseFile(snapshot, file), imported, steps - 1)
    );
  };
  if (steps === 0) return false;
  const binding = bindingsOf(source).find((each) => each.name === name);
  if (binding) return through(binding.specifier, binding.imported);
  const declared = topLevelNamed(source, name);
  const heads = declared.flatMap(cluesOf).flatMap((clue) => headOf(clue) ?? []);
  if (declared.length > 0) return heads.some(({ text }) => leadsToPackage(snapshot, source, text, steps - 1));
  return source.statements.filter(ts.isExportDeclaration).some(({ exportClause, moduleSpecifier }) => {
    const listed = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [];
    const element = listed.find((each) => each.name.text === name);
    const inner = element?.propertyName?.text ?? name;
    if (!moduleSpecifier) return inner !== name && leadsToPackage(snapshot, source, inner, steps - 1);
    return (!!element || !exportClause) && ts.isStringLiteral(moduleSpecifier) && through(moduleSpecifier.text, inner);
  });
}

/** The declaration of a name, by the scopes around it. */
function declarationNamed(name: ts.MemberName): Declared | undefined {
  const source = name.getSourceFile();
  const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  const scopeOf = (node: Own): ts.Node | undefined =>
    isMember
      ? ts.isPropertySignature(node)
        ? source
        : ts.findAncestor(node, ts.isClassLike)
      : ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isBlock(outer) || ts.isSourceFile(outer));
  const fits = (node: Own): boolean => {
    const isField = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
    const scope = scopeOf(node);
    const isOfKind = isField === isMember || ts.isParameterPropertyDeclaration(node, node.parent);
    return isOfKind && node.name.getText() === name.text && !!scope && scope.pos <= name.pos && name.end <= scope.end;
  };
  const own = (namesIn(source).get(name.text) ?? [])
    .map(({ parent }) => parent)
    .filter(isOwn)
    .filter(fits);
  const [innermost] = own.sort((a, b) => (scopeOf(b)?.pos ?? 0) - (scopeOf(a)?.pos ?? 0));
  return innermost ?? (isMember ? undefined : bindingsOf(source).find((each) => each.name === name.text)?.node);
}

/** The declarations that a cursor may mean, the nearest first. */
function candidatesAt({ source, node }: Site): Declared[] {
  const around = ts.findAncestor(node, (outer) => (ts.isBlock(outer) ? "quit" : isOwn(outer) || isImported(outer)));
  const value = around && isOwn(around) && !ts.isPropertySignature(around) ? around.initializer : undefined;
  const isOnHead = around && (!value || node.pos < value.pos || ts.isNewExpression(value));
  const isUse =
    ts.isMemberName(node) && (!ts.isIdentifier(node) || isLookup(node) || ts.isPropertyAccessExpression(node.parent));
  const field =
    node.kind === ts.SyntaxKind.ThisKeyword && ts.isPropertyAccessExpression(node.parent)
      ? node.parent.name
      : undefined;
  const named = field ? declarationNamed(field) : isUse ? declarationNamed(node) : undefined;
  const isMaker = ts.isNewExpression(node.parent) || ts.isNewExpression(node) || ts.findAncestor(node, ts.isTypeNode);
  const head = isOnHead && (isMaker || !isUse) && (isOwn(around) || isImported(around)) ? [around] : [];
  const found = [...head, ...(named ? [named] : [])];
  // A package's class stands for the first declaration that holds one of its objects.
  const type = found.find(isImported)?.name?.text;
  const holds = (each: ts.Node): each is Own =>
    isOwn(each) &&
    !ts.isBindingElement(each) &&
    headOf(cluesOf(each)[0])?.text === type &&
    (!!each.type || ("initializer" in each && !!each.initializer && ts.isNewExpression(each.initializer)));
  return type ? [...head.filter(isOwn), ...descendants(source, holds), ...found] : found;
}

/** What a server or a framework hands to a handler is no client. */
const frameworkObjects = /^_?(req|res|request|response|reply|ctx|context|next|event|app|router|err|error)$/;
const clientWords = /(db|database|client|api|sdk|store|storage|cache|repo|repository|pool|http|redis|queue)$/i;

/** Whether the file calls something through a name, in a way that looks like talk with a service. */
function isCalledThrough({ name }: Declared, isTyped: boolean): boolean {
  const isTalk = (use: ts.Node): boolean => {
    let node = outermost(ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use);
    if (ts.isPropertyAssignment(node.parent) || ts.isShorthandPropertyAssignment(node.parent))
      node = node.parent.parent;
    const start = node;
    while (isAccess(node.parent) || isCall(node.parent)) node = outermost(node.parent);
    if (descendants(node, (part) => isCall(part) && part.pos <= start.pos && start.end <= part.end).length === 0)
      return false;
    const isAwaited =
      ts.isAwaitExpression(node.parent) || ts.isForOfStatement(node.parent) || /\.then\(/.test(node.getText());
    const runner = ts.findAncestor(node, ts.isFunctionLike);
    const isPromised =
      ts.isReturnStatement(node.parent) &&
      !!runner &&
      (hasModifier(runner, ts.SyntaxKind.AsyncKeyword) || !!runner.type?.getText().startsWith("Promise<"));
    return isTyped || isAwaited || isPromised || clientWords.test(use.getText());
  };
  if (!name || !ts.isMemberName(name) || frameworkObjects.test(name.text)) return false;
  return (namesIn(name.getSourceFile()).get(name.text) ?? []).some((use) => use !== name && isTalk(use));
}

/** The declaration of the client that the cursor is on, or on a use of. */
export function clientAt(site: Site): Declared | undefined {
  const { snapshot, source } = site;
  if (source.isDeclarationFile || isJavaScript(source.fileName)) return undefined;
  return candidatesAt(site).find((declaration) => {
    if (isImported(declaration))
      return isCalledThrough(declaration, false) && leadsToPackage(snapshot, source, declaration.name?.text ?? "");
    const value = "initializer" in declaration ? declaration.initializer : undefined;
    const isTyped = ("type" in declaration && !!declaration.type) || (!!value && ts.isNewExpression(value));
    const leads = (clue: ts.Node | undefined): boolean => leadsToPackage(snapshot, source, headOf(clue)?.text ?? "");
    return isCalledThrough(declaration, isTyped) && cluesOf(declaration).some(leads);
  });
}

export function gatewayForms(site: Site): Form[] {
  const name = clientAt(site)?.name;
  if (!name) return [];
  const title = `Introduce wrapper for '${name.getText()}', as a gateway for its calls`;
  return [{ title, span: spanOf(name), options: { style: "gateway" } }];
}
