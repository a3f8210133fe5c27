// Where control goes from a region.
import { ts } from "ts-morph";
import { evaluatedWith, isSuspension, runnerOf } from "../effects/evaluation";
import { unionParts } from "../symbols";
import { isWithin, siblingsOf, type Region } from "./region";

export type Jump = ts.ReturnStatement | ts.BreakOrContinueStatement;

/** The loop, `switch` or labelled statement that a `break` or `continue` belongs to. */
export function targetOfJump(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump, (node) => {
    if (jump.label) return ts.isLabeledStatement(node.parent) && node.parent.label.text === jump.label.text;
    return ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  });
}

/** The statements that leave a region other than by throwing. */
export function jumpsOutOf(region: Region): Jump[] {
  const leaves = (node: ts.Node): node is Jump =>
    ts.isReturnStatement(node) || (ts.isBreakOrContinueStatement(node) && !isWithin(targetOfJump(node), region));
  return region.flatMap(evaluatedWith).filter(leaves);
}

/** The first `await` or `yield` that suspends the function around a region. */
export function firstWaitIn(region: Region): ts.Node | undefined {
  return region.flatMap(evaluatedWith).find(isSuspension);
}

/** What is known of paths beyond their syntax. */
export interface Ending {
  /** With a checker, a call that never returns ends its path. */
  readonly checker?: ts.TypeChecker;
  /** Further statements that count as the end of a path. */
  readonly isExit?: (statement: ts.Statement) => boolean;
  /** Whether a `switch` with no `default` has a case for every value. */
  readonly isExhaustive?: (statement: ts.SwitchStatement) => boolean;
}

function endsPath(node: ts.Node, ending: Ending): boolean {
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ending.isExit?.(node as ts.Statement)) return true;
  const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
  return Boolean(call && ending.checker && ending.checker.getTypeAtLocation(call).flags & ts.TypeFlags.Never);
}

/** Whether every path through a node meets a statement that `isEnd`. */
function meets(node: ts.Node, ending: Ending, isEnd: (node: ts.Node) => boolean): boolean {
  const does = (part: ts.Node | undefined): boolean => part !== undefined && meets(part, ending, isEnd);
  if (isEnd(node)) return true;
  if (ts.isBlock(node)) return node.statements.some(does);
  if (ts.isIfStatement(node)) return does(node.thenStatement) && does(node.elseStatement);
  if (ts.isTryStatement(node)) {
    return does(node.finallyBlock) || (does(node.tryBlock) && (!node.catchClause || does(node.catchClause.block)));
  }
  if (!ts.isSwitchStatement(node)) return false;
  const { clauses } = node.caseBlock;
  const isWhole = clauses.some(ts.isDefaultClause) || (ending.isExhaustive?.(node) ?? false);
  const isBroken = jumpsOutOf(clauses).some(
    (jump) => ts.isBreakStatement(jump) && targetOfJump(jump) === node && !followsEnd(jump, ending),
  );
  return isWhole && !isBroken && (clauses.at(-1)?.statements ?? []).some(does);
}

/** Whether every path through a statement returns, throws or meets another exit. A `break` is none. */
export function ends(statement: ts.Node, ending: Ending = {}): boolean {
  return meets(statement, ending, (node) => endsPath(node, ending));
}

/** Whether control can reach the end of a region, rather than jump or throw on the way. */
export function canComplete(region: Region, ending: Ending = {}): boolean {
  const isEnd = (node: ts.Node): boolean =>
    endsPath(node, ending) || (ts.isBreakOrContinueStatement(node) && !isWithin(targetOfJump(node), region));
  return !region.some((node) => meets(node, ending, isEnd));
}

/** Whether a statement before this one, in its block or in one around it, has ended every path. */
export function followsEnd(statement: ts.Statement, ending: Ending): boolean {
  if (siblingsOf(statement).some((other) => other.pos < statement.pos && ends(other, ending))) return true;
  return ts.isBlock(statement.parent) && followsEnd(statement.parent, ending);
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

/** Takes in what types prove: that a call never returns, or that a `switch` has a case for every value. */
export function endingByTypes(checker: ts.TypeChecker, isExit?: Ending["isExit"]): Ending {
  const isExhaustive = ({ expression, caseBlock }: ts.SwitchStatement): boolean => {
    const cases = caseBlock.clauses
      .filter(ts.isCaseClause)
      .map((clause) => checker.getTypeAtLocation(clause.expression));
    const isListed = (part: ts.Type): boolean =>
      Boolean(part.flags & ts.TypeFlags.Unit) && cases.some((each) => checker.isTypeAssignableTo(part, each));
    const type = checker.getTypeAtLocation(expression);
    return unionParts(checker.getBaseConstraintOfType(type) ?? type).every(isListed);
  };
  return { checker, isExhaustive, isExit };
}

/** Whether nothing of `head` runs after a statement inside it. */
export function isLastOnItsPath(statement: ts.Statement, head: ts.Statement): boolean {
  if (statement === head) return true;
  const siblings = siblingsOf(statement);
  const next = siblings[siblings.indexOf(statement) + 1];
  const { parent } = statement;
  if (next) {
    const left = ts.isBreakStatement(next) ? targetOfJump(next) : undefined;
    return left !== undefined && ts.isSwitchStatement(left) && left.pos >= head.pos && isLastOnItsPath(left, head);
  }
  if (ts.isBlock(parent) || ts.isIfStatement(parent)) return isLastOnItsPath(parent, head);
  const isLastClause =
    (ts.isCaseClause(parent) || ts.isDefaultClause(parent)) && parent.parent.clauses.at(-1) === parent;
  return isLastClause && isLastOnItsPath(parent.parent.parent, head);
}

/** The innermost `try` around a node, in its own function. */
export function tryAround(node: ts.Node): ts.Node | undefined {
  const runner = runnerOf(node);
  return ts.findAncestor(node, (outer) => (outer === runner ? "quit" : ts.isTryStatement(outer)));
}
