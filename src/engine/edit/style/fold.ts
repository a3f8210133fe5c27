// Breaks new lines that are too long, outermost list first, as a formatter would.
import { ts } from "ts-morph";
import { parseText } from "../../program/parse";
import type { Span } from "../../workspace/place";
import type { EditedText } from "../edited-text";
import { indentAt, lineEnd, lineStart, type TextEdit } from "../text-edit";
import { commaListOf, type Style } from "./style";

const maxRounds = 5;

interface Line extends Span {
  readonly edited: EditedText;
  readonly style: Style;
  /** A line break that keeps the line's indentation, and one that goes a level deeper. */
  readonly level: string;
  readonly deeper: string;
}

interface Fold {
  readonly size: number;
  readonly edits: TextEdit[];
}

function longLines(edited: EditedText, style: Style): Line[] {
  const { text } = edited;
  const lines = new Map<number, Line>();
  for (const part of edited.fresh.filter(({ isVerbatim }) => !isVerbatim)) {
    for (let start = lineStart(text, part.start); start < part.end; start = text.indexOf("\n", start) + 1 || Infinity) {
      const end = lineEnd(text, start);
      if (text.slice(start, end).replaceAll("\t", "  ").length <= style.width) continue;
      const level = style.lineEnd + indentAt(text, end);
      lines.set(start, { start, end, edited, style, level, deeper: level + style.indent });
    }
  }
  return [...lines.values()];
}

/** A break inside a node in the middle of a line would carry the rest of that line along. */
function endsLine(node: ts.Node, { edited, end }: Line): boolean {
  return /^[\s,;)\]}]*$/.test(edited.text.slice(node.end, end));
}

function chainFold(node: ts.Node, line: Line): Fold | undefined {
  const dots: number[] = [];
  let link = node;
  while (ts.isCallExpression(link) && ts.isPropertyAccessExpression(link.expression)) {
    link = link.expression.expression;
    dots.push(link.end);
  }
  // `Pizza.builder()` stays on the first line.
  const breaks = ts.isCallExpression(link) ? dots : dots.slice(0, -1);
  const isOnLine = node.getStart() >= line.start && node.end <= line.end;
  if (breaks.length < 2 || !isOnLine || !breaks.every((dot) => line.edited.freshAt(dot))) return undefined;
  return { size: node.getWidth(), edits: breaks.map((dot) => ({ start: dot, end: dot, text: line.deeper })) };
}

function breaksBefore(list: readonly ts.Node[], line: Line): TextEdit[] {
  return list.map(({ pos, end }) => ({
    start: pos,
    end: pos + line.edited.text.slice(pos, end).search(/\S/),
    text: line.deeper,
  }));
}

/** Type parameters break only where they alone run past the width. */
function typeParameterFold(node: ts.Node, line: Line): Fold | undefined {
  const isGeneric =
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  const list = isGeneric ? node.typeParameters : undefined;
  if (!list || list.pos <= line.start || list.end >= line.end || list.end - line.start < line.style.width)
    return undefined;
  if (!line.edited.freshAt(list.pos - 1, list.end + 1)) return undefined;
  const comma = line.style.trailingCommas && !list.hasTrailingComma ? "," : "";
  return {
    size: list.end - list.pos,
    edits: [...breaksBefore(list, line), { start: list.end, end: list.end, text: comma + line.level }],
  };
}

function listFold(node: ts.Node, line: Line): Fold | undefined {
  const { text } = line.edited;
  const list = ts.isTypeLiteralNode(node) ? node.members : commaListOf(node);
  const last = list?.at(-1);
  if (!list || !last || !/[([{]/.test(text.charAt(list.pos - 1)) || list.pos <= line.start) return undefined;
  const close = list.end + text.slice(list.end, line.end).search(/\S|$/);
  if (close >= line.end || !/[)\]}]/.test(text.charAt(close))) return undefined;
  const isNew = line.edited.freshAt(list.pos - 1) && line.edited.freshAt(close);
  // A list that was there breaks only if the edit added an item to it, or made a chain of one.
  const hasGrown = list.length > 1 && list.some((item) => line.edited.freshAt(item.getStart(), item.end));
  const holdsChain = list.some((item) => chainFold(item, line));
  if (!isNew && !holdsChain && !(hasGrown && !ts.isCallOrNewExpression(node))) return undefined;
  const hugs = ts.isCallOrNewExpression(node) && (ts.isObjectLiteralExpression(last) || ts.isArrowFunction(last));
  const isInline = ts.isCallOrNewExpression(node) || (isNew && ts.isArrowFunction(node));
  const isAmidOldCode = isInline && !line.edited.freshAt(node.end) && !endsLine(node, line);
  if (hugs || isAmidOldCode || (isNew && ts.isArrowFunction(node) && close - line.start < line.style.width))
    return undefined;
  const gaps = breaksBefore(list, line);
  const isRest = "dotDotDotToken" in last && last.dotDotDotToken !== undefined;
  const comma = line.style.trailingCommas && !isRest && !list.hasTrailingComma ? "," : "";
  if (!ts.isTypeLiteralNode(node)) {
    return { size: close - list.pos, edits: [...gaps, { start: list.end, end: close, text: comma + line.level }] };
  }
  const closing = { start: list.end, end: close, text: (line.style.semicolons ? ";" : "") + line.level };
  const ends = line.style.semicolons ? [] : list.slice(0, -1).map(({ end }) => ({ start: end - 1, end, text: "" }));
  return { size: close - list.pos, edits: [...gaps, ...ends, closing] };
}

function arrowFold(node: ts.Node, line: Line): Fold | undefined {
  if (!ts.isArrowFunction(node) || ts.isBlock(node.body) || node.end > line.end) return undefined;
  const [start, end] = [node.equalsGreaterThanToken.end, node.body.getStart()];
  const fits = line.deeper.length + line.end - end <= line.style.width && start - line.start <= line.style.width;
  if (!fits || !endsLine(node, line) || start < line.start || end !== start + 1 || !line.edited.freshAt(start))
    return undefined;
  return { size: node.getWidth(), edits: [{ start, end, text: line.deeper }] };
}

function foldsIn(node: ts.Node, line: Line): Fold[] {
  if (node.end <= line.start || node.pos >= line.end || ts.isTemplateExpression(node)) return [];
  const own = typeParameterFold(node, line) ?? chainFold(node, line) ?? listFold(node, line) ?? arrowFold(node, line);
  if (own) return [own];
  const inner: Fold[] = [];
  ts.forEachChild(node, (child) => void inner.push(...foldsIn(child, line)));
  return inner;
}

export function foldLongLines(file: string, written: EditedText, style: Style): EditedText {
  let edited = written;
  for (let round = 0; round < maxRounds; round++) {
    const lines = longLines(edited, style);
    if (lines.length === 0) break;
    const source = parseText(file, edited.text);
    const edits = lines.flatMap((line) => foldsIn(source, line).sort((a, b) => b.size - a.size)[0]?.edits ?? []);
    if (edits.length === 0) break;
    edited = edited.polish(edits);
  }
  return edited;
}
