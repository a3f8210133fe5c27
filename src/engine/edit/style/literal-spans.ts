import { ts } from "ts-morph";
import { descendants } from "../../analysis/syntax";

/** A test for offsets inside a template or string, where white space is part of the value. */
export function literalTest(root: ts.Node): (offset: number) => boolean {
  const literals = descendants(root, (node) => ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node))
    .filter((node) => node.getText().includes("\n"))
    .map((node) => ({ start: node.getStart(), end: node.end }));
  return (offset) => literals.some(({ start, end }) => start < offset && offset < end);
}
