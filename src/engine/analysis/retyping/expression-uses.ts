import { ts } from "ts-morph";
import { refuse } from "../refusal";
import { isAccess } from "../syntax";
import { alternativesOf, contentsOf, memberOf, restParameterOf } from "../types/parts";
import { callOnShell, passArgument } from "./calls";
import { evolvingVariable, originsExpectedAt } from "./destinations";
import { changeOf, type Flow } from "./flow";
import { land, requireOneFits } from "./landing";
import { isAssigning } from "./meetings";
import { accessMember, isShell, escapedKeysOf, useAllData, useMembers, useWellKnown } from "./member-uses";
import { slotsIn } from "./mentions";
import { originsOf, originsOfDeclaration, type Origin } from "./origins";
import { isProvider } from "./provider-types";
import { CALL, CONSTRUCT, type Seam } from "./seam";

const { SyntaxKind } = ts;

/** Parents that ask nothing of an operand's type. */
const INDIFFERENT = new Set([
  SyntaxKind.ExpressionStatement,
  SyntaxKind.IfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.CaseClause,
  SyntaxKind.ThrowStatement,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.VoidExpression,
  SyntaxKind.DeleteExpression,
]);

/** Draws the consequences of an expression's new type, by the place where it stands. */
export function useExpression(flow: Flow, seam: Seam, node: ts.Expression): void {
  const { parent } = node;
  if (flow.checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any || INDIFFERENT.has(parent.kind)) return;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) flow.follow(parent, seam);
  else if (isAccess(parent)) {
    if (parent.expression === node) accessMember(flow, seam, parent);
  } else if (ts.isCallOrNewExpression(parent)) {
    if (parent.expression !== node) passArgument(flow, seam, parent, node);
    else if (isShellAt(flow, seam, node)) callOnShell(flow, seam, parent);
    else seam.uses.push({ key: ts.isNewExpression(parent) ? CONSTRUCT : CALL, at: parent, call: parent });
  } else if (ts.isTaggedTemplateExpression(parent)) seam.uses.push({ key: CALL, at: parent, call: parent });
  else if (ts.isTemplateSpan(parent)) useInTemplate(flow, seam, parent);
  else if (ts.isConditionalExpression(parent)) {
    if (parent.condition !== node) flow.follow(parent, seam);
  } else if (ts.isBinaryExpression(parent)) useOperand(flow, seam, node, parent);
  else if (ts.isAwaitExpression(parent)) useAwaited(flow, seam, parent);
  else if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) useAsserted(flow, seam, parent);
  else if (ts.isArrayLiteralExpression(parent)) putInArray(flow, seam, node, parent);
  else if (ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) useIterated(flow, seam, node, parent);
  else if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent)) useSpread(flow, seam, parent);
  else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent) || ts.isYieldExpression(parent)) {
    useReturned(flow, seam, node);
  } else if (ts.isJsxExpression(parent)) useInJsx(flow, seam, node, parent);
  else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    const isEntry = ts.isComputedPropertyName(parent.name) && !escapedKeysOf(flow.checker, parent.name, false);
    if (isEntry && flow.carriesAt(parent.parent, seam)) flow.follow(parent.parent, seam);
    else flow.add({ kind: "declaration", node: parent }, seam);
  } else if (ts.isExportAssignment(parent)) {
    // An exported name is an alias, whose importers are references already.
    if (!ts.isIdentifier(node)) flow.add({ kind: "declaration", node: parent }, seam);
  } else if (isInitialized(parent)) useInitializer(flow, seam, node, parent);
  else {
    throw refuse(
      "unknown-use",
      node,
      `What this code needs of the \`${flow.nameOf(seam)}\` cannot be worked out.`,
      "Move this use out to the caller, and try again.",
    );
  }
}

type Initialized = ts.VariableDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration | ts.BindingElement;

function isInitialized(node: ts.Node): node is Initialized {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node)
  );
}

function isShellAt(flow: Flow, seam: Seam, node: ts.Node): boolean {
  return isShell(flow, seam, flow.checker.getTypeAtLocation(node));
}

function handOver(flow: Flow, seam: Seam, node: ts.Expression, type: ts.Type): void {
  const destination = { type, origins: () => originsExpectedAt(flow.checker, node), at: node };
  for (const source of flow.sourceTypesAt(node, seam)) land(flow, seam, source, destination);
}

function useInitializer(flow: Flow, seam: Seam, node: ts.Expression, declaration: Initialized): void {
  if (ts.isBindingElement(declaration) || !declaration.type) flow.add({ kind: "declaration", node: declaration }, seam);
  else handOver(flow, seam, node, flow.checker.getTypeFromTypeNode(declaration.type));
}

function useOperand(flow: Flow, seam: Seam, node: ts.Expression, binary: ts.BinaryExpression): void {
  const isRight = binary.right === node;
  if (isAssigning(binary)) {
    if (isRight) assignTo(flow, seam, binary.left, node);
    if (isRight || binary.operatorToken.kind !== SyntaxKind.EqualsToken) flow.follow(binary, seam);
    return;
  }
  switch (binary.operatorToken.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.BarBarToken:
      return flow.follow(binary, seam);
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.CommaToken:
      return isRight ? flow.follow(binary, seam) : undefined;
    case SyntaxKind.InstanceOfKeyword:
      if (!isRight) return;
      throw refuse(
        "class-test",
        node,
        `\`instanceof\` tests for this very class, and an interface of its members could not stand there.`,
        "Move the test into a function, and pass that.",
      );
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return flow.postpone(() => keepComparable(flow, seam, isRight ? binary.left : binary.right));
  }
}

/** The compiler rejects a comparison of two types unless one of them fits the other. */
function keepComparable(flow: Flow, seam: Seam, other: ts.Expression): void {
  const rivals = flow.seamsAt(other, "expression");
  for (const rival of rivals) if (!rival.feeds.has(seam)) seam.feeds.add(rival);
  const type = flow.checker.getTypeAtLocation(other);
  const isNarrower = (each: ts.Type): boolean =>
    isProvider(each, seam.types) || seam.types.some((provider) => flow.checker.isTypeAssignableTo(each, provider));
  if (rivals.length > 0 || flow.carries(type, seam) || alternativesOf(type).some(isNarrower)) return;
  const destination = { type, origins: () => originsOf(flow.checker, other), at: other };
  for (const provider of seam.types) land(flow, seam, provider, destination);
}

/** `value` is assigned to `target`, which may be a pattern. */
function assignTo(flow: Flow, seam: Seam, target: ts.Expression, value: ts.Expression): void {
  const { checker } = flow;
  if (ts.isObjectLiteralExpression(target)) {
    for (const at of target.properties) {
      if (at.name) useMembers(flow, seam, escapedKeysOf(checker, at.name, false), { at });
      else useAllData(flow, seam, at);
    }
  } else if (!ts.isArrayLiteralExpression(target)) {
    const evolving = evolvingVariable(checker, ts.isElementAccessExpression(target) ? target.expression : target);
    if (evolving) flow.add({ kind: "declaration", node: evolving }, seam);
    if (!evolving || ts.isElementAccessExpression(target))
      handOver(flow, seam, value, checker.getTypeAtLocation(target));
  } else if (isShellAt(flow, seam, value)) {
    for (const element of target.elements.filter((each) => flow.carriesAt(each, seam))) {
      const type = checker.getTypeAtLocation(element);
      land(flow, seam, type, { type, origins: () => originsOf(checker, element), at: element });
    }
  } else useWellKnown(flow, seam, ["iterator"], target);
}

function useAwaited(flow: Flow, seam: Seam, awaited: ts.AwaitExpression): void {
  const isThenable = flow.isProviderAt(awaited.expression, seam) && seam.types.some((type) => memberOf(type, "then"));
  if (isThenable) useMembers(flow, seam, ["then"], { at: awaited });
  else if (flow.carriesAt(awaited, seam)) flow.follow(awaited, seam);
}

function useAsserted(flow: Flow, seam: Seam, assertion: ts.AssertionExpression | ts.SatisfiesExpression): void {
  const { checker } = flow;
  if (ts.isConstTypeReference(assertion.type)) return flow.follow(assertion, seam);
  const asserted = checker.getTypeFromTypeNode(assertion.type);
  const isSatisfies = ts.isSatisfiesExpression(assertion);
  if (isSatisfies) flow.follow(assertion, seam);
  else if (asserted.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) flow.escapes.add(assertion);
  const slots = isSatisfies ? [] : slotsIn(flow.project, assertion.type, seam.types);
  if (slots.length > 0) {
    // The cast compiles as it is, but it would hide the uses of its result.
    flow.optionally(assertion, () => slots.forEach((slot) => seam.feeds.add(flow.retype(slot))));
    return;
  }
  const source = checker.getTypeAtLocation(assertion.expression).getNonNullableType();
  if (checker.isTypeAssignableTo(source, asserted)) handOver(flow, seam, assertion.expression, asserted);
}

function putInArray(flow: Flow, seam: Seam, node: ts.Expression, array: ts.ArrayLiteralExpression): void {
  if (flow.carriesAt(array, seam)) return flow.follow(array, seam);
  // The other elements are of a base type, which has absorbed the provider.
  const [type] = contentsOf(flow.checker, flow.checker.getTypeAtLocation(array));
  if (type)
    for (const source of flow.sourceTypesAt(node, seam))
      land(flow, seam, source, { type, origins: () => [], at: node });
}

function useIterated(flow: Flow, seam: Seam, node: ts.Expression, user: ts.SpreadElement | ts.ForOfStatement): void {
  if (ts.isForOfStatement(user) && user.expression !== node) return;
  if (!isShellAt(flow, seam, node)) {
    const isAsync = ts.isForOfStatement(user) && user.awaitModifier;
    useWellKnown(flow, seam, isAsync ? ["asyncIterator", "iterator"] : ["iterator"], user);
  } else if (ts.isForOfStatement(user)) {
    const { initializer } = user;
    const type = flow.checker.getTypeAtLocation(initializer);
    if (ts.isVariableDeclarationList(initializer)) {
      for (const each of initializer.declarations) flow.add({ kind: "declaration", node: each }, seam);
    } else land(flow, seam, type, { type, origins: () => originsOf(flow.checker, initializer), at: initializer });
  } else if (ts.isCallOrNewExpression(user.parent)) passArgument(flow, seam, user.parent, user);
  else if (ts.isExpression(user.parent) && flow.carriesAt(user.parent, seam)) flow.follow(user.parent, seam);
}

function useSpread(flow: Flow, seam: Seam, spread: ts.SpreadAssignment | ts.JsxSpreadAttribute): void {
  const { checker } = flow;
  if (!isShellAt(flow, seam, spread.expression)) {
    useAllData(flow, seam, spread);
    const type = checker.getContextualType(spread.parent);
    const values = alternativesOf(checker.getTypeAtLocation(spread.parent));
    if (type && values.length > 1 && alternativesOf(type).length > 1)
      requireOneFits(flow, seam, values, { type, at: spread });
  } else if (ts.isSpreadAssignment(spread) && flow.carriesAt(spread.parent, seam)) flow.follow(spread.parent, seam);
}

function useReturned(flow: Flow, seam: Seam, node: ts.Expression): void {
  const { checker } = flow;
  const owner = ts.findAncestor(node.parent, ts.isFunctionLike);
  const isDelegated = ts.isYieldExpression(node.parent) && node.parent.asteriskToken !== undefined;
  if (isDelegated && !isShellAt(flow, seam, node)) return useWellKnown(flow, seam, ["iterator", "asyncIterator"], node);
  if (!owner) return;
  if (!owner.type) return flow.add(changeOf(owner), seam);
  handOver(flow, seam, node, checker.getContextualType(node) ?? checker.getTypeFromTypeNode(owner.type));
}

/** Only a tag asks anything of what is put into a template. */
function useInTemplate(flow: Flow, seam: Seam, span: ts.TemplateSpan): void {
  const { checker } = flow;
  const tagged = span.parent.parent;
  const signature = ts.isTaggedTemplateExpression(tagged) && checker.getResolvedSignature(tagged);
  if (!signature) return;
  const index = span.parent.templateSpans.indexOf(span) + 1;
  const declarations = (signature.parameters[index] ?? restParameterOf(signature))?.declarations ?? [];
  handToOneOf(flow, seam, span.expression, signature.getTypeParameterAtPosition(index), declarations);
}

function handToOneOf(
  flow: Flow,
  seam: Seam,
  node: ts.Expression,
  type: ts.Type,
  declarations: readonly ts.Node[],
): void {
  const origins = (): Origin[] => declarations.flatMap((each) => originsOfDeclaration(flow.checker, each));
  for (const source of flow.sourceTypesAt(node, seam)) land(flow, seam, source, { type, origins, at: node });
}

function useInJsx(flow: Flow, seam: Seam, node: ts.Expression, { parent: attribute }: ts.JsxExpression): void {
  const { checker } = flow;
  const type = checker.getContextualType(node);
  if (!type) return;
  const props = ts.isJsxAttribute(attribute) && checker.getContextualType(attribute.parent);
  const declarations = (props && props.getProperty(attribute.name.getText())?.declarations) || [];
  handToOneOf(flow, seam, node, type, declarations);
}
