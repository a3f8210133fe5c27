import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { type Refusal, refuse } from "../../analysis/refusal";
import { decoratorsOf, topStatementOf } from "../../analysis/syntax";
import { exportsNeedTypes } from "../../edit/annotations";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { indented } from "../../edit/text-edit";
import { originOfDecorator } from "./frameworks";
import { type Injection, nameToken } from "./injection";

/** The lists of a module's metadata whose classes are built with what the module provides. */
const CONSUMERS = ["providers", "controllers", "declarations"];

/** Declares a token beside the receiver, injects by it, and makes it an alias of the old token wherever the receiver is built. */
export function introduceToken(draft: Draft, injection: Injection, name: string, type: string): void {
  const { owner, framework } = injection;
  const file = draft.file(owner);
  file.requireName(name);
  nameToken(draft, injection, name);
  const isAngular = framework.id === "angular";
  const value = isAngular ? angularToken(draft, injection, name, type) : `Symbol(${JSON.stringify(name)})`;
  const tokenType = isAngular ? `${file.imports.named(framework.package, "InjectionToken")}<${type}>` : "unique symbol";
  const annotation = exportsNeedTypes(file) ? `: ${tokenType}` : "";
  file.insertBefore(topStatementOf(owner), `export const ${name}${annotation} = ${value};`);
  if (framework.id === "tsyringe") registerByDecorator(file, injection, name);
  else if (framework.id === "inversify") bindBeside(draft, injection, name);
  else if (framework.id === "nest" && !provideInModules(draft, injection, name)) {
    throw unregistered(injection, "No module lists this class among its providers or controllers");
  }
}

function unregistered({ owner }: Injection, cause: string): Refusal {
  return refuse(
    "no-registration",
    owner.name ?? owner,
    `${cause}, so there is no place to register the token.`,
    "Register the class first, or leave out `token` to keep the provider's class as the token.",
  );
}

/** The token so far, as `file` can name it. */
function oldToken(file: FileDraft, { call, provider }: Injection): string {
  const [given] = call?.arguments ?? [];
  return given ? relocate(file, given) : (file.imports.symbol(provider) ?? provider.name);
}

function newToken(file: FileDraft, { owner }: Injection, name: string): string {
  const home = owner.getSourceFile().fileName;
  return file.path === home ? name : file.imports.named(home, name);
}

function mentionsOfReceiver({ project }: Draft, { owner }: Injection): ts.Node[] {
  const symbol = owner.name && project.checker.getSymbolAtLocation(owner.name);
  const names = symbol ? referencesTo(project, symbol) : [];
  return names.map((name) =>
    ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name,
  );
}

/** Says whether any module lists the receiver. */
function provideInModules(draft: Draft, injection: Injection, name: string): boolean {
  const modules = new Set(mentionsOfReceiver(draft, injection).flatMap((mention) => moduleListing(mention) ?? []));
  for (const metadata of modules) provide(draft, injection, name, metadata);
  return modules.size > 0;
}

/** The metadata with `providers: [Receiver]`, `providers: [{ useClass: Receiver }]` or their like. */
export function moduleListing(mention: ts.Node): ts.ObjectLiteralExpression | undefined {
  const isUseClass = ts.isPropertyAssignment(mention.parent) && mention.parent.name.getText() === "useClass";
  const list = (isUseClass ? mention.parent.parent : mention).parent;
  const property = list.parent;
  const isListed = ts.isArrayLiteralExpression(list) && ts.isPropertyAssignment(property);
  return isListed && CONSUMERS.includes(property.name.getText()) ? property.parent : undefined;
}

function provide(draft: Draft, injection: Injection, name: string, metadata: ts.ObjectLiteralExpression): void {
  const file = draft.file(metadata);
  const alias = `{ provide: ${newToken(file, injection, name)}, useExisting: ${oldToken(file, injection)} }`;
  addProvider(file, metadata, alias);
}

/** An element of several lines opens a list of one line up. */
function addElement(file: FileDraft, list: ts.ArrayLiteralExpression, text: string): void {
  if (!text.includes("\n") || /\n|\/[*/]/.test(list.getText())) return file.addListItem(list.elements, text);
  const elements = [...list.elements.map((each) => each.getText()), text].join(",\n");
  file.replace(list, `[\n${indented(elements)}${file.style.trailingCommas ? "," : ""}\n]`);
}

export function addProvider(file: FileDraft, metadata: ts.ObjectLiteralExpression, provider: string): void {
  const providers = metadata.properties.find((property) => property.name?.getText() === "providers");
  const list = providers && ts.isPropertyAssignment(providers) ? providers.initializer : undefined;
  if (!providers) file.addListItem(metadata.properties, `providers: [${provider}]`);
  else if (!list) file.replace(providers, `providers: [...providers, ${provider}]`);
  else if (ts.isArrayLiteralExpression(list)) addElement(file, list, provider);
  else {
    file.insert(list.getStart(), "[...");
    file.insert(list.end, `, ${provider}]`);
  }
}

/** A component provides for itself, a listed service has its module, and any other gets the alias from the root. */
function angularToken(draft: Draft, injection: Injection, name: string, type: string): string {
  const { owner, framework } = injection;
  const file = draft.file(owner);
  const view = decoratorsOf(owner).find((each) => ["Component", "Directive"].includes(originOfDecorator(each).name));
  const metadata =
    view && ts.isCallExpression(view.expression)
      ? view.expression.arguments.find(ts.isObjectLiteralExpression)
      : undefined;
  if (metadata) provide(draft, injection, name, metadata);
  const start = `new ${file.imports.named(framework.package, "InjectionToken")}<${type}>(${JSON.stringify(name)}`;
  const isAtRoot = decoratorsOf(owner).some((each) => /\bprovidedIn\b/.test(each.getText()));
  if (metadata || (provideInModules(draft, injection, name) && !isAtRoot)) return `${start})`;
  const factory = `() => ${file.imports.named(framework.package, "inject")}(${oldToken(file, injection)})`;
  return `${start}, { providedIn: "root", factory: ${factory} })`;
}

function registerByDecorator(file: FileDraft, injection: Injection, name: string): void {
  const registry = file.imports.named(injection.framework.package, "registry");
  const [first] = decoratorsOf(injection.owner);
  file.insertAfter(
    first ?? injection.owner,
    `@${registry}([{ token: ${name}, useToken: ${oldToken(file, injection)} }])`,
    "\n",
  );
}

/** Adds an alias after each `container.bind(…)` that binds the receiver. */
function bindBeside(draft: Draft, injection: Injection, name: string): void {
  const statements = new Set(
    mentionsOfReceiver(draft, injection).map((mention) => ts.findAncestor(mention, ts.isStatement)),
  );
  const bindings = [...statements].flatMap((statement) => {
    const binder = statement && ts.isExpressionStatement(statement) && binderOf(statement.expression);
    return binder ? [{ statement, binder }] : [];
  });
  if (bindings.length === 0) throw unregistered(injection, "No container binds this class");
  for (const { statement, binder } of bindings) {
    const file = draft.file(statement);
    file.insertAfter(
      statement,
      `${binder.getText()}(${newToken(file, injection, name)}).toService(${oldToken(file, injection)});`,
      "\n",
    );
  }
}

/** The `container.bind` or `bind` that a chain of calls starts with. */
function binderOf(chain: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(chain)) return undefined;
  const callee = chain.expression;
  const isMethod = ts.isPropertyAccessExpression(callee);
  if ((isMethod ? callee.name : callee).getText() === "bind") return callee;
  return isMethod ? binderOf(callee.expression) : undefined;
}
