// Expressions that reach a property's value or a function's result by a way of their own.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { filesThatSee } from "../seers";
import { descendants, namesIn } from "../syntax";
import { alternativesOf } from "../types/parts";
import type { Flow } from "./flow";
import { escapedKeysOf } from "./member-uses";

/** The calls such as `option("db")`, whose signature looks a property's type up by its name. */
export function callsByKey({ project, checker }: Flow, { name }: ts.NamedDeclaration): ts.CallExpression[] {
  if (!name || !ts.isIdentifier(name)) return [];
  const isLookup = (node: ts.Node): boolean =>
    ts.isIndexedAccessTypeNode(node) &&
    checker
      .getTypeFromTypeNode(node.objectType)
      .getProperty(name.text)
      ?.declarations?.includes(name.parent as ts.Declaration) === true;
  return project.sources
    .filter((source) => source.text.includes(name.text))
    .flatMap((source) => namesIn(source).get(name.text) ?? [])
    .flatMap((key) => (ts.isStringLiteralLike(key) && ts.isCallExpression(key.parent) ? [key.parent] : []))
    .filter((call) => {
      const signature = checker.getResolvedSignature(call)?.declaration;
      return signature !== undefined && descendants(signature, isLookup).length > 0;
    });
}

/** The calls of `Object.values` and `Object.entries` on an object that has the property. */
export function listingsOf({ project, checker }: Flow, property: ts.NamedDeclaration): ts.CallExpression[] {
  const hasIt = (type: ts.Type): boolean => memberDeclaredBy(type, property) !== undefined;
  return filesThatSee(project, property.getSourceFile())
    .filter(({ text }) => /\bObject\s*\.\s*(values|entries)\b/.test(text))
    .flatMap((source) => namesIn(source).get("Object") ?? [])
    .flatMap(({ parent }) =>
      ts.isPropertyAccessExpression(parent) && /^(values|entries)$/.test(parent.name.text) ? parent.parent : [],
    )
    .filter(ts.isCallExpression)
    .filter(({ arguments: [owner] }) => owner && alternativesOf(checker.getTypeAtLocation(owner)).some(hasIt));
}

/** The calls of a function through `call`, `apply` and `bind`. */
export function indirectCallsTo(flow: Flow, signature: ts.SignatureDeclaration): ts.CallExpression[] {
  const isIt = (callee: ts.Expression): boolean =>
    flow.checker
      .getTypeAtLocation(callee)
      .getNonNullableType()
      .getCallSignatures()
      .some(({ declaration }) => declaration === signature);
  return filesInReach(flow, signature)
    .flatMap((source) => ["call", "apply", "bind"].flatMap((name) => namesIn(source).get(name) ?? []))
    .flatMap(({ parent }) => (ts.isPropertyAccessExpression(parent) && isIt(parent.expression) ? parent.parent : []))
    .filter(ts.isCallExpression);
}

const keyedAccesses = new WeakMap<ts.SourceFile, ts.ElementAccessExpression[]>();

/** Each `owner[key]` whose key may be the property's name. */
export function readsByKey(flow: Flow, property: ts.NamedDeclaration): ts.ElementAccessExpression[] {
  const { checker } = flow;
  const isKeyed = (node: ts.Node): node is ts.ElementAccessExpression =>
    ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression);
  const mayRead = ({ expression, argumentExpression }: ts.ElementAccessExpression): boolean =>
    alternativesOf(checker.getTypeAtLocation(expression)).some((owner) => {
      const key = memberDeclaredBy(owner, property)?.escapedName as string | undefined;
      return key !== undefined && escapedKeysOf(checker, argumentExpression, true)?.includes(key);
    });
  return filesInReach(flow, property)
    .flatMap((source) => cached(keyedAccesses, source, () => descendants(source, isKeyed)))
    .filter(mayRead);
}

function memberDeclaredBy(owner: ts.Type, property: ts.Declaration): ts.Symbol | undefined {
  return owner.getProperties().find((member) => member.declarations?.includes(property));
}

function filesInReach({ project, reach }: Flow, declaration: ts.Node): readonly ts.SourceFile[] {
  const home = declaration.getSourceFile();
  return reach === "everything" ? filesThatSee(project, home) : [home];
}
