import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { filesThatSee } from "../seers";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import type { Call } from "../syntax";
import { alternativesOf, contentsOf } from "../types/parts";
import { operandsOf } from "./origins";
import { passagesBetween, type Passage } from "./passages";

/** A passage, with the expression, the `extends` or `implements` entry, or the overload that opens it. */
export interface Meeting extends Passage {
  readonly site: ts.Node;
}

/** What one file does with declarations that it need not name. */
interface Survey {
  readonly meetings: Map<ts.Node, Meeting[]>;
  readonly calls: Map<ts.Node, Call[]>;
  /** By the type that is expected of them. */
  readonly handovers: Map<ts.Type, ts.Expression[]>;
}

/**
 * How far a search looks. To look at `everything` costs as much as compiling it. `nearby` looks at class hierarchies,
 * and at everything in the declaration's own file.
 */
export type Reach = "heritage" | "nearby" | "everything";
type Depth = Exclude<Reach, "nearby">;

const surveys = new WeakMap<TypedProject, Record<Depth, Map<ts.SourceFile, Survey>>>();

/** The passages that lead away from a declaration. */
export function meetingsFrom(project: TypedProject, declaration: ts.Declaration, reach: Reach): Meeting[] {
  return surveysAround(project, declaration, reach).flatMap((survey) => survey.meetings.get(declaration) ?? []);
}

/** The calls that resolve to a signature. Only a search of `everything` finds all that reach it by another name. */
export function callsTo(project: TypedProject, signature: ts.SignatureDeclaration, reach: Reach): Call[] {
  const name = ts.getNameOfDeclaration(signature);
  const symbol = reach !== "everything" && name && symbolAt(project.checker, name);
  const surveyed = surveysAround(project, signature, symbol ? reach : "everything");
  const named = (symbol ? referencesTo(project, symbol) : [])
    .map((reference) => ts.findAncestor(reference, ts.isCallOrNewExpression))
    .filter((call) => call !== undefined)
    .filter((call) => project.checker.getResolvedSignature(call)?.declaration === signature);
  return [...new Set([...named, ...surveyed.flatMap((survey) => survey.calls.get(signature) ?? [])])];
}

/** The expressions that are handed over as this very type, in the files that can see `near`. */
export function handoversAs(project: TypedProject, type: ts.Type, near: ts.Node): ts.Expression[] {
  return surveysAround(project, near, "everything").flatMap((survey) => survey.handovers.get(type) ?? []);
}

/** The passages that an expression opens by standing where another type is expected. */
export function meetingsAt(checker: ts.TypeChecker, site: ts.Expression): Meeting[] {
  const expected = checker.getContextualType(site);
  return expected ? meetingsBetween(checker, site, expected) : [];
}

function meetingsBetween(checker: ts.TypeChecker, site: ts.Node, expected: ts.Type): Meeting[] {
  const given = checker.getTypeAtLocation(site);
  const passages = passagesBetween(checker, given, expected);
  // A cast to a narrower type, or an error that is there already, promises nothing.
  const fits = passages.length > 0 && alternativesOf(given).some((type) => checker.isTypeAssignableTo(type, expected));
  return fits ? passages.map((passage) => ({ ...passage, site })) : [];
}

/** Whether an expression stands where a value is handed over. */
export function isHandedOver(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  if (!ts.isExpression(node) || ts.isExpressionWithTypeArguments(node)) return false;
  if (ts.isCallOrNewExpression(parent)) return node !== parent.expression;
  if (ts.isBinaryExpression(parent)) return node === parent.right && isAssigning(parent);
  if (ts.isArrowFunction(parent)) return node === parent.body;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) {
    return node === parent.initializer && parent.type !== undefined;
  }
  return (
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isJsxExpression(parent)
  );
}

export function isAssigning({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return (
    kind === ts.SyntaxKind.EqualsToken ||
    kind === ts.SyntaxKind.QuestionQuestionEqualsToken ||
    kind === ts.SyntaxKind.BarBarEqualsToken ||
    kind === ts.SyntaxKind.AmpersandAmpersandEqualsToken
  );
}

function surveysAround(project: TypedProject, declaration: ts.Node, reach: Reach): Survey[] {
  const known = cached(surveys, project, () => ({ heritage: new Map(), everything: new Map() }));
  const home = declaration.getSourceFile();
  const name = ts.getNameOfDeclaration(
    ts.isParameter(declaration) ? declaration.parent : (declaration as ts.Declaration),
  );
  // An heir meets a member where it declares one of that name, or where it promises to have inherited one.
  const mayMeet = ({ text }: ts.SourceFile): boolean =>
    !name || !ts.isMemberName(name) || text.includes(name.text) || /\bimplements\b/.test(text);
  return filesThatSee(project, home).flatMap((source) => {
    const depth = reach !== "nearby" ? reach : source === home ? "everything" : "heritage";
    if (depth === "heritage" && !mayMeet(source)) return [];
    return cached(known[depth], source, () => surveyOf(project.checker, source, depth));
  });
}

function surveyOf(checker: ts.TypeChecker, source: ts.SourceFile, depth: Depth): Survey {
  const survey: Survey = { meetings: new Map(), calls: new Map(), handovers: new Map() };
  const record = (meetings: Meeting[]): void => {
    for (const meeting of meetings) addTo(survey.meetings, meeting.from.declaration, meeting);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isHeritageClause(node)) record(node.types.flatMap((base) => meetingsOfHeir(checker, node.parent, base)));
    else if (depth === "everything") {
      if (isHandedOver(node) && !ts.isLiteralExpression(node)) {
        record(meetingsAt(checker, node));
        const expected = checker.getContextualType(node);
        for (const type of expected ? alternativesOf(expected) : []) addTo(survey.handovers, type, node);
      }
      record([...meetingsOfChoice(checker, node), ...meetingsOfOverload(checker, node)]);
      const signature = ts.isCallOrNewExpression(node) && checker.getResolvedSignature(node)?.declaration;
      if (signature) {
        addTo(survey.calls, signature, node);
        record(meetingsOfConstraints(checker, node, signature));
      }
    }
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(source, visit);
  return survey;
}

export function meetingsOfHeir(
  checker: ts.TypeChecker,
  heir: ts.Node,
  site: ts.ExpressionWithTypeArguments,
): Meeting[] {
  const type = checker.getTypeAtLocation(heir);
  const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
  return passagesBetween(checker, instance, checker.getTypeAtLocation(site)).map((passage) => ({ ...passage, site }));
}

/** Where alternatives are alike, the type of one stands for them all. */
function meetingsOfChoice(checker: ts.TypeChecker, node: ts.Node): Meeting[] {
  const fallbacks = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
  const isFallback = ts.isBinaryExpression(node) && fallbacks.includes(node.operatorToken.kind);
  const isChoice = isFallback || ts.isConditionalExpression(node);
  const alternatives = ts.isArrayLiteralExpression(node) ? node.elements : isChoice ? operandsOf(node) : [];
  if (alternatives.length < 2) return [];
  const whole = checker.getTypeAtLocation(node);
  const common = isChoice ? whole : checker.isArrayType(whole) ? contentsOf(checker, whole)[0] : undefined;
  return alternatives.flatMap((site) => [
    ...(common ? meetingsBetween(checker, site, common) : []),
    ...(ts.isExpression(site) && !ts.isLiteralExpression(site) ? meetingsAt(checker, site) : []),
  ]);
}

/** An argument that a type parameter is inferred from has to fit that parameter's constraint too. */
function meetingsOfConstraints(checker: ts.TypeChecker, call: Call, signature: ts.Node): Meeting[] {
  if (!ts.isFunctionLike(signature)) return [];
  return (call.arguments ?? []).flatMap((argument, index) => {
    const annotation = signature.parameters[index]?.type;
    const type = annotation && checker.getTypeFromTypeNode(annotation);
    const constraint = type?.isTypeParameter() ? type.getConstraint() : undefined;
    return constraint ? meetingsBetween(checker, argument, constraint) : [];
  });
}

/** An implementation is called as each of its overloads. */
function meetingsOfOverload(checker: ts.TypeChecker, site: ts.Node): Meeting[] {
  if (!ts.isFunctionLike(site) || hasBody(site)) return [];
  const [given, expected] = [relativesOf(checker, site)[0], site].map(
    (each) => each && checker.getSignatureFromDeclaration(each),
  );
  if (!given || !expected) return [];
  // The overload's result may be the narrower one, and then it has to fit the implementation's.
  const [narrow, wide] = [expected.getReturnType(), given.getReturnType()];
  const back = checker.isTypeAssignableTo(wide, narrow) ? [] : passagesBetween(checker, narrow, wide);
  return [...passagesBetween(checker, given, expected), ...back].map((passage) => ({ ...passage, site }));
}

export function hasBody(signature: ts.Node): boolean {
  return "body" in signature && signature.body !== undefined;
}

/** An implementation's overloads, or an overload's implementation. */
export function relativesOf(checker: ts.TypeChecker, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  const all: readonly ts.Node[] = ts.isConstructorDeclaration(signature)
    ? signature.parent.members
    : ((signature.name && symbolAt(checker, signature.name)?.declarations) ?? []);
  return all
    .filter(ts.isFunctionLike)
    .filter((each) => each.kind === signature.kind && hasBody(each) !== hasBody(signature));
}

function addTo<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
