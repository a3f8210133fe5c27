import { ts } from "ts-morph";
import { isPublic } from "../members";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { descendants, isWritten } from "../syntax";
import { alternativesOf } from "../types/parts";
import { flowOutOf } from "./calls";
import { satisfyDecorators } from "./decorators";
import type { Flow } from "./flow";
import { land, requireOneFits } from "./landing";
import { callsByKey, indirectCallsTo, listingsOf, readsByKey } from "./lookups";
import { meet, meetOnTheSpot } from "./meet";
import { callsTo, meetingsFrom } from "./meetings";
import { bind, useMembers, useWellKnown } from "./member-uses";
import { keepsItsType } from "./narrowing";
import { originsOf } from "./origins";
import type { Seam } from "./seam";
import { anyCarrier } from "./type-parameters";

/** The type of a variable, parameter or property changes. */
export function changeDeclaration(flow: Flow, seam: Seam, declaration: ts.NamedDeclaration): void {
  const { name } = declaration;
  if (name && ts.isObjectBindingPattern(name)) checkRest(flow, seam, name);
  if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) return bind(flow, seam, name);
  satisfyDecorators(flow, seam, declaration);
  if (ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Using) {
    const isAsync = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
    useWellKnown(flow, seam, isAsync ? ["asyncDispose", "dispose"] : ["dispose"], declaration);
  }
  if (meetOnTheSpot(flow, seam, declaration)) return;
  for (const reference of referencesOf(flow, declaration)) useReference(flow, seam, declaration, reference);
  if (!isPublicProperty(flow, declaration)) return;
  for (const call of callsByKey(flow, declaration)) flowOutOf(flow, seam, call, anyCarrier);
  for (const node of [...listingsOf(flow, declaration), ...readsByKey(flow, declaration)])
    if (flow.carriesAt(node, seam)) flow.follow(node, seam);
  meet(flow, seam, meetingsFrom(flow.project, declaration, flow.reach));
}

/**
 * After `const { id, ...rest } = shape`, the type of `rest` still tells a circle from a square. Under their common
 * interface it would not, so this refuses where `rest` goes on to code that needs to know.
 */
function checkRest(flow: Flow, seam: Seam, pattern: ts.ObjectBindingPattern): void {
  const rest = pattern.elements.find((element) => element.dotDotDotToken);
  if (!rest || seam.types.length < 2 || !flow.isProviderAt(pattern, seam)) return;
  for (const at of referencesOf(flow, rest).filter(ts.isExpression)) {
    const whole = ts.isSpreadAssignment(at.parent) || ts.isJsxSpreadAttribute(at.parent) ? at.parent.parent : at;
    const type = flow.checker.getContextualType(whole);
    const values = alternativesOf(flow.checker.getTypeAtLocation(whole));
    if (type && values.length > 1 && alternativesOf(type).length > 1) requireOneFits(flow, seam, values, { type, at });
  }
}

/** The result of a signature changes. */
export function changeResult(flow: Flow, seam: Seam, signature: ts.SignatureDeclaration): void {
  if (meetOnTheSpot(flow, seam, signature)) return;
  for (const call of [...callsTo(flow.project, signature, flow.reach), ...indirectCallsTo(flow, signature)])
    if (flow.carriesAt(call, seam)) flow.follow(call, seam);
  meet(flow, seam, meetingsFrom(flow.project, signature, flow.reach));
}

function symbolOf(flow: Flow, declaration: ts.NamedDeclaration): ts.Symbol | undefined {
  const { checker } = flow;
  if (ts.isExportAssignment(declaration)) {
    const module = checker.getSymbolAtLocation(declaration.getSourceFile());
    return module && checker.tryGetMemberInModuleExports("default", module);
  }
  return declaration.name && checker.getSymbolAtLocation(declaration.name);
}

export function referencesOf(flow: Flow, declaration: ts.NamedDeclaration): ts.Node[] {
  const symbol = symbolOf(flow, declaration);
  if (ts.isParameter(declaration) && declaration.name.getText() === "this") {
    const isThis = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.ThisKeyword;
    return descendants(declaration.parent, isThis).filter((node) => flow.checker.getSymbolAtLocation(node) === symbol);
  }
  return symbol ? referencesTo(flow.project, symbol) : [];
}

function isPublicProperty(flow: Flow, declaration: ts.NamedDeclaration): boolean {
  const isProperty =
    ts.isParameterPropertyDeclaration(declaration, declaration.parent) ||
    ts.isClassElement(declaration) ||
    ts.isTypeElement(declaration) ||
    ts.isObjectLiteralElement(declaration);
  const symbol = isProperty && symbolOf(flow, declaration);
  return !!symbol && isPublic(symbol);
}

function useReference(flow: Flow, seam: Seam, declaration: ts.NamedDeclaration, reference: ts.Node): void {
  const name = ts.isComputedPropertyName(reference.parent) ? reference.parent : reference;
  const { parent } = name;
  if (ts.isBindingElement(parent) && parent.initializer !== name) {
    flow.add({ kind: "declaration", node: parent }, seam);
  } else if (ts.findAncestor(parent, (node) => (ts.isExpression(node) ? "quit" : ts.isTypeNode(node)))) {
    useInType(flow, seam, name);
  } else if ((ts.isObjectLiteralElement(parent) || ts.isJsxAttribute(parent)) && parent.name === name) {
    const isRead =
      ts.isShorthandPropertyAssignment(parent) &&
      flow.checker.getShorthandAssignmentValueSymbol(parent) &&
      symbolAt(flow.checker, name)?.declarations?.includes(declaration);
    if (isWritten(parent.parent)) assignByPattern(flow, seam, parent, !!isRead);
    else if (isRead && ts.isExpression(name)) read(flow, seam, name);
  } else {
    const isKey =
      (ts.isPropertyAccessExpression(parent) && parent.name === name) ||
      (ts.isElementAccessExpression(parent) && parent.argumentExpression === name);
    const expression = isKey ? parent : name;
    if (ts.isExpression(expression)) read(flow, seam, expression);
  }
}

function read(flow: Flow, seam: Seam, reference: ts.Expression): void {
  if (!keepsItsType(flow, seam, reference)) flow.follow(reference, seam);
}

/** `({ property: variable } = owner)` puts the property's value into the variable. */
function assignByPattern(flow: Flow, seam: Seam, element: ts.Node, isVariable: boolean): void {
  const target = ts.isPropertyAssignment(element)
    ? element.initializer
    : ts.isShorthandPropertyAssignment(element) && element.name;
  if (isVariable || !target) return;
  const type = flow.checker.getTypeAtLocation(target);
  land(flow, seam, type, { type, origins: () => originsOf(flow.checker, target), at: target });
}

/** `typeof value`, `typeof value.member` and `Owner["property"]` repeat the declaration's type. */
function useInType(flow: Flow, seam: Seam, name: ts.Node): void {
  const { parent } = name;
  if (ts.isQualifiedName(parent) && parent.left === name) useMembers(flow, seam, [parent.right.text], { at: parent });
  else if (ts.isQualifiedName(parent)) useInType(flow, seam, parent);
  else if (ts.isTypeQueryNode(parent)) flow.add({ kind: "annotation", node: parent }, seam);
  else if (ts.isIndexedAccessTypeNode(parent.parent)) flow.add({ kind: "annotation", node: parent.parent }, seam);
}
