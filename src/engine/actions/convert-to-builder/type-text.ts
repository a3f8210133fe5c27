// Questions about a type that has been spelled already.
import { ts } from "ts-morph";
import { descendants } from "../../analysis/syntax";
import { parseText } from "../../program/parse";

function parsed(type: string): ts.Node {
  const source = parseText("type.ts", `type _ = ${type}`);
  const [alias] = source.statements;
  return alias && ts.isTypeAliasDeclaration(alias) ? alias.type : source;
}

/** Whether a type, or a type parameter with its constraint, names a type. */
export function mentions(type: string, name: string): boolean {
  const names = descendants(
    parseText("type.ts", `type _ = [${type.replace(/^[\w$]+ extends /, "")}]`),
    ts.isTypeReferenceNode,
  );
  return names.some(({ typeName }) => typeName.getText() === name);
}

export function hasAny(type: string): boolean {
  return descendants(parsed(type), ({ kind }) => kind === ts.SyntaxKind.AnyKeyword).length > 0;
}

export function orUndefined(type: string): string {
  const node = parsed(type);
  const parts = ts.isUnionTypeNode(node) ? node.types : [node];
  if (parts.some((part) => ["undefined", "any", "unknown"].includes(part.getText()))) return type;
  const isLoose = ts.isFunctionOrConstructorTypeNode(node) || ts.isConditionalTypeNode(node);
  return `${isLoose ? `(${type})` : type} | undefined`;
}
