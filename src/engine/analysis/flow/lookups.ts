// Calls that reach a property's value or a function's result by a way of their own.
import { ts } from "ts-morph";
import { descendants, namesIn } from "../syntax";
import type { Flow } from "./flow";
import { filesThatSee } from "./meetings";
import { alternativesOf } from "./provider-types";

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
  const hasIt = (type: ts.Type): boolean =>
    type.getProperties().some((member) => member.declarations?.includes(property));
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
export function indirectCallsTo({ project, checker }: Flow, signature: ts.SignatureDeclaration): ts.CallExpression[] {
  const isIt = (callee: ts.Expression): boolean =>
    checker
      .getTypeAtLocation(callee)
      .getNonNullableType()
      .getCallSignatures()
      .some(({ declaration }) => declaration === signature);
  return filesThatSee(project, signature.getSourceFile())
    .filter(({ text }) => /\.\s*(call|apply|bind)\b/.test(text))
    .flatMap((source) => ["call", "apply", "bind"].flatMap((name) => namesIn(source).get(name) ?? []))
    .flatMap(({ parent }) => (ts.isPropertyAccessExpression(parent) && isIt(parent.expression) ? parent.parent : []))
    .filter(ts.isCallExpression);
}
