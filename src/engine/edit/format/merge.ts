// Takes from formatted code the largest pieces that hold no hand-laid line. Pieces are cut where statements and members
// start and end, never between brackets that belong together, so any choice of them is the same program.
import { ts } from "ts-morph";
import { descendants, spanOf } from "../../analysis/syntax";
import { parseText } from "../../program/parse";
import type { Span } from "../../workspace/place";
import { applyEdits, indentAt, startsLine, type TextEdit } from "../text-edit";
import { reindented } from "./sections";

/** A statement or member as it is written, and as Prettier has it. */
interface Pair {
  readonly written: ts.Node;
  readonly formatted: ts.Node;
  readonly inner: Pair[];
}

function isPiece(node: ts.Node): boolean {
  const { parent } = node;
  if (!parent || ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return false;
  if (ts.isTypeElement(node) || ts.isClassElement(node)) return !ts.isObjectLiteralExpression(parent);
  return ts.isStatement(node) && "statements" in parent;
}

const textAround = (node: ts.Node): string => node.getSourceFile().text;
const indentOf = (node: ts.Node): string => indentAt(textAround(node), node.getStart());
const opensLine = (node: ts.Node): boolean => startsLine(textAround(node), node.getStart());

/** The pieces that start a line in both texts, as a tree. */
function pairsOf(written: ts.SourceFile, formatted: ts.SourceFile): Pair[] {
  const [own, others] = [descendants(written, isPiece), descendants(formatted, isPiece)];
  const top: Pair[] = [];
  const open: Pair[] = [];
  for (const [index, node] of own.length === others.length ? own.entries() : []) {
    const other = others[index];
    if (!other || !opensLine(node) || !opensLine(other)) continue;
    while ((open.at(-1)?.written.end ?? Infinity) <= node.getStart()) open.pop();
    const pair = { written: node, formatted: other, inner: [] };
    (open.at(-1)?.inner ?? top).push(pair);
    open.push(pair);
  }
  return top;
}

/** What stands in a node around its inner pieces, without the white space at either end. */
function partsAround(node: ts.Node, inner: readonly ts.Node[]): Span[] {
  return [...inner.map((piece) => piece.getStart()), node.end].map((end, index) => {
    const part = textAround(node)
      .slice(inner[index - 1]?.end ?? node.getStart(), end)
      .trimStart();
    return { start: end - part.length, end: end - part.length + part.trimEnd().length };
  });
}

const essenceOf = (code: string): string => code.replace(/[\s,;|"']/g, "");

/** `handLaid` has the numbers of the lines of `code` that have to stay, counted from 0. */
export function merged(file: string, code: string, formatted: string, handLaid: ReadonlySet<number>): string {
  if (handLaid.size === 0) return formatted;
  const source = parseText(file, code);
  const lineAt = (offset: number): number => code.slice(0, offset).split("\n").length - 1;
  const isFree = ({ start, end }: Span): boolean => {
    const [first, last] = [lineAt(start), lineAt(end)];
    return ![...handLaid].some((line) => first <= line && line <= last);
  };
  const ownEdits = (pair: Pair): TextEdit[] => {
    const isLevel = (each: Pair): boolean => indentOf(each.written) === indentOf(each.formatted);
    if (![pair, ...pair.inner].every(isLevel)) return [];
    const others = partsAround(
      pair.formatted,
      pair.inner.map((each) => each.formatted),
    );
    return partsAround(
      pair.written,
      pair.inner.map((each) => each.written),
    ).flatMap((part, index) => {
      const text = formatted.slice(others[index]?.start, others[index]?.end);
      return essenceOf(text) === essenceOf(code.slice(part.start, part.end)) && text && isFree(part)
        ? { ...part, text }
        : [];
    });
  };
  const editsOf = (pair: Pair): TextEdit[] => {
    const span = spanOf(pair.written);
    if (pair.written.getText() === pair.formatted.getText()) return [];
    if (!isFree(span)) return [...ownEdits(pair), ...pair.inner.flatMap(editsOf)];
    const [from, to] = [indentOf(pair.formatted), indentOf(pair.written)];
    return [{ ...span, text: reindented(pair.formatted.getSourceFile(), spanOf(pair.formatted), from, to) }];
  };
  return applyEdits(code, pairsOf(source, parseText(file, formatted)).flatMap(editsOf));
}
