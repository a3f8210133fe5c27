// The paths through a statement, and where they end.
import { ts } from "ts-morph";
import { evaluatedWith } from "../../../analysis/evaluation";

/** The nodes of a kind that run as part of `root`, rather than in a function inside it. */
export function ownNodes<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  return evaluatedWith(root).filter(test);
}

export function siblingsOf(statement: ts.Statement): readonly ts.Statement[] {
  const { parent } = statement;
  const isList = ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  return isList || ts.isCaseClause(parent) || ts.isDefaultClause(parent) ? parent.statements : [statement];
}

export interface Ending {
  /** Statements that count as the end of a path, besides `return` and `throw`. */
  readonly isExit?: (statement: ts.Statement) => boolean;
  /** Whether a `switch` with no `default` has a case for every value. */
  readonly isExhaustive?: (statement: ts.SwitchStatement) => boolean;
}

/** Whether every path through a statement meets an exit. */
export function ends(statement: ts.Statement, ending: Ending = {}): boolean {
  const someEnd = (statements: readonly ts.Statement[]): boolean => statements.some((each) => ends(each, ending));
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ending.isExit?.(statement)) return true;
  if (ts.isBlock(statement)) return someEnd(statement.statements);
  if (ts.isIfStatement(statement)) {
    return [statement.thenStatement, statement.elseStatement].every((branch) => branch && ends(branch, ending));
  }
  if (ts.isTryStatement(statement)) {
    return ends(statement.tryBlock, ending) && (!statement.catchClause || ends(statement.catchClause.block, ending));
  }
  if (!ts.isSwitchStatement(statement)) return false;
  const { clauses } = statement.caseBlock;
  const isWhole = clauses.some(ts.isDefaultClause) || (ending.isExhaustive?.(statement) ?? false);
  const leaves = breaksOf(statement).some((jump) => !followsEnd(jump, ending));
  return isWhole && !leaves && someEnd(clauses.at(-1)?.statements ?? []);
}

/** Whether a statement before this one, in its block or in one around it, has ended every path. */
export function followsEnd(statement: ts.Statement, ending: Ending): boolean {
  if (siblingsOf(statement).some((other) => other.pos < statement.pos && ends(other, ending))) return true;
  return ts.isBlock(statement.parent) && followsEnd(statement.parent, ending);
}

/** The statement that a `break` or `continue` leaves. */
export function targetOfJump(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump, (node) =>
    jump.label
      ? ts.isLabeledStatement(node) && node.label.text === jump.label.text
      : ts.isIterationStatement(node, false) || (ts.isSwitchStatement(node) && ts.isBreakStatement(jump)),
  );
}

function breaksOf(statement: ts.SwitchStatement): ts.BreakStatement[] {
  return ownNodes(statement, ts.isBreakStatement).filter((jump) => targetOfJump(jump) === statement);
}
