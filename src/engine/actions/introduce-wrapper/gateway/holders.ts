// The declarations of the file that hold the client, and where each gets it from.
import { ts } from "ts-morph";
import { expressionOf } from "../../../analysis/effects/evaluation";
import { lookupsOf } from "../../../analysis/name-uses";
import { referencesTo } from "../../../analysis/references";
import { declarationFoundBy, isInType, symbolReadBy } from "../../../analysis/region/inputs";
import { symbolAt } from "../../../analysis/symbols";
import {
  branchValuesOf,
  decoratorsOf,
  descendants,
  hasModifier,
  isAssignment,
  isWritten,
  outermost,
} from "../../../analysis/syntax";
import { exposureOf } from "../../../analysis/uses/exposure";
import { boundSymbol } from "../../../program/internals";
import type { TypedProject } from "../../../program/typed-project";
import { otherWayTo, valuesPassedFor } from "../../../transforms/add-parameter/passed-values";
import { injectingIn } from "../../../transforms/containers/frameworks";
import { isImported, type ClientDeclaration } from "./offer";

/** Why a declaration keeps the real client. `reason` goes on from "because". */
export interface KeptBecause {
  readonly at: ts.Node;
  readonly reason: string;
}

export interface ClientHolder {
  readonly declaration: ClientDeclaration;
  /** The expressions of the file that read it. */
  readonly reads: readonly ts.Expression[];
  /** The values that it is given, in any file. */
  readonly sources: readonly ts.Expression[];
  /** The names that destructure it, which have its type. */
  readonly parts: readonly ts.BindingElement[];
  /** What stops it from holding a gateway, whatever the file does with it. */
  readonly obstacle: KeptBecause | undefined;
  /** What hides some of the callers that fill it. */
  readonly unseenCaller: KeptBecause | undefined;
}

/** A test may reach a private field through `any`, to put a stub of the client there. */
function untypedAccessTo(project: TypedProject, { name }: ClientDeclaration): ts.Node | undefined {
  const text = name?.getText() ?? "";
  const isUntyped = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node) &&
    node.name.text === text &&
    Boolean(project.checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Any);
  const owner = ts.findAncestor(name, ts.isClassLike)?.name?.text;
  const sources = project.sources.filter(
    (source) => owner && source.text.includes(owner) && source.text.includes(text),
  );
  return sources.flatMap((source) => descendants(source, isUntyped))[0];
}

function ownObstacle(
  project: TypedProject,
  source: ts.SourceFile,
  declaration: ClientDeclaration,
): KeptBecause | undefined {
  const at = declaration;
  if (isImported(declaration)) return { at, reason: "it is imported" };
  if (declaration.getSourceFile() !== source) return { at, reason: "another file declares it" };
  if (ts.isPropertyDeclaration(declaration) && decoratorsOf(declaration).length > 0)
    return { at, reason: "a container fills it, and its class stays the token" };
  if (ts.isVariableDeclaration(declaration)) {
    if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return { at, reason: "it is exported" };
    const isPlain =
      ts.isVariableStatement(declaration.parent.parent) && !(declaration.parent.flags & ts.NodeFlags.Using);
    if (!isPlain) return { at, reason: "a loop or `using` looks after it" };
  }
  if (ts.getCombinedModifierFlags(declaration) & (ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract))
    return { at, reason: "other code gives it its value" };
  const isField =
    ts.isPropertyDeclaration(declaration) || ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  if (!isField) return undefined;
  const untyped = untypedAccessTo(project, declaration);
  if (untyped) return { at: untyped, reason: "it is reached through `any`" };
  const member = ts.isParameter(declaration) ? declaration.parent : declaration;
  const shared = otherWayTo(project, member, declaration.name);
  return shared ? { at, reason: "another type declares it too" } : onlookerOf(project, member);
}

/** Code that gets a whole object would find the gateway where the client was. */
function onlookerOf(project: TypedProject, member: ts.Declaration): KeptBecause | undefined {
  const { parent: owner } = member;
  const name = ts.getNameOfDeclaration(member);
  const isListed = !(name && ts.isPrivateIdentifier(name)) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
  if (!isListed || !ts.isClassLike(owner)) return undefined;
  const { enumerable, own, unseen } = exposureOf(project, owner, injectingIn(project));
  const at = enumerable ?? own ?? unseen;
  return at && { at, reason: "the object that holds it may be serialised or copied" };
}

export function holderOf(project: TypedProject, source: ts.SourceFile, declaration: ClientDeclaration): ClientHolder {
  const { checker } = project;
  const { name } = declaration;
  const symbol = boundSymbol(declaration) ?? (name && symbolAt(checker, name));
  const references = isImported(declaration)
    ? lookupsOf(source, name?.getText() ?? "", project.options).filter((each) => !isInType(each))
    : symbol
      ? referencesTo(project, symbol)
      : [];
  const [reads, sources, parts]: [ts.Expression[], ts.Expression[], ts.BindingElement[]] = [[], [], []];
  let obstacle = ownObstacle(project, source, declaration);
  const isMember = ts.isPropertySignature(declaration) || ts.isPropertyDeclaration(declaration);
  for (const reference of references) {
    const { parent } = reference;
    const mention = expressionOf(reference);
    const user = outermost(mention).parent;
    const isKey = ts.isObjectLiteralElement(parent) && parent.name === reference;
    if (isKey && ts.isPropertyAssignment(parent)) sources.push(parent.initializer);
    else if (isKey && isMember && ts.isIdentifier(reference)) sources.push(reference);
    else if (reference.getSourceFile() !== source) obstacle ??= { at: reference, reason: "another file uses it" };
    else if (ts.isBindingElement(parent) && parent.initializer !== reference) parts.push(parent);
    else if (isWritten(mention) && isAssignment(user) && ts.isExpressionStatement(user.parent))
      sources.push(user.right);
    else if (ts.isExpression(mention) && !isInType(mention) && !isWritten(mention)) reads.push(mention);
    else obstacle ??= { at: reference, reason: "its type or its very value is needed" };
  }
  if ("initializer" in declaration && declaration.initializer) sources.push(declaration.initializer);
  const given = ts.isParameter(declaration) ? valuesPassedFor(project, declaration) : [];
  const [passed, unseenCaller] = Array.isArray(given) ? [given, undefined] : [[], given];
  return {
    declaration,
    reads,
    sources: [...sources, ...passed].flatMap(branchValuesOf),
    parts,
    obstacle,
    unseenCaller,
  };
}

export function canHoldClient(node: ts.Node | undefined): node is ClientDeclaration {
  if (!node) return false;
  const isVariable = ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
  if (isVariable) return ts.isIdentifier(node.name) && !("dotDotDotToken" in node && node.dotDotDotToken);
  return ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || isImported(node);
}

/** The declaration that an expression reads. */
function declarationReadBy(checker: ts.TypeChecker, node: ts.Node): ClientDeclaration | undefined {
  const found = ts.isIdentifier(node)
    ? declarationFoundBy(checker, node)
    : symbolReadBy(checker, node)?.valueDeclaration;
  return canHoldClient(found) ? found : undefined;
}

/** The property that a destructured name is taken from. */
export function wholeOf(checker: ts.TypeChecker, part: ts.BindingElement): ClientDeclaration | undefined {
  const key = (part.propertyName ?? part.name).getText();
  const found = checker.getTypeAtLocation(part.parent).getProperty(key)?.valueDeclaration;
  return ts.isObjectBindingPattern(part.parent) && canHoldClient(found) ? found : undefined;
}

/** The declaration that a value is put into: by an initializer, an assignment, or as an argument. */
export function destinationOf(checker: ts.TypeChecker, value: ts.Expression): ClientDeclaration | undefined {
  const whole = ts.isNonNullExpression(value.parent) ? value.parent : value;
  const { parent } = whole;
  if (canHoldClient(parent) && "initializer" in parent && parent.initializer === whole) return parent;
  if (isAssignment(parent) && parent.right === whole) return declarationReadBy(checker, parent.left);
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  const index = parent.arguments?.indexOf(whole) ?? -1;
  const parameter = checker.getResolvedSignature(parent)?.parameters[index]?.valueDeclaration;
  return canHoldClient(parameter) ? parameter : undefined;
}
