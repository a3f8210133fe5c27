// Finds where real objects reach the project by another way than the adapter, and where it hands objects back so.
import { ts } from "ts-morph";
import { symbolAt } from "../../../analysis/symbols";
import { isAccess, isWritten, outermost, unwrapped } from "../../../analysis/syntax";
import { isGlobal, nameSymbolOf, packageNameOf } from "../../../analysis/types/kinds";
import { givesPromise, isPlain, isSimpleTree, marksOf } from "../../../analysis/types/tree";
import { accessOn, invocationOf, isTested, type Invocation } from "../../../analysis/uses/direct";
import { isHandledAtOnce } from "../../../analysis/uses/promises";
import { callTaking, isGathering, nextTakerOf, takesAnything } from "../../../analysis/uses/takers";
import { canConvert, converts } from "../../../transforms/convert-value/limits";
import { isMethod } from "./declared";
import { arrivesUnwrapped, metElsewhere, needsWholeType } from "./obstacles";
import type { Findings } from "./survey";

/** Whether a declaration belongs to code that deals in real objects. The language's own passes on what it gets. */
function dealsInReal({ boundary: { scope } }: Findings, declaration: ts.Node | undefined): declaration is ts.Node {
  return declaration !== undefined && !scope.includes(declaration) && !scope.isOfLanguage(declaration);
}

export function isServed({ served, boundary }: Findings, invocation: ts.Node): boolean {
  const found = served.get(invocation);
  return found !== undefined && isMethod(boundary, found.owner, found.member);
}

function isRealMember(findings: Findings, receiver: ts.Expression, symbol: ts.Symbol | undefined): boolean {
  const { boundary } = findings;
  const type = boundary.checker.getTypeAtLocation(receiver).getNonNullableType();
  const declaration = symbol?.declarations?.[0];
  if (!dealsInReal(findings, declaration)) return false;
  // What a member of the adapter gives is the adapter's, however deep.
  if (boundary.wrappedAmong(type).length > 0 || isFromAdapter(findings, receiver)) return isReal(findings, receiver);
  const name = nameSymbolOf(type);
  if (name) return !boundary.aliases.has(name);
  // The types of other packages can be vast, and the adapter copies none that holds nothing of ours.
  const isOfOther = !boundary.project.isOwn(declaration) && !boundary.scope.isOfPackage(declaration);
  return (isOfOther && boundary.wrappedIn(type).length === 0) || isPlain(boundary.treeOf(type, "out"));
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
  const { checker, scope } = findings.boundary;
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node)) {
    return isReal(findings, node.expression);
  }
  if (ts.isCallOrNewExpression(node)) return !isServed(findings, node) && isReal(findings, unwrapped(node.expression));
  const move = findings.moves.get(node);
  if (scope.mentions.has(node) && (!move || move.kind === "class")) return true;
  if (!ts.isIdentifier(node) && !isAccess(node)) return false;
  // A function of the package is the real one wherever it has got to, unless the adapter forwards it.
  const { symbol: typeSymbol } = checker.getTypeAtLocation(node);
  if (typeSymbol?.flags & ts.SymbolFlags.Function && scope.declares(typeSymbol))
    return !findings.forwardedFunctions.has(typeSymbol);
  if (move) return false;
  if (ts.isIdentifier(node)) return dealsInReal(findings, symbolAt(checker, node)?.valueDeclaration);
  if (findings.moves.has(node.expression)) return isReal(findings, node.expression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  return isRealMember(findings, node.expression, symbolAt(checker, name));
}

/** The parameter or field that takes a value, if code that deals in real objects declares it. */
export function realTakerOf(findings: Findings, value: ts.Node): ts.Node | undefined {
  const { checker, project, aliases } = findings.boundary;
  const isAlias = (type: ts.Type): boolean => aliases.has(nameSymbolOf(type) ?? type.symbol);
  const isOfAdapter = (call: Invocation): boolean => isServed(findings, call) || isFromAdapter(findings, call);
  const { declaration, call, target } = nextTakerOf(checker, value, { call: isOfAdapter, type: isAlias }) ?? {};
  if (!dealsInReal(findings, declaration) || isGlobal(declaration) || (target && !isReal(findings, target)))
    return undefined;
  // A callback of a type that the adapter declares anew takes the interfaces.
  const isOwnCallback =
    call &&
    !isReal(findings, call) &&
    !project.isOwn(declaration) &&
    isAlias(checker.getTypeAtLocation(call.expression));
  return isOwnCallback ? undefined : declaration;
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
  if (tree.kind === "fields" && boundary.scope.mentions.has(node)) return false;
  if (!converts(boundary, tree, "out")) return true;
  const isSafe = !givesPromise(tree) || isHandledAtOnce(boundary.project, node);
  if (isSimpleTree(tree) && isSafe && canConvert(boundary, tree, "out"))
    findings.crossings.set(node, { tree, direction: "out" });
  else findings.obstacles.push(...marksOf(tree).map((wrapped) => arrivesUnwrapped(node, wrapped)));
  return true;
}

/** Unwraps what the project gives to code that asks for the real thing. Returns whether it is dealt with so. */
export function handBack(findings: Findings, node: ts.Expression, type: ts.Type): boolean {
  const { boundary, obstacles } = findings;
  const { checker, scope } = boundary;
  const held = boundary.wrappedIn(type);
  const taker =
    held.length > 0 && !isTested(node) && !ts.isNonNullExpression(node.parent)
      ? realTakerOf(findings, node)
      : undefined;
  if (!taker) return false;
  const call = callTaking(node)?.call;
  const isInAdapter = taker.getSourceFile() === scope.existing?.source;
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
      (wrapped) => boundary.isKept(wrapped) && wrapped.symbol !== findings.root?.symbol && !wrapped.existing,
    );
    if (scope.target.kind === "module") obstacles.push(...idle.map((wrapped) => metElsewhere(node, wrapped)));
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
