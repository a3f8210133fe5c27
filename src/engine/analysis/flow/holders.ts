import { ts } from "ts-morph";
import { isPublic } from "../members";
import { referencesTo } from "../references";
import { refuse } from "../refusal";
import { symbolAt } from "../symbols";
import { descendants, isWritten } from "../syntax";
import { fillTypeParameter, flowOutOf, passThroughInference } from "./calls";
import { originsExpectedAt } from "./destinations";
import type { Flow } from "./flow";
import { deliver, land } from "./landing";
import { callsByKey, listingsOf } from "./lookups";
import {
  callsTo,
  handoversAs,
  hasBody,
  isHandedOver,
  type Meeting,
  meetingsAt,
  meetingsFrom,
  meetingsOfHeir,
  relativesOf,
} from "./meetings";
import { bind, useMembers, useWellKnown } from "./member-uses";
import { slotsIn } from "./mentions";
import { keepsItsType, requireTagsKept } from "./narrowing";
import { isCall, originsOf } from "./origins";
import { alternativesOf, isProvider } from "./provider-types";
import type { Seam } from "./seam";
import { anyCarrier, dependsOn, ownTypeParameters } from "./type-parameters";

/** A part of an annotation changes, and so does whatever the annotation types. */
export function changeAnnotation(flow: Flow, seam: Seam, part: ts.Node): void {
  const { parent } = part;
  if (ts.isUnionTypeNode(parent)) requireTagsKept(flow, seam, parent);
  if (ts.isIndexedAccessTypeNode(parent) && parent.objectType === part && flow.isProviderAt(part, seam)) {
    const key = flow.checker.getTypeFromTypeNode(parent.indexType);
    useMembers(flow, seam, key.isStringLiteral() ? [key.value] : undefined, { at: parent });
  } else if (ts.isParameter(parent)) changeParameter(flow, seam, parent);
  else if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertySignature(parent)) {
    flow.add({ kind: "declaration", node: parent }, seam);
  } else if (ts.isGetAccessor(parent)) flow.add({ kind: "declaration", node: parent }, seam);
  else if (ts.isFunctionLike(parent) && !ts.isIndexSignatureDeclaration(parent)) {
    flow.add({ kind: "result", node: parent }, seam);
    for (const relative of relativesOf(flow.checker, parent)) keepCompatible(flow, seam, parent, relative);
  } else if (ts.isAssertionExpression(parent)) changeAssertion(flow, seam, parent);
  else if (ts.isTypeAliasDeclaration(parent) || ts.isTypeParameterDeclaration(parent)) {
    for (const name of referencesOf(flow, parent)) flow.add({ kind: "annotation", node: name }, seam);
  } else if (isCall(parent)) changeTypeArgument(flow, seam, parent, part);
  else if (ts.isHeritageClause(parent)) {
    throw refuse(
      "inherited-type-argument",
      part,
      `The value's type is fixed here as a type argument of a base type, for every user of this declaration.`,
      `Extract the interface further along, where the \`${flow.nameOf(seam)}\` is used rather than stored.`,
    );
  } else if (!ts.isSatisfiesExpression(parent) && !ts.isTypePredicateNode(parent) && !ts.isStatement(parent)) {
    if (ts.isTypeReferenceNode(parent) && parent.typeName !== part) changeCallbackType(flow, seam, parent);
    changeAnnotation(flow, seam, parent);
  }
}

/** A cast down from a base type compiles only while the interface fits that base. */
function changeAssertion(flow: Flow, seam: Seam, assertion: ts.AssertionExpression): void {
  flow.follow(assertion, seam);
  const { expression: at } = assertion;
  const [type, asserted] = [flow.checker.getTypeAtLocation(at), flow.checker.getTypeAtLocation(assertion)];
  const isDownward =
    flow.checker.isTypeAssignableTo(asserted, type) && !flow.checker.isTypeAssignableTo(type, asserted);
  if (isDownward && !flow.carries(type, seam)) land(flow, seam, asserted, { type, origins: () => [], at });
}

/** An overload's result has to fit its implementation's. */
function keepCompatible(
  flow: Flow,
  seam: Seam,
  changed: ts.SignatureDeclaration,
  { type }: ts.SignatureDeclaration,
): void {
  if (!type || !changed.type) return;
  retypeAll(flow, seam, type);
  const [given, expected] = [flow.checker.getTypeFromTypeNode(changed.type), flow.checker.getTypeFromTypeNode(type)];
  if (hasBody(changed) || flow.carries(expected, seam)) return;
  // The compiler compares them with their type parameters erased, so no alternative can be ruled out here.
  for (const each of alternativesOf(expected)) land(flow, seam, given, { type: each, origins: () => [type], at: type });
}

/** Where `Listener<Provider>` changes, every function that is given as one has to accept the interface. */
function changeCallbackType(flow: Flow, seam: Seam, reference: ts.TypeReferenceNode): void {
  const { checker } = flow;
  const type = checker.getTypeFromTypeNode(reference);
  const properties = type.getProperties().filter((member) => member.flags & ts.SymbolFlags.Property);
  const parameters = [type, ...properties.map((member) => checker.getTypeOfSymbol(member).getNonNullableType())]
    .flatMap((each) => each.getCallSignatures().flatMap((signature) => signature.parameters))
    .filter((parameter) => flow.carries(checker.getTypeOfSymbol(parameter), seam))
    .flatMap((parameter) => parameter.valueDeclaration ?? []);
  if (parameters.length === 0) return;
  for (const site of handoversAs(flow.project, type, reference)) {
    meet(
      flow,
      seam,
      meetingsAt(checker, site).filter(({ from }) => parameters.includes(from.declaration)),
    );
    if (checker.getTypeAtLocation(site).getNonNullableType() !== type) continue;
    const origin = originsOf(checker, site).find(
      (each) => ts.isTypeNode(each) && slotsIn(flow.project, each, seam.types).length > 0,
    );
    if (origin && ts.isTypeNode(origin)) retypeAll(flow, seam, origin);
  }
}

function changeTypeArgument(flow: Flow, seam: Seam, call: ts.CallExpression | ts.NewExpression, node: ts.Node): void {
  const signature = flow.checker.getResolvedSignature(call)?.declaration;
  const index = call.typeArguments?.findIndex((each) => each === node) ?? -1;
  const parameter = signature && ownTypeParameters(signature)[index];
  if (parameter) fillTypeParameter(flow, seam, call, parameter, flow.checker.getTypeAtLocation(node));
  else if (flow.carriesAt(call, seam)) flow.follow(call, seam);
}

function changeParameter(flow: Flow, seam: Seam, parameter: ts.ParameterDeclaration): void {
  const signature = parameter.parent;
  flow.add({ kind: "declaration", node: parameter }, seam);
  const index = signature.parameters.indexOf(parameter);
  for (const { parameters } of relativesOf(flow.checker, signature)) {
    const type = (parameters[index] ?? parameters.find((other) => other.dotDotDotToken))?.type;
    if (type) retypeAll(flow, seam, type);
  }
  // Whatever stands behind this signature gets the value too: implementations, overrides and callbacks.
  const isAbstract = !hasBody(signature) && !ts.isFunctionDeclaration(signature);
  const isMethod = ts.isClassLike(signature.parent) && !ts.isConstructorDeclaration(signature);
  if (isMethod) {
    meet(flow, seam, [...meetingsFrom(flow.project, parameter, "heritage"), ...widerInBases(flow.checker, parameter)]);
  } else if (isAbstract && !ts.isConstructorDeclaration(signature)) {
    meet(flow, seam, meetingsFrom(flow.project, parameter, "everything"));
  }
}

/** An override that takes less than its base stays compatible only if the base can take its interface. */
function widerInBases(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): Meeting[] {
  const owner = parameter.parent.parent;
  const bases = ts.isClassLike(owner) ? (owner.heritageClauses ?? []).flatMap((clause) => clause.types) : [];
  return bases
    .flatMap((base) => meetingsOfHeir(checker, owner, base))
    .filter(({ from, to }) => to.declaration === parameter && !checker.isTypeAssignableTo(from.type, to.type))
    .filter(
      ({ from, to }) =>
        checker.isTypeAssignableTo(to.type, from.type) && !isProvider(from.type, alternativesOf(to.type)),
    )
    .map(({ from, to, site }) => ({ from: to, to: from, site }));
}

function retypeAll(flow: Flow, seam: Seam, annotation: ts.TypeNode): void {
  for (const slot of slotsIn(flow.project, annotation, seam.types)) seam.feeds.add(flow.retype(slot));
}

/** The type of a variable, parameter or property changes. */
export function changeDeclaration(flow: Flow, seam: Seam, declaration: ts.NamedDeclaration): void {
  const { name } = declaration;
  if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) return bind(flow, seam, name);
  if (ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Using) {
    const isAsync = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
    useWellKnown(flow, seam, isAsync ? ["asyncDispose", "dispose"] : ["dispose"], declaration);
  }
  if (meetOnTheSpot(flow, seam, declaration)) return;
  for (const reference of referencesOf(flow, declaration)) useReference(flow, seam, declaration, reference);
  if (!isPublicProperty(flow, declaration)) return;
  for (const call of callsByKey(flow, declaration)) flowOutOf(flow, seam, call, anyCarrier);
  for (const call of listingsOf(flow, declaration)) if (flow.carriesAt(call, seam)) flow.follow(call, seam);
  meet(flow, seam, meetingsFrom(flow.project, declaration, flow.reach));
}

/** The result of a signature changes. */
export function changeResult(flow: Flow, seam: Seam, signature: ts.SignatureDeclaration): void {
  if (meetOnTheSpot(flow, seam, signature)) return;
  for (const call of callsTo(flow.project, signature, flow.reach))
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

function referencesOf(flow: Flow, declaration: ts.NamedDeclaration): ts.Node[] {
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
  } else if (
    ts.findAncestor(name, (node) => ts.isTypeNode(node) || (ts.isExpression(node) && node !== name && "quit"))
  ) {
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

/** A literal or a function that is handed straight to a declared type is reached through that type alone. */
function meetOnTheSpot(flow: Flow, seam: Seam, declaration: ts.Declaration): boolean {
  const isInline = ts.isObjectLiteralExpression(declaration.parent) || ts.isExpression(declaration);
  const site =
    isInline && ts.findAncestor(declaration, (node) => isHandedOver(node) || (ts.isStatement(node) && "quit"));
  if (!site || !ts.isExpression(site)) return false;
  const meetings = meetingsAt(flow.checker, site).filter(({ from }) => from.declaration === declaration);
  meet(flow, seam, meetings);
  return meetings.length > 0;
}

function meet(flow: Flow, seam: Seam, meetings: readonly Meeting[]): void {
  for (const { site, from, to } of meetings) {
    const isGeneric = isHandedOver(site) && isCall(site.parent) && dependsOn(flow.checker, to.declaration, anyCarrier);
    if (isGeneric && passThroughInference(flow, seam, site.parent, site)) continue;
    const origins = ts.isParameter(to.declaration) ? originsOf : originsExpectedAt;
    for (const type of flow.sourceTypesOf(from.type, seam))
      deliver(flow, seam, { from: { ...from, type }, to }, { origins: () => origins(flow.checker, site), at: site });
  }
}
