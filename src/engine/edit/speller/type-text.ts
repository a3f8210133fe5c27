// Questions about a type that has been spelled already, answered from its tree.
import { ts } from "ts-morph";
import { descendants } from "../../analysis/syntax";
import { parseText } from "../../program/parse";

function parsed(type: string): ts.Node {
  const source = parseText("type.ts", `type _ = ${type}`);
  const [alias] = source.statements;
  return alias && ts.isTypeAliasDeclaration(alias) ? alias.type : source;
}

export function mentions(type: string, name: string): boolean {
  return descendants(parsed(type), ts.isTypeReferenceNode).some(({ typeName }) => typeName.getText() === name);
}

/** Whether a type says `typeof name`, so that a parameter of that name would change its meaning. */
export function readsValue(type: string, name: string): boolean {
  const queries = type.includes(name) ? descendants(parsed(type), ts.isTypeQueryNode) : [];
  return queries.some(({ exprName }) => descendants(exprName, ts.isIdentifier)[0]?.text === name);
}

export function hasAny(type: string): boolean {
  return descendants(parsed(type), ({ kind }) => kind === ts.SyntaxKind.AnyKeyword).length > 0;
}

/** Whether a type is a name, with type arguments that are short enough to repeat. */
export function isTypeName(type: string): boolean {
  const node = parsed(type);
  return ts.isTypeReferenceNode(node) && descendants(node, ts.isTypeLiteralNode).length === 0;
}

function partsOf(node: ts.Node): string[] {
  return (ts.isUnionTypeNode(node) ? node.types : [node]).map((part) => part.getText());
}

/** Those of `null` and `undefined` that a union lists. */
export function nullishIn(type: string): string[] {
  const parts = partsOf(parsed(type));
  return ["null", "undefined"].filter((word) => parts.includes(word));
}

export function orUndefined(type: string): string {
  const node = parsed(type);
  if (partsOf(node).some((part) => ["undefined", "any", "unknown"].includes(part))) return type;
  const isLoose = ts.isFunctionOrConstructorTypeNode(node) || ts.isConditionalTypeNode(node);
  return `${isLoose ? `(${type})` : type} | undefined`;
}
