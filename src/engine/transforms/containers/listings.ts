// Where a container is told to build a class, so that a token of that class has to be known there.
import { ts } from "ts-morph";
import { subclassesOf, ancestorsOf } from "../../analysis/class-family";
import { referencesTo } from "../../analysis/references";
import { refuse, type Refusal } from "../../analysis/refusal";
import { constructorIn, outermost } from "../../analysis/syntax";
import { consumerKeys, providerKeys } from "../../ecosystem/containers";
import type { FileDraft } from "../../edit/file-draft";
import { indented } from "../../edit/text-edit";
import type { TypedProject } from "../../program/typed-project";
import type { Injection } from "./injection";

/** A list of providers, or the metadata that has or will get one. */
export type ProviderList = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;

/** The receiver, and the subclasses that inherit its injection. One with a constructor of its own passes the value up. */
export function heirsOf(project: TypedProject, { owner, declaration }: Injection): ts.ClassLikeDeclaration[] {
  const inherits = (heir: ts.ClassLikeDeclaration): boolean =>
    !ts.isParameter(declaration) || [heir, ...ancestorsOf(project.checker, heir)].find(constructorIn) === owner;
  return [owner, ...subclassesOf(project, owner).filter(inherits)];
}

export function valueMentionsOf(project: TypedProject, { name }: ts.NamedDeclaration): ts.Node[] {
  const symbol = name && project.checker.getSymbolAtLocation(name);
  return (symbol ? referencesTo(project, symbol) : []).map((each) =>
    outermost(ts.isPropertyAccessExpression(each.parent) && each.parent.name === each ? each.parent : each),
  );
}

export function withoutToken(at: ts.Node, code: string, cause: string): Refusal {
  return refuse(code, at, cause, "Leave out `token`: the interface works with the token that is used now.");
}

const keyOf = ({ parent }: ts.Node): string | undefined =>
  ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) ? parent.name.getText() : undefined;

const entryOf = (mention: ts.Node): ts.Node => (keyOf(mention) === "useClass" ? mention.parent.parent : mention);

/** The metadata with `providers: [Receiver]`, `providers: [{ useClass: Receiver }]` or their like. */
export function moduleListing(mention: ts.Node): ts.ObjectLiteralExpression | undefined {
  const list = entryOf(mention).parent;
  const isListed = ts.isArrayLiteralExpression(list) && consumerKeys.includes(keyOf(list) ?? "");
  return isListed && ts.isPropertyAssignment(list.parent) ? list.parent.parent : undefined;
}

/** The lists that get a value, through spreads, choices and variables. Undefined where it cannot be followed. */
function listingsAround(project: TypedProject, value: ts.Node, seen = new Set<ts.Node>()): ProviderList[] | undefined {
  const node = outermost(value);
  const { parent } = node;
  if (seen.has(node)) return [];
  seen.add(node);
  if (ts.isSpreadElement(parent) || ts.isArrayLiteralExpression(parent) || ts.isConditionalExpression(parent))
    return listingsAround(project, parent, seen);
  const key = keyOf(node);
  if (key !== undefined && ts.isObjectLiteralExpression(parent.parent)) {
    if (key === "viewProviders" && ts.isArrayLiteralExpression(node)) return [node];
    return consumerKeys.includes(key) || providerKeys.includes(key) ? [parent.parent] : [];
  }
  const expected = ts.isArrayLiteralExpression(node) ? project.checker.getContextualType(node) : undefined;
  if (expected && ts.isArrayLiteralExpression(node) && /Provider\b/.test(project.checker.typeToString(expected)))
    return [node];
  if (ts.isVariableDeclaration(parent)) {
    const found = valueMentionsOf(project, parent).map((each) => listingsAround(project, each, seen));
    return found.every((each) => each !== undefined) ? found.flat() : undefined;
  }
  const isAsked = ts.isCallExpression(parent) && ts.isArrayLiteralExpression(node);
  return isAsked || ts.isTypeQueryNode(parent) ? [] : undefined;
}

/** Refuses where a class is in a list that cannot be followed. */
export function providerListsOf(project: TypedProject, classes: readonly ts.ClassLikeDeclaration[]): ProviderList[] {
  const found = classes
    .flatMap((each) => valueMentionsOf(project, each))
    .flatMap((mention) => {
      const entry = entryOf(mention);
      if (entry === mention && !ts.isArrayLiteralExpression(entry.parent) && !ts.isConditionalExpression(entry.parent))
        return [];
      const listings = listingsAround(project, entry);
      if (listings && (listings.length > 0 || entry === mention)) return listings;
      const cause = `A container may build \`${mention.getText()}\` from here, and it is not known in which module, so the token cannot be registered there.`;
      throw withoutToken(mention, "no-registration", cause);
    });
  return [...new Set(found)];
}

/** An element of several lines opens a list of one line up. */
function addElement(file: FileDraft, list: ts.ArrayLiteralExpression, text: string): void {
  if (!text.includes("\n") || /\n|\/[*/]/.test(list.getText())) return file.addListItem(list.elements, text);
  const elements = [...list.elements.map((each) => each.getText()), text].join(",\n");
  file.replace(list, `[\n${indented(elements)}${file.style.trailingCommas ? "," : ""}\n]`);
}

export function addProvider(file: FileDraft, listing: ProviderList, provider: string, key = "providers"): void {
  if (ts.isArrayLiteralExpression(listing)) return addElement(file, listing, provider);
  const providers = listing.properties.find((property) => property.name?.getText() === key);
  const list = providers && ts.isPropertyAssignment(providers) ? providers.initializer : undefined;
  if (!providers) file.addListItem(listing.properties, `${key}: [${provider}]`);
  else if (!list) file.replace(providers, `${key}: [...${key}, ${provider}]`);
  else if (ts.isArrayLiteralExpression(list)) addElement(file, list, provider);
  else {
    const isChoice = ts.isConditionalExpression(list) || ts.isBinaryExpression(list);
    file.insert(list.getStart(), isChoice ? "[...(" : "[...");
    file.insert(list.end, `${isChoice ? ")" : ""}, ${provider}]`);
  }
}
