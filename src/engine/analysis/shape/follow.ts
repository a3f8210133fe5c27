// Walks from an expression to all that uses its value. What it cannot follow needs the whole type.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { callOf, expressionOf } from "../effects/evaluation";
import { referencesTo } from "../references";
import type { Annotatable } from "../retyping/seam";
import { symbolAt } from "../symbols";
import { descendants, hasModifier, isAccess, isWritten, unwrapped } from "../syntax";
import { isThenable } from "../types/parts";
import { equalities } from "../uses/direct";
import { followContainerCall, followGathering } from "./containers";
import { Holder, type Listener, type Position } from "./demand";
import { expectedOfArgument } from "./expected";

const { SyntaxKind } = ts;

const tests = new Set([
  SyntaxKind.IfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.CaseClause,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.PrefixUnaryExpression,
]);

const deepestNesting = 200;

export class Follower {
  readonly checker: ts.TypeChecker;
  private readonly seen = new Map<ts.Node, Set<Listener>>();
  /** The project's own words for the types that it has been seen to expect. The compiler forgets some aliases. */
  readonly annotations = new Map<ts.Type, ts.TypeNode>();
  private nesting = 0;

  constructor(readonly project: TypedProject) {
    this.checker = project.checker;
  }

  /** Tells the listener what is done with an expression's value. */
  follow(node: ts.Expression, listener: Listener | undefined): void {
    const heard = cached(this.seen, node, () => new Set<Listener>());
    if (!listener || heard.has(listener)) return;
    heard.add(listener);
    // Each round of `list = [list]` makes a new listener.
    if (this.nesting > deepestNesting || heard.size > deepestNesting) return listener.mark("whole");
    this.nesting++;
    this.use(node, listener);
    this.nesting--;
  }

  /** The same for the value that a declaration receives. */
  bind(declaration: Annotatable | ts.BindingElement, listener?: Listener): void {
    if (!listener) return;
    const { name } = declaration;
    if ("type" in declaration && declaration.type) return listener.expect(this.typeOf(declaration.type));
    if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Using) return listener.mark("whole");
    if (!ts.isObjectBindingPattern(name) && !ts.isArrayBindingPattern(name)) return this.followName(name, listener);
    name.elements.forEach((element, index) => {
      if (!ts.isBindingElement(element)) return;
      const key = element.propertyName ?? element.name;
      if (ts.isArrayBindingPattern(name))
        this.bind(element, element.dotDotDotToken ? listener : listener.member(String(index)));
      else if (element.dotDotDotToken || !(ts.isIdentifier(key) || ts.isLiteralExpression(key))) listener.mark("whole");
      else this.bind(element, listener.member(key.text));
    });
  }

  holder(position: Position, listener: Listener | undefined): Listener | undefined {
    return listener && new Holder(this.checker, position, listener);
  }

  private followName(name: ts.Node, listener: Listener): void {
    const symbol = this.checker.getSymbolAtLocation(name);
    if (!symbol) return listener.mark("whole");
    listener.mark("read");
    for (const use of referencesTo(this.project, symbol).map(expressionOf)) {
      if (ts.isBindingElement(use.parent) && use.parent.initializer !== use) this.bind(use.parent, listener);
      else if (ts.findAncestor(use, ts.isTypeQueryNode) || !ts.isExpression(use)) listener.mark("whole");
      else if (!isWritten(use)) this.follow(use, listener);
    }
  }

  private use(node: ts.Expression, listener: Listener): void {
    const { parent } = node;
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return;
    if (tests.has(parent.kind)) listener.mark("read");
    else if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) this.follow(parent, listener);
    else if (ts.isAwaitExpression(parent)) this.follow(parent, this.awaited(node, listener));
    else if (isAccess(parent) && parent.expression === node) this.access(parent, listener);
    else if (ts.isCallOrNewExpression(parent) && parent.expression === node) this.follow(parent, listener.call(parent));
    else if (ts.isCallOrNewExpression(parent)) this.pass(parent, node, listener);
    else if (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent) || ts.isPropertyDeclaration(parent))
      this.bind(parent, listener);
    else if (ts.isBinaryExpression(parent)) this.operand(parent, node, listener);
    else if (ts.isConditionalExpression(parent)) {
      if (parent.condition === node) listener.mark("read");
      else this.follow(parent, listener);
    } else if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) this.assert(parent, listener);
    else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      if (ts.isComputedPropertyName(parent.name)) listener.mark("whole");
      else this.follow(parent.parent, this.holder({ name: parent.name.text }, listener));
    } else if (ts.isArrayLiteralExpression(parent)) {
      const isFixed = !parent.elements.some(ts.isSpreadElement) && this.checker.isTupleType(this.typeAt(parent));
      this.follow(parent, this.holder(isFixed ? { name: String(parent.elements.indexOf(node)) } : "element", listener));
    } else if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) {
      this.follow(parent.parent, this.holder("element", listener.iterate(this.typeAt(parent), false)));
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      for (const item of parent.initializer.declarations)
        this.bind(item, listener.iterate(this.typeAt(item.name), parent.awaitModifier !== undefined));
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) this.giveBack(node, listener);
    else if (ts.isThrowStatement(parent)) listener.mark("handed-on");
    else if (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)) listener.mark("read");
    else this.expectInContext(node, listener);
  }

  private typeOf(annotation: ts.TypeNode): ts.Type {
    for (const node of descendants(annotation, ts.isTypeReferenceNode))
      cached(this.annotations, this.checker.getTypeFromTypeNode(node), () => node);
    return this.checker.getTypeFromTypeNode(annotation);
  }

  private typeAt(node: ts.Node): ts.Type {
    return this.checker.getTypeAtLocation(node);
  }

  private expectInContext(node: ts.Expression, listener: Listener): void {
    const isSpread = ts.isSpreadElement(node.parent) || ts.isSpreadAssignment(node.parent);
    const expected =
      isSpread || ts.isJsxSpreadAttribute(node.parent) ? undefined : this.checker.getContextualType(node);
    if (expected) listener.expect(expected);
    else listener.mark("whole");
  }

  private awaited(node: ts.Expression, listener: Listener): Listener | undefined {
    return isThenable(this.typeAt(node)) ? listener.awaited() : listener;
  }

  private access(access: ts.AccessExpression, listener: Listener): void {
    if (ts.isPropertyAccessExpression(access) && followContainerCall(this, access, listener)) return;
    const key = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
    const isNamed = ts.isPropertyAccessExpression(access) || ts.isLiteralExpression(key);
    const inner = isNamed ? listener.member((key as ts.LiteralLikeNode).text) : listener.element();
    if (isWritten(access)) inner?.mark("written");
    else this.follow(access, inner);
  }

  private pass(call: ts.CallExpression | ts.NewExpression, argument: ts.Expression, listener: Listener): void {
    if (followGathering(this, call, listener)) return;
    const callee = this.checker.getResolvedSignature(call)?.declaration;
    const parameter = callee?.parameters[call.arguments?.indexOf(argument) ?? -1];
    if (parameter && ts.isParameter(parameter) && parameter.type && this.project.isOwn(parameter))
      this.typeOf(parameter.type);
    const expected = expectedOfArgument(this.project, call, argument);
    if (expected) listener.expect(expected);
    else listener.mark(isAccess(call.expression) ? "handed-back" : "whole");
  }

  private operand(binary: ts.BinaryExpression, node: ts.Expression, listener: Listener): void {
    const { kind } = binary.operatorToken;
    const isRight = binary.right === node;
    if (kind === SyntaxKind.QuestionQuestionToken || kind === SyntaxKind.BarBarToken) {
      listener.mark("read");
      this.follow(binary, listener);
    } else if (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.CommaToken) {
      if (isRight) this.follow(binary, listener);
      else listener.mark("read");
    } else if (equalities.has(kind)) listener.mark("read");
    else if (kind === SyntaxKind.InKeyword && isRight && ts.isStringLiteralLike(binary.left))
      listener.member(binary.left.text)?.mark("read");
    else if (isRight && isWritten(binary.left) && kind !== SyntaxKind.PlusEqualsToken) {
      this.assign(binary, listener);
      this.follow(binary, listener);
    } else listener.mark("whole");
  }

  /** A variable with no annotation changes its type with its first value, and has to keep taking the later ones. */
  private assign({ left, right }: ts.BinaryExpression, listener: Listener): void {
    const declaration = symbolAt(
      this.checker,
      ts.isPropertyAccessExpression(left) ? left.name : left,
    )?.valueDeclaration;
    if (ts.isObjectLiteralExpression(left) || ts.isArrayLiteralExpression(left)) return listener.mark("whole");
    if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type)
      return declaration && isInferredField(declaration)
        ? listener.mark("whole")
        : this.expectInContext(right, listener);
    const first = declaration.initializer;
    const isEvolving = !first || Boolean(this.typeAt(first).flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
    if (isEvolving || (sourceOf(first) !== undefined && sourceOf(first) === sourceOf(right)))
      this.bind(declaration, listener);
    else listener.mark("whole");
  }

  private assert(assertion: ts.AssertionExpression | ts.SatisfiesExpression, listener: Listener): void {
    if (ts.isConstTypeReference(assertion.type)) return this.follow(assertion, listener);
    const asserted = this.typeOf(assertion.type);
    // A cast to a subtype compiles from any shape that the value's type has.
    if (this.checker.isTypeAssignableTo(this.typeAt(assertion.expression).getNonNullableType(), asserted))
      listener.expect(asserted);
    else listener.mark("read");
    if (ts.isSatisfiesExpression(assertion)) this.follow(assertion, listener);
  }

  private giveBack(node: ts.Expression, listener: Listener): void {
    const owner = ts.findAncestor(node.parent, ts.isFunctionLike);
    if (!owner || ("asteriskToken" in owner && owner.asteriskToken)) return listener.mark("whole");
    const isAsync = hasModifier(owner, SyntaxKind.AsyncKeyword);
    const result = isAsync ? this.holder("promise", this.awaited(node, listener)) : listener;
    if (!result) return;
    if (owner.type) return result.expect(this.typeOf(owner.type));
    const isInline = ts.isArrowFunction(owner) || ts.isFunctionExpression(owner);
    if (isInline && ts.isCallExpression(owner.parent) && followGathering(this, owner.parent, result, owner)) return;
    const [expected] =
      (isInline && this.checker.getContextualType(owner)?.getNonNullableType().getCallSignatures()) || [];
    if (expected) return result.expect(expected.getReturnType());
    const calls = this.allCallsOf(owner);
    if (!calls) result.mark("whole");
    for (const call of calls ?? []) this.follow(call, result);
  }

  /** Undefined where code that is not seen may call the function, or where nothing does. */
  private allCallsOf(owner: ts.SignatureDeclaration): ts.CallExpression[] | undefined {
    const isHeld = ts.isVariableDeclaration(owner.parent) || ts.isPropertyDeclaration(owner.parent);
    const declaration = isHeld ? owner.parent : owner;
    const name = ts.isAccessor(owner) ? undefined : ts.getNameOfDeclaration(declaration);
    const symbol = name && this.checker.getSymbolAtLocation(name);
    if (!symbol || (ts.isObjectLiteralElement(declaration) && !ts.isClassLike(declaration.parent))) return undefined;
    const clauses = ts.isClassLike(declaration.parent) ? (declaration.parent.heritageClauses ?? []) : [];
    const bases = clauses.flatMap(({ types }) => types).map((base) => this.typeAt(base));
    if (bases.some((base) => base.getProperty(symbol.name))) return undefined;
    const calls = referencesTo(this.project, symbol).map((use) => callOf(expressionOf(use)));
    return calls.length > 0 && calls.every((call) => call !== undefined) ? calls : undefined;
  }
}

function isInferredField(declaration: ts.Declaration): boolean {
  return ts.isPropertyDeclaration(declaration) && !declaration.type;
}

/** What is called to get a value, as text. Two pages of one list have the same. */
function sourceOf(value: ts.Expression): string | undefined {
  const inner = unwrapped(value);
  if (ts.isAwaitExpression(inner)) return sourceOf(inner.expression);
  return ts.isCallExpression(inner) ? inner.expression.getText() : undefined;
}
