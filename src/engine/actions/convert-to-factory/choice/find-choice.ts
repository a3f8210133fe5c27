// Finds an `if`, `switch` or `?:` that chooses between classes, from the syntax alone.
import { ts } from "ts-morph";
import { evaluatedWith } from "../../../analysis/effects/evaluation";
import { ends } from "../../../analysis/region/exits";
import { siblingsOf } from "../../../analysis/region/region";
import { branchValuesOf, unwrapped } from "../../../analysis/syntax";
import type { Site } from "../../action";

export type Branching = ts.IfStatement | ts.SwitchStatement;

interface Chosen {
  /** The values that the branches give, with each `?:` taken apart. */
  readonly results: readonly ts.Expression[];
}

export interface ExpressionChoice extends Chosen {
  readonly kind: "expression";
  readonly head: ts.ConditionalExpression;
}

export interface ReturnChoice extends Chosen {
  readonly kind: "return";
  readonly head: Branching;
  /** The head, and the statements after it that a branch can run on into. */
  readonly statements: readonly ts.Statement[];
}

export interface AssignChoice extends Chosen {
  readonly kind: "assign";
  readonly head: Branching;
  readonly target: ts.Expression;
  readonly assignments: readonly ts.BinaryExpression[];
}

export type ClassChoice = ExpressionChoice | ReturnChoice | AssignChoice;

export function choiceAt({ node }: Site): ClassChoice | undefined {
  const head = headAt(node);
  if (!head) return undefined;
  const readings = ts.isConditionalExpression(head)
    ? [{ kind: "expression" as const, head, results: branchValuesOf(head) }]
    : [...assignChoices(head), returnChoice(head)];
  return readings.find((choice) => choice && classesChosen(choice).size > 1);
}

function classesChosen({ results }: Chosen): Set<string> {
  const constructions = results.map(unwrapped).filter(ts.isNewExpression);
  return new Set(constructions.map(({ expression }) => expression.getText()));
}

/** The whole choice whose keyword, condition or `?` holds the cursor. */
function headAt(node: ts.Node): Branching | ts.ConditionalExpression | undefined {
  const head = ts.findAncestor(node, (inner) => {
    if (ts.isIfStatement(inner) || ts.isSwitchStatement(inner)) return true;
    return ts.isStatement(inner) || ts.isFunctionLike(inner) ? "quit" : isConditionalAround(inner, node);
  });
  return head && (ts.isIfStatement(head) || ts.isSwitchStatement(head) || ts.isConditionalExpression(head))
    ? wholeChain(head)
    : undefined;
}

function isConditionalAround(node: ts.Node, cursor: ts.Node): boolean {
  return (
    ts.isConditionalExpression(node) &&
    (cursor === node || cursor.end <= node.whenTrue.pos || cursor === node.colonToken)
  );
}

function wholeChain(link: Branching | ts.ConditionalExpression): Branching | ts.ConditionalExpression {
  let inner: ts.Node = link;
  while (ts.isParenthesizedExpression(inner.parent)) inner = inner.parent;
  const { parent } = inner;
  if (ts.isIfStatement(parent) && ts.isIfStatement(link) && parent.elseStatement === link) return wholeChain(parent);
  return ts.isConditionalExpression(parent) && parent.condition !== inner ? wholeChain(parent) : link;
}

function returnChoice(head: Branching): ReturnChoice | undefined {
  if (evaluatedWith(head).filter(ts.isReturnStatement).length === 0) return undefined;
  const onward = siblingsOf(head).filter((statement) => statement.pos >= head.pos);
  const last = onward.findIndex((statement) => ends(statement));
  const statements = last < 0 ? onward : onward.slice(0, last + 1);
  const returns = statements.flatMap((statement) => evaluatedWith(statement).filter(ts.isReturnStatement));
  const results = returns.flatMap(({ expression }) => (expression ? branchValuesOf(expression) : []));
  return { kind: "return", head, statements, results };
}

/** One reading for each variable or field that the branches assign. */
function assignChoices(head: Branching): AssignChoice[] {
  const all = evaluatedWith(head)
    .filter(ts.isBinaryExpression)
    .filter((node) => node.operatorToken.kind === ts.SyntaxKind.EqualsToken && ts.isExpressionStatement(node.parent));
  const targets = new Map(all.map(({ left }) => [left.getText(), left]));
  return [...targets].map(([text, target]) => {
    const assignments = all.filter(({ left }) => left.getText() === text);
    const start = initializerBefore(head, text);
    const values = [...(start ? [start] : []), ...assignments.map(({ right }) => right)];
    return { kind: "assign", head, target, assignments, results: values.flatMap(branchValuesOf) };
  });
}

/** The first value of a variable that is declared right above the choice, which stands where no branch is taken. */
function initializerBefore(head: Branching, name: string): ts.Expression | undefined {
  const previous = siblingsOf(head).findLast((statement) => statement.pos < head.pos);
  if (!previous || !ts.isVariableStatement(previous)) return undefined;
  return previous.declarationList.declarations.find((each) => each.name.getText() === name)?.initializer;
}
