// Divides an expression into the package's part, which moves, and the project's values, which become arguments.
import { ts } from "ts-morph";
import { calleeOf, callOf, evaluatedWith, isCall, isSuspension, isThis } from "../../../analysis/effects/evaluation";
import { commute, mayChangeAnything, writesTo } from "../../../analysis/effects/interference";
import { codeBefore, isInClosure, isSetLater, mayBeStale } from "../../../analysis/region/copies";
import {
  declarationFoundBy,
  hiddenMemberAt,
  isInType,
  isNarrowedOutside,
  isPath,
  originOf,
  outerUsesIn,
  pathText,
  startOfPath,
  symbolReadBy,
} from "../../../analysis/region/inputs";
import { isWithin, type Region } from "../../../analysis/region/region";
import { unionParts } from "../../../analysis/symbols";
import { descendants, isAccess, isAssignment, isWritten, outermost, unwrapped } from "../../../analysis/syntax";
import { isThenable } from "./extent";
import type { Preparation, Setting } from "./preparation";

/**
 * A `value` is evaluated as the method is called. The others are functions that the moved code calls at the time when
 * it did these things itself: to `read` what may have changed, to `call` a method of `this`, or to `write` a variable.
 */
export interface Input {
  readonly kind: "value" | "read" | "call" | "write";
  readonly nodes: [ts.Expression, ...ts.Expression[]];
  /** It is evaluated where its statement stood, into a constant, since the call comes later. */
  readonly isKeptInPlace?: boolean;
}

export interface Division {
  readonly inputs: readonly Input[];
  /** The mentions of the client that move. */
  readonly clients: readonly ts.Expression[];
}

/** Thrown where an expression cannot move. The message goes on from "a call". */
export class MustStay extends Error {}

const listening = /^(on|once|off|(add|remove|prepend)\w*Listener|subscribe|consume|process|watch|listen)$/;
const choosing = /^(&&|\|\||\?\?)=?$/;

export function divide(setting: Setting, expression: ts.Expression, preparation: Preparation): Division {
  return new Divider(setting, expression, preparation).result();
}

class Divider {
  private readonly checker: ts.TypeChecker;
  private readonly region: Region;
  /** The region with the code that stays amid it, which can change what the region reads. */
  private readonly stretch: Region;
  private readonly inputs: Input[] = [];
  private readonly clients: ts.Expression[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly expression: ts.Expression,
    private readonly preparation: Preparation,
  ) {
    this.checker = setting.project.checker;
    this.region = [...preparation.statements, expression];
    this.stretch = [...this.region, ...preparation.between].sort((a, b) => a.pos - b.pos);
  }

  result(): Division {
    for (const root of this.region) this.visit(root);
    // `user.id` needs no parameter of its own where `user` has to be passed anyway.
    const wholes = this.inputs.filter(({ kind, nodes }) => kind === "value" && nodes.some((node) => this.isLate(node)));
    const acting = this.inputs.filter(
      ({ kind, nodes }) => kind === "value" && mayChangeAnything(this.setting.project, nodes),
    );
    const isCovered = ({ kind, nodes: [node], isKeptInPlace }: Input): Input | undefined =>
      kind === "value" &&
      !isKeptInPlace &&
      acting.every(({ nodes }) => nodes[0].pos < node.pos) &&
      ts.isPropertyAccessExpression(node) &&
      this.isSteady(node) &&
      !this.isNarrowed(node)
        ? wholes.find(({ nodes: [whole] }) => pathText(whole) === pathText(startOfPath(node)))
        : undefined;
    const inputs = this.inputs.filter((input) => {
      const whole = isCovered(input);
      whole?.nodes.push(...input.nodes.map(startOfPath).filter(ts.isExpression));
      return !whole;
    });
    // Where all that is passed is the function's own parameters, they keep their order.
    const parameters = inputs.map(({ kind, nodes: [node] }) => {
      const found = kind === "value" && ts.isIdentifier(node) && declarationFoundBy(this.checker, node);
      return found && ts.isParameter(found) ? found.pos : NaN;
    });
    const rank = (input: Input): number => parameters[inputs.indexOf(input)] ?? 0;
    const ordered = parameters.includes(NaN) ? inputs : inputs.toSorted((a, b) => rank(a) - rank(b));
    return { inputs: ordered, clients: this.clients };
  }

  private visit(node: ts.Node): void {
    if (ts.isMemberName(node) && !originOf(this.checker, this.region, node)) return;
    // An imported function that is handed something of the package's is imported by the adapter too.
    if (callOf(node) && this.setting.sdk.canImport(node)) return;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return this.requireNameable(node);
    if (ts.isExpression(node) && this.setting.isClient(node) && !this.isInnerCall(node)) return this.takeClient(node);
    if (this.isValue(node) && !this.isTied(node)) {
      if (this.isConstant(node)) return;
      if (!this.isLate(node) && !this.isTakenApart(node) && this.canGoFirst(node)) return this.add("value", node);
    }
    if (isSuspension(node) && !isInClosure(node, this.region))
      throw new MustStay("waits for a value between two steps of the package");
    if (ts.isExpression(node) && this.takeLate(node)) return;
    if (hiddenMemberAt(this.checker, node) && this.setting.project.isOwn(hiddenMemberAt(this.checker, node) ?? node))
      throw new MustStay(`needs \`${node.getText()}\`, which is not public`);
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

  /** Whether the client is used here inside an `await` that stays, and so by a call of its own. */
  private isInnerCall(node: ts.Node): boolean {
    const wait = ts.findAncestor(node, (outer) => (this.region.includes(outer) ? "quit" : isSuspension(outer)));
    return wait !== undefined && !isInClosure(wait, this.region);
  }

  /** Whether a node has to move: it uses the client, the SDK's names, or a variable of the moved code. */
  private isTied(node: ts.Node): boolean {
    if (node === this.expression) return true;
    const isPart = (part: ts.Node): boolean => {
      if (originOf(this.checker, this.region, part) === "region" && originOf(this.checker, [node], part) !== "region")
        return true;
      if (this.isInnerCall(part) || this.isInListener(part)) return false;
      return this.setting.isClient(part) || this.setting.sdk.isNamedBy(part) || this.drivesPackage(part);
    };
    return descendants(node, isPart).length > 0;
  }

  /** A listener is the project's code, which the package calls. It stays, and is passed whole. */
  private isInListener(node: ts.Node): boolean {
    const isListener = (outer: ts.Node): boolean => {
      const callee = ts.isFunctionLike(outer) && ts.isCallExpression(outer.parent) && outer.parent.expression;
      return callee && ts.isPropertyAccessExpression(callee) && listening.test(callee.name.text);
    };
    const listener = ts.findAncestor(node, (outer) => (this.region.includes(outer) ? "quit" : isListener(outer)));
    return listener !== undefined && !this.isLate(listener);
  }

  /** Whether a node is a callback that is handed a transaction, a builder or their like. */
  private drivesPackage(node: ts.Node): boolean {
    if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
    if (!this.checker.getContextualType(node)) return false;

    const isInner = ts.isCallExpression(node.parent) && this.checker.getResolvedSignature(node.parent)?.declaration;
    if (isInner && !this.setting.sdk.isOfPackage(isInner)) return false;
    const names = node.parameters.flatMap((part) => [part, ...descendants(part.name, ts.isBindingElement)]);
    const isError = (type: ts.Type): boolean => !!type.getNonNullableType().getProperty("stack");
    return names
      .map((name) => this.checker.getTypeAtLocation(name))
      .some((type) => this.setting.sdk.isObject(type) && !isError(type));
  }

  /** Whether a node means the same in the adapter, and does nothing that can be timed. */
  private isConstant(node: ts.Expression): boolean {
    const { sdk } = this.setting;
    const isFree = outerUsesIn(this.checker, [node]).every(({ node: use, origin }) => {
      if (isInType(use)) return origin !== "local";
      if (origin !== "global") return sdk.isFixture(use);
      return isInClosure(use, [node]) || /^(undefined|NaN|Infinity|Number|String|Boolean)$/.test(use.getText());
    });
    const isStatic = (part: ts.Node): boolean =>
      isAccess(part) && !((symbolReadBy(this.checker, part)?.flags ?? 0) & ts.SymbolFlags.EnumMember);
    const isInert = !evaluatedWith(node).some((part) => isCall(part) || isSuspension(part) || isStatic(part));
    if (!isFree || !isInert || (ts.isFunctionLike(node) && this.isInListener(node))) return false;
    for (const type of descendants(node, ts.isTypeReferenceNode)) this.requireNameable(type);
    return true;
  }

  /** Literals are taken apart, so that their keys and fixed values move. So is a URL or a query in a template. */
  private isTakenApart(node: ts.Expression): boolean {
    const value = unwrapped(node);
    if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return true;
    const { parent } = node;
    if (!ts.isTemplateExpression(value) || !ts.isCallExpression(parent) || parent.arguments[0] !== node) return false;
    const isPrimitive = ({ expression }: ts.TemplateSpan): boolean =>
      unionParts(this.checker.getTypeAtLocation(expression)).every(({ flags }) => !(flags & ts.TypeFlags.Object));
    return value.templateSpans.every(isPrimitive);
  }

  /** Whether the moved code decides if and when a node is evaluated. A condition counts, since it narrows types. */
  private isLate(node: ts.Node): boolean {
    if (isInClosure(node, this.region)) return true;
    for (let part = node; !this.region.includes(part); part = part.parent) {
      const { parent } = part;
      const isChoice = ts.isBinaryExpression(parent) && choosing.test(parent.operatorToken.getText());
      const isFlow = ts.isStatement(parent) && !ts.isVariableStatement(parent) && !ts.isExpressionStatement(parent);
      if (isChoice || isFlow || ts.isConditionalExpression(parent)) return true;
      if (ts.isOptionalChain(parent) && part !== parent.expression && this.mayStop(parent)) return true;
    }
    return false;
  }

  /** Whether an optional chain can stop short at something other than the client, whose `?.` stays at the call. */
  private mayStop(link: ts.Node): boolean {
    if (!ts.isOptionalChain(link)) return false;
    const isOptional = !ts.isNonNullExpression(link) && link.questionDotToken !== undefined;
    return (isOptional && !this.setting.isClient(link.expression)) || this.mayStop(link.expression);
  }

  /** Whether nobody can tell that a value is now evaluated before the moved code that came first. */
  private canGoFirst(node: ts.Expression): boolean {
    const { project, sdk } = this.setting;
    const isPassed = (part: ts.Node): boolean =>
      this.inputs.some(({ kind, nodes }) => kind === "value" && isWithin(part, nodes));
    const usesClient = (part: ts.Node): boolean => descendants(part, this.setting.isClient).length > 0;
    const changes = mayChangeAnything(project, [node]);
    const mentioned = outerUsesIn(this.checker, [node]).map((use) => use.node.getText());
    // Putting a query together is taken to have no effect. Anything else that the client is asked may have one.
    const acts = (part: ts.Node): boolean => {
      const read =
        ts.isSpreadAssignment(part) || ts.isSpreadElement(part) || isAccess(part) ? part.expression : undefined;
      if (read && isPassed(read)) return changes && mentioned.includes(startOfPath(read).getText());
      if (!isCall(part)) return ts.isExpression(part) && isWritten(part) && !isWithin(node, [outermost(part).parent]);
      if (!sdk.isOfPackage(this.checker.getResolvedSignature(part)?.declaration)) return true;
      const type = this.checker.getTypeAtLocation(part);
      const isBuilding = isWithin(part, [this.expression]) && sdk.isObject(type);
      const isSent = isThenable(type) && !isAccess(outermost(part).parent);
      return usesClient(part) && (!isBuilding || isSent);
    };
    const overtaken = codeBefore(node, this.region)
      .flatMap(evaluatedWith)
      .filter((part) => !isPassed(part) && acts(part));
    return this.isSteady(node) || overtaken.every((part) => commute(project, part, node));
  }

  /** Whether a node is a path that has the same value from the start of the moved code. */
  private isSteady(node: ts.Node): boolean {
    if (isThis(node)) return true;
    if (ts.isNonNullExpression(node)) return this.isSteady(node.expression);
    if (!isPath(node) || isWritten(node)) return false;
    const symbol = symbolReadBy(this.checker, node);
    if (symbol && symbol.flags & ts.SymbolFlags.Accessor) return false;
    if (mayBeStale(this.setting.project, this.stretch, node)) return false;
    if (ts.isPropertyAccessExpression(node)) return this.isSteady(node.expression);
    const declaration = ts.isIdentifier(node) ? declarationFoundBy(this.checker, node) : undefined;
    const isHere = declaration?.getSourceFile() === node.getSourceFile();
    return !declaration || !isHere || !isSetLater(declaration, [this.expression]);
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
      (originAt(part) === "import" && !this.setting.sdk.canImport(part));
    const counted = (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) && node.operand;
    if (counted && isWritten(counted) && isOuter(counted)) return this.took("read", node);
    if (isAssignment(node) && isOuter(node.left)) {
      const operator = node.operatorToken.getText();
      if (choosing.test(operator) || (operator !== "=" && mayChangeAnything(this.setting.project, [node.right])))
        throw new MustStay(`changes \`${node.left.getText()}\` in a way that a function cannot stand in for`);
      this.add("write", node);
      this.visit(node.right);
      return true;
    }
    if (ts.isCallExpression(node) && isOnThis(node.expression)) {
      if (node.arguments.some(ts.isSpreadElement) || node.questionDotToken)
        throw new MustStay(`uses \`${node.expression.getText()}\` in a way that a function cannot stand in for`);
      this.add("call", node);
      for (const argument of node.arguments) this.visit(argument);
      return true;
    }
    if (this.setting.sdk.isHelper(node)) return true;
    if (originAt(node) === "call")
      throw new MustStay(`uses \`${node.getText()}\`, which would mean something else in the adapter`);
    const isNarrowPath = !callOf(node) && this.isNarrowed(node) && !this.isTied(node);
    if (!isOuter(node) && !isNarrowPath) return false;
    if (isWritten(node)) throw new MustStay(`assigns \`${node.getText()}\` by destructuring or in a loop`);
    if (this.isSteady(node) || originAt(node) === "file") return this.took("value", node);
    const isTested = descendants(
      this.expression,
      (other) => other.kind === node.kind && pathText(other) === pathText(node),
    );
    if (isTested.some((other) => this.checker.getTypeAtLocation(other) !== this.checker.getTypeAtLocation(node)))
      throw new MustStay(`narrows \`${node.getText()}\`, which can change while it runs`);
    return this.took("read", node);
  }

  private took(kind: Input["kind"], node: ts.Expression): true {
    this.add(kind, node);
    return true;
  }

  private takeClient(node: ts.Expression): void {
    if (this.clients.length > 0 && !this.isSteady(node))
      throw new MustStay(`reads \`${node.getText()}\` again when it may have been replaced`);
    this.clients.push(node);
  }

  private add(kind: Input["kind"], node: ts.Expression): void {
    const keyOf = (part: ts.Expression): string => {
      if (kind === "call" && ts.isCallExpression(part)) return `${part.expression.getText()} ${part.arguments.length}`;
      return kind === "write" && isAssignment(part)
        ? part.left.getText() + part.operatorToken.getText()
        : part.getText();
    };
    const isRepeatable = kind !== "value" || this.isSteady(node);
    const same = this.inputs.find((input) => input.kind === kind && keyOf(input.nodes[0]) === keyOf(node));
    if (same && isRepeatable) return void same.nodes.push(node);
    const isPutOff = isWithin(node, this.preparation.statements) && !this.canWait(kind, node);
    if (isPutOff && (kind !== "value" || this.isLate(node)))
      throw new MustStay(`would use \`${node.getText()}\` too late`);
    this.inputs.push({ kind, nodes: [node], isKeptInPlace: isPutOff });
  }

  /** Whether a part of the preparation gives the same after the code that stays between it and the call. */
  private canWait(kind: Input["kind"], node: ts.Expression): boolean {
    const { project } = this.setting;
    const later = this.preparation.between.filter((other) => other.pos >= node.end);
    const isSame = (part: ts.Node): boolean => isPath(part) && pathText(part) === pathText(node);
    // No constant can keep what is inside an object.
    const isObject = unionParts(this.checker.getTypeAtLocation(node)).some(({ flags }) => flags & ts.TypeFlags.Object);
    if (isObject && later.some((other) => descendants(other, isSame).length > 0 && mayChangeAnything(project, [other])))
      throw new MustStay(`would use \`${node.getText()}\` too late`);
    if (kind !== "value" || !isPath(node))
      return !this.preparation.isApart && later.every((other) => commute(project, node, other));
    const names = descendants(node, isPath);
    return names.every((name) => !mayBeStale(project, this.stretch, this.expression, writesOf(this.setting, name)));
  }

  private requireNameable(type: ts.Node): void {
    for (const { node, origin } of outerUsesIn(this.checker, [type])) {
      const declaration = ts.isIdentifier(node) ? declarationFoundBy(this.checker, node) : undefined;
      const isParameter = declaration !== undefined && ts.isTypeParameterDeclaration(declaration);
      if (origin === "local" && !isParameter && !isWithin(declaration, this.region))
        throw new MustStay(`names the type \`${node.getText()}\`, which is declared inside a function`);
    }
  }
}

function writesOf({ project }: Setting, read: ts.Node): ts.Node[] {
  const symbol = symbolReadBy(project.checker, read);
  return symbol?.declarations?.length ? writesTo(project, symbol) : [];
}
