// The edits that make a call of a `new`.
import { ts } from "ts-morph";
import type { FileDraft } from "../../edit/file-draft";
import type { TextEdit } from "../../edit/text-edit";

/** Turns a `new` into a call of `callee`. Its arguments stay as they are, so other edits can lie inside them. */
export function rewriteAsCall(file: FileDraft, node: ts.NewExpression, callee: string): void {
  file.edit(keywordRemoval(node));
  file.replace(node.expression, callee);
  if (!node.arguments) file.insert(node.end, "()");
  for (const edit of parenthesesFor(node)) file.edit(edit);
}

export function keywordRemoval(node: ts.NewExpression): TextEdit {
  const start = node.getStart();
  return { start, end: start + node.getText().search(/(?<=^new\s*)\S/), text: "" };
}

/** Adds the parentheses that a call needs in this place, or removes those that only `(new Link).length` needed. */
export function parenthesesFor(node: ts.NewExpression): TextEdit[] {
  const { parent, end } = node;
  const start = node.getStart();
  if (isNewCallee(node)) {
    return [
      { start, end: start, text: "(" },
      { start: end, end, text: ")" },
    ];
  }
  const isNeedless = !node.arguments && ts.isPropertyAccessExpression(parent.parent) && !isNewCallee(parent);
  if (!isNeedless || parent.getText() !== `(${node.getText()})`) return [];
  return [
    { start: start - 1, end: start, text: "" },
    { start: end, end: end + 1, text: "" },
  ];
}

/** Whether a call in this place would give its arguments to an outer `new`, as in `new new Outer().Inner()`. */
export function isNewCallee(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isNewExpression(parent)) return parent.expression === node;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === node && isNewCallee(parent);
}
