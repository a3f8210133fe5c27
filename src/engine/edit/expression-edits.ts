// Small edits around an expression, which leave its own text alone.
import { ts } from "ts-morph";
import type { FileDraft } from "./file-draft";
import { renameEdit } from "./rename";

/** `value` becomes `callee(value)`. */
export function passThroughCall(file: FileDraft, node: ts.Node, callee: string): void {
  const { parent } = node;
  file.insert(node.getStart(), renameEdit(node, `${callee}(`).text);
  // The rest of an optional chain is still skipped where this part is missing.
  const isChained =
    ts.isOptionalChain(node) &&
    ts.isOptionalChain(parent) &&
    !("questionDotToken" in parent && parent.questionDotToken);
  file.insert(node.end, isChained ? (ts.isPropertyAccessExpression(parent) ? ")?" : ")?.") : ")");
}

/** `callee(value)` becomes `value`. */
export function dropCall(file: FileDraft, call: ts.CallExpression | ts.NewExpression): void {
  const [argument = call] = call.arguments ?? [];
  const keepsBrackets = !ts.isLeftHandSideExpression(argument) && ts.isLeftHandSideExpression(call.parent);
  file.replace({ start: call.getStart(), end: argument.pos }, keepsBrackets ? "(" : "");
  file.replace({ start: argument.end, end: call.end }, keepsBrackets ? ")" : "");
}

/** Takes one name out of a pattern, or the whole statement where `all` that go would leave it empty. */
export function removeBindingElement(
  file: FileDraft,
  element: ts.BindingElement,
  all: ReadonlySet<ts.BindingElement>,
): void {
  const { elements } = element.parent;
  const list = element.parent.parent.parent;
  const isWholeStatement =
    elements.every((next) => ts.isBindingElement(next) && all.has(next)) &&
    ts.isVariableDeclarationList(list) &&
    list.declarations.length === 1;
  if (!isWholeStatement) file.removeListItem(element);
  else if (element === elements[0]) file.removeStatement(list.parent);
  file.names.release(element.name.getText());
}
