// The text of moved code, as it reads in its new function.
import { ts } from "ts-morph";
import { linksOfChain, questionDotAfter } from "../../analysis/call-chains";
import { evaluatedWith, isCall } from "../../analysis/effects/evaluation";
import type { CodeRun } from "../../analysis/region/control";
import type { Division } from "../../analysis/region/division";
import { followsEnd, type Ending } from "../../analysis/region/exits";
import type { Input } from "../../analysis/region/inputs";
import { isAssignment, spanOf } from "../../analysis/syntax";
import { attachedEnd, attachedStart } from "../../edit/comments";
import { FileDraft } from "../../edit/file-draft";
import { relocate, type Relocation } from "../../edit/relocate";
import { removalSpan } from "../../edit/removal";
import { block, lineEnd, type TextEdit } from "../../edit/text-edit";
import { parseText } from "../../program/parse";
import type { Span } from "../../workspace/place";

/** Puts a text in a value's place. As a property, it is written short where it can be. */
export function valueEdit(node: ts.Node, text: string): TextEdit {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) && text !== node.getText())
    return { ...spanOf(node), text: `${node.getText()}: ${text}` };
  const isShort = ts.isPropertyAssignment(parent) && parent.getText() === `${text}: ${node.getText()}`;
  return { ...spanOf(isShort ? parent : node), text };
}

/** An edit that changes nothing still keeps a name from being imported. */
export function inputEdits(names: ReadonlyMap<Input, string>): TextEdit[] {
  const editsAt = (kind: Input["kind"], node: ts.Expression, name: string): TextEdit[] => {
    if (kind === "call" && ts.isCallExpression(node))
      return [{ start: node.getStart(), end: node.arguments.pos - 1, text: name }];
    if (kind !== "write" || !isAssignment(node)) return [valueEdit(node, kind === "read" ? `${name}()` : name)];
    return [
      { start: node.getStart(), end: node.right.getStart(), text: `${name}(` },
      { start: node.end, end: node.end, text: ")" },
    ];
  };
  return [...names].flatMap(([{ kind, mentions }, name]) => mentions.flatMap((node) => editsAt(kind, node, name)));
}

/** A `?.` or `!` after the receiver belongs to the call of the new function, and goes. */
function receiverEdits(receiver: ts.Expression, whole: ts.Expression, name: string): TextEdit[] {
  const { parent } = receiver;
  if (ts.isNonNullExpression(parent)) return [valueEdit(parent, name)];
  const dot = questionDotAfter(receiver);
  const plain = dot ? [{ ...spanOf(dot), text: ts.isPropertyAccessExpression(parent) ? "." : "" }] : [];
  // The first call of a chain that stays in part needs no line of its own.
  const gap = /^\s+(?=\.)/.exec(receiver.getSourceFile().text.slice(receiver.end, parent.end))?.[0] ?? "";
  const isOneCall = gap !== "" && linksOfChain(whole).filter(isCall).length === 1;
  const joined = isOneCall ? [{ start: receiver.end, end: receiver.end + gap.length, text: "" }] : [];
  return [valueEdit(receiver, name), ...plain, ...joined];
}

export function spanWithComments(statement: ts.Node): Span {
  return { start: attachedStart(statement), end: attachedEnd(statement) };
}

/** The statements and the value of a divided expression, as they read in `file`. `receiver` is its name there. */
export function dividedText(
  file: FileDraft,
  { region, expression, receivers }: Division,
  inputs: readonly TextEdit[],
  { receiver, rename }: { receiver: string; rename: Relocation["rename"] },
): { statements: string[]; value: string } {
  const edits = [...receivers.flatMap((each) => receiverEdits(each, expression, receiver)), ...inputs];
  const statements = region
    .slice(0, -1)
    .map((statement) => relocate(file, statement, edits, { rename, span: spanWithComments(statement) }));
  const value = relocate(file, expression, edits, { rename });
  return { statements, value: isAssignment(expression) ? `(${value})` : value };
}

/** `head => code`, broken after the arrow where a formatter would. `room` is what the line has left. */
export function arrowText(head: string, { statements, value }: ReturnType<typeof dividedText>, room: number): string {
  if (statements.length > 0) return block(`${head} =>`, [...statements, `return ${value};`]);
  const fits = !value.includes("\n") && `${head} => ${value},`.length <= room;
  return fits ? `${head} => ${value}` : `${head} =>\n  ${value.replace(/\n(?!\n)/g, "\n  ")}`;
}

/** The same text for code that differs only in its layout. Comments count. */
export function withoutLayout(code: string): string {
  const tokensOf = (node: ts.Node): string[] => {
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    if (children.length === 0) return [node.getFullText().trim()];
    const hasLastComma = node.kind === ts.SyntaxKind.SyntaxList && children.at(-1)?.getFullText().trim() === ",";
    return (hasLastComma ? children.slice(0, -1) : children).flatMap(tokensOf);
  };
  return tokensOf(parseText("moved.ts", code)).join(" ");
}

/** A run's code with the comments above it and, up to a closing brace, below it. */
export function spanOfRun({ owner, code }: CodeRun): Span | undefined {
  const [first, last] = [code[0], code.at(-1)];
  if (!first || !last) return undefined;
  if (ts.isExpression(first)) return { start: first.getStart(), end: first.end };
  const { text } = owner.getSourceFile();
  const start = ts.getLeadingCommentRanges(text, first.pos)?.[0]?.pos ?? first.getStart();
  const endsBlock = ts.isBlock(owner) && owner.statements.at(-1) === last;
  return { start, end: endsBlock ? text.slice(0, owner.end - 1).trimEnd().length : attachedEnd(last) };
}

/** Turns assignments that end their paths into `return`s. */
export function returnEdits(assignments: readonly ts.BinaryExpression[]): TextEdit[] {
  return assignments.map(({ left, right }) => ({ start: left.getStart(), end: right.getStart(), text: "return " }));
}

/** Removes each `break` that no path reaches any more, with its line. */
export function deadBreakEdits(statement: ts.Statement, ending: Ending): TextEdit[] {
  const { text } = statement.getSourceFile();
  const breaks = evaluatedWith(statement).filter(ts.isBreakStatement);
  return breaks
    .filter((jump) => followsEnd(jump, ending))
    .map((jump) => {
      const before = text.slice(0, jump.getStart()).trimEnd().length;
      const endsLine = text.slice(jump.end, lineEnd(text, jump.end)).trim() === "";
      return { ...(endsLine ? { start: before, end: jump.end } : removalSpan(text, spanOf(jump))), text: "" };
    });
}
