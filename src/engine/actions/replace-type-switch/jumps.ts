// Where control goes from a statement.
import { ts } from "ts-morph";
import { evaluatedWith } from "../../analysis/evaluation";

export type Jump = ts.ReturnStatement | ts.BreakOrContinueStatement;

/** The loop, `switch` or labelled statement that a `break` or `continue` belongs to. */
export function targetOf(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump, (node) => {
    if (jump.label) return ts.isLabeledStatement(node.parent) && node.parent.label.text === jump.label.text;
    return ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  });
}

/** The statements that leave some code other than by throwing. */
export function jumpsOutOf(code: readonly ts.Node[]): Jump[] {
  return code.flatMap((root) => {
    const inside = evaluatedWith(root);
    const leaves = (node: ts.Node): node is Jump =>
      ts.isReturnStatement(node) ||
      (ts.isBreakOrContinueStatement(node) && !inside.includes(targetOf(node) ?? root.parent));
    return inside.filter(leaves);
  });
}

function completes(node: ts.Node, checker: ts.TypeChecker | undefined): boolean {
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node)) return false;
  if (ts.isBlock(node)) return canComplete(node.statements, checker);
  if (ts.isIfStatement(node)) {
    return !node.elseStatement || completes(node.thenStatement, checker) || completes(node.elseStatement, checker);
  }
  if (ts.isTryStatement(node)) {
    const isCaught = node.catchClause !== undefined && completes(node.catchClause.block, checker);
    return (
      (completes(node.tryBlock, checker) || isCaught) && (!node.finallyBlock || completes(node.finallyBlock, checker))
    );
  }
  if (ts.isSwitchStatement(node)) {
    const { clauses } = node.caseBlock;
    const isBroken = jumpsOutOf(clauses).some((jump) => ts.isBreakStatement(jump) && targetOf(jump) === node);
    return isBroken || !clauses.some(ts.isDefaultClause) || canComplete(clauses.at(-1)?.statements ?? [], checker);
  }
  const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
  return !(call && checker && checker.getTypeAtLocation(call).flags & ts.TypeFlags.Never);
}

/** Whether control can reach the end of these statements. */
export function canComplete(code: readonly ts.Node[], checker?: ts.TypeChecker): boolean {
  return code.every((node) => completes(node, checker));
}

/** The function or loop whose body ends with a statement, however deep in blocks and `if`s that stands. */
export function endedBy(statement: ts.Node): ts.Node | undefined {
  const { parent } = statement;
  if (ts.isFunctionLike(parent) || ts.isIterationStatement(parent, false)) return parent;
  const isFollowed =
    ts.isBlock(parent) &&
    parent.statements.some((next) => next.pos >= statement.end && !ts.isFunctionDeclaration(next));
  return !isFollowed && (ts.isBlock(parent) || ts.isIfStatement(parent)) ? endedBy(parent) : undefined;
}
