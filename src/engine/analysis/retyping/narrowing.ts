import { ts } from "ts-morph";
import { refuse } from "../refusal";
import { unionParts } from "../symbols";
import { isAssignment } from "../syntax";
import { alternativesOf, memberOf } from "../types/parts";
import type { Flow } from "./flow";
import { isAmong } from "./provider-types";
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

interface Test {
  readonly node: ts.Expression;
  readonly type: ts.Type;
  readonly hasPassed: boolean;
}

/**
 * Whether a reference has been narrowed to a type that it keeps under any interface. Refuses where it relies on not
 * being of the provider's class: an object that only has the interface would get there too.
 */
export function keepsItsType(flow: Flow, seam: Seam, reference: ts.Expression): boolean {
  const { checker } = flow;
  const type = checker.getTypeAtLocation(reference);
  const tests = testsOver(checker, reference);
  // A passed test gives its own type, unless it is for something wider that any object may be.
  if (tests.some((test) => test.hasPassed && checker.isTypeAssignableTo(test.type, type))) return true;
  const exclusion = tests.find(
    (test) => !test.hasPassed && seam.types.some((provider) => checker.isTypeAssignableTo(provider, test.type)),
  );
  // What is left of `Mark | Mark[]` still carries the class, but only the test made it the array.
  const isProvider = (part: ts.Type): boolean =>
    seam.types.some((provider) => checker.isTypeAssignableTo(provider, part) && !(part.flags & ts.TypeFlags.Any));
  // The type of `flag ? derived : base` is the base, but each alternative has to have the members that are read.
  const isAbsorbed = type.flags & ts.TypeFlags.Object || type.isUnionOrIntersection();
  if (tests.length === 0 && isAbsorbed && isProvider(type)) return false;
  if (flow.carries(type, seam) && (!exclusion || unionParts(type).some(isProvider))) return false;
  if (!exclusion || type.flags & ts.TypeFlags.Any) return true;
  if (type.flags & ts.TypeFlags.Never && !ts.isCallExpression(reference.parent)) return true;
  throw refuse(
    "class-test",
    exclusion.node,
    `This tells a \`${flow.nameOf(seam)}\` from other values by its class, so an object that only has its members would take the wrong branch.`,
    "Test for the other alternatives instead, or extract the interface where the value is known to be of this class.",
  );
}

/** Refuses to join some alternatives of a tagged union: a test of the tag could then no longer rule them out. */
export function requireTagsKept(flow: Flow, seam: Seam, union: ts.UnionTypeNode): void {
  const { checker } = flow;
  const alternatives = alternativesOf(checker.getTypeFromTypeNode(union));
  const joined = alternatives.filter((type) => isAmong(type, seam.types));
  if (joined.length < 2 || joined.length === alternatives.length) return;
  const isTag = ({ escapedName }: ts.Symbol): boolean => {
    const values = alternatives
      .map((type) => memberOf(type, escapedName as string))
      .map((member) => member && checker.getTypeOfSymbol(member));
    return values.every((value) => value && value.flags & ts.TypeFlags.Unit) && new Set(values).size === values.length;
  };
  const tag = joined[0]?.getProperties().find(isTag);
  if (!tag) return;
  throw refuse(
    "not-common",
    union,
    `The value reaches this union, whose users tell its alternatives by \`${tag.name}\`. One interface for \`${flow.nameOf(seam)}\` would hide that.`,
    "Extract the interface where the value is known to be one of them.",
  );
}

/** The class tests of a reference whose outcome is known where it stands. */
function testsOver(checker: ts.TypeChecker, reference: ts.Expression): Test[] {
  const text = reference.getText();
  const testsIn = (node: ts.Expression, hasPassed: boolean): Test[] => {
    if (ts.isParenthesizedExpression(node)) return testsIn(node.expression, hasPassed);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
      return testsIn(node.operand, !hasPassed);
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === joinerFor(hasPassed)) {
      return [node.left, node.right].flatMap((side) => testsIn(side, hasPassed));
    }
    // `typeof shape === "object" && shape instanceof Circle` fails for a stand-in just as its second part does.
    if (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === joinerFor(!hasPassed) &&
      isKindTest(node.left, text)
    ) {
      return testsIn(node.right, hasPassed);
    }
    const aliased = ts.isIdentifier(node) ? conditionNamed(checker, node) : undefined;
    if (aliased) return testsIn(aliased, hasPassed);
    const operands = ts.isBinaryExpression(node) ? [node.left] : ts.isCallExpression(node) ? node.arguments : [];
    const types = operands.flatMap((operand) => (operand.getText() === text && testedType(checker, operand)) || []);
    return types.map((type) => ({ node, type, hasPassed }));
  };
  const tests: Test[] = [];
  for (let node: ts.Node = reference; !ts.isSourceFile(node); node = node.parent) {
    tests.push(...conditionsOver(node, text).flatMap(([condition, outcome]) => testsIn(condition, outcome)));
  }
  return tests;
}

/** Whether a condition only asks if the subject is there, or is an object. */
function isKindTest(condition: ts.Expression, subject: string): boolean {
  if (!ts.isBinaryExpression(condition)) return condition.getText().replace(/^!+/, "") === subject;
  const asked = ts.isTypeOfExpression(condition.left) ? condition.left.expression : condition.left;
  return asked.getText() === subject && /^(null|undefined|["'].*)$/.test(condition.right.getText());
}

/** The compiler narrows by `const isCircle = shape instanceof Circle` as by the test itself. */
function conditionNamed(checker: ts.TypeChecker, name: ts.Identifier): ts.Expression | undefined {
  const declaration = checker.getSymbolAtLocation(name)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || declaration.end > name.pos)
    return undefined;
  return ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? declaration.initializer : undefined;
}

function joinerFor(outcome: boolean): ts.SyntaxKind {
  return outcome ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
}

/** The conditions that a node's parent puts on it, with the outcome under which the node runs. */
function conditionsOver(node: ts.Node, subject: string): [ts.Expression, boolean][] {
  const { parent } = node;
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
    .flatMap((guard) => (settles(guard.thenStatement, subject) ? [[guard.expression, false]] : []));
}

/** Whether a branch leaves, or replaces the value, so that only values which failed its test get past it. */
function settles(statement: ts.Statement, subject: string): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  if (last && ts.isExpressionStatement(last))
    return isAssignment(last.expression) && last.expression.left.getText() === subject;
  return !!last && (ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last));
}
