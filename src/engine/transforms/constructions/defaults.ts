// Which of a constructor's default values a function that calls it can repeat. The others become `?`, and the constructor fills them in.
import { ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { commute } from "../../analysis/effects/interference";
import { isInClosure } from "../../analysis/region/copies";
import { declarationFoundBy, hiddenMemberAt, originOf } from "../../analysis/region/inputs";
import { unionParts } from "../../analysis/symbols";
import { descendants, hasModifier } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { SpelledParameter, SpelledSignature } from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import type { TypedProject } from "../../program/typed-project";

export function withDefaults(
  project: TypedProject,
  constructor: ts.ConstructorDeclaration,
  signature: SpelledSignature,
  speller: Speller,
): SpelledSignature {
  /** The parameters that differ between the two, and what the constructor evaluates before the next default. */
  const unrepeated: ts.ParameterDeclaration[] = [];
  const fields = extendsClauseOf(constructor.parent) ? [] : fieldInitializersOf(constructor.parent);
  const parameters = signature.parameters.map((spelled, index): SpelledParameter => {
    const node = constructor.parameters[index];
    if (!node) return spelled;
    const value = node.initializer;
    const isRepeated = value && canRepeat(project, value, unrepeated, fields);
    if ((value && !isRepeated) || !ts.isIdentifier(node.name)) unrepeated.push(node);
    if (!isRepeated) return spelled;
    const type = node.type ? speller.typeNode(node.type) : ts.isIdentifier(node.name) ? "" : spelled.type;
    return { ...spelled, type, initializer: textOf(value) };
  });
  return { ...signature, parameters };
}

function fieldInitializersOf({ members }: ts.ClassLikeDeclaration): ts.Expression[] {
  return members
    .filter(ts.isPropertyDeclaration)
    .flatMap((field) => (hasModifier(field, ts.SyntaxKind.StaticKeyword) ? [] : (field.initializer ?? [])));
}

function canRepeat(
  project: TypedProject,
  value: ts.Expression,
  unrepeated: readonly ts.ParameterDeclaration[],
  fields: readonly ts.Expression[],
): boolean {
  const { checker } = project;
  const isBoundToConstructor = (node: ts.Node): boolean => {
    const origin = originOf(checker, [value], node);
    if (origin === "this" || origin === "call" || hiddenMemberAt(checker, node)) return true;
    const declaration = origin === "local" && ts.isIdentifier(node) ? declarationFoundBy(checker, node) : undefined;
    const parameter = ts.findAncestor(declaration, ts.isParameter);
    // A closure would hold on to that function's variable, which the constructor's body cannot assign.
    return (
      parameter !== undefined &&
      (unrepeated.includes(parameter) || (isInClosure(node, [value]) && parameter.end <= value.end))
    );
  };
  if (descendants(value, (node) => weakensTypes(node) || isBoundToConstructor(node)).length > 0) return false;
  if (value.getFullText().includes("@ts-")) return false;
  // The constructor would evaluate it a second time.
  const mayBeUndefined = unionParts(checker.getTypeAtLocation(value)).some(
    ({ flags }) => flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Any | ts.TypeFlags.Unknown),
  );
  return !mayBeUndefined && [...fields, ...unrepeated].every((earlier) => commute(project, earlier, value));
}

function weakensTypes(node: ts.Node): boolean {
  const isCast = ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type);
  return isCast || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword;
}
