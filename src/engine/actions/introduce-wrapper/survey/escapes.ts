// Follows wrappers to where they are passed on, and refuses where the real object would be missed.
import { ts } from "ts-morph";
import { referencesTo } from "../../../analysis/references";
import { symbolAt } from "../../../analysis/symbols";
import { isWritten } from "../../../analysis/syntax";
import type { WrappedType } from "./boundary";
import { handBack, isReal, isServed, realCallOn } from "./crossings";
import type { Findings } from "./findings";
import { isClassInstance, isGlobal, isLoose, packageNameOf } from "../../../analysis/types/kinds";
import { checkClassTest, conversions, isComparison, isTested, useImplied, type Invocation } from "./member-uses";
import { isReceiverArgument } from "./moves";
import { calledByPackage, handedToPackage, seenWhole, untracked } from "./obstacles";
import { isPlain, shapeOf, wrappedTypesOf } from "./shape";
import { widen } from "./widening";

const inspectors =
  /^(console\.\w+|JSON\.stringify|structuredClone|Proxy|Reflect\.\w+|Object\.(?!is$|fromEntries$|groupBy$)\w+)$/;
/** Of a plain object that holds wrappers, these read no deeper than its own fields. */
const shallowInspectors = /^Object\./;
const comparers = /^(Boolean|Object\.is|Array\.isArray|assert(\.(ok|(not)?(strict)?equal))?)$/i;

/** Follows a parameter or variable that gets a wrapper under a type such as `unknown`. */
function followLoose(
  findings: Findings,
  symbol: ts.Symbol | undefined,
  wrapped: WrappedType,
  at: ts.Node,
  seen: Set<ts.Symbol>,
): void {
  const { boundary, obstacles } = findings;
  const declaration = symbol?.valueDeclaration;
  if (!boundary.forwards) return;
  const hasBody = declaration && (!ts.isParameter(declaration) || "body" in declaration.parent);
  if (!symbol || !declaration || !hasBody || !boundary.project.isOwn(declaration)) {
    const isInspector = inspectors.test(at.getText());
    obstacles.push(isInspector ? seenWhole(at, wrapped, `\`${at.getText()}\``) : untracked(at, wrapped));
  } else if (!seen.has(symbol)) {
    seen.add(symbol);
    for (const use of referencesTo(boundary.project, symbol)) {
      const node = ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use;
      const type = boundary.checker.getTypeAtLocation(node);
      const declared = boundary.checker.getTypeOfSymbol(symbol);
      const isNarrowedAway = type !== declared && !isLoose(type) && !type.isIntersection() && !type.isUnion();
      if (ts.isExpression(node) && !isNarrowedAway && !isWritten(node)) followCarrier(findings, node, wrapped, seen);
    }
  }
}

function followCarrier(findings: Findings, node: ts.Expression, wrapped: WrappedType, seen: Set<ts.Symbol>): void {
  const { checker } = findings.boundary;
  const { parent } = node;
  const isClassTest = checkClassTest(findings, wrapped, node);
  if (
    isTested(node) ||
    isComparison(parent) ||
    isClassTest ||
    ts.isExpressionStatement(parent) ||
    ts.isVoidExpression(parent)
  )
    return;
  if (ts.isAssertionExpression(parent) && !isLoose(checker.getTypeAtLocation(parent))) {
    passOn(findings, parent, wrapped.type, checker.getTypeAtLocation(parent), seen);
  } else if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent) || ts.isSpreadElement(parent)) {
    followCarrier(findings, parent, wrapped, seen);
  } else if (ts.isTemplateSpan(parent)) useImplied(findings, wrapped, conversions, node);
  else if (ts.isCallOrNewExpression(parent) && parent.expression !== node)
    passAsArgument(findings, parent, node, wrapped.type, seen);
  else if (ts.isVariableDeclaration(parent))
    followLoose(findings, checker.getSymbolAtLocation(parent.name), wrapped, node, seen);
  else if (ts.isSpreadAssignment(parent)) findings.obstacles.push(seenWhole(parent, wrapped, "A spread"));
  // Generic code that only stores or returns a value, or uses it as its constraint allows, gives its type back.
  else if (isLoose(checker.getTypeAtLocation(node)) || ts.isForInStatement(parent))
    findings.obstacles.push(untracked(node, wrapped));
}

function passOn(
  findings: Findings,
  node: ts.Expression,
  type: ts.Type,
  expected: ts.Type,
  seen: Set<ts.Symbol>,
  holder?: ts.Symbol,
): void {
  const onLoose = (wrapped: WrappedType, receiver?: ts.Symbol): void => {
    if (!receiver && ts.isAssertionExpression(node.parent)) {
      if (findings.boundary.forwards) followCarrier(findings, node.parent, wrapped, seen);
    } else followLoose(findings, receiver ?? holder, wrapped, node, seen);
  };
  widen(type, expected, { findings, at: node, onLoose });
}

/** Follows what a callback receives, given the type that the package calls it as. */
export function passCallback(findings: Findings, node: ts.Expression, type: ts.Type, expected: ts.Type): void {
  const onLoose = (wrapped: WrappedType, receiver?: ts.Symbol): void =>
    receiver && followLoose(findings, receiver, wrapped, node, new Set());
  widen(type, expected, { findings, at: node, onLoose });
}

function heldByFields({ boundary }: Findings, type: ts.Type): readonly WrappedType[] {
  const fields = isClassInstance(type) || type.isTypeParameter() ? type.getProperties() : [];
  const own = fields.filter(
    ({ name, valueDeclaration }) =>
      valueDeclaration && boundary.project.isOwn(valueDeclaration) && !name.startsWith("__#"),
  );
  return type.getProperty("toJSON")
    ? []
    : own.flatMap((field) => boundary.wrappedIn(boundary.checker.getTypeOfSymbol(field)));
}

/** Whether this is the adapter's `wrapX`, which an earlier edit put around what will now be a wrapper already. */
function isRewrapping({ adapter }: Findings, callee: ts.Node): boolean {
  return (
    callee.parent === adapter && ts.isFunctionDeclaration(callee) && (callee.name?.text.startsWith("wrap") ?? false)
  );
}

/** Options are converted by copying them, which would cut an instance off from its methods and state. */
function checkCopied({ boundary, obstacles }: Findings, node: ts.Node, type: ts.Type, expected: ts.Type): void {
  if (!boundary.forwards || !isClassInstance(type) || boundary.wrappedAs(type)) return;
  const shape = shapeOf(boundary.checker.getNonNullableType(expected), {
    boundary,
    direction: "in",
    discovers: false,
    given: [type],
  });
  const [wrapped] = shape.kind === "fields" ? wrappedTypesOf(shape) : [];
  if (wrapped) obstacles.push(calledByPackage(node, wrapped));
}

function passAsArgument(
  findings: Findings,
  call: Invocation,
  node: ts.Expression,
  type: ts.Type,
  seen: Set<ts.Symbol>,
): void {
  const { boundary, obstacles } = findings;
  const { checker } = boundary;
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  const callee = call.expression.getText().replaceAll("?.", ".");
  const [held] = boundary.wrappedIn(type);
  const expected =
    checker.getContextualType(node) ?? (ts.isSpreadElement(node.parent) ? type : checker.getUnknownType());
  const isWeakKey =
    declaration &&
    ts.isInterfaceDeclaration(declaration.parent) &&
    /^Weak(Map|Set)$/.test(declaration.parent.name.text) &&
    call.arguments?.[0] === node;
  if (isReceiverArgument(node) || comparers.test(callee) || isWeakKey) return;
  // The adapter's members, and other code of the project that asks for an interface, take a wrapper as it is.
  const takesWrappers =
    declaration &&
    boundary.project.isOwn(declaration) &&
    expected !== checker.getUnknownType() &&
    !(expected.flags & ts.TypeFlags.Any) &&
    isPlain(shapeOf(expected, { boundary, direction: "in", discovers: false }));
  if (isServed(findings, call) || realCallOn(findings, node)) checkCopied(findings, node, type, expected);
  if (declaration && isGlobal(declaration) && inspectors.test(callee)) {
    const shown = shallowInspectors.test(callee)
      ? boundary.wrappedAmong(type)[0]
      : (held ?? heldByFields(findings, type)[0]);
    if (shown && boundary.forwards) obstacles.push(seenWhole(node, shown, `\`${callee}\``));
  } else if (held && callee === "String") useImplied(findings, held, conversions, node);
  else if (isServed(findings, call)) passCallback(findings, node, type, expected);
  else if (
    declaration &&
    !boundary.project.isOwn(declaration) &&
    !isGlobal(declaration) &&
    !boundary.isOfPackage(declaration) &&
    held
  ) {
    const receiver = ts.isPropertyAccessExpression(call.expression)
      ? checker.getTypeAtLocation(call.expression.expression)
      : undefined;
    if (boundary.declares(receiver?.symbol)) handBack(findings, node, type);
    else if (boundary.forwards || !isLoose(expected))
      obstacles.push(handedToPackage(node, held, packageNameOf(declaration)));
  } else if (held && declaration && isRewrapping(findings, declaration)) findings.rewrappings.add(call);
  else if (realCallOn(findings, node) && !(declaration && isGlobal(declaration)) && !takesWrappers) {
    handBack(findings, node, type);
    passCallback(findings, node, type, expected);
  } else {
    const index = call.arguments?.indexOf(node) ?? 0;
    const generic =
      declaration && !ts.isJSDocSignature(declaration) ? checker.getSignatureFromDeclaration(declaration) : undefined;
    const parameter = generic?.parameters[index] ?? generic?.parameters.at(-1);
    passOn(findings, node, type, expected, seen, parameter);
    const declared = parameter && checker.getTypeOfSymbol(parameter);
    if (!held || !declared?.isTypeParameter() || !declaration || !boundary.project.isOwn(declaration)) return;
    widen(type, declared, { findings, at: node, onLoose: () => undefined });
    if ("body" in declaration) followLoose(findings, parameter, held, node, seen);
  }
}

/** Whether the expression around this one has its type, or holds it, and is followed in its place. */
function isPartOfMore(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind < ts.SyntaxKind.FirstAssignment || parent.left === node;
  const owner = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  if (owner && ts.isFunctionLike(owner)) return owner.type === undefined;
  return (
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralElement(parent)
  );
}

/** Follows a value of the project that is, holds or receives a wrapper to the place that takes it. */
export function followValue(findings: Findings, node: ts.Expression, type: ts.Type): void {
  const { boundary } = findings;
  const { checker } = boundary;
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) {
    if (parent.expression !== node) passAsArgument(findings, parent, node, type, new Set());
    return;
  }
  if (ts.isSpreadElement(parent) && ts.isCallOrNewExpression(parent.parent))
    return passAsArgument(findings, parent.parent, node, type, new Set());
  const expected = isPartOfMore(node) ? undefined : checker.getContextualType(node);
  if (!expected) return;
  const isAssignedOut = ts.isBinaryExpression(parent) && isReal(findings, parent.left);
  const receiver = isAssignedOut
    ? parent.left
    : ts.findAncestor(ts.isJsxExpression(parent) ? parent : undefined, ts.isJsxOpeningLikeElement)?.tagName;
  const declaration = receiver && symbolAt(checker, receiver)?.declarations?.[0];
  const [held] = boundary.wrappedIn(type);
  if (
    held &&
    declaration &&
    !boundary.project.isOwn(declaration) &&
    !(isAssignedOut && boundary.isOfPackage(declaration))
  ) {
    return void findings.obstacles.push(handedToPackage(node, held, packageNameOf(declaration)));
  }
  if (isAssignedOut) return handBack(findings, node, type);
  const name =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)
      ? parent.name
      : ts.isBinaryExpression(parent)
        ? parent.left
        : undefined;
  if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) return;
  passOn(findings, node, type, expected, new Set(), name && checker.getSymbolAtLocation(name));
}
