// Divides an expression into the part that moves to a new function and the parts that stay behind as its arguments.
//
//   store.put({ key: prefix + id, ttl: 60 })   with `store` as the receiver
//   moves as `store.put({ key, ttl: 60 })`, and `prefix + id` is its one input.
import { ts } from "ts-morph";
import { TypedProject } from "../../program/typed-project";
import { calleeOf, callOf, evaluatedWith, isCall, isSuspension, type AnyCall } from "../effects/evaluation";
import { mayChangeAnything } from "../effects/interference";
import type { Postponed } from "../effects/postponing";
import { descendants, isAccess, isAssignment, isWritten, outermost, unwrapped } from "../syntax";
import { isInClosure } from "./copies";
import {
  declarationFoundBy,
  hiddenMemberAt,
  isInType,
  isNarrowedOutside,
  originOf,
  outerUsesIn,
  pathText,
  startOfPath,
  symbolReadBy,
  type Input,
  type MovedCode,
} from "./inputs";
import { isWithin, type Region } from "./region";
import { shortCircuits, Timing } from "./timing";

/** Where the line between the two runs. */
export interface Border {
  /** Whether a node is the object that the new function has without being given it. */
  readonly isReceiver: (node: ts.Node) => boolean;
  /** Whether a node belongs with the receiver, so that no argument may hold it. */
  readonly mustMove: (node: ts.Node) => boolean;
  /** Whether a node is a function that is passed whole, whatever it uses. */
  readonly staysWhole: (node: ts.Node) => boolean;
  /** Whether a value's outline moves, and only its parts are passed. */
  readonly isTakenApart: (node: ts.Expression) => boolean;
  /** Whether the new place can import a name. */
  readonly canName: (name: ts.Node) => boolean;
  /** Whether a name is better imported there than passed. */
  readonly isFixed: (name: ts.Node) => boolean;
  /** Whether a name's declaration moves too. */
  readonly movesAlong: (name: ts.Node) => boolean;
  /** Whether a call that moves may have an effect. */
  readonly mayAct: (call: AnyCall) => boolean;
}

export interface Division extends MovedCode {
  /** The last node of the region, whose value the new function gives. */
  readonly expression: ts.Expression;
  readonly receivers: readonly ts.Expression[];
}

/** Thrown where an expression cannot move. The message goes on from "a call". */
export class CannotMove extends Error {}

export function divide(project: TypedProject, expression: ts.Expression, lead: Postponed, border: Border): Division {
  requireNoDirective(expression);
  return new Divider(project, expression, lead, border).result();
}

/** A directive speaks of the line below it, and would stay behind. */
function requireNoDirective(expression: ts.Node): void {
  const source = expression.getSourceFile();
  const { line } = source.getLineAndCharacterOfPosition(expression.getStart());
  const starts = source.getLineStarts();
  if (/\/[/*]\s*@ts-(ignore|expect-error)/.test(source.text.slice(starts[Math.max(0, line - 1)], starts[line])))
    throw new CannotMove("has an error that a directive hides");
}

class Divider {
  private readonly checker: ts.TypeChecker;
  private readonly timing: Timing;
  private readonly region: Region;
  private readonly inputs: Input[] = [];
  private readonly receivers: ts.Expression[] = [];

  constructor(
    private readonly project: TypedProject,
    private readonly expression: ts.Expression,
    private readonly lead: Postponed,
    private readonly border: Border,
  ) {
    this.checker = project.checker;
    this.timing = new Timing(project, expression, lead, border.isReceiver);
    this.region = this.timing.region;
  }

  result(): Division {
    for (const root of this.region) this.visit(root);
    // `user.id` needs no parameter of its own where `user` has to be passed anyway.
    const wholes = this.inputs.filter(
      ({ kind, mentions }) => kind === "value" && mentions.some((node) => this.timing.isLate(node)),
    );
    const acting = this.inputs.filter(
      ({ kind, mentions }) => kind === "value" && mayChangeAnything(this.project, mentions),
    );
    const isCovered = ({ kind, mentions: [node], isKeptInPlace }: Input): Input | undefined =>
      kind === "value" &&
      !isKeptInPlace &&
      acting.every(({ mentions }) => mentions[0].pos < node.pos) &&
      ts.isPropertyAccessExpression(node) &&
      this.timing.isSteady(node) &&
      !this.isNarrowed(node)
        ? wholes.find(({ mentions: [whole] }) => pathText(whole) === pathText(startOfPath(node)))
        : undefined;
    const inputs = this.inputs.filter((input) => {
      const whole = isCovered(input);
      whole?.mentions.push(...input.mentions.map(startOfPath).filter(ts.isExpression));
      return !whole;
    });
    // Where all that is passed is the function's own parameters, they keep their order.
    const parameters = inputs.map(({ kind, mentions: [node] }) => {
      const found = kind === "value" && ts.isIdentifier(node) && declarationFoundBy(this.checker, node);
      return found && ts.isParameter(found) ? found.pos : NaN;
    });
    const rank = (input: Input): number => parameters[inputs.indexOf(input)] ?? 0;
    const ordered = parameters.includes(NaN) ? inputs : inputs.toSorted((a, b) => rank(a) - rank(b));
    return { region: this.region, expression: this.expression, inputs: ordered, receivers: this.receivers };
  }

  private visit(node: ts.Node): void {
    if (ts.isMemberName(node) && !originOf(this.checker, this.region, node)) return;
    // The new place imports the functions that the moved code calls.
    if (callOf(node) && this.border.canName(node)) return;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return this.requireNameable(node);
    if (ts.isExpression(node) && this.border.isReceiver(node) && !this.isInnerCall(node))
      return this.takeReceiver(node);
    if (this.isValue(node) && !this.isTied(node)) {
      if (this.isConstant(node)) return;
      const passed = this.inputs.flatMap(({ kind, mentions }) => (kind === "value" ? mentions : []));
      const isWhole = !this.timing.isLate(node) && !this.border.isTakenApart(node);
      if (isWhole && this.timing.canBePassed(node, passed, this.border.mayAct)) return this.add("value", node);
    }
    if (isSuspension(node) && !isInClosure(node, this.region))
      throw new CannotMove("waits for a value between two of its steps");
    if (ts.isExpression(node) && this.takeLate(node)) return;
    if (hiddenMemberAt(this.checker, node) && this.project.isOwn(hiddenMemberAt(this.checker, node) ?? node))
      throw new CannotMove(`needs \`${node.getText()}\`, which is not public`);
    ts.forEachChild(node, (child) => this.visit(child));
  }

  /** Whether a node is an expression that a name could stand in for. */
  private isValue(node: ts.Node): node is ts.Expression {
    if (!ts.isExpression(node) || ts.isSpreadElement(node) || ts.isOmittedExpression(node) || isWritten(node))
      return false;

    const { parent } = node;
    if (ts.isTaggedTemplateExpression(parent) && parent.template === node) return false;
    const whole = outermost(node);
    // A method needs its object, and the rest of an optional chain its short circuit.
    const isMethod = isAccess(unwrapped(node)) && isCall(whole.parent) && calleeOf(whole.parent) === whole;
    return !isMethod && !(ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node);
  }

  /** Whether the receiver is used here inside an `await` that stays, and so by a call of its own. */
  private isInnerCall(node: ts.Node): boolean {
    const wait = ts.findAncestor(node, (outer) => (this.region.includes(outer) ? "quit" : isSuspension(outer)));
    return wait !== undefined && !isInClosure(wait, this.region);
  }

  /** Whether a node has to move: it uses the receiver, something that belongs with it, or a variable of the moved code. */
  private isTied(node: ts.Node): boolean {
    if (node === this.expression) return true;
    const isPart = (part: ts.Node): boolean => {
      if (originOf(this.checker, this.region, part) === "region" && originOf(this.checker, [node], part) !== "region")
        return true;
      if (this.isInnerCall(part) || this.isInCallback(part)) return false;
      return this.border.isReceiver(part) || this.border.mustMove(part);
    };
    return descendants(node, isPart).length > 0;
  }

  /** Whether a node is in a function that stays, and is passed whole. */
  private isInCallback(node: ts.Node): boolean {
    const { staysWhole } = this.border;
    const callback = ts.findAncestor(node, (outer) => (this.region.includes(outer) ? "quit" : staysWhole(outer)));
    return callback !== undefined && !this.timing.isLate(callback);
  }

  /** Whether a node means the same in the new place, and does nothing that can be timed. */
  private isConstant(node: ts.Expression): boolean {
    const isFree = outerUsesIn(this.checker, [node]).every(({ node: use, origin }) => {
      if (isInType(use)) return origin !== "local";
      if (origin !== "global") return this.border.isFixed(use);
      return isInClosure(use, [node]) || /^(undefined|NaN|Infinity|Number|String|Boolean)$/.test(use.getText());
    });
    const isStatic = (part: ts.Node): boolean =>
      isAccess(part) && !((symbolReadBy(this.checker, part)?.flags ?? 0) & ts.SymbolFlags.EnumMember);
    const isInert = !evaluatedWith(node).some((part) => isCall(part) || isSuspension(part) || isStatic(part));
    if (!isFree || !isInert || (ts.isFunctionLike(node) && this.isInCallback(node))) return false;
    for (const type of descendants(node, ts.isTypeReferenceNode)) this.requireNameable(type);
    return true;
  }

  private isNarrowed(node: ts.Node): boolean {
    return isNarrowedOutside(this.checker, this.region, node);
  }

  /** Takes a use of the surroundings that the moved code itself evaluates. Says whether the node was one. */
  private takeLate(node: ts.Expression): boolean {
    const originAt = (part: ts.Node): string => originOf(this.checker, this.region, part) ?? "";
    const isOnThis = (part: ts.Node): boolean =>
      ts.isPropertyAccessExpression(part) &&
      (originAt(part.expression) === "this" || part.expression.kind === ts.SyntaxKind.SuperKeyword) &&
      originAt(part.expression) !== "region";
    const isOuter = (part: ts.Node): boolean =>
      isOnThis(part) ||
      /^(local|module|this|file)$/.test(originAt(part)) ||
      (originAt(part) === "import" && !this.border.canName(part));
    const counted = (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) && node.operand;
    if (counted && isWritten(counted) && isOuter(counted)) return this.took("read", node);
    if (isAssignment(node) && isOuter(node.left)) {
      const isPlain = node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      if (shortCircuits(node) || (!isPlain && mayChangeAnything(this.project, [node.right])))
        throw new CannotMove(`changes \`${node.left.getText()}\` in a way that a function cannot stand in for`);
      this.add("write", node);
      this.visit(node.right);
      return true;
    }
    if (ts.isCallExpression(node) && isOnThis(node.expression)) {
      if (node.arguments.some(ts.isSpreadElement) || node.questionDotToken)
        throw new CannotMove(`uses \`${node.expression.getText()}\` in a way that a function cannot stand in for`);
      this.add("call", node);
      for (const argument of node.arguments) this.visit(argument);
      return true;
    }
    if (this.border.movesAlong(node)) return true;
    if (originAt(node) === "call")
      throw new CannotMove(`uses \`${node.getText()}\`, which would mean something else in another function`);
    const isNarrowPath = !callOf(node) && this.isNarrowed(node) && !this.isTied(node);
    if (!isOuter(node) && !isNarrowPath) return false;
    if (isWritten(node)) throw new CannotMove(`assigns \`${node.getText()}\` by destructuring or in a loop`);
    if (this.timing.isSteady(node) || originAt(node) === "file") return this.took("value", node);
    const isTested = descendants(
      this.expression,
      (other) => other.kind === node.kind && pathText(other) === pathText(node),
    );
    if (isTested.some((other) => this.checker.getTypeAtLocation(other) !== this.checker.getTypeAtLocation(node)))
      throw new CannotMove(`narrows \`${node.getText()}\`, which can change while it runs`);
    return this.took("read", node);
  }

  private took(kind: Input["kind"], node: ts.Expression): true {
    this.add(kind, node);
    return true;
  }

  private takeReceiver(node: ts.Expression): void {
    if (this.receivers.length > 0 && !this.timing.isSteady(node))
      throw new CannotMove(`reads \`${node.getText()}\` again when it may have been replaced`);
    this.receivers.push(node);
  }

  private add(kind: Input["kind"], node: ts.Expression): void {
    const keyOf = (part: ts.Expression): string => {
      if (kind === "call" && ts.isCallExpression(part)) return `${part.expression.getText()} ${part.arguments.length}`;
      return kind === "write" && isAssignment(part)
        ? part.left.getText() + part.operatorToken.getText()
        : part.getText();
    };
    const isRepeatable = kind !== "value" || this.timing.isSteady(node);
    const same = this.inputs.find((input) => input.kind === kind && keyOf(input.mentions[0]) === keyOf(node));
    if (same && isRepeatable) return void same.mentions.push(node);
    const isInLead = isWithin(node, this.lead.statements);
    const isPutOff = isInLead && !this.timing.canWait(kind, node);
    if ((isInLead && this.timing.mayChangeInside(node)) || (isPutOff && (kind !== "value" || this.timing.isLate(node))))
      throw new CannotMove(`would use \`${node.getText()}\` too late`);
    this.inputs.push({ kind, mentions: [node], isKeptInPlace: isPutOff });
  }

  private requireNameable(type: ts.Node): void {
    for (const { node, origin } of outerUsesIn(this.checker, [type])) {
      const declaration = ts.isIdentifier(node) ? declarationFoundBy(this.checker, node) : undefined;
      const isParameter = declaration !== undefined && ts.isTypeParameterDeclaration(declaration);
      if (origin === "local" && !isParameter && !isWithin(declaration, this.region))
        throw new CannotMove(`names the type \`${node.getText()}\`, which is declared inside a function`);
    }
  }
}
