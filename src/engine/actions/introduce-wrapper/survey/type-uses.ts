// What the project's types, rather than its values, ask of a wrapped type.
import { ts } from "ts-morph";
import { descendants } from "../../../analysis/syntax";
import { checkBoundReference } from "./constraints";
import type { Findings } from "./findings";
import { memberOf } from "./member-uses";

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
      const member = memberOf(findings, wrapped, key.text, key);
      if (member && isIndexed) boundary.add(member.uses, "taken");
    }
  }
}

export function surveyTypeUse(findings: Findings, node: TypeUse): void {
  if (ts.isIndexedAccessTypeNode(node) || node.typeName.getText() === "Pick") surveyKeys(findings, node);
  else checkBoundReference(findings, node);
}
