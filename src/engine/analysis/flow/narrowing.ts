import { ts } from "ts-morph";
import { refuse } from "../refusal";
import type { Flow } from "./flow";
import { alternativesOf, isProvider } from "./provider-types";
import type { Seam } from "./seam";

/** The type that `instanceof` or a type guard tests this operand for. */
function testedType(checker: ts.TypeChecker, operand: ts.Expression): ts.Type | undefined {
  const { parent } = operand;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) {
    const prototype = parent.left === operand && checker.getTypeAtLocation(parent.right).getProperty("prototype");
    return prototype ? checker.getTypeOfSymbol(prototype) : undefined;
  }
  const signature = ts.isCallExpression(parent) && checker.getResolvedSignature(parent);
  const predicate = signature && checker.getTypePredicateOfSignature(signature);
  return predicate && parent.arguments[predicate.parameterIndex ?? -1] === operand ? predicate.type : undefined;
}

/** Refuses a test that tells the provider from the other alternatives of a union: the interface would pass neither way. */
export function checkTest(flow: Flow, seam: Seam, operand: ts.Expression): void {
  const { checker } = flow;
  const tested = testedType(checker, operand);
  if (!tested || !tested.getSymbol()?.declarations?.some(ts.isClassLike)) return;
  const alternatives = alternativesOf(checker.getTypeAtLocation(operand));
  const passing = alternatives.filter((type) => checker.isTypeAssignableTo(type, tested));
  const hasOthers = alternatives.some((type) => !isProvider(type, seam.types) && !passing.includes(type));
  if (hasOthers && passing.some((type) => isProvider(type, seam.types))) {
    throw refuse(
      "class-test",
      operand.parent,
      `This tells a \`${flow.nameOf(seam)}\` from other values by its class, so an object that only has its members would take the wrong branch.`,
      "Test for the other alternatives instead, or extract the interface where the value is known to be of this class.",
    );
  }
}

/** Whether a test has proved a class for this reference, so that it keeps that class under any interface. */
export function isProvenClass(checker: ts.TypeChecker, reference: ts.Expression): boolean {
  const text = reference.getText();
  const proves = (condition: ts.Expression, outcome: boolean): boolean => {
    if (ts.isParenthesizedExpression(condition)) return proves(condition.expression, outcome);
    if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken) {
      return proves(condition.operand, !outcome);
    }
    if (ts.isBinaryExpression(condition) && condition.operatorToken.kind === joinerFor(outcome)) {
      return proves(condition.left, outcome) || proves(condition.right, outcome);
    }
    const operands = ts.isBinaryExpression(condition)
      ? [condition.left]
      : ts.isCallExpression(condition)
        ? condition.arguments
        : [];
    const tested = operands.map((each) => each.getText() === text && testedType(checker, each)).find(Boolean);
    const type = checker.getTypeAtLocation(reference);
    return outcome && !!tested && checker.isTypeAssignableTo(tested, type);
  };
  return (
    ts.findAncestor(reference, (node) => conditionsOver(node).some(([test, outcome]) => proves(test, outcome))) !==
    undefined
  );
}

function joinerFor(outcome: boolean): ts.SyntaxKind {
  return outcome ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
}

/** The conditions that a node's parent puts on it, with the outcome under which the node runs. */
function conditionsOver(node: ts.Node): [ts.Expression, boolean][] {
  const { parent } = node;
  if (ts.isSourceFile(node)) return [];
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return [[parent.expression, node === parent.thenStatement]];
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return [[parent.condition, node === parent.whenTrue]];
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    return [true, false].flatMap((outcome): [ts.Expression, boolean][] =>
      parent.operatorToken.kind === joinerFor(outcome) ? [[parent.left, outcome]] : [],
    );
  }
  const earlier = ts.isBlock(parent) ? parent.statements.filter((statement) => statement.end <= node.pos) : [];
  return earlier
    .filter(ts.isIfStatement)
    .flatMap((guard) => (leaves(guard.thenStatement) ? [[guard.expression, false]] : []));
}

function leaves(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return !!last && (ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last));
}
