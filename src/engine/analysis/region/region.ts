// What moved code takes in (inputs.ts), gives out (outputs.ts), and how it ends (exits.ts).
//
//   const limit = 10;
//   for (const row of rows) {
//     ┌ if (row.size > limit) continue;     takes `row` and `limit`, and leaves by `continue`
//     └ const name = this.nameOf(row);      takes `this`, and gives `name`
//     print(name);
//   }
//
// These files give facts. What to pass, and when to refuse, is each action's own policy.
import { ts } from "ts-morph";

/** Code that is to move: expressions or statements of one function, in the order in which they run. */
export type Region = readonly ts.Node[];

export function isWithin(node: ts.Node | undefined, region: Region): boolean {
  return ts.findAncestor(node, (outer) => region.includes(outer)) !== undefined;
}

/** The node of the region that holds a part of it. */
export function regionNodeOf(part: ts.Node, region: Region): ts.Node {
  return ts.findAncestor(part, (outer) => region.includes(outer)) ?? part;
}

/** The statements of the list that a node stands in. None for an expression, or the whole body of an `if` or a loop. */
export function statementsAround({ parent }: ts.Node): readonly ts.Statement[] {
  const isList = ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  return isList || ts.isCaseOrDefaultClause(parent) ? parent.statements : [];
}

/** The same, but a statement that is in no list stands alone. */
export function siblingsOf(statement: ts.Statement): readonly ts.Statement[] {
  const list = statementsAround(statement);
  return list.length > 0 ? list : [statement];
}

/** What stops a region from becoming a function. The caller puts it into words. */
export interface Hindrance<Why extends string> {
  readonly why: Why;
  readonly at: ts.Node;
}

/** Nothing may stand between a function's overloads and its body, so new code goes before the first. */
export function firstOverloadOf(node: ts.Node): ts.Node {
  if (!ts.isFunctionDeclaration(node)) return node;
  return (
    siblingsOf(node).find((other) => ts.isFunctionDeclaration(other) && other.name?.text === node.name?.text) ?? node
  );
}
