import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { symbolAt } from "../symbols";
import { alternativesOf } from "../types/parts";
import { carries, isAmong } from "./provider-types";
import type { Slot } from "./seam";

/** The slots where an annotation names the providers, looking through the project's aliases of shells. */
export function slotsIn(project: TypedProject, annotation: ts.TypeNode, providers: readonly ts.Type[]): Slot[] {
  const { checker } = project;
  const slots: Slot[] = [];
  const entered = new Set<ts.Node>();
  const typesOf = (node: ts.TypeNode): ts.Type[] => alternativesOf(checker.getTypeFromTypeNode(node));

  function isMention(node: ts.Node): node is ts.TypeNode {
    if (!isNamingType(node)) return false;
    const types = typesOf(node);
    return types.length > 0 && types.every((type) => isAmong(type, providers));
  }

  function visit(node: ts.Node): void {
    // A member or parameter inside the annotation is a declaration of its own, which the flow may not reach.
    if (ts.isTypeElement(node) ? !ts.isIndexSignatureDeclaration(node) : ts.isFunctionLike(node)) return;
    const alternatives = ts.isUnionTypeNode(node) ? node.types : [node];
    const [first, ...others] = alternatives.filter(isMention);
    if (first) slots.push({ mentions: [first, ...others], types: [...new Set([first, ...others].flatMap(typesOf))] });
    for (const rest of alternatives.filter((each) => !isMention(each))) enter(rest);
  }

  function enter(node: ts.Node): void {
    if (ts.isIndexedAccessTypeNode(node) || ts.isConditionalTypeNode(node)) return;
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword) return;
    const found = slots.length;
    ts.forEachChild(node, visit);
    if (slots.length > found || !ts.isTypeReferenceNode(node)) return;
    const meaning = meaningOf(project, node);
    if (meaning && !entered.has(meaning) && carries(checker, checker.getTypeFromTypeNode(node), providers)) {
      entered.add(meaning);
      visit(meaning);
    }
  }

  if (project.isOwn(annotation)) visit(annotation);
  return slots;
}

function isNamingType(node: ts.Node): node is ts.TypeNode {
  return (
    ts.isTypeReferenceNode(node) ||
    ts.isImportTypeNode(node) ||
    ts.isIndexedAccessTypeNode(node) ||
    ts.isTypeQueryNode(node) ||
    ts.isIntersectionTypeNode(node) ||
    ts.isTypeLiteralNode(node)
  );
}

/** What a name stands for, where the project declares it: an alias's type, or a type parameter's constraint. */
function meaningOf(project: TypedProject, reference: ts.TypeReferenceNode): ts.TypeNode | undefined {
  const declaration = symbolAt(project.checker, reference.typeName)?.declarations?.[0];
  if (!declaration || !project.isOwn(declaration)) return undefined;
  if (ts.isTypeAliasDeclaration(declaration)) return declaration.type;
  return ts.isTypeParameterDeclaration(declaration) ? declaration.constraint : undefined;
}
