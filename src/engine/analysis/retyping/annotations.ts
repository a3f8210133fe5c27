import { ts } from "ts-morph";
import { refuse } from "../refusal";
import { alternativesOf } from "../types/parts";
import { fillTypeParameter } from "./calls";
import type { Flow } from "./flow";
import { referencesOf } from "./holders";
import { land } from "./landing";
import { meet } from "./meet";
import { handoversAs, hasBody, meetingsAt, meetingsFrom, meetingsOfHeir, relativesOf, type Meeting } from "./meetings";
import { useMembers } from "./member-uses";
import { slotsIn } from "./mentions";
import { requireTagsKept } from "./narrowing";
import { originsOf } from "./origins";
import { isProvider } from "./provider-types";
import type { Seam } from "./seam";
import { ownTypeParameters } from "./type-parameters";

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
  } else if (ts.isGetAccessor(parent)) changeGetter(flow, seam, parent);
  else if (ts.isFunctionLike(parent) && !ts.isIndexSignatureDeclaration(parent)) {
    flow.add({ kind: "result", node: parent }, seam);
    for (const relative of relativesOf(flow.checker, parent)) keepCompatible(flow, seam, parent, relative);
  } else if (ts.isAssertionExpression(parent)) changeAssertion(flow, seam, parent);
  else if (ts.isTypeAliasDeclaration(parent) || ts.isTypeParameterDeclaration(parent)) {
    for (const name of referencesOf(flow, parent)) flow.add({ kind: "annotation", node: name }, seam);
  } else if (ts.isCallOrNewExpression(parent)) changeTypeArgument(flow, seam, parent, part);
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

/** The setter has to take what the getter gives: for `a.x = a.x`, and by rule before TypeScript 5.1. */
function changeGetter(flow: Flow, seam: Seam, getter: ts.GetAccessorDeclaration): void {
  flow.add({ kind: "declaration", node: getter }, seam);
  const setter = flow.checker.getSymbolAtLocation(getter.name)?.declarations?.find(ts.isSetAccessor);
  const type = setter?.parameters[0]?.type;
  if (type) retypeAll(flow, seam, type);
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
