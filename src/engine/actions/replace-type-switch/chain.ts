// The tests and branches of a type switch, from syntax alone.
import { ts } from "ts-morph";
import { isThis } from "../../analysis/effects/evaluation";
import type { CodeRun } from "../../analysis/region/control";
import { canComplete } from "../../analysis/region/exits";
import { statementsAround } from "../../analysis/region/region";
import { unwrapped } from "../../analysis/syntax";

export interface Branch {
  /** The classes after `instanceof`, or the tag's values. None for `else` and `default`. */
  readonly tests: readonly ts.Expression[];
  /** The test or label where it starts. */
  readonly head: ts.Node;
  /** More than one where a `case` falls through. */
  readonly runs: readonly CodeRun[];
}

export interface TypeSwitch {
  /** The statements that make it up, or the one `?:`. */
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
  readonly subject: ts.Expression;
  /** The subject's property that is compared, unless the tests are `instanceof`. */
  readonly tag: ts.MemberName | undefined;
  readonly branches: readonly Branch[];
  readonly fallback: Branch | undefined;
}

type Tests = Pick<TypeSwitch, "subject" | "tag"> & Pick<Branch, "tests">;

function isSubject(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return !ts.isOptionalChain(node) && isSubject(node.expression);
  const isFixedKey =
    ts.isElementAccessExpression(node) &&
    (ts.isIdentifier(node.argumentExpression) || ts.isLiteralExpression(node.argumentExpression));
  return isFixedKey ? isSubject(node.expression) : ts.isIdentifier(node) || isThis(node);
}

function tagAccess(node: ts.Expression): Pick<TypeSwitch, "subject" | "tag"> | undefined {
  const access = unwrapped(node);
  const isTag =
    ts.isPropertyAccessExpression(access) &&
    !/^(length|size)$/.test(access.name.text) &&
    isSubject(unwrapped(access.expression));
  return isTag ? { subject: unwrapped(access.expression), tag: access.name } : undefined;
}

function agree(one: Pick<TypeSwitch, "subject" | "tag">, other: Pick<TypeSwitch, "subject" | "tag">): boolean {
  return one.subject.getText() === other.subject.getText() && one.tag?.text === other.tag?.text;
}

export function testsIn(condition: ts.Expression): Tests | undefined {
  const test = unwrapped(condition);
  if (!ts.isBinaryExpression(test)) return undefined;
  const { kind } = test.operatorToken;
  if (kind === ts.SyntaxKind.BarBarToken) {
    const [left, right] = [testsIn(test.left), testsIn(test.right)];
    return left && right && agree(left, right) ? { ...left, tests: [...left.tests, ...right.tests] } : undefined;
  }
  if (kind === ts.SyntaxKind.InstanceOfKeyword) {
    const subject = unwrapped(test.left);
    return isSubject(subject) ? { subject, tag: undefined, tests: [test.right] } : undefined;
  }
  if (kind !== ts.SyntaxKind.EqualsEqualsEqualsToken && kind !== ts.SyntaxKind.EqualsEqualsToken) return undefined;
  const [tagged, value] = ts.isLiteralExpression(test.left) ? [test.right, test.left] : [test.left, test.right];
  const access = tagAccess(tagged);
  return access && { ...access, tests: [value] };
}

function runOf(node: ts.Statement | ts.Expression): CodeRun {
  return { owner: node, code: ts.isBlock(node) ? node.statements : [node] };
}

type Choice = ts.IfStatement | ts.ConditionalExpression;

function partsOf(
  choice: Choice,
): [ts.Expression, ts.Statement | ts.Expression, ts.Statement | ts.Expression | undefined] {
  return ts.isIfStatement(choice)
    ? [choice.expression, choice.thenStatement, choice.elseStatement]
    : [
        choice.condition,
        choice.whenTrue,
        unwrapped(choice.whenFalse).kind === choice.kind ? unwrapped(choice.whenFalse) : choice.whenFalse,
      ];
}

function isChoice(node: ts.Node): node is Choice {
  return ts.isIfStatement(node) || ts.isConditionalExpression(node);
}

/** One `if` with its `else if`s, or one `?:` with those nested in it. */
function ladderFrom(choice: Choice): TypeSwitch | undefined {
  const [condition, then, otherwise] = partsOf(choice);
  const found = testsIn(condition);
  if (!found) return undefined;
  const next = otherwise && isChoice(otherwise) ? ladderFrom(otherwise) : undefined;
  const branch = { tests: found.tests, head: condition, runs: [runOf(then)] };
  const chain = { nodes: [choice] as const, subject: found.subject, tag: found.tag };
  if (next && agree(found, next)) return { ...chain, branches: [branch, ...next.branches], fallback: next.fallback };
  return {
    ...chain,
    branches: [branch],
    fallback: otherwise && { tests: [], head: otherwise, runs: [runOf(otherwise)] },
  };
}

/** The `if`s that follow each other and test the same subject. */
function runAround(ladder: TypeSwitch): TypeSwitch {
  const [own] = ladder.nodes;
  let run: TypeSwitch | undefined;
  for (const statement of statementsAround(own)) {
    const next = statement === own ? ladder : ts.isIfStatement(statement) ? ladderFrom(statement) : undefined;
    const leaves = run?.branches.every(({ runs }) => runs.some(({ code }) => !canComplete(code)));
    if (run && next && agree(run, next) && !run.fallback && (leaves || !next.fallback)) {
      run = {
        ...run,
        nodes: [...run.nodes, statement],
        branches: [...run.branches, ...next.branches],
        fallback: next.fallback,
      };
    } else if (run?.nodes.includes(own)) break;
    else run = next;
  }
  return run ?? ladder;
}

function switchChain(node: ts.SwitchStatement, checker?: ts.TypeChecker): TypeSwitch | undefined {
  const { clauses } = node.caseBlock;
  const isOnTrue = node.expression.kind === ts.SyntaxKind.TrueKeyword;
  const cases = clauses.filter(ts.isCaseClause);
  const labelled = (label: ts.Expression): Tests | undefined => {
    const access = tagAccess(node.expression);
    return isOnTrue ? testsIn(label) : access && { ...access, tests: [label] };
  };
  const all = cases.map(({ expression }) => labelled(expression));
  const [first] = all;
  if (!first || !all.every((each) => each && agree(first, each))) return undefined;
  const branchFrom = (clause: ts.CaseOrDefaultClause): Branch => {
    const following = clauses.slice(clauses.indexOf(clause)).filter(({ statements }) => statements.length > 0);
    const last = following.findIndex(({ statements }) => !canComplete(statements, { checker }));
    const run = last < 0 ? following : following.slice(0, last + 1);
    const runs = run.map((owner): CodeRun => {
      const [only, other] = owner.statements;
      const isJustBlock =
        run.length === 1 && only && ts.isBlock(only) && (!other || (ts.isBreakStatement(other) && !other.label));
      return isJustBlock ? runOf(only) : { owner, code: owner.statements };
    });
    return { tests: ts.isCaseClause(clause) ? (labelled(clause.expression)?.tests ?? []) : [], head: clause, runs };
  };
  const fallback = clauses.find(ts.isDefaultClause);
  return {
    nodes: [node],
    subject: first.subject,
    tag: first.tag,
    branches: cases.map(branchFrom),
    fallback: fallback && branchFrom(fallback),
  };
}

function outermostChoice(choice: Choice): Choice {
  const parent = ts.findAncestor(choice.parent, (node) => !ts.isParenthesizedExpression(node));
  if (!parent || !isChoice(parent) || partsOf(parent)[2] !== choice) return choice;
  const [outer, inner] = [testsIn(partsOf(parent)[0]), testsIn(partsOf(choice)[0])];
  return outer && inner && agree(outer, inner) ? outermostChoice(parent) : choice;
}

/** The type switch whose keyword, test or label holds a node. The checker knows which calls never return. */
export function chainAt(node: ts.Node, checker?: ts.TypeChecker): TypeSwitch | undefined {
  const holder = ts.findAncestor(
    node,
    (next) => isChoice(next) || !(ts.isExpression(next) || ts.isToken(next)) || ts.isFunctionLike(next),
  );
  if (!holder) return undefined;
  let chain: TypeSwitch | undefined;
  if (isChoice(holder)) {
    const ladder =
      holder === node || node.end <= partsOf(holder)[0].end ? ladderFrom(outermostChoice(holder)) : undefined;
    chain = ladder && ts.isIfStatement(holder) ? runAround(ladder) : ladder;
  } else {
    const statement = ts.isCaseOrDefaultClause(holder) ? holder.parent.parent : holder;
    chain = ts.isSwitchStatement(statement) ? switchChain(statement, checker) : undefined;
  }
  const isSwitch = chain && ts.isSwitchStatement(chain.nodes[0]);
  const isWorthIt = chain && (chain.branches.length > 1 || (chain.fallback && (isSwitch || !chain.tag)));
  return isWorthIt ? chain : undefined;
}
