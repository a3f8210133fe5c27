// What is left of moved code at its old place.
import { ts } from "ts-morph";
import type { Input } from "../../analysis/region/inputs";
import { isAssignment, unwrapped } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { callParameterNames } from "../../edit/names/parameter-names";
import { indented, type TextEdit } from "../../edit/text-edit";
import { parseText } from "../../program/parse";

/** What is passed for an input. `edits` are those of the calls inside it. */
export function argumentText(
  checker: ts.TypeChecker,
  { kind, mentions: [node] }: Input,
  edits: readonly TextEdit[] = [],
): string {
  if (kind === "call" && ts.isCallExpression(node)) {
    const list = callParameterNames(checker, node).join(", ");
    return `(${list}) => ${node.expression.getText()}(${list})`;
  }
  if (kind === "write" && isAssignment(node)) {
    const value = node.left.getText() === "value" ? "next" : "value";
    return `(${value}) => (${node.left.getText()} ${node.operatorToken.getText()} ${value})`;
  }
  return (kind === "read" ? "() => " : "") + textOf(node, edits);
}

/** Whether a value is a literal, or a function whose body is a block or a literal. */
function isBracketed(value: string): boolean {
  const [statement] = parseText("argument.ts", `(${value});`).statements.filter(ts.isExpressionStatement);
  const node = statement && unwrapped(statement.expression);
  const end = node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) ? node.body : node;
  return !!end && (ts.isBlock(end) || ts.isObjectLiteralExpression(end) || ts.isArrayLiteralExpression(end));
}

/** Arguments as a formatter lays them out: only a last function or literal may span lines on the line of the call. */
export function argumentList(values: readonly string[]): string {
  const isTall = values.some(
    (value, index) => value.includes("\n") && !(index === values.length - 1 && isBracketed(value)),
  );
  return isTall ? `\n${indented(values.map((value) => `${value},`).join("\n"))}\n` : values.join(", ");
}
