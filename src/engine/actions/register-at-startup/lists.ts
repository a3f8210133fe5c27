import { ts } from "ts-morph";
import { unwrapped } from "../../analysis/syntax";
import { declaredNames } from "../../graph/load/modules/names";
import { runTimeUsesOf } from "../../transforms/modules/takes";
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

/** How a hub names its parts. */
export interface HubLists {
  readonly lists: readonly PartList[];
  /** Top-level calls that hand parts to something of the hub's own, such as `app.use(part)`, and the calls after them. */
  readonly calls: readonly ts.ExpressionStatement[];
  /** Of the first list, or of what the first call is made on. */
  readonly name: string;
}

const holds = (node: ts.Node, use: ts.Node): boolean => node.pos <= use.pos && use.end <= node.end;

/** An object of some interface, with functions that use the import, is code of the hub's own and no list. */
function isListed({ kind, items, declaration }: PartList, use: ts.Node): boolean {
  const hasShape = kind === "object" && declaration.type && !/Record<|\[\w+:/.test(declaration.type.getText());
  if (hasShape && ts.findAncestor(use, ts.isFunctionLike)) return false;
  return items.some((item) => holds(item, use) && !ts.isMethodDeclaration(item) && !ts.isAccessor(item));
}

/** The top-level name of its own file on which a statement makes a call. */
function receiverOf({ expression }: ts.ExpressionStatement): string | undefined {
  const name = ts.isCallExpression(expression) ? expression.getFirstToken()?.getText() : undefined;
  return expression
    .getSourceFile()
    .statements.flatMap(declaredNames)
    .find((declared) => declared === name);
}

/** Undefined unless the listing holds every run-time use of what an edge imports. */
export function listingOf({ statements, statement }: ImportEdge, options: ts.CompilerOptions): HubLists | undefined {
  const source = statement.getSourceFile();
  const uses = runTimeUsesOf(statements, options)?.map(({ name }) => name);
  if (!uses) return undefined;
  const lists = source.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap((declaration) => listIn(declaration) ?? []))
    .filter((list) => uses.some((use) => isListed(list, use)));
  const allCalls = source.statements.filter(ts.isExpressionStatement);
  const first = allCalls.find((call) => uses.some((use) => holds(call, use)));
  const receiver = first && receiverOf(first);
  const calls =
    first && receiver ? allCalls.filter((call) => call.pos >= first.pos && receiverOf(call) === receiver) : [];
  const isCovered = (use: ts.Node): boolean =>
    lists.some((list) => isListed(list, use)) || calls.some((call) => holds(call, use));
  const name = lists[0]?.name ?? receiver;
  return name && uses.every(isCovered) ? { lists, calls, name } : undefined;
}
