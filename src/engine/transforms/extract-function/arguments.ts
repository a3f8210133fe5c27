// What is left of moved code at its old place.
import { ts } from "ts-morph";
import type { Input } from "../../analysis/region/inputs";
import { isAssignment } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { callParameterNames } from "../../edit/names/parameter-names";
import { indented, type TextEdit } from "../../edit/text-edit";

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

/** Arguments as a formatter lays them out: only a last function or literal may span lines on the line of the call. */
export function argumentList(values: readonly string[]): string {
  const hugs = (value: string, index: number): boolean =>
    index === values.length - 1 && /[{[]$/.test(value.split("\n")[0] ?? "") && /[}\]]$/.test(value);
  const isTall = values.some((value, index) => value.includes("\n") && !hugs(value, index));
  return isTall ? `\n${indented(values.map((value) => `${value},`).join("\n"))}\n` : values.join(", ");
}
