// An expression as a function of the adapter, and the arguments that are left of it at its old place.
import { ts } from "ts-morph";
import { isCall } from "../../../analysis/effects/evaluation";
import { isInType, outerUsesIn } from "../../../analysis/region/inputs";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, isAccess, isAssignment, isLookup, spanOf, unwrapped } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import { attachedEnd, attachedStart } from "../../../edit/comments";

import type { FileDraft } from "../../../edit/file-draft";
import { freeName } from "../../../edit/names/words";
import { relocate, type Relocation } from "../../../edit/relocate";
import { block, indented, type TextEdit } from "../../../edit/text-edit";
import { declaresInScope } from "../../../edit/names/top-level-names";
import type { Span } from "../../../workspace/place";
import { linksOf } from "./extent";
import type { Input } from "./inputs";
import { declaredNameOf } from "./parameter-names";
import { isMoved, type Move } from "./survey";

/** With more inputs than this, a method takes one object that names them. */
const mostParameters = 4;

export function takesObject({ inputs }: Move): boolean {
  return inputs.length > mostParameters;
}

export function rootsOf({ preparation, expression }: Move): ts.Node[] {
  return [...preparation.statements, expression];
}

/** The names that the moved code still declares or looks up once its inputs have new ones. */
export function namesUsedBy(move: Move): string[] {
  const replaced = [...move.clients, ...move.inputs.flatMap(({ nodes }) => nodes.map(replacedPartOf))];
  return rootsOf(move)
    .flatMap((root) => descendants(root, ts.isIdentifier))
    .filter((name) => (isLookup(name) || declaresInScope(name)) && isMoved(name, move))
    .filter(
      (name) =>
        !replaced.some((part) => part === name || (ts.isPropertyAccessExpression(part) && part.expression === name)),
    )
    .map(({ text }) => text);
}

function replacedPartOf(node: ts.Expression): ts.Node {
  return isAssignment(node) ? node.left : node;
}

/** Puts a text in a value's place. As a property, it is written short where it can be. */
export function replacement(node: ts.Node, text: string): TextEdit {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) && text !== node.getText())
    return { ...spanOf(node), text: `${node.getText()}: ${text}` };
  const isShort = ts.isPropertyAssignment(parent) && parent.getText() === `${text}: ${node.getText()}`;
  return { ...spanOf(isShort ? parent : node), text };
}

function inputEdits({ kind, nodes }: Input, name: string): TextEdit[] {
  return nodes.flatMap((node): TextEdit[] => {
    if (kind === "call" && ts.isCallExpression(node))
      return [{ start: node.getStart(), end: node.arguments.pos - 1, text: name }];
    if (kind !== "write" || !isAssignment(node)) return [replacement(node, kind === "read" ? `${name}()` : name)];
    return [
      { start: node.getStart(), end: node.right.getStart(), text: `${name}(` },
      { start: node.end, end: node.end, text: ")" },
    ];
  });
}

function questionDotAfter(client: ts.Node): ts.Node | undefined {
  const { parent } = client;
  return (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === client
    ? parent.questionDotToken
    : undefined;
}

/** The `?.` or `!` after the client, which belongs to the call of the gateway. */
export function markAfter(client: ts.Node): "?." | "!" | "" {
  const { parent } = client;
  if (ts.isNonNullExpression(parent)) return "!";
  return questionDotAfter(client) ? "?." : "";
}

function clientEdits(client: ts.Expression, whole: ts.Expression, real: string): TextEdit[] {
  const { parent } = client;
  if (ts.isNonNullExpression(parent)) return [replacement(parent, real)];
  const dot = questionDotAfter(client);
  const plain = dot ? [{ ...spanOf(dot), text: ts.isPropertyAccessExpression(parent) ? "." : "" }] : [];
  // The first call of a chain that stays in part needs no line of its own.
  const gap = /^\s+(?=\.)/.exec(client.getSourceFile().text.slice(client.end, parent.end))?.[0] ?? "";
  const isOneCall = gap !== "" && linksOf(whole).filter(isCall).length === 1;
  const joined = isOneCall ? [{ start: client.end, end: client.end + gap.length, text: "" }] : [];
  return [replacement(client, real), ...plain, ...joined];
}

/** The type parameters of the functions and classes around an expression that its moved part names. */
export function typeParametersNamedBy(checker: ts.TypeChecker, move: Move): ts.Symbol[] {
  return outerUsesIn(checker, rootsOf(move))
    .filter(({ node, origin }) => origin === "local" && isInType(node) && isMoved(node, move))
    .flatMap(({ node }) => symbolAt(checker, node) ?? [])
    .filter(({ flags }) => flags & ts.SymbolFlags.TypeParameter);
}

export function withComments(statement: ts.Node): Span {
  return { start: attachedStart(statement), end: attachedEnd(statement) };
}

/** The moved statements and the moved expression, as they read in the adapter. */
export function movedCode(
  adapter: FileDraft,
  rename: Relocation["rename"],
  move: Move,
  names: ReadonlyMap<Input, string>,
  real: string,
): { statements: string[]; value: string } {
  const edits = [
    ...move.clients.flatMap((client) => clientEdits(client, move.expression, real)),
    ...[...names].flatMap(([input, name]) => inputEdits(input, name)),
  ];

  const statements = move.preparation.statements.map((statement) =>
    relocate(adapter, statement, edits, { rename, span: withComments(statement) }),
  );
  const value = relocate(adapter, move.expression, edits, { rename });
  return { statements, value: isAssignment(move.expression) ? `(${value})` : value };
}

/** `head => code`, broken after the arrow where a formatter would. `room` is what the line has left. */
export function arrowText(head: string, { statements, value }: ReturnType<typeof movedCode>, room: number): string {
  if (statements.length > 0) return block(`${head} =>`, [...statements, `return ${value};`]);
  const fits = !value.includes("\n") && `${head} => ${value},`.length <= room;
  return fits ? `${head} => ${value}` : `${head} =>\n  ${value.replace(/\n(?!\n)/g, "\n  ")}`;
}

/** Arguments as a formatter lays them out: only a last function or literal may span lines on the line of the call. */
export function listText(values: readonly string[]): string {
  const hugs = (value: string, index: number): boolean =>
    index === values.length - 1 && /[{[]$/.test(value.split("\n")[0] ?? "") && /[}\]]$/.test(value);
  const isTall = values.some((value, index) => value.includes("\n") && !hugs(value, index));
  return isTall ? `\n${indented(values.map((value) => `${value},`).join("\n"))}\n` : values.join(", ");
}

/** The parameters of the function that stands in for a call of a method of `this`. */
export function callParameters(checker: ts.TypeChecker, call: ts.CallExpression): string[] {
  const names: string[] = [];
  for (const argument of call.arguments) {
    const value = unwrapped(argument);
    const wanted = declaredNameOf(checker, argument) ?? (ts.isIdentifier(value) ? value.text : "value");
    names.push(freeName(wanted, (name) => names.includes(name)));
  }
  return names;
}

/** What is passed for an input. `edits` are those of the calls inside it. */
export function argumentText(
  checker: ts.TypeChecker,
  { kind, nodes: [node] }: Input,
  edits: readonly TextEdit[],
): string {
  if (kind === "call" && ts.isCallExpression(node)) {
    const list = callParameters(checker, node).join(", ");
    return `(${list}) => ${node.expression.getText()}(${list})`;
  }
  if (kind === "write" && isAssignment(node)) {
    const value = node.left.getText() === "value" ? "next" : "value";
    return `(${value}) => (${node.left.getText()} ${node.operatorToken.getText()} ${value})`;
  }
  return (kind === "read" ? "() => " : "") + textOf(node, edits);
}
