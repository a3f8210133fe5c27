// Finds the client at the cursor, from syntax alone.
import { ts } from "ts-morph";
import { accessesAfter, callGiven } from "../../../analysis/call-chains";
import { calleeOf, isCall } from "../../../analysis/effects/evaluation";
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
  if (node === source) return [];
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
  const isCalledItself = found
    .filter(isImported)
    .some((each) => callsThrough(each).some(({ role, call }) => role === "object" && isAwaited(call)));
  return type && !isCalledItself ? [...head.filter(isOwn), ...descendants(source, holds), ...found] : found;
}

/** What a framework hands to a handler is no client, and nor is a schema or a command. */
const frameworkObjects =
  /^_?(req|res|request|response|reply|ctx|context|next|event|app|router|consumer|err|error|\w*[sS]chema|\w*[cC]ommand)$/;
const clientWords = /(db|database|client|api|sdk|store|storage|cache|repo|repository|pool|http|redis|queue|knex)$/i;
const dataMethods = /^(map|flatMap|filter|forEach|reduce|some|every|includes|join|slice|push|trim|toString|then)$/;

/** How a mention takes part in a call: as the object of a method, as the function, or as an argument of an import. */
function roleOf(mention: ts.Node): { role: "object" | "function" | "argument"; call: ts.Node } | undefined {
  const start = outermost(
    ts.isPropertyAccessExpression(mention.parent) && mention.parent.name === mention ? mention.parent : mention,
  );
  const node = outermost(accessesAfter(start).at(-1) ?? start);
  if (isCall(node.parent) && calleeOf(node.parent) === node) {
    const isOnData = ts.isPropertyAccessExpression(node) && dataMethods.test(node.name.text);
    return isOnData ? undefined : { role: node === start ? "function" : "object", call: node.parent };
  }
  const call = callGiven(start);
  const isImport = bindingsOf(mention.getSourceFile()).some(({ name }) => name === call?.expression.getText());
  return call && isImport ? { role: "argument", call } : undefined;
}

/** Whether the code waits for the chain that a call starts, or gives it to a caller who will. */
function isAwaited(call: ts.Node): boolean {
  const { parent } = outermost(call);
  if (ts.isPropertyAccessExpression(parent) && parent.name.text === "then") return true;
  if ((isAccess(parent) && parent.expression === call) || (isCall(parent) && calleeOf(parent) === call))
    return isAwaited(parent);
  const runner =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  const promises =
    runner && (hasModifier(runner, ts.SyntaxKind.AsyncKeyword) || runner.type?.getText().startsWith("Promise<"));
  return ts.isAwaitExpression(parent) || (ts.isForOfStatement(parent) && !!parent.awaitModifier) || !!promises;
}

function callsThrough({ name }: Declared): NonNullable<ReturnType<typeof roleOf>>[] {
  const mentions = name && ts.isMemberName(name) ? namesIn(name.getSourceFile()).get(name.text) : undefined;
  return (mentions ?? []).flatMap((mention) => (mention !== name && roleOf(mention)) || []);
}

/** Whether the calls through a declaration look like talk with a service, rather than work on data. */
function isLikelyClient(declaration: Declared): boolean {
  const name = declaration.name?.getText() ?? "";
  const calls = callsThrough(declaration);
  if (frameworkObjects.test(name)) return false;
  if (clientWords.test(name) && /^[#_]?[a-z]/.test(name) && !/^(get|create|use)[A-Z]/.test(name)) return true;
  const value = "initializer" in declaration ? declaration.initializer : undefined;
  const isOfClass = ("type" in declaration && !!declaration.type) || (!!value && ts.isNewExpression(value));
  const isReceived = ts.isBindingElement(declaration) && ts.isParameter(declaration.parent.parent);
  if (isOfClass || isReceived)
    return calls.some(({ role, call }) => (isOfClass && role === "object") || isAwaited(call));
  // What a function gets from a call is mostly a result.
  const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const given =
    ts.isVariableDeclaration(whole) && ts.findAncestor(whole, ts.isFunctionLike) ? whole.initializer : undefined;
  const isResult = given !== undefined && ts.isAwaitExpression(given);
  return (
    !isResult &&
    calls.some(({ role, call }) => (role === "object" || ts.isTaggedTemplateExpression(call)) && isAwaited(call))
  );
}

/** The declarations at the cursor that hold something of a package's, and that the file calls through. */
function clientsAt(site: Site): Declared[] {
  const { snapshot, source } = site;
  if (source.isDeclarationFile || isJavaScript(source.fileName)) return [];
  return candidatesAt(site).filter((declaration) => {
    const heads = isImported(declaration) ? [declaration.name] : cluesOf(declaration).map(headOf);
    return (
      callsThrough(declaration).length > 0 && heads.some((head) => head && leadsToPackage(snapshot, source, head.text))
    );
  });
}

/** The client that the cursor means. Asked for by name, a gateway is written for an unlikely one too. */
export function clientAt(site: Site): Declared | undefined {
  const clients = clientsAt(site);
  return clients.find(isLikelyClient) ?? clients[0];
}

export function gatewayForms(site: Site): Form[] {
  const name = clientsAt(site).find(isLikelyClient)?.name;
  if (!name) return [];
  const title = `Introduce wrapper for '${name.getText()}', as a gateway for its calls`;
  return [{ title, span: spanOf(name), options: { style: "gateway" } }];
}
