// Questions about a type that has been spelled already, answered from its tree.
import { ts } from "ts-morph";
import { descendants } from "../../analysis/syntax";
import { parseText } from "../../program/parse";
import { editedSpan } from "../text-edit";
import { angled } from "./spelled";

const opening = "type _ = ";

function parsed(type: string): ts.Node {
  const source = parseText("type.ts", opening + type);
  const [alias] = source.statements;
  return alias && ts.isTypeAliasDeclaration(alias) ? alias.type : source;
}

export function mentions(type: string, name: string): boolean {
  return descendants(parsed(type), ts.isTypeReferenceNode).some(({ typeName }) => typeName.getText() === name);
}

function readsIn(type: string, name: string): ts.Identifier[] {
  const queries = type.includes(name) ? descendants(parsed(type), ts.isTypeQueryNode) : [];
  return queries
    .flatMap(({ exprName }) => descendants(exprName, ts.isIdentifier)[0] ?? [])
    .filter(({ text }) => text === name);
}

/** Whether a type says `typeof name`, so that a parameter of that name would change its meaning. */
export function readsValue(type: string, name: string): boolean {
  return readsIn(type, name).length > 0;
}

/** A type that says `typeof other` where it said `typeof name`. */
export function readingInstead(type: string, name: string, other: string): string {
  return readsIn(type, name).reduceRight(
    (text, node) => text.slice(0, node.getStart() - opening.length) + other + text.slice(node.end - opening.length),
    type,
  );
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

function tokensOf(text: string): { kind: ts.SyntaxKind; text: string }[] {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, text);
  const tokens: { kind: ts.SyntaxKind; text: string }[] = [];
  // A brace that ends a `${` goes on with its template.
  const endsHole: boolean[] = [];
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
    if (kind === ts.SyntaxKind.CloseBraceToken && endsHole.pop()) kind = scanner.reScanTemplateToken(false);
    if (kind === ts.SyntaxKind.TemplateHead || kind === ts.SyntaxKind.TemplateMiddle) endsHole.push(true);
    if (kind === ts.SyntaxKind.OpenBraceToken) endsHole.push(false);
    tokens.push({
      kind,
      text: kind === ts.SyntaxKind.StringLiteral ? JSON.stringify(scanner.getTokenValue()) : scanner.getTokenText(),
    });
  }
  return tokens;
}

/** Whether code has a name, such as `Book` or `sdk.Book`, and not as the member of something else. */
export function hasName(code: string, name: string): boolean {
  if (!code.includes(name)) return false;
  const [tokens, wanted] = [tokensOf(code), tokensOf(name)];
  return tokens.some(
    (_, start) =>
      tokens[start - 1]?.text !== "." && wanted.every(({ text }, index) => tokens[start + index]?.text === text),
  );
}

/** Code without what formatters differ in: spaces, separators, the kind of quotes and a union's leading bar. */
export function squeezed(code: string): string {
  const texts = tokensOf(code).map(({ text }) => text);
  const isLeadingBar = (index: number): boolean =>
    texts[index] === "|" && [":", "(", "=", "<", undefined].includes(texts[index - 1]);
  return texts.filter((text, index) => text !== ";" && text !== "," && !isLeadingBar(index)).join("");
}

/** The same, and without the names of parameters. */
export function squeezedSignature(type: string): string {
  const names = descendants(parsed(type), ts.isParameter).map(({ name }) => ({
    start: name.getStart() - opening.length,
    end: name.end - opening.length,
    text: "",
  }));
  return squeezed(editedSpan(type, { start: 0, end: type.length }, names));
}

/** A type with the parentheses that it needs in a union or before `[]`. */
export function asOperand(type: string): string {
  const node = parsed(type);
  const loose = [
    ts.isFunctionTypeNode,
    ts.isConstructorTypeNode,
    ts.isConditionalTypeNode,
    ts.isUnionTypeNode,
    ts.isIntersectionTypeNode,
    ts.isTypeOperatorNode,
    ts.isTypeQueryNode,
  ];
  return loose.some((is) => is(node)) ? `(${type})` : type;
}

/** The members of a union, or else the type alone. */
export const unionMembers = (type: string): string[] => partsOf(parsed(type));

export function withoutUndefinedMember(type: string): string {
  return (
    unionMembers(type)
      .filter((part) => part !== "undefined")
      .join(" | ") || type
  );
}

/** The type parameters in lists such as `<T extends A = B>`. `text` has no default, and `whole` has it. */
export function typeParametersOf(lists: readonly string[]): { name: string; text: string; whole: string }[] {
  const nodes = lists.filter(Boolean).map((list) => parsed(`${list}() => void`));
  return nodes.filter(ts.isFunctionTypeNode).flatMap(({ typeParameters }) =>
    (typeParameters ?? []).map(({ name, constraint, default: fallback }) => {
      const text = name.text + (constraint ? ` extends ${constraint.getText()}` : "");
      return { name: name.text, text, whole: text + (fallback ? ` = ${fallback.getText()}` : "") };
    }),
  );
}

/** The type parameters of a list, handed on as arguments: `<T, K>`. */
export function typeArgumentsFor(list: string): string {
  return angled(typeParametersOf([list]).map(({ name }) => name));
}

/** A declaration may not leave a type parameter unused, unless its name says so. */
export function declaredGenerics(typeParameters: string, body: string): string {
  const all = typeParametersOf([typeParameters]);
  const isUsed = (name: string): boolean =>
    [body, ...all.filter((next) => next.name !== name).map(({ whole }) => whole)].some((text) => hasName(text, name));
  return angled(all.map(({ name, whole }) => (isUsed(name) ? whole : `_${whole}`)));
}
