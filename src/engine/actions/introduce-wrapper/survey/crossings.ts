// Finds where real objects reach the project by another way than the adapter, and where it hands objects back so.
import { ts } from "ts-morph";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { isAccess, isAssignment, isWritten, outermost, unwrapped } from "../../../analysis/syntax";
import { isGlobal, isLoose, nameSymbolOf, packageNameOf } from "../../../analysis/types/kinds";
import { givesPromise, isPlain, isSimpleTree, marksOf } from "../../../analysis/types/tree";
import { accessOn, invocationOf, isTested, type Invocation } from "../../../analysis/uses/direct";
import { isHandledAtOnce } from "../../../analysis/uses/promises";
import { canConvert, converts } from "../../../transforms/convert-value/limits";
import { isMethod } from "./declared";
import { arrivesUnwrapped, metElsewhere, needsWholeType } from "./obstacles";
import type { Findings } from "./survey";

/** Whether a declaration belongs to code that deals in real objects. The language's own passes on what it gets. */
export function dealsInReal(
  { boundary: { ground } }: Findings,
  declaration: ts.Node | undefined,
): declaration is ts.Node {
  return declaration !== undefined && !ground.isInScope(declaration) && !ground.isOfLanguage(declaration);
}

export function isServed({ served, boundary }: Findings, invocation: ts.Node): boolean {
  const found = served.get(invocation);
  return found !== undefined && isMethod(boundary, found.owner, found.member);
}

function isRealMember(findings: Findings, receiver: ts.Expression, symbol: ts.Symbol | undefined): boolean {
  const { boundary } = findings;
  const type = boundary.checker.getTypeAtLocation(receiver).getNonNullableType();
  if (!dealsInReal(findings, symbol?.declarations?.[0])) return false;
  // What a member of the adapter gives is the adapter's, however deep.
  if (boundary.wrappedAmong(type).length > 0 || isFromAdapter(findings, receiver)) return isReal(findings, receiver);
  const name = nameSymbolOf(type);
  return name ? !boundary.aliases.has(name) : isPlain(boundary.treeOf(type, "out"));
}

/** Whether an expression is a step of a path or chain that is written as used. */
function isFromAdapter(findings: Findings, expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  if (ts.isAwaitExpression(node)) return isFromAdapter(findings, node.expression);
  const isStep = isAccess(node) || ts.isCallExpression(node);
  return isStep && (findings.asUsed.has(node) || isFromAdapter(findings, node.expression));
}

/** Whether an expression's value comes straight from code that is not moved onto the adapter. */
export function isReal(findings: Findings, node: ts.Node): boolean {
  const { checker, ground } = findings.boundary;
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node)) {
    return isReal(findings, node.expression);
  }
  if (ts.isCallOrNewExpression(node)) return !isServed(findings, node) && isReal(findings, unwrapped(node.expression));
  const move = findings.moves.get(node);
  if (ground.mentions.has(node) && (!move || move.kind === "class")) return true;
  if (!ts.isIdentifier(node) && !isAccess(node)) return false;
  // A function of the package is the real one wherever it has got to, unless the adapter forwards it.
  const { symbol: typeSymbol } = checker.getTypeAtLocation(node);
  if (typeSymbol?.flags & ts.SymbolFlags.Function && ground.declares(typeSymbol))
    return !findings.forwardedFunctions.has(typeSymbol);
  if (move) return false;
  if (ts.isIdentifier(node)) return dealsInReal(findings, symbolAt(checker, node)?.valueDeclaration);
  if (findings.moves.has(node.expression)) return isReal(findings, node.expression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  return isRealMember(findings, node.expression, symbolAt(checker, name));
}

/** The expression that gives this one's value on as it is, or in a list. */
function carrierOf(node: ts.Node): ts.Node {
  const { parent } = node;
  const isChoice = ts.isBinaryExpression(parent) && /^(\?\?|\|\||&&)$/.test(parent.operatorToken.getText());
  const isCarried =
    isChoice ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node);
  return isCarried ? carrierOf(parent) : node;
}

/** The call that gets a value, as an argument or in a literal that is one. */
export function callTaking(value: ts.Node): { call: Invocation; argument: ts.Node } | undefined {
  const node = carrierOf(value);
  const { parent } = node;
  if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent))
    return callTaking(parent.parent);
  return ts.isCallOrNewExpression(parent) && parent.expression !== node ? { call: parent, argument: node } : undefined;
}

/** The parameter or field that takes a value, if code that deals in real objects declares it. */
export function realTakerOf(findings: Findings, value: ts.Node): ts.Node | undefined {
  const {
    boundary,
    boundary: { checker },
  } = findings;
  const node = carrierOf(value);
  const { parent } = node;
  const taking = callTaking(node);
  if (taking && (isServed(findings, taking.call) || isFromAdapter(findings, taking.call))) return undefined;
  let taker: ts.Node | undefined;
  if (taking?.argument === node) {
    const declaration = checker.getResolvedSignature(taking.call)?.declaration;
    const parameters =
      declaration && !ts.isJSDocSignature(declaration)
        ? declaration.parameters.filter(({ name }) => name.getText() !== "this")
        : [];
    taker = parameters[taking.call.arguments?.findIndex((next) => next === node) ?? 0] ?? parameters.at(-1);
    const isOwnCallback =
      taker &&
      !isReal(findings, taking.call) &&
      !boundary.project.isOwn(taker) &&
      nameSymbolOf(checker.getTypeAtLocation(taking.call.expression));
    if (isOwnCallback && boundary.aliases.has(isOwnCallback)) return undefined;
  } else if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent) && parent.name) {
    const whole = checker.getContextualType(parent.parent);
    const owners = (whole ? unionParts(whole) : []).filter(
      (part) => !boundary.aliases.has(nameSymbolOf(part) ?? part.symbol),
    );
    taker = owners.flatMap((part) => part.getProperty(parent.name?.getText() ?? "")?.declarations ?? [])[0];
    // A literal's own field says that the callee has inferred its type from it.
    if (!taker || taker === parent) return realTakerOf(findings, parent.parent);
  } else if (isAssignment(parent) && parent.right === node && isReal(findings, parent.left)) {
    taker = symbolAt(
      checker,
      ts.isPropertyAccessExpression(parent.left) ? parent.left.name : parent.left,
    )?.valueDeclaration;
  } else if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const owner = ts.findAncestor(parent, ts.isFunctionLike);
    return owner && ts.isExpression(owner) && !owner.type ? realTakerOf(findings, owner) : undefined;
  }
  return dealsInReal(findings, taker) && !isGlobal(taker) ? taker : undefined;
}

/** Whether a parameter or field would take any object, and so takes an interface as it is. */
export function takesAnything(checker: ts.TypeChecker, taker: ts.Node, value: ts.Expression): boolean {
  const expected = checker.getContextualType(value);
  const declared = checker.getTypeAtLocation(taker);
  const isOpen = (type: ts.Type): boolean => {
    const item = checker.isArrayType(type) ? (type.getNumberIndexType() ?? type) : type;
    const bound = item.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(item) : item;
    return !bound || unionParts(bound).some((part) => isLoose(part) && !part.getStringIndexType());
  };
  const returned = declared.getNonNullableType().getCallSignatures()[0]?.getReturnType();
  const isResult = returned && checker.getTypeAtLocation(value).getCallSignatures().length === 0;
  const result = isResult ? unionParts(returned).map((part) => checker.getAwaitedType(part) ?? part) : [];
  return !expected || [expected, declared, ...result].some(isOpen);
}

/** Whether a real value goes no further than the next step, so that it needs no wrapper. */
function staysOutside(findings: Findings, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAwaitExpression(parent))
    return true;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || isTested(node) || isWritten(node)) return true;
  const access = accessOn(node);
  return (
    Boolean(invocationOf(node) ?? realTakerOf(findings, node)) || (access !== undefined && isReal(findings, access))
  );
}

/** Wraps a real value where it lands in the project. Returns whether it has become the project's. */
export function receive(findings: Findings, node: ts.Node, type: ts.Type): boolean {
  const { boundary } = findings;
  if (staysOutside(findings, node)) return false;
  const tree = boundary.treeOf(type, "out");
  // A module that stays as a whole gives its objects where its members are called.
  if (tree.kind === "fields" && boundary.ground.mentions.has(node)) return false;
  if (!converts(boundary, tree, "out")) return true;
  const isSafe = !givesPromise(tree) || isHandledAtOnce(boundary.project, node);
  if (isSimpleTree(tree) && isSafe && canConvert(boundary, tree, "out"))
    findings.crossings.set(node, { tree, direction: "out" });
  else findings.obstacles.push(...marksOf(tree).map((wrapped) => arrivesUnwrapped(node, wrapped)));
  return true;
}

/** Whether an expression only gathers others, which are looked at one by one. */
export function isGathering(node: ts.Node): boolean {
  const isChoice = ts.isBinaryExpression(node) && !isAssignment(node);
  return (
    isChoice ||
    ts.isConditionalExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isParenthesizedExpression(node)
  );
}

/** Unwraps what the project gives to code that asks for the real thing. Returns whether it is dealt with so. */
export function handBack(findings: Findings, node: ts.Expression, type: ts.Type): boolean {
  const { boundary, obstacles } = findings;
  const { checker, ground } = boundary;
  const held = boundary.wrappedIn(type);
  const taker =
    held.length > 0 && !isTested(node) && !ts.isNonNullExpression(node.parent)
      ? realTakerOf(findings, node)
      : undefined;
  if (!taker) return false;
  const call = callTaking(node)?.call;
  const isInAdapter = taker.getSourceFile() === ground.existing?.source;
  if (isInAdapter && call && ts.isFunctionDeclaration(taker.parent) && taker.parent.name?.text.startsWith("wrap")) {
    // An earlier edit put this `wrapX` around what is now a wrapper already.
    findings.rewrappings.add(call);
    return true;
  }
  const expected = checker.getContextualType(node) ?? type;
  // Code that is on the adapter already takes a wrapper as it is.
  if (boundary.project.isOwn(taker) && isPlain(boundary.treeOf(expected, "in"))) return false;
  if (takesAnything(checker, taker, node)) return false;
  if (isGathering(node)) return true;
  const tree = boundary.treeOf(type, "in");
  const isSpread = ts.isSpreadAssignment(outermost(node).parent);
  if (!isPlain(tree) && isSimpleTree(tree) && !isSpread && canConvert(boundary, tree, "in")) {
    findings.crossings.set(node, { tree, direction: "in" });
    // An interface that would only have to be checked on each way back is not worth having.
    const idle = held.filter(
      (wrapped) => boundary.isKept(wrapped) && wrapped.symbol !== findings.root?.symbol && !wrapped.home,
    );
    if (ground.target.kind === "module") obstacles.push(...idle.map((wrapped) => metElsewhere(node, wrapped)));
    return true;
  }
  const wanted = marksOf(boundary.treeOf(expected, "in", { given: [type] }));
  obstacles.push(
    ...held
      .filter((wrapped) => wanted.includes(wrapped))
      .map((wrapped) => needsWholeType(node, wrapped, packageNameOf(taker))),
  );
  return false;
}
