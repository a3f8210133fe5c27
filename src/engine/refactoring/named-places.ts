// `AuthService.login.users`: a place by the declarations around it, which stays right as lines move.
import { ts } from "ts-morph";
import { isInScript } from "../program/components";
import { placeOf } from "../program/nodes";
import { parseFile } from "../program/parse";
import { InputError } from "../workspace/input-error";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { withinLimits } from "./limits";

interface DeclaredName {
  readonly node: ts.Node;
  readonly name: string;
  /** Where the cursor goes. */
  readonly at: ts.Node;
}

const declaringKinds = [
  ts.isClassLike,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isEnumDeclaration,
  ts.isModuleDeclaration,
  ts.isFunctionDeclaration,
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isParameter,
  ts.isClassElement,
  ts.isTypeElement,
  ts.isPropertyAssignment,
  ts.isImportClause,
  ts.isImportSpecifier,
  ts.isNamespaceImport,
  ts.isImportEqualsDeclaration,
];

function declaredBy(node: ts.Node): DeclaredName | undefined {
  if (ts.isConstructorDeclaration(node)) {
    const keyword = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ConstructorKeyword);
    return { node, name: "constructor", at: keyword ?? node };
  }
  if (!declaringKinds.some((is) => is(node))) return undefined;
  const { name } = node as ts.NamedDeclaration;
  if (name) return ts.isMemberName(name) || ts.isStringLiteral(name) ? { node, name: name.text, at: name } : undefined;
  return ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)
    ? { node, name: "default", at: node }
    : undefined;
}

/** The nearest declarations inside a node. A class's parameter properties are its members too. */
function declaredIn(scope: ts.Node): DeclaredName[] {
  const found: DeclaredName[] = [];
  const visit = (node: ts.Node): void => {
    const declared = declaredBy(node);
    if (declared) found.push(declared);
    if (!declared || ts.isImportClause(node)) ts.forEachChild(node, visit);
    else if (ts.isConstructorDeclaration(node))
      node.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, node)).forEach(visit);
  };
  ts.forEachChild(scope, visit);
  return found;
}

/** A function's own name goes before that of a callback further in, and a value before a member of its type. */
function depthOf(node: ts.Node): number {
  const outer = ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) || ts.isTypeNode(each));
  return outer ? 1 + depthOf(outer) : 0;
}

/** Overloads, a getter with its setter, and the parts of one interface are one declaration. */
function distinct(matches: readonly DeclaredName[]): readonly DeclaredName[] {
  const hasBody = ({ node }: DeclaredName): boolean => "body" in node && node.body !== undefined;
  const isMerged = ({ node }: DeclaredName, { node: other }: DeclaredName): boolean =>
    node.parent === other.parent && [ts.isAccessor, ts.isInterfaceDeclaration].some((is) => is(node) && is(other));
  const isOverloadOf = (one: DeclaredName, other: DeclaredName): boolean =>
    ts.isFunctionLike(one.node) && !hasBody(one) && one.node.parent === other.node.parent && hasBody(other);
  const kept = matches.filter(
    (one, index) => !matches.some((other, at) => isOverloadOf(one, other) || (at < index && isMerged(one, other))),
  );
  const nearest = Math.min(...kept.map(({ node }) => depthOf(node)));
  return kept.filter(({ node }) => depthOf(node) === nearest);
}

/** The offset of the declaration that a dotted path names. Throws an `InputError` unless there is just one. */
export function offsetOfName(snapshot: Snapshot, file: string, path: string): number {
  const shown = snapshot.shown(file);
  if (!holdsCode(file)) throw new InputError(`${shown} is neither TypeScript nor JavaScript, nor a component.`);
  const steps = path.split(".");
  let scopes: readonly ts.Node[] = [withinLimits(snapshot, () => parseFile(snapshot, file))];
  let matches: readonly DeclaredName[] = [];
  for (const [index, step] of steps.entries()) {
    const there = scopes.flatMap(declaredIn).filter(({ at }) => isInScript(at.getSourceFile(), at.getStart()));
    matches = distinct(there.filter(({ name }) => name === step));
    if (matches.length === 0) {
      const owner = index === 0 ? shown : `${shown}#${steps.slice(0, index).join(".")}`;
      const names = [...new Set(there.map(({ name }) => name))].join(", ");
      throw new InputError(`${owner} declares no "${step}". It declares ${names ? `these: ${names}` : "nothing"}.`);
    }
    scopes = matches.map(({ node }) => node);
  }
  const [only, other] = matches;
  if (only && !other) return only.at.getStart();
  const places = matches.map(({ at }) => placeOf(at)).map(({ line, column }) => `${shown}:${line}:${column}`);
  throw new InputError(`${shown} declares "${path}" more than once. Give one of these: ${places.join(", ")}.`);
}
