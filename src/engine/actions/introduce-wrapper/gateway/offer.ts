// Finds the client at the cursor, from syntax alone.
import { ts } from "ts-morph";
import { accessesAfter, callGiven } from "../../../analysis/call-chains";
import { calleeOf, isCall } from "../../../analysis/effects/evaluation";
import { descendants, hasModifier, isAccess, isLookup, namesIn, outermost, spanOf } from "../../../analysis/syntax";
import { bindingsOf, type Binding } from "../../../modules/bindings";
import {
  comesFromPackage,
  isValueDeclaration,
  makerNameOf,
  type ValueDeclaration,
} from "../../../transforms/value-origin";
import { cached } from "../../../workspace/cached";
import { isJavaScript } from "../../../workspace/paths";
import type { Form, Site } from "../../action";

/** A declaration that can hold a client. */
export type ClientDeclaration = ValueDeclaration | Binding["node"];

export function isImported(node: ts.Node): node is Binding["node"] {
  const isWhole = ts.isImportClause(node) || ts.isNamespaceImport(node) || ts.isImportEqualsDeclaration(node);
  return isWhole || ts.isImportSpecifier(node);
}

/** The declaration of a name, by the scopes around it. */
function declarationNamed(name: ts.MemberName): ClientDeclaration | undefined {
  const source = name.getSourceFile();
  const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  const scopeOf = (node: ValueDeclaration): ts.Node | undefined =>
    isMember
      ? ts.isPropertySignature(node)
        ? source
        : ts.findAncestor(node, ts.isClassLike)
      : ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isBlock(outer) || ts.isSourceFile(outer));
  const fits = (node: ValueDeclaration): boolean => {
    const isField = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
    const scope = scopeOf(node);
    const isOfKind = isField === isMember || ts.isParameterPropertyDeclaration(node, node.parent);
    return isOfKind && node.name.getText() === name.text && !!scope && scope.pos <= name.pos && name.end <= scope.end;
  };
  const own = (namesIn(source).get(name.text) ?? [])
    .map(({ parent }) => parent)
    .filter(isValueDeclaration)
    .filter(fits);
  const [innermost] = own.sort((a, b) => (scopeOf(b)?.pos ?? 0) - (scopeOf(a)?.pos ?? 0));
  return innermost ?? (isMember ? undefined : bindingsOf(source).find((each) => each.name === name.text)?.node);
}

function namesItsClass(node: ts.Node): node is ValueDeclaration {
  if (!isValueDeclaration(node) || ts.isBindingElement(node)) return false;
  return !!node.type || ("initializer" in node && !!node.initializer && ts.isNewExpression(node.initializer));
}

const typedDeclarations = new WeakMap<ts.SourceFile, ValueDeclaration[]>();

/** The declarations that a cursor may mean, the nearest first. */
function candidatesAt({ source, node }: Site): ClientDeclaration[] {
  if (node === source) return [];
  const around = ts.findAncestor(node, (outer) =>
    ts.isBlock(outer) ? "quit" : isValueDeclaration(outer) || isImported(outer),
  );
  const value =
    around && isValueDeclaration(around) && !ts.isPropertySignature(around) ? around.initializer : undefined;
  const isOnHead = around && (!value || node.pos < value.pos || ts.isNewExpression(value));
  const isUse =
    ts.isMemberName(node) && (!ts.isIdentifier(node) || isLookup(node) || ts.isPropertyAccessExpression(node.parent));
  const field =
    node.kind === ts.SyntaxKind.ThisKeyword && ts.isPropertyAccessExpression(node.parent)
      ? node.parent.name
      : undefined;
  const named = field ? declarationNamed(field) : isUse ? declarationNamed(node) : undefined;
  const isMaker = ts.isNewExpression(node.parent) || ts.isNewExpression(node) || ts.findAncestor(node, ts.isTypeNode);
  const head = isOnHead && (isMaker || !isUse) && (isValueDeclaration(around) || isImported(around)) ? [around] : [];
  const found = [...head, ...(named ? [named] : [])];
  // A package's class stands for the first declaration that holds one of its objects.
  const type = found.find(isImported)?.name?.text;
  const isCalledItself = found
    .filter(isImported)
    .some((each) => callsThrough(each).some(({ role, call }) => role === "object" && isAwaited(call)));
  if (!type || isCalledItself) return found;
  const holders = cached(typedDeclarations, source, () => descendants(source, namesItsClass));
  return [...head.filter(isValueDeclaration), ...holders.filter((each) => makerNameOf(each) === type), ...found];
}

/** What a framework hands to a handler is no client, and nor is a schema or a command. */
const frameworkObjects =
  /^_?(req|res|request|response|reply|ctx|context|next|event|app|router|consumer|err|error|\w*[sS]chema|\w*[cC]ommand)$/;
const clientWords = /(db|database|client|api|sdk|store|storage|cache|repo|repository|pool|http|redis|queue|knex)$/i;
const dataMethods = /^(map|flatMap|filter|forEach|reduce|some|every|includes|join|slice|push|trim|toString|then)$/;

/** How a mention takes part in a call: as the object of a method, as the function, or as an argument of an import. */
interface CallRole {
  readonly role: "object" | "function" | "argument";
  readonly call: ts.Node;
}

function roleOf(mention: ts.Node): CallRole | undefined {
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

// Listing a file's targets asks this at every mention of a name, and a namespace can have thousands.
const knownCalls = new WeakMap<ts.Node, CallRole[]>();

function callsThrough({ name }: ClientDeclaration): CallRole[] {
  if (!name || !ts.isMemberName(name)) return [];
  const mentions = namesIn(name.getSourceFile()).get(name.text) ?? [];
  return cached(knownCalls, name, () => mentions.flatMap((mention) => (mention !== name && roleOf(mention)) || []));
}

/** Whether the calls through a declaration look like talk with a service, rather than work on data. */
function isLikelyClient(declaration: ClientDeclaration): boolean {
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
function clientsAt(site: Site): ClientDeclaration[] {
  const { snapshot, source } = site;
  if (source.isDeclarationFile || isJavaScript(source.fileName)) return [];
  return candidatesAt(site).filter((each) => callsThrough(each).length > 0 && comesFromPackage(snapshot, each));
}

/** The client that the cursor means. Asked for by name, a gateway is written for an unlikely one too. */
export function clientAt(site: Site): ClientDeclaration | undefined {
  const clients = clientsAt(site);
  return clients.find(isLikelyClient) ?? clients[0];
}

export function gatewayForms(site: Site): Form[] {
  const name = clientsAt(site).find(isLikelyClient)?.name;
  if (!name) return [];
  const title = `Introduce wrapper for '${name.getText()}', as a gateway for its calls`;
  return [{ title, span: spanOf(name), options: { style: "gateway" } }];
}
