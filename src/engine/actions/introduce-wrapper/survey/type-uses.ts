// What the project's types, rather than its values, ask of a wrapped type.
import { ts } from "ts-morph";
import { genericDeclarationOf, symbolAt } from "../../../analysis/symbols";
import { descendants } from "../../../analysis/syntax";
import { isGlobal, isLoose } from "../../../analysis/types/kinds";
import { requireMember } from "./member-uses";
import { arrivesUnwrapped, boundByPackage, leavesScope } from "./obstacles";
import type { Findings } from "./survey";

type TypeUse = ts.IndexedAccessTypeNode | ts.TypeReferenceNode;

export const isTypeUse = (node: ts.Node): node is TypeUse =>
  ts.isIndexedAccessTypeNode(node) || (ts.isTypeReferenceNode(node) && node.typeArguments !== undefined);

/** `Pool["query"]` and `Pick<Pool, "query">` name members too, also of an alias or a type parameter for a `Pool`. */
function surveyKeys(findings: Findings, node: TypeUse): void {
  const { boundary } = findings;
  const isIndexed = ts.isIndexedAccessTypeNode(node);
  const [owner, keys] = isIndexed ? [node.objectType, node.indexType] : (node.typeArguments ?? []);
  if (!owner || !keys) return;
  const type = boundary.checker.getTypeFromTypeNode(owner);
  for (const wrapped of boundary.wrappedAmong(boundary.checker.getBaseConstraintOfType(type) ?? type)) {
    for (const key of descendants(keys, ts.isStringLiteral)) {
      const member = requireMember(findings, wrapped, key.text, key);
      if (member && isIndexed) boundary.add(member.handlings, "taken");
    }
  }
}

/** A generic type that stays as it is may be constrained to the real type, which no interface of the adapter meets. */
function surveyArguments({ boundary, obstacles }: Findings, node: ts.TypeReferenceNode): void {
  const { checker, scope, project } = boundary;
  const symbol = scope.includes(node) ? symbolAt(checker, node.typeName) : undefined;
  const generic = symbol && genericDeclarationOf(symbol);
  if (
    !generic ||
    scope.includes(generic) ||
    isGlobal(generic) ||
    boundary.named(symbol) ||
    boundary.aliases.has(symbol)
  )
    return;
  generic.typeParameters?.forEach(({ constraint }, index) => {
    const argument = node.typeArguments?.[index];
    const isBound = constraint && !isLoose(checker.getTypeFromTypeNode(constraint));
    for (const wrapped of argument ? boundary.wrappedAmong(checker.getTypeFromTypeNode(argument)) : []) {
      if (isBound)
        obstacles.push(
          project.isOwn(generic) ? leavesScope(node, wrapped) : boundByPackage(node, wrapped, symbol.name),
        );
      else if (!project.isOwn(generic)) obstacles.push(arrivesUnwrapped(node, wrapped));
    }
  });
}

export function surveyTypeUse(findings: Findings, node: TypeUse): void {
  if (ts.isIndexedAccessTypeNode(node) || node.typeName.getText() === "Pick") surveyKeys(findings, node);
  else surveyArguments(findings, node);
}
