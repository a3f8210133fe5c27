// The compiler rejects a literal that names a member which its expected type lacks, and types its methods by that type.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { isOptionalMember, isPublic } from "../members";
import { filesThatSee } from "../seers";
import { descendants } from "../syntax";
import { alternativesOf, memberOf } from "../types/parts";
import { originsExpectedAt } from "./destinations";
import type { Flow } from "./flow";
import { isHandedOver } from "./meetings";
import { escapedKeysOf } from "./member-uses";
import { slotsIn } from "./mentions";
import { operandsOf, originsOfDeclaration, signaturesExpectedOf, type Origin } from "./origins";
import { CALL, nodeOfSlot, memberUsesOf, type Seam } from "./seam";

type Literal = ts.ObjectLiteralExpression | ts.JsxAttributes;

const literals = new WeakMap<ts.SourceFile, ts.Expression[]>();

const hasMembers = (node: ts.Node): node is Literal => ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);

function literalsIn(source: ts.SourceFile): ts.Expression[] {
  const isLiteral = (node: ts.Node): node is ts.Expression =>
    hasMembers(node) || ts.isArrowFunction(node) || ts.isFunctionExpression(node);
  return cached(literals, source, () => descendants(source, isLiteral));
}

/** Makes room in each interface for the literals that are written where it is expected. Says whether work is left. */
export function admitLiterals(flow: Flow): boolean {
  for (const seam of flow.seams.slice()) {
    if (seam.slots.length === 0 || !seam.types.some((type) => type.getProperties().every(isPublic))) continue;
    // A function takes the types of its parameters from the call signature that is expected of it.
    const isCallable = seam.types.some((type) => type.getCallSignatures().length > 0) && memberUsesOf(seam).length > 0;
    for (const literal of filesThatSee(flow.project, seam.source).flatMap(literalsIn)) {
      if (hasMembers(literal)) admitObject(flow, seam, literal);
      else if (isCallable && isExpectedAs(flow, seam, literal)) seam.uses.push({ key: CALL, at: literal });
    }
  }
  return flow.hasWork();
}

function admitObject(flow: Flow, seam: Seam, literal: Literal): void {
  const keys = keysGivenBy(flow.checker, literal);
  if (!seam.types.some((type) => mayBe(literal, keys, type)) || !isExpectedAs(flow, seam, literal)) return;
  for (const key of keys) seam.given.add(key);
  for (const self of selvesOf(literal)) flow.follow(self, seam);
}

function keysGivenBy(checker: ts.TypeChecker, literal: Literal): string[] {
  const keys = literal.properties.flatMap(({ name }) => (name && escapedKeysOf(checker, name, false)) ?? []);
  const element = literal.parent.parent;
  return ts.isJsxElement(element) && ts.isJsxAttributes(literal) ? [...keys, "children"] : keys;
}

/** A test by names alone, which spares most literals the question of their expected type. */
function mayBe(literal: Literal, keys: readonly string[], type: ts.Type): boolean {
  const hasSpread = literal.properties.some(({ name }) => !name);
  const isGiven = (member: ts.Symbol): boolean =>
    isOptionalMember(member) || keys.includes(member.escapedName as string) || member.name in Object.prototype;
  return keys.some((key) => memberOf(type, key)) && (hasSpread || type.getProperties().every(isGiven));
}

export function isExpectedAs(flow: Flow, seam: Seam, literal: ts.Expression): boolean {
  const expected = flow.checker.getContextualType(literal);
  const slotsAt = (origin: Origin): ts.Node[] =>
    ts.isTypeNode(origin) ? slotsIn(flow.project, origin, seam.types).map(nodeOfSlot) : [origin];
  const isRetyped = (origin: Origin): boolean =>
    slotsAt(origin).some((slot) => flow.ownerOf(slot) === seam) || flow.seamsAt(origin, "declaration").includes(seam);
  return !!expected && flow.carries(expected, seam) && originsFor(flow.checker, literal).some(isRetyped);
}

/** The origins of the type that is expected of an expression, which may be a part of the one that is handed over. */
function originsFor(checker: ts.TypeChecker, node: ts.Node): Origin[] {
  const { parent } = node;
  const ofAll = (symbol: ts.Symbol | undefined): Origin[] =>
    (symbol?.declarations ?? []).flatMap((declaration) => originsOfDeclaration(checker, declaration));
  if (ts.isJsxOpeningLikeElement(parent)) return ofAll(checker.getResolvedSignature(parent)?.parameters[0]);
  const holder = ts.isJsxExpression(parent) ? parent.parent : parent;
  if (ts.isPropertyAssignment(holder) || ts.isShorthandPropertyAssignment(holder) || ts.isJsxAttribute(holder)) {
    const [key = ""] = escapedKeysOf(checker, holder.name, false) ?? [];
    const owner = checker.getContextualType(holder.parent);
    const members = (owner ? alternativesOf(owner) : []).map((type) => memberOf(type, key));
    return [...members.flatMap(ofAll), ...originsFor(checker, holder.parent)];
  }
  const isResult = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  const callback = isResult && ts.findAncestor(parent, ts.isFunctionLike);
  if (callback && !callback.type && ts.isExpression(callback)) {
    const results = signaturesExpectedOf(checker, callback).flatMap(({ declaration }) =>
      declaration ? originsOfDeclaration(checker, declaration) : [],
    );
    return [...results, ...originsFor(checker, callback)];
  }
  if (isHandedOver(node)) return originsExpectedAt(checker, node);
  return ts.isArrayLiteralExpression(parent) || operandsOf(parent).includes(node) ? originsFor(checker, parent) : [];
}

/** Each `this` in a literal's methods, which has the type that is expected of the literal. */
function selvesOf(literal: Literal): ts.Expression[] {
  const bindsThis = (node: ts.Node): boolean =>
    ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  const isOwn = (self: ts.Node): boolean => {
    const binder = ts.findAncestor(self, bindsThis);
    return !!binder && (ts.isPropertyAssignment(binder.parent) ? binder.parent : binder).parent === literal;
  };
  return descendants(literal, (node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword).filter(
    isOwn,
  );
}
