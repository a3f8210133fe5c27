import { ts } from "ts-morph";
import { lookupsOf, useAt } from "../../../analysis/name-uses";
import { unwrapped } from "../../../analysis/syntax";
import { bindingsIn } from "../../../edit/imports/bindings";
import type { ImportEdge } from "../cycle-fix";

/** A top-level variable that spells out a hub's parts. */
export interface PartList {
  readonly kind: "array" | "object" | "Map" | "Set";
  readonly declaration: ts.VariableDeclaration;
  readonly name: string;
  readonly initializer: ts.Expression;
  /** The array or object literal, or the `new` around one. */
  readonly maker: ts.Expression;
  readonly literal: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;
  readonly items: readonly (ts.Expression | ts.ObjectLiteralElementLike)[];
}

function listIn(declaration: ts.VariableDeclaration): PartList | undefined {
  const { name, initializer } = declaration;
  if (!initializer || !ts.isIdentifier(name)) return undefined;
  const maker = unwrapped(initializer);
  const known = { declaration, name: name.text, initializer, maker };
  if (ts.isArrayLiteralExpression(maker)) return { ...known, kind: "array", literal: maker, items: maker.elements };
  if (ts.isObjectLiteralExpression(maker)) return { ...known, kind: "object", literal: maker, items: maker.properties };
  const [literal] = ts.isNewExpression(maker) ? (maker.arguments ?? []) : [];
  const kind = ts.isNewExpression(maker) ? maker.expression.getText() : "";
  const isCollection = (kind === "Map" || kind === "Set") && literal && ts.isArrayLiteralExpression(literal);
  return isCollection ? { ...known, kind, literal, items: literal.elements } : undefined;
}

/** The lists that hold every run-time use of what an edge imports. None if some use lies elsewhere. */
export function listsOf({ statements, statement }: ImportEdge, options: ts.CompilerOptions): PartList[] {
  const source = statement.getSourceFile();
  const imports = statements.filter(ts.isImportDeclaration).filter(({ importClause }) => importClause);
  const uses = imports
    .flatMap(bindingsIn)
    .flatMap(({ name }) => lookupsOf(source, name, options))
    .filter((name) => useAt(name, options) !== "type");
  const holds = (node: ts.Node, use: ts.Node): boolean => node.pos <= use.pos && use.end <= node.end;
  // An object that uses the import in a method is some code of the hub's own, and no list.
  const isListed = (list: PartList, use: ts.Node): boolean =>
    list.items.some((item) => holds(item, use) && !ts.isFunctionLike(item));
  const lists = source.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap((declaration) => listIn(declaration) ?? []))
    .filter((list) => uses.some((use) => isListed(list, use)));
  const isComplete =
    imports.length === statements.length && uses.every((use) => lists.some((list) => isListed(list, use)));
  return isComplete ? lists : [];
}
